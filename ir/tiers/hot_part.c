// Writes a part of a script that has proved hot: a function, or the turns that are left of a loop.
//
// Such a loop is entered at the start of a turn, where all that it needs is in the block of the
// baseline code. It copies what it uses into slots, and back when it ends. Its list was opened by
// the baseline code, which also closes that and whatever else a `return` leaves.
#include "ir/tiers/tiers.h"

#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/statement.h"

typedef struct Departure {
    Merge outcome;
    int64_t result_offset;
} Departure;

void depart(Lowering *lowering, LoopOutcome outcome) {
    arrive(lowering, lowering->frame->departure->outcome, word(lowering, outcome));
}

void return_through_baseline(Lowering *lowering, LLVMValueRef result) {
    const Departure *departure = lowering->frame->departure;
    if (result)
        store(lowering, result, block_address(lowering, departure->result_offset));
    depart(lowering, LOOP_HAS_RETURNED);
}

static LLVMValueRef lower_rest_of_loop(Lowering *lowering, const SpotPlan *spot) {
    LLVMTypeRef parameters[] = {lowering->pointer, lowering->pointer, lowering->word};
    Site site = unit_site(lowering->unit, spot->node->span);
    unsigned line = unit_file_line(lowering->unit, (uint32_t)(site >> 32)).line;
    LLVMValueRef function =
        LLVMAddFunction(lowering->module, arena_format(lowering->arena, "loop.line.%u", line),
                        LLVMFunctionType(lowering->word, parameters, COUNT_OF(parameters), false));
    LLVMSetLinkage(function, LLVMInternalLinkage);
    add_attribute(lowering, function, LLVMAttributeFunctionIndex, "noinline");
    Frame frame;
    Frame *outer = begin_function(lowering, &frame, function, true);
    Departure departure = {new_merge(lowering, lowering->word, "left"), spot->result_offset};
    frame.departure = &departure;
    frame.block_start = LLVMGetParam(function, 1);
    frame.depth = LLVMGetParam(function, 2);
    frame.statement = spot->statement;
    note_nesting(lowering, spot->node);
    for (int i = 0; i < spot->inherited_count; i++)
        inherit(lowering, spot->block->kept.items[i]);

    if (spot->turn == lower_iteration)
        lower_turns(lowering, spot->node);
    else
        lower_walk(lowering, spot->node, spot->turn);
    depart(lowering, LOOP_HAS_ENDED);
    LLVMValueRef outcome = finish_merge(lowering, departure.outcome);
    return_borrowed(lowering);
    LLVMBuildRet(lowering->builder, outcome);
    end_function(lowering, outer);
    return function;
}

static LLVMValueRef replacement(Lowering *lowering, int spot, LLVMValueRef code) {
    _Static_assert(sizeof(Replacement) == 16 && offsetof(Replacement, code) == 8, "these fields");
    return LLVMConstStructInContext(lowering->llvm, VALUES(word(lowering, spot), code), false);
}

static void list_replacements(Lowering *lowering, LLVMValueRef loop) {
    const HotPart *part = lowering->options.hot_part;
    ARRAY(LLVMValueRef) all = {0};
    if (loop)
        APPEND(lowering->arena, all, replacement(lowering, part->spot, loop));
    FOR_EACH (function, lowering->program->functions)
        if (part->roles[(*function)->id] == CALLEE_IS_REPLACED)
            APPEND(lowering->arena, all,
                   replacement(lowering, (*function)->id, written_code(lowering, *function)));
    APPEND(lowering->arena, all, replacement(lowering, NO_SPOT, LLVMConstNull(lowering->pointer)));
    LLVMValueRef value = LLVMConstArray2(LLVMTypeOf(all.items[0]), all.items, (uint64_t)all.count);
    LLVMValueRef list = LLVMAddGlobal(lowering->module, LLVMTypeOf(value), part->symbol);
    LLVMSetInitializer(list, value);
    LLVMSetGlobalConstant(list, true);
}

void lower_hot_part(Lowering *lowering) {
    const HotPart *part = lowering->options.hot_part;
    const SpotPlan *spot = &part->plan->spots.items[part->spot];
    const Block *globals = &part->plan->globals;
    for (int i = 0; i < globals->kept.count; i++)
        if (!spot->node || i < spot->first_global || i >= spot->end_global)
            inherit_global(lowering, globals->kept.items[i]);
    LLVMValueRef loop = spot->node ? lower_rest_of_loop(lowering, spot) : NULL;
    FOR_EACH (function, lowering->program->functions)
        if (part->roles[(*function)->id] == CALLEE_IS_REPLACED)
            want_optimised(lowering, *function);
    lower_functions(lowering);
    list_replacements(lowering, loop);
}
