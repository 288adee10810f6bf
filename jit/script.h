// What stands behind a `uro_script`, and the two services that every stage of its compilation
// uses: a list of diagnostics, and a safe place to run.
#ifndef URO_JIT_SCRIPT_H
#define URO_JIT_SCRIPT_H

#include "frontend/check.h"
#include "include/uro.h"

#include <llvm-c/Error.h>
#include <llvm-c/LLJIT.h>
#include <pthread.h>

// `bytes` is NULL after a failure.
typedef struct {
    const char *bytes;
    size_t length;
    size_t second; // where a second object begins in `bytes`, or 0 if there is none
} Output;

// The CPU of this process, in LLVM's words.
typedef struct {
    const char *cpu;
    const char *features;
} Host;

typedef struct Callback Callback;

struct uro_script {
    Unit unit; // its arena holds all that the script owns, but for `jit` and `cache_file`
    const char *name;
    uro_options options;
    uro_status status; // of `uro_compile`
    const Program
        *program;      // may be used only if that is URO_OK; NULL if the cache made it needless
    bool has_warnings; // from the frontend

    bool is_debugged; // code for this process gets line tables, and is announced to debuggers
    bool is_profiled; // and is listed for perf

    char *cache_file; // the entry that was found in the cache, if any
    Output object;    // what is to run: in that entry, or in the arena once it is compiled

    double seconds[URO_PHASE_COUNT];
    double phase_start;

    ARRAY(uro_diagnostic) diagnostics;
    bool out_of_memory; // stands for one more diagnostic, which takes no memory to record

    uro_function *functions; // one for each of the program's, by id; NULL until one is asked for
    uro_function *expression;
    struct Kernel *kernels; // those compiled for batches so far
    ARRAY(Callback *) callbacks;
    const char *inputs;   // an expression's, as the host wrote them
    size_t result_offset; // where the option `result` begins in the prelude, or 0

    // Held to change anything here after `uro_compile`, since the threads of contexts may. The
    // thread that holds it can take it again.
    pthread_mutex_t lock;

    LLVMOrcLLJITRef jit; // owns all of the script's code; NULL until some is needed
    void (*code)(Context *context);
};

// From 0 to 3.
int level_number(const uro_script *script);

// Sets `script->program` if the cache has made checking needless so far. Must be called from a deep
// task.
void need_program(uro_script *script);

const Host *find_host(void);

// Each call of the library starts the clock, and says when a phase has ended.
void start_phases(uro_script *script);
void end_phase(uro_script *script, uro_phase phase);

// Copies the frontend's diagnostics to the script's list, in order of position.
void publish_diagnostics(uro_script *script);

// Fills in the file, the position and the source line.
void place_diagnostic(const uro_script *script, uro_diagnostic *diagnostic, Site site);

// Adds a diagnostic with a copy of `message`. A `site` of 0 is no position.
void add_diagnostic(uro_script *script, uro_severity severity, Site site, const char *message);

void note_out_of_memory(uro_script *script);

// Adds an error that has no position, and returns `status`.
__attribute__((format(printf, 3, 4))) uro_status fail_task(uro_script *script, uro_status status,
                                                           const char *format, ...);

// Returns true if `error` is none. Otherwise consumes it and adds it as a diagnostic.
bool llvm_succeeded(uro_script *script, LLVMErrorRef error);

// Work that may allocate from the script's arena.
typedef uro_status Task(uro_script *script, void *data);

// Runs `task`, and turns the arena's running out of memory into URO_COMPILE_ERROR.
uro_status run_task(uro_script *script, Task *task, void *data);

// The same, on a stack that holds the recursion over the tallest tree that the parser accepts.
uro_status run_deep_task(uro_script *script, Task *task, void *data);

// The same again, from any thread: it holds the script's lock, and starts the phases' clock.
uro_status run_locked_task(uro_script *script, Task *task, void *data);

#endif
