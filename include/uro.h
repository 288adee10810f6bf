// Uro: compile a script to native code, then run it or build a program from it.
//
//     const char *source = "print 0.1 + 0.2";
//     uro_script *script = uro_compile("sum.uro", source, strlen(source), NULL);
//     if (script && uro_run(script, 0, NULL, NULL) != URO_OK)
//         puts(uro_diagnostic_at(script, 0)->message);
//     uro_free(script);
//
// The library never prints a message or exits: whatever goes wrong becomes a diagnostic. Scripts
// share no state, so threads may work on different ones at once.
#ifndef URO_H
#define URO_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#pragma GCC visibility push(default)

// The version of the library, such as "1.2.3".
const char *uro_version(void);

// How a call ended. Each failure leaves a diagnostic. The values are the command's exit statuses.
typedef enum {
    URO_OK = 0,
    URO_RUN_ERROR = 1,     // the script failed as it ran, or a file could not be written
    URO_COMPILE_ERROR = 2, // the script has errors, so nothing was run or written
    URO_USAGE_ERROR = 3,   // an option or an argument makes no sense
} uro_status;

// Compiling ---------------------------------------------------------------------------------------

typedef struct uro_script uro_script;
typedef struct uro_diagnostic uro_diagnostic;

// How hard to optimise. The level never changes a result.
typedef enum { URO_DEFAULT_LEVEL, URO_O0, URO_O1, URO_O2, URO_O3 } uro_level;

// All zeros gives the defaults.
typedef struct {
    uro_level level; // the default is URO_O2
    // The CPU that `uro_emit` and `uro_build` make code for: "native" or a name such as
    // "x86-64-v3". NULL means any x86-64. `uro_run` always uses the one that it runs on.
    const char *cpu;
    bool verify; // have LLVM check the generated code, to find faults in the compiler itself

    // Where `uro_run` keeps native code for later processes, or NULL for nowhere. It is made if it
    // is missing, and passed over if anyone else owns it or may write to it.
    const char *cache_directory;
    // Standard input holds little, so a loop over it is not worth optimising. If that is wrong, the
    // script only runs slower.
    bool short_input;

    // If set, it hears of each diagnostic at once, so a long run can warn while it goes on. It may
    // be called on another thread while the caller waits, and must not use the script.
    void (*report)(const uro_diagnostic *diagnostic, void *data);
    void *report_data;
} uro_options;

// Reads and checks a script, given as the bytes of its file. `name` is what diagnostics call it,
// and `options` may be NULL. No argument needs to outlive the call. Native code is made when it is
// first needed.
//
// A script with errors is returned too, for its diagnostics. NULL means that memory ran out.
uro_script *uro_compile(const char *name, const char *source, size_t length,
                        const uro_options *options);

// URO_OK if the script can be run or built, and otherwise why it cannot.
uro_status uro_check(uro_script *script);

// Frees a script with its code and its diagnostics. NULL is allowed.
void uro_free(uro_script *script);

// Diagnostics -------------------------------------------------------------------------------------

typedef enum { URO_ERROR, URO_WARNING } uro_severity;

struct uro_diagnostic {
    uro_severity severity;
    const char *message;
    const char *hint; // what might mend it, or NULL

    // Where it is. Lines and columns count from 1, and columns count code points. A diagnostic
    // that is about no place in the script has line 0.
    const char *file;
    size_t line;
    size_t column;
    size_t columns; // how many it covers on this line

    const char *source_line; // UTF-8, without a line end or a terminator
    size_t source_line_length;
};

// Those of `uro_compile` come first, in order of position. Later calls add theirs at the end.
size_t uro_diagnostic_count(const uro_script *script);

// Returns NULL past the last one. The result lasts until the script is next run, emitted, built
// or freed.
const uro_diagnostic *uro_diagnostic_at(const uro_script *script, size_t index);

// Running -----------------------------------------------------------------------------------------

// Runs the script on the standard input and output of the process, with the given `arguments`.
// A script can be run many times, and starts afresh each time. Unless it is NULL, `exit_status`
// receives what a command should exit with: the script's own choice, or else the result.
// In a process that ignores SIGPIPE, a closed output pipe ends the run quietly.
uro_status uro_run(uro_script *script, size_t argument_count, const char *const *arguments,
                   int *exit_status);

// Looking inside ----------------------------------------------------------------------------------

typedef enum {
    URO_TYPED_TREE, // with a node for each cast
    URO_LLVM_IR,    // as it was lowered, or optimised if the options ask for URO_O1 or more
    URO_ASSEMBLY,
} uro_form;

// Points `text` at the script in the given form. The text lasts as long as the script.
uro_status uro_emit(uro_script *script, uro_form form, const char **text);

// Building ----------------------------------------------------------------------------------------

typedef enum {
    URO_EXECUTABLE, // needs only the C library to run; it is linked by the system's `cc`
    URO_OBJECT,     // defines `main`; link it with liburort.a and -lm
} uro_product;

// Writes the product to `path`, whole or not at all. The script's own file is never overwritten.
uro_status uro_build(uro_script *script, uro_product product, const char *path);

// Timing ------------------------------------------------------------------------------------------

typedef enum {
    URO_PHASE_CACHE,    // looking for native code, and storing it
    URO_PHASE_CHECK,    // source to typed tree
    URO_PHASE_LOWER,    // typed tree to LLVM IR
    URO_PHASE_OPTIMISE, // LLVM's passes
    URO_PHASE_GENERATE, // LLVM IR to native code
    URO_PHASE_LINK,     // into this process, or into a file
    URO_PHASE_RUN,
    URO_PHASE_COUNT,
} uro_phase;

// The wall-clock time that the script has spent in a phase so far: 0 for one that it has skipped.
double uro_seconds(const uro_script *script, uro_phase phase);

#pragma GCC visibility pop

#ifdef __cplusplus
}
#endif

#endif
