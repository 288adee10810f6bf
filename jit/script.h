// What stands behind a `uro_script`. Each service of the compiler keeps its state in a struct that
// its own header declares.
#ifndef URO_JIT_SCRIPT_H
#define URO_JIT_SCRIPT_H

#include "frontend/check/check.h"
#include "jit/bound.h"
#include "jit/cache.h"
#include "jit/debug.h"
#include "jit/diagnostics.h"
#include "jit/load.h"
#include "jit/lock.h"
#include "jit/middle.h"
#include "jit/phase.h"
#include "jit/task.h"
#include "jit/tiers/tiers.h"

// What jit/api/ keeps for calls between the host and the script.
typedef struct {
    uro_function *functions; // one for each of the program's, by id; NULL until one is asked for
    int function_count;
    uro_function *expression;
    ARRAY(struct Callback *) callbacks;
} Interface;

// The words that an expression's prelude was made from.
typedef struct {
    const char *inputs;   // as the host wrote them; NULL unless the script is an expression
    size_t result_offset; // where the option `result` begins in the prelude, or 0
} Prelude;

struct uro_script {
    Unit unit; // its arena holds all that the script owns, but for `code.jit` and `cache.file`
    const char *name;
    uro_options options;
    uro_status status;      // of `uro_compile`
    const Program *program; // may be used only if that is URO_OK; NULL if the cache had the code
    Prelude prelude;
    Middle middle;

    DiagnosticLog diagnostics;
    Phases phases;
    bool has_passed_bound; // so it makes no more code; see bound.h
    CacheUse cache;
    Observers observers;
    LoadedCode code;
    Tiers *tiers; // NULL unless that code runs in tiers
    Interface interface;
    struct Kernel *kernels; // those that jit/arrow/ has compiled for batches so far
    ScriptLock lock;
};

// From 0 to 3.
int level_number(const uro_script *script);

// Sets `script->program` if the cache has put checking off so far. Must be called from a deep task.
void need_program(uro_script *script);

#endif
