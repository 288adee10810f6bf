// A branch on data is often mispredicted, which costs about as much as a dozen additions. An arm is
// cheap if it has a few, and nothing else.
#include "ir/analysis/branches.h"

#include "frontend/pattern.h"
#include "ir/analysis/fractions.h"

enum { MAX_OPERATIONS = 3, TOO_DEAR = MAX_OPERATIONS + 1 };

// NULL if there is no room. A variable keeps its value in a branch that does not assign to it.
static Arms *arms_of(Selection *selection, const Node *place) {
    for (int i = 0; i < selection->count; i++)
        if (selection->arms[i].target == place->variable)
            return &selection->arms[i];
    if (selection->count == MAX_TARGETS)
        return NULL;
    selection->arms[selection->count] = (Arms){place, place, place->variable};
    return &selection->arms[selection->count++];
}

static bool add_branch(Selection *selection, const Node *block, bool is_first) {
    for (int i = 0; i < block->operands.count; i++) {
        const Node *statement = operand(block, i);
        if (statement->kind != NODE_ASSIGN || operand(statement, 0)->kind != NODE_VARIABLE)
            return false;
        for (int earlier = 0; earlier < i; earlier++)
            if (mentions_variable(statement, operand(operand(block, earlier), 0)->variable))
                return false;
        Arms *arms = arms_of(selection, operand(statement, 0));
        if (!arms)
            return false;
        *(is_first ? &arms->one : &arms->other) = operand(statement, 1);
    }
    return true;
}

bool find_selection(const Node *node, Selection *selection) {
    if (node->kind == NODE_CHOICE) {
        *selection = (Selection){{{operand(node, 1), operand(node, 2), NULL}}, 1};
        return true;
    }
    int count = node->operands.count;
    selection->count = 0;
    return count <= 3 && add_branch(selection, operand(node, 1), true) &&
           (count < 3 || add_branch(selection, operand(node, 2), false)) && selection->count;
}

static bool is_power_of_two(const Node *node) {
    return node->kind == NODE_CONSTANT && node->whole > 0 && (node->whole & (node->whole - 1)) == 0;
}

static int whole_operations_in(const Analysis *analysis, const Node *node) {
    if (!is_likely_whole(analysis, node))
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (is_cut_quotient(analysis, node))
        node = operand(node, 0);
    bool divides = node->operation == OPERATOR_DIVIDE || node->operation == OPERATOR_REMAINDER ||
                   primitive_of(node) == PRIMITIVE_QUOTIENT;
    if (node->kind != NODE_BUILTIN ||
        (divides ? !is_power_of_two(operand(node, 1)) : !node->operation))
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += whole_operations_in(analysis, operand(node, i));
    return total;
}

// Each variable after the first may bring one more operation, as a counter does.
bool is_cheap_and_whole(const Analysis *analysis, const Selection *selection) {
    int in_one = 0, in_other = 0;
    for (int i = 0; i < selection->count; i++) {
        int one = whole_operations_in(analysis, selection->arms[i].one);
        int other = whole_operations_in(analysis, selection->arms[i].other);
        if (one >= TOO_DEAR || other >= TOO_DEAR)
            return false;
        in_one += one;
        in_other += other;
    }
    return in_one < MAX_OPERATIONS + selection->count &&
           in_other < MAX_OPERATIONS + selection->count;
}

static int real_operations_in(const Node *node) {
    if (node->type->kind != TYPE_REAL)
        return TOO_DEAR;
    if (node->kind == NODE_CONSTANT || node->kind == NODE_VARIABLE)
        return 0;
    if (!has_flag(node, BUILTIN_NATIVE) || !node->operation || node->operation == OPERATOR_DIVIDE ||
        node->operation == OPERATOR_REMAINDER)
        return TOO_DEAR;
    int total = 1;
    for (int i = 0; i < node->operands.count && total < TOO_DEAR; i++)
        total += real_operations_in(operand(node, i));
    return total;
}

bool is_cheap_and_real(const Selection *selection) {
    return selection->count == 1 && real_operations_in(selection->arms[0].one) <= MAX_OPERATIONS &&
           real_operations_in(selection->arms[0].other) <= MAX_OPERATIONS;
}

bool is_dearer_than_branch(const Node *node) {
    FOR_EACH (each, node->operands)
        if (is_dearer_than_branch(*each) ||
            (node->kind == NODE_BUILTIN && (*each)->type->kind == TYPE_TEXT))
            return true;
    return node->kind == NODE_LIKE && node->pattern->middle.count;
}
