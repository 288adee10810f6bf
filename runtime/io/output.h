// Output is gathered in a buffer and written when that is full, at each line on a terminal, and
// before anything that a reader could see it lag behind: a warning, a sleep, a wait for input.
// A failed write is a run-time error, except that a closed pipe ends the run quietly if it
// leaves no file command undone.
#ifndef URO_RUNTIME_IO_OUTPUT_H
#define URO_RUNTIME_IO_OUTPUT_H

#include "runtime/core/context.h"

// Prints the text and a line end.
void urt_print(Context *context, Text text);
void urt_print_all(Context *context, List *texts);
// Prints the text alone.
void urt_put(Context *context, Text text);
// The statement `warn`.
void urt_print_to_log(Context *context, Text text);
void urt_flush(Context *context);

// Writes what is pending without raising an error. Returns 0 or an errno value.
int urt_try_flush(Context *context);
// Makes a failed write the run's outcome, unless it has an error already or the pipe was closed.
void urt_note_write_failure(Context *context, int error);

__attribute__((cold, format(printf, 3, 4))) void urt_warn(Context *context, Site site,
                                                          const char *format, ...);

// Gives a warning, unless this Context has had one of these for the site.
__attribute__((cold)) void urt_warn_once(Context *context, Site site, const char *message);
bool urt_has_warned(const Context *context, Site site);

// Writes `file:line:column: severity: message` to the context's log.
void urt_log_diagnostic(Context *context, Site site, const char *severity, const char *message);

#endif
