// What tables keep in a Context for the length of a run.
#ifndef URO_RUNTIME_TABLES_STATE_H
#define URO_RUNTIME_TABLES_STATE_H

#include "runtime/core/context.h"

typedef struct __attribute__((may_alias)) {
    const struct Origin *origins; // the newest; see origin.h
    uint32_t origin_count;
    bool has_read_input;
    bool has_warned_of_formula;
    uint64_t last_header;      // a hash of that of the last row that was printed by itself
    struct TableWriter *shown; // the one that is holding rows back to align them
    void (*show_held_rows)(Context *context, struct TableWriter *writer);
} TablesState;

ASSERT_FITS_ROOM(TablesState, run.tables);

static inline TablesState *tables_of(Context *context) {
    return (TablesState *)&context->run.tables;
}

#endif
