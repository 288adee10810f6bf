// Running a compiled script. A built program calls `urt_main`; the JIT puts the same steps together
// itself: open a context, set its arguments, read the environment, run, report, close.
#ifndef URO_RUNTIME_HOST_RUN_H
#define URO_RUNTIME_HOST_RUN_H

#include "runtime/host/file_table.h"

// Runs `code`, flushes the output, closes all resources and empties the heap. Returns the exit
// status. An error is not printed, but left in the context's `error_message` and `error_site`.
int urt_run(Context *context, void (*code)(Context *));

// The same for a session entry: the heap and the globals stay, even after an error. Returns
// whether it came to its end.
bool urt_resume(Context *context, void (*code)(Context *));

// Applies URO_DRY_RUN, URO_JOURNAL, URO_THREADS and URO_NOW. If the time is malformed, returns
// false with the error and the status set.
bool urt_read_environment(Context *context);

int urt_main(int argc, char **argv, void (*code)(Context *), const char *script_path);
int urt_main_of_files(int argc, char **argv, void (*code)(Context *), const FileRow *files);

List *urt_arguments(Context *context);

// Flushes the output and waits. A negative time is no time.
bool urt_environment(Context *context, Text name, Text *value);
void urt_sleep(Context *context, Number seconds);

#endif
