// What is being freed, and what waits for that. Values can nest deeper than a stack allows, so
// nested.c and closure.c put part of the work off, and note it here.
#ifndef URO_RUNTIME_COLLECTIONS_FREEING_H
#define URO_RUNTIME_COLLECTIONS_FREEING_H

#include "runtime/core/context.h"

typedef struct __attribute__((may_alias)) {
    int64_t depth; // in lists and maps
    void *lists;
    void *maps;
    struct Closure *closure; // the one being freed
} Freeing;

ASSERT_FITS_ROOM(Freeing, run.freeing);

static inline Freeing *freeing_of(Context *context) {
    return (Freeing *)&context->run.freeing;
}

#endif
