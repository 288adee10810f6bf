// A line on the terminal that says how far a long read has come. Whatever else writes there takes
// it away first, and the next report draws it again.
#ifndef URO_RUNTIME_IO_PROGRESS_H
#define URO_RUNTIME_IO_PROGRESS_H

#include "runtime/core/context.h"

typedef struct {
    const char *name; // borrowed
    int64_t size;     // 0 if it is not known
    int64_t done;
    int64_t show_at; // on the steady clock
} Reading;

Reading urt_begin_reading(const char *name, int descriptor);
// `done` is in bytes.
void urt_show_reading(Context *context, Reading *reading, int64_t done);
void urt_hide_reading(Context *context);

#endif
