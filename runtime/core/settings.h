// What a host tells a Context of the world that its script runs in, a struct for each subject.
// Pointers are borrowed.
#ifndef URO_RUNTIME_CORE_SETTINGS_H
#define URO_RUNTIME_CORE_SETTINGS_H

#include "runtime/core/value.h"

// The script's `arguments`.
typedef struct {
    int count;
    char *const *items;
} ScriptArguments;

#define DRY_RUN_ARGUMENT "--dry-run"

// What `now` gives. URO_NOW fixes it, and so does a batch, for all of its rows.
typedef struct {
    bool is_fixed;
    Time fixed;
} Clock;

typedef struct {
    const char *start_directory; // the first `location`, or NULL for the working directory
    bool is_dry_run;             // file commands are logged and change nothing
    bool keeps_journal;          // for `uro undo`
} FileSettings;

// Where bytes go: to `write` if it is set, or else to the descriptor. `write` takes all of the
// bytes and returns 0, or returns an errno value.
typedef struct {
    int (*write)(void *data, const char *bytes, size_t length);
    void *data;
    int descriptor;
} Sink;

// A pipe from which the compiler has read, to learn the columns of a table. The run begins with
// those bytes, and goes on with the same descriptor.
typedef struct {
    Text path; // empty for standard input
    int descriptor;
    Text start;
} SampledPipe;

typedef struct {
    int input_descriptor;
    SampledPipe *pipes;
    int pipe_count;
    bool ends_with_nul; // printed elements end with NUL, not with a line end
    Sink output;
    Sink log; // warnings and logs
    // If set, it is given each warning, and each error that the run outlives, in place of `log`.
    void (*warn)(void *data, Site site, const char *message, bool is_error);
    void *warn_data;
} Streams;

#endif
