// What stands behind a `uro_function`.
#ifndef URO_JIT_API_FUNCTION_H
#define URO_JIT_API_FUNCTION_H

#include "frontend/typed.h"
#include "jit/script.h"
#include "runtime/host/entry_point.h"

#include <stdatomic.h>

typedef enum { HOST_TIER_BASELINE, HOST_TIER_RISING, HOST_TIER_FINAL } HostTier;

// By this many calls, baseline code has lost about the time that optimising it takes.
enum { CALLS_TO_BE_HOT = 200000 };

struct uro_function {
    uro_script *script;
    const Function *typed;
    size_t input_count;
    uro_parameter *inputs;
    uro_parameter result;
    bool is_scalar;      // it takes and gives no composite type, so it has a native form
    bool takes_any_bits; // no input needs more than its type checked

    // Each is made when it is first needed, under the script's lock. Code that is replaced stays
    // loaded, as another thread may be in it.
    const EntryPoint *_Atomic entry_point;
    _Atomic uro_code native;
    void *near_room; // where `native` lies, unless that is with the script's other code

    _Atomic HostTier tier;      // once it is final, `entry_point` is NULL or changes no more
    _Atomic int baseline_calls; // threads may lose each other's counts
};

// Fills in `script->interface.functions` and `script->interface.expression`. It is a task's work.
void describe_functions(uro_script *script);

// Frees what the functions hold outside the script's arena.
void free_functions(uro_script *script);

// Returns false after reporting why a host cannot call the function. It is a task's work.
bool check_callable(const uro_function *function);

// Gives the function optimised code, unless another thread is doing so. If that fails, the baseline
// code stays for good.
void optimise_function(uro_function *function);

// Counts a call of a prepared function, and returns the code for it.
static inline const EntryPoint *entry_point_for_call(uro_function *function) {
    if (function->tier == HOST_TIER_BASELINE) {
        int calls = atomic_load_explicit(&function->baseline_calls, memory_order_relaxed);
        if (LIKELY(calls < CALLS_TO_BE_HOT))
            atomic_store_explicit(&function->baseline_calls, calls + 1, memory_order_relaxed);
        else
            optimise_function(function);
    }
    return function->entry_point;
}

uro_type public_type(const Type *type);

#endif
