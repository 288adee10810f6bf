// Lowers expressions: variables and control flow here, and each other kind in its own file.
#include "ir/lower/expression.h"

#include "ir/analysis/effects.h"
#include "ir/chain/chain.h"
#include "ir/lower/abi.h"
#include "ir/lower/builder.h"
#include "ir/lower/collection.h"
#include "ir/lower/constant.h"
#include "ir/lower/frame.h"
#include "ir/lower/function.h"
#include "ir/lower/move.h"
#include "ir/lower/place.h"
#include "ir/lower/record.h"
#include "ir/lower/text.h"
#include "ir/lower/type.h"
#include "ir/lower/value.h"
#include "ir/speculate/speculate.h"

Value logic_value(Lowering *lowering, LLVMValueRef condition) {
    return borrowed(LLVMBuildZExt(lowering->builder, condition, lowering->byte, ""),
                    plain_type(lowering, TYPE_LOGIC));
}

LLVMValueRef whole_number(Lowering *lowering, LLVMValueRef integer) {
    return pair(lowering, lowering->number, integer, word(lowering, 0));
}

LLVMValueRef lower_owned(Lowering *lowering, const Node *node) {
    return own(lowering, lower_value(lowering, node)).llvm;
}

Value *lower_operands(Lowering *lowering, const Node *node, int count) {
    int last_change = -1;
    for (int i = 0; i < count; i++)
        if (changes_variables(lowering->analysis, operand(node, i)))
            last_change = i;
    Value *values = NEW_ARRAY(lowering->arena, Value, count);
    for (int i = 0; i < count; i++) {
        values[i] = lower_value(lowering, operand(node, i));
        if (i < last_change)
            values[i] = own(lowering, values[i]);
    }
    finish_late_moves(lowering, node, values, count);
    return values;
}

static LLVMValueRef lower_short_circuit(Lowering *lowering, const Node *node) {
    bool is_or = node->kind == NODE_OR;
    LLVMValueRef left = lower_condition(lowering, operand(node, 0));
    Merge result = new_merge(lowering, lowering->bit, is_or ? "or" : "and");
    offer(lowering, result, bit(lowering, is_or));
    (is_or ? jump_if : jump_unless)(lowering, left, result.block);
    arrive(lowering, result, lower_condition(lowering, operand(node, 1)));
    return finish_merge(lowering, result);
}

// Code without a loop can take long too, by the number of its passes over long values.
static void poll_before_pass(Lowering *lowering, const Node *node) {
    if (has_effect(lowering->analysis, node, EFFECT_TAKES_LONG) && makes_pass(node))
        poll_interrupt(lowering);
}

// Returns NULL for a node that gives its Logic as a value.
static LLVMValueRef lower_test(Lowering *lowering, const Node *node) {
    switch (node->kind) {
    case NODE_NOT:
        return LLVMBuildNot(lowering->builder, lower_condition(lowering, operand(node, 0)), "");
    case NODE_AND:
    case NODE_OR:
        return lower_short_circuit(lowering, node);
    case NODE_COMPARE:
        return lower_compare(lowering, node);
    case NODE_LIKE:
        return lower_like(lowering, node);
    case NODE_IS: {
        Value variant = lower_value(lowering, operand(node, 0));
        LLVMValueRef result = holds(lowering, variant.llvm, node->part);
        drop(lowering, variant);
        return result;
    }
    case NODE_CONTAINS:
        return lower_contains(lowering, node);
    default:
        return NULL;
    }
}

LLVMValueRef lower_condition(Lowering *lowering, const Node *node) {
    poll_before_pass(lowering, node);
    LLVMValueRef condition = lower_test(lowering, node);
    if (condition)
        return condition;
    return LLVMBuildIsNotNull(lowering->builder, lower_value(lowering, node).llvm, "");
}

static Value lower_choice(Lowering *lowering, const Node *node) {
    LLVMValueRef condition = lower_condition(lowering, operand(node, 0));
    LLVMValueRef chosen = lower_as_select(lowering, node, condition);
    if (chosen)
        return owned(chosen, node->type);
    LLVMBasicBlockRef otherwise = new_block(lowering, "else");
    Merge result = new_merge(lowering, llvm_type(lowering, node->type), "chosen");
    jump_unless(lowering, condition, otherwise);
    arrive(lowering, result, lower_owned(lowering, operand(node, 1)));
    start_block(lowering, otherwise);
    arrive(lowering, result, lower_owned(lowering, operand(node, 2)));
    return owned(finish_merge(lowering, result), node->type);
}

static Value lower_let(Lowering *lowering, const Node *node) {
    Value value = lower_value(lowering, operand(node, 0));
    if (changes_variables(lowering->analysis, operand(node, 1)))
        value = own(lowering, value);
    set_variable(lowering, node->variable, value.llvm);
    return outlive(lowering, lower_value(lowering, operand(node, 1)), value);
}

static Value lower_kind(Lowering *lowering, const Node *node) {
    if (node->move)
        return node->move == MOVE_LATE ? begin_late_move(lowering, node)
                                       : lower_move(lowering, node);
    switch (node->kind) {
    case NODE_VARIABLE:
        return borrowed(get_variable(lowering, node->variable), node->type);
    case NODE_TAKE:
        return lower_move(lowering, node);
    case NODE_CAST:
        return lower_cast(lowering, node);
    case NODE_BUILTIN:
        return reads_table(node) ? collect(lowering, node) : lower_builtin(lowering, node);
    case NODE_CHOICE:
        return lower_choice(lowering, node);
    case NODE_LET:
        return lower_let(lowering, node);
    case NODE_JOIN:
        return lower_join(lowering, node);
    case NODE_LIST:
        return list_of(lowering, lower_operands(lowering, node, node->operands.count),
                       node->operands.count, node);
    case NODE_INDEX:
        return lower_index(lowering, node);
    case NODE_COUNT:
        return lower_count(lowering, node);
    case NODE_CALL:
        return lower_call(lowering, node);
    case NODE_CLOSURE:
        return lower_closure(lowering, node);
    case NODE_APPLY:
        return lower_apply(lowering, node);
    case NODE_RECORD:
        return lower_record(lowering, node);
    case NODE_FIELD:
        return lower_field(lowering, node);
    case NODE_MAP:
        return lower_map(lowering, node);
    case NODE_LOOKUP:
        return has_known_entry(node)
                   ? borrowed(load_from(lowering, known_entry(lowering, node)), node->type)
                   : lower_lookup(lowering, node);
    case NODE_FIND:
        return lower_find(lowering, node);
    case NODE_FOLD:
        return lower_fold(lowering, node);
    default:
        return is_stream(node) ? collect(lowering, node)
                               : logic_value(lowering, lower_test(lowering, node));
    }
}

Value lower_value(Lowering *lowering, const Node *node) {
    lowering->node_count++;
    arena_spend(lowering->arena, INSTRUCTION_BYTES);
    LLVMValueRef constant = constant_of(lowering, node);
    if (constant)
        return borrowed(constant, node->type);
    Value quotient;
    if (lower_cut_quotient(lowering, node, &quotient))
        return quotient;
    poll_before_pass(lowering, node);
    return guard_value(lowering, node, lower_kind(lowering, node));
}
