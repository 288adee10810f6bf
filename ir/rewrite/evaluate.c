// The call goes through libffi, by the convention of frontend/builtin.h, in a Context of its own.
// So a folded value is the one that the script would have computed, and an error stays in here.
#include "ir/rewrite/evaluate.h"

#include "ir/rewrite/c_type.h"
#include "ir/rewrite/runtime_symbols.h"
#include "runtime/host/run.h"

#include <string.h>

enum { HEAP_LIMIT = 1 << 20, HIDDEN_ARGUMENTS = 2 };

typedef struct {
    Context context; // first, so that the run can reach the rest
    const RuntimeCall *call;
    Node *result;
    bool is_spoilt;
    char bytes[MAX_FOLDED_TEXT];
} Evaluation;

static void make_call(Context *context) {
    Evaluation *evaluation = (Evaluation *)context;
    const RuntimeCall *call = evaluation->call;
    Node *result = evaluation->result;
    Site site = 0;
    ffi_type *types[HIDDEN_ARGUMENTS + MAX_CALL_ARGUMENTS] = {&ffi_type_pointer, &ffi_type_uint64};
    void *values[HIDDEN_ARGUMENTS + MAX_CALL_ARGUMENTS] = {(void *)&context, &site};
    unsigned count = call->flags & BUILTIN_PURE ? 0 : call->flags & BUILTIN_SITE ? 2 : 1;
    for (int i = 0; i < call->count; i++, count++) {
        types[count] = type_in_c(call->arguments[i]->type);
        values[count] = (void *)&call->arguments[i]->number; // where every kind of value begins
    }
    ffi_cif interface;
    const void *address = find_runtime_symbol(call->symbol);
    evaluation->is_spoilt = !address || ffi_prep_cif(&interface, FFI_DEFAULT_ABI, count,
                                                     type_in_c(result->type), types) != FFI_OK;
    if (evaluation->is_spoilt)
        return;
    ffi_call(&interface, FFI_FN(address), &result->number, values);
    if (type_storage(result->type) != STORAGE_TEXT || !result->text.length)
        return;
    evaluation->is_spoilt |= result->text.length > MAX_FOLDED_TEXT;
    if (!evaluation->is_spoilt) // the heap goes with the run
        memcpy(evaluation->bytes, result->text.bytes, result->text.length);
}

static void note_warning(void *data, Site site, const char *message, bool is_error) {
    (void)site, (void)message, (void)is_error;
    ((Evaluation *)data)->is_spoilt = true;
}

bool evaluate_call(Arena *arena, const RuntimeCall *call, Node *result) {
    Evaluation evaluation = {.call = call, .result = result};
    Context *context = &evaluation.context;
    urt_context_open(context);
    context->checks_leaks = false;
    context->heap.limit = HEAP_LIMIT;
    context->streams.warn = note_warning;
    context->streams.warn_data = &evaluation;
    bool succeeded = urt_run(context, make_call) == RUN_SUCCESS && !evaluation.is_spoilt;
    urt_context_close(context);
    arena_check_time(arena);
    if (succeeded && type_storage(result->type) == STORAGE_TEXT) {
        uint32_t length = result->text.length;
        result->text = (Text){arena_copy_text(arena, evaluation.bytes, length), length, 0};
    }
    return succeeded;
}
