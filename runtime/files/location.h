// Where a script is. The process never changes its directory: each context holds a descriptor of
// its own `wholelocation`, and every path is resolved from that, in pieces if it is too long for
// one system call. The state is made by the first use and lasts until the context is cleared.
#ifndef URO_RUNTIME_FILES_LOCATION_H
#define URO_RUNTIME_FILES_LOCATION_H

#include <errno.h>
#include <limits.h>

#include "runtime/core/context.h"

// Opens a file for reading, by its path from `wholelocation`. In a dry run it has what earlier
// commands would have left in it. Gives a descriptor, or -1 and errno.
int urt_files_open(Context *context, Text path, int flags);

// A path, as the arguments of an *at system call.
typedef struct {
    int directory;           // an O_PATH descriptor of the directory that holds it
    bool owns_directory;     // or else it is the one that the path was resolved from
    char name[NAME_MAX + 1]; // its last part, without slashes; "." for the root
} Parent;

// These four never raise an error, so any thread may call them. `path` may have any length, and is
// relative to the descriptor `from` unless it begins with a slash. An empty one gives ENOENT, and
// one with a NUL byte EILSEQ.

// As openat with O_CLOEXEC: a descriptor, or -1 and errno.
int urt_path_open(int from, Text path, int flags);
// Returns 0 or an errno value. After a failure there is nothing to close, but closing is harmless.
int urt_parent_open(int from, Text path, Parent *parent);
void urt_parent_close(Parent *parent);
// As strerror, with plain words for a NUL byte and for NOT_REGULAR.
enum { NOT_REGULAR = EBADFD };
const char *urt_path_error(int error);

// Drops all that is remembered or was read ahead about files. Whatever may change a file, or lets
// time pass, calls it beforehand: an open walk then reads the rest of its names as they still are.
void urt_files_forget(Context *context);

// Where a context outlasts a run, as a session's does: closes the run's journal.
void urt_files_end_run(Context *context);

// After a run that ended early: closes what it left open, and leaves each `inside`.
void urt_close_all_but_location(Context *context);

// Prints an `error:` at `context->site` and makes the exit status 1, but lets the script go on.
// Control characters in the message are shown escaped.
__attribute__((cold, format(printf, 2, 3))) void urt_files_report(Context *context,
                                                                  const char *format, ...);

// Built-in functions, described in frontend/builtins/files.def
Text urt_location(Context *context);
Text urt_inside_path(Context *context);
Text urt_whole_location(Context *context); // absolute
void urt_set_location(Context *context, Text path);
List *urt_inside(Context *context, List *directories, int64_t is_written);
void urt_inside_open(Context *context, Cursor *cursor, List *directories, int64_t is_written);
bool urt_inside_next(Context *context, Cursor *cursor, Text *element);
void urt_inside_close(Context *context, Cursor *cursor);

#endif
