// Turns a host's generic callback into a function that compiled code calls directly.
//
// Its signature is declared in the prelude, so the checker treats it as any other function. libffi
// then makes a closure, `int (Context *, Result *, words...)`, which gathers the arguments into an
// array of values. Nothing here jumps: an error is left in the Context for the caller to raise.
#include "jit/api/callback.h"

#include "jit/api/input.h"
#include "runtime/core/watched.h"

#include <ffi.h>

enum { MAX_ARGUMENTS = 64, HIDDEN_ARGUMENTS = 2 };

typedef struct Callback Callback;
struct Callback {
    uro_callback host;
    const Function *function;
    ffi_cif signature;
    ffi_closure *closure;
};

bool declare_callbacks(uro_script *script) {
    uro_options *options = &script->options;
    Arena *arena = &script->unit.arena;
    const char **prelude = &script->unit.host.prelude;
    for (size_t i = 0; i < options->callback_count; i++) {
        const uro_callback *host = options->callbacks ? &options->callbacks[i] : NULL;
        if (!host || !host->function || !host->signature ||
            strpbrk(host->signature, ";{}/\"'\n\r")) {
            fail_task(script, URO_USAGE_ERROR,
                      "callback %zu needs a function, and a signature such as `f(x: Real): Real`",
                      i);
            return false;
        }
        *prelude = arena_format(arena, "%s\nextern function %s;", *prelude ? *prelude : "",
                                host->signature);
        APPEND(arena, script->interface.callbacks, NEW(arena, Callback));
        script->interface.callbacks.items[i]->host = *host;
        // Code that holds the address of a closure is of no use to another process.
        options->cache_directory = NULL;
    }
    options->callbacks = NULL;
    return true;
}

uro_status uro_fail(uro_context *context, const char *message) {
    urt_set_error(&context->runtime, 0, message);
    return URO_RUN_ERROR;
}

static int words_of(const Type *type) {
    Storage storage = type_storage(type);
    return storage == STORAGE_PAIR || storage == STORAGE_NUMBER || storage == STORAGE_TEXT ? 2 : 1;
}

// Puts the value in the runtime's form. False if it has none.
static bool make_valid(uro_value *value) {
    Number number;
    if (value->type == URO_NUMBER && read_number(value, &number)) {
        value->as.number = (uro_number){number.coefficient, number.scale};
        return true;
    }
    if (value->type == URO_TEXT && !value->as.text.length)
        *value = uro_text("");
    return value->type == URO_INSTANT ? is_valid_instant(value->as.instant) : is_ready(value);
}

static uro_status take_result(uro_context *context, const Function *function, uro_value value,
                              void *result) {
    const Type *type = function->result->type;
    if (type->kind == TYPE_VOID)
        return URO_OK;
    if (type->kind == TYPE_NUMBER && value.type == URO_INTEGER)
        value = uro_words(URO_NUMBER, value.as.words[0], 0);
    if (value.type != public_type(type))
        return refuse_call(context, URO_RUN_ERROR, "the host's `%s` gave no %s",
                           function->name->text, type->name);
    if (!make_valid(&value))
        return refuse_call(context, URO_RUN_ERROR, "the host's `%s` gave an invalid %s",
                           function->name->text, type->name);
    memcpy(result, value.as.words, sizeof value.as.words);
    return URO_OK;
}

static uro_status call_host(const Callback *callback, uro_context *context, void **words,
                            void *result) {
    const Function *function = callback->function;
    uro_value arguments[MAX_ARGUMENTS];
    for (int i = 0; i < function->parameters.count; i++) {
        const Type *type = function->parameters.items[i]->type;
        arguments[i] = uro_words(public_type(type), 0, 0);
        for (int j = 0; j < words_of(type); j++)
            memcpy(&arguments[i].as.words[j], *words++, sizeof(uint64_t));
    }
    uro_value value = uro_none();
    uro_status status;
    UNWATCHED(status =
                  callback->host.function(context, arguments, (size_t)function->parameters.count,
                                          &value, callback->host.data));
    if (status != URO_OK && context->runtime.error_message)
        return URO_RUN_ERROR;
    if (status != URO_OK)
        return refuse_call(context, URO_RUN_ERROR, "the host's `%s` failed", function->name->text);
    // The callback may have met an error and got over it.
    if (context->runtime.error_message)
        urt_set_error(&context->runtime, 0, NULL);
    return take_result(context, function, value, result);
}

static void enter_closure(ffi_cif *signature, void *status, void **arguments, void *callback) {
    (void)signature;
    *(ffi_arg *)status = call_host(callback, *(uro_context **)arguments[0],
                                   arguments + HIDDEN_ARGUMENTS, *(void **)arguments[1]);
}

static bool make_closure(uro_script *script, Callback *callback) {
    const Function *function = callback->function;
    ARRAY(ffi_type *) types = {0};
    for (int i = 0; i < HIDDEN_ARGUMENTS; i++)
        APPEND(&script->unit.arena, types, &ffi_type_pointer);
    FOR_EACH (each, function->parameters)
        for (int i = 0; i < words_of((*each)->type); i++)
            APPEND(&script->unit.arena, types,
                   (*each)->type->kind == TYPE_REAL ? &ffi_type_double : &ffi_type_uint64);
    void **code = &function->foreign->closure;
    callback->closure = ffi_closure_alloc(sizeof(ffi_closure), code);
    return callback->closure &&
           ffi_prep_cif(&callback->signature, FFI_DEFAULT_ABI, (unsigned)types.count,
                        &ffi_type_sint32, types.items) == FFI_OK &&
           ffi_prep_closure_loc(callback->closure, &callback->signature, enter_closure, callback,
                                *code) == FFI_OK;
}

bool make_closures(uro_script *script) {
    if (!script->interface.callbacks.count)
        return true;
    int next = 0;
    FOR_EACH (each, script->program->functions) {
        const Function *function = *each;
        if (!function->foreign || function->foreign->library)
            continue;
        const char *fault = NULL;
        if (next == script->interface.callbacks.count) {
            fault = "a signature declares more than one function";
        } else if (function->parameters.count > MAX_ARGUMENTS) {
            fault = "it has more than 64 parameters";
        } else {
            Callback *callback = script->interface.callbacks.items[next++];
            callback->function = function;
            fault = make_closure(script, callback) ? NULL : "libffi has no room for it";
        }
        if (fault) {
            fail_task(script, URO_USAGE_ERROR, "cannot make the callback `%s`: %s",
                      function->name->text, fault);
            return false;
        }
    }
    return true;
}

void free_closures(uro_script *script) {
    FOR_EACH (callback, script->interface.callbacks)
        if ((*callback)->closure)
            ffi_closure_free((*callback)->closure);
}
