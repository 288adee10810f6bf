// What stands behind a `uro_function`.
#ifndef URO_JIT_API_FUNCTION_H
#define URO_JIT_API_FUNCTION_H

#include "frontend/typed.h"
#include "jit/script.h"
#include "runtime/host/entry_point.h"

#include <ffi.h>

struct uro_function {
    uro_script *script;
    const Function *typed;
    size_t input_count;
    uro_parameter *inputs;
    uro_parameter result;
    bool is_scalar;      // it takes and gives no composite type, so it has a native form
    bool takes_any_bits; // no input needs more than its type checked

    // Each is made when it is first needed, under the script's lock.
    const EntryPoint *_Atomic entry_point;
    _Atomic uro_code native;
    ffi_cif signature; // of `native`
};

// Fills in `script->interface.functions` and `script->interface.expression`. It is a task's work.
void describe_functions(uro_script *script);

// Returns false after reporting why a host cannot call the function. It is a task's work.
bool check_callable(const uro_function *function);

// Any thread may call these. A failure has been added to the script's diagnostics.
uro_status need_entry_point(uro_function *function);
uro_status need_native(uro_function *function);

// Whether `uro_call` uses its native form, and not its EntryPoint.
enum { MOST_NATIVE_INPUTS = 32 };
bool is_called_natively(const uro_function *function);

uro_type public_type(const Type *type);

#endif
