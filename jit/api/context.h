// What stands behind a `uro_context`.
#ifndef URO_JIT_API_CONTEXT_H
#define URO_JIT_API_CONTEXT_H

#include "jit/script.h"
#include "runtime/host/entry_point.h"

enum { SHORTCUT_INPUTS = 8 };

// All that `uro_evaluate` needs for a formula that cannot fail and whose inputs are always valid.
typedef struct {
    int (*body)(Context *context, const Argument *arguments, void *result); // NULL for any other
    uro_type result;
    unsigned input_count;
    uro_type inputs[SHORTCUT_INPUTS];
} Shortcut;

struct uro_context {
    Context runtime; // first, so that compiled code can be given the whole
    uro_script *script;
    Shortcut shortcut;
    int64_t failed_row;    // of the last batch, counted from 1; 0 if none
    bool has_plain_result; // the expression has run, and its result needs no more work
    const EntryPoint *final_entry_point; // the expression's after that, once it changes no more
    uro_diagnostic error;                // filled in by `uro_error`
    const uro_diagnostic *compile_error; // the script's, if that is why the last call failed
    Arena inputs; // what the last call's values were converted to, and room for its result
    Heirloom heirloom;
};

// Sets a Context up to run the script's code: its name, its output and where warnings go.
void open_runtime(Context *runtime, uro_script *script);

// Makes this the context's error, and returns `status`.
__attribute__((cold, format(printf, 3, 4))) uro_status refuse_call(uro_context *context,
                                                                   uro_status status,
                                                                   const char *format, ...);

// The same with the script's own error: the first if it did not compile, or else the latest.
__attribute__((cold)) uro_status refuse_as_script(uro_context *context, uro_status status);

#endif
