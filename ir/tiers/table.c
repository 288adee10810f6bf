// The table of a script's spots. All calls between tiers go through it, so a hot part needs no
// other symbol of the baseline code, and a function is replaced by one store.
#include "ir/tiers/tiers.h"

#include "ir/analysis/repetition.h"
#include "ir/lower/builder.h"
#include "ir/lower/function.h"

void declare_spot_table(Lowering *lowering) {
    lowering->spot_table = LLVMAddGlobal(lowering->module, lowering->byte, SPOT_TABLE);
    LLVMSetAlignment(lowering->spot_table, _Alignof(SpotTable));
    TierPlan *plan = lowering->options.tiers;
    if (!plan)
        return;
    const bool *repeated = find_repeated_functions(lowering->analysis);
    FOR_EACH (function, lowering->program->functions)
        APPEND(lowering->arena, plan->spots,
               (SpotPlan){.function = *function,
                          .parent = NO_SPOT,
                          .is_free = !repeated[(*function)->id]});
}

void define_spot_table(Lowering *lowering) {
    _Static_assert(sizeof(Spot) == 24 && offsetof(Spot, code) == 8 && sizeof(SpotTable) == 16,
                   "the fields below");
    const TierPlan *plan = lowering->options.tiers;
    int count = 2 * plan->spots.count;
    LLVMValueRef null = LLVMConstNull(lowering->pointer);
    LLVMValueRef *words = NEW_ARRAY(lowering->arena, LLVMValueRef, 3 * count);
    for (int i = 0; i < 3 * count; i++)
        words[i] = null;
    FOR_EACH (function, lowering->program->functions)
        if (plan->spots.items[(*function)->id].size)
            words[3 * (*function)->id + 1] = written_code(lowering, *function);
    LLVMValueRef value = LLVMConstStructInContext(
        lowering->llvm,
        VALUES(word(lowering, count), word(lowering, (int64_t)plan->layout),
               LLVMConstArray2(lowering->pointer, words, 3 * (uint64_t)count)),
        false);
    LLVMSetValueName2(lowering->spot_table, "", 0);
    LLVMValueRef table = LLVMAddGlobal(lowering->module, LLVMTypeOf(value), SPOT_TABLE);
    LLVMSetInitializer(table, value);
    LLVMSetVisibility(table, LLVMProtectedVisibility);
    LLVMReplaceAllUsesWith(lowering->spot_table, table);
    LLVMDeleteGlobal(lowering->spot_table);
}

LLVMValueRef spot_field(Lowering *lowering, int spot, size_t offset) {
    offset += sizeof(SpotTable) + (size_t)spot * sizeof(Spot);
    return byte_offset(lowering, lowering->spot_table, word(lowering, (int64_t)offset));
}

LLVMValueRef present_code(Lowering *lowering, const Function *function) {
    const TierPlan *plan = lowering->options.tiers;
    if (plan && plan->spots.items[function->id].is_free)
        return written_code(lowering, function);
    // The quick instruction selector knows no atomic load, and on x86-64 a plain one is the same.
    return load(lowering, lowering->pointer,
                spot_field(lowering, function->id, offsetof(Spot, code)));
}
