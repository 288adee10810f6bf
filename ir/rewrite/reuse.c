// A chain that is built whole, and only adds to or cuts the ends of a list in memory, needs no
// loop. It becomes calls that take that list over. They change it in place if it has no other
// owner, as after a move, and else copy what they keep in bulk.
#include "ir/rewrite/rewriter.h"

static bool cuts_an_end(const Node *list) {
    return is_step(list, STEP_SKIP) || is_step(list, STEP_FIRST) || is_step(list, STEP_LAST);
}

static bool are_stored(const Node *concatenation, int first, int end) {
    for (int i = first; i < end; i++)
        if (is_stream(operand(concatenation, i)))
            return false;
    return true;
}

// Whether the chain can be built at once, with no more work than reading it would be and nothing
// computed in another order. `is_read_whole` says that its reader wants all of its elements.
static bool can_build(const Node *list, bool is_read_whole) {
    if (!is_stream(list))
        return true;
    if (cuts_an_end(list))
        return is_read_whole &&
               can_build(operand(list, 0),
                         !is_step(list, STEP_FIRST) && operand(list, 0)->kind == NODE_CONCAT);
    return is_read_whole && list->kind == NODE_CONCAT &&
           are_stored(list, 1, list->operands.count) && can_build(operand(list, 0), true);
}

// At the top, the last part may be a chain: nothing else is computed between its two phases.
static bool can_reuse(const Node *list) {
    if (list->kind != NODE_CONCAT)
        return cuts_an_end(list) && can_build(list, true);
    const Node *last = operand(list, list->operands.count - 1);
    return last->kind != NODE_RANGE && are_stored(list, 1, list->operands.count - 1) &&
           can_build(operand(list, 0), true);
}

static void build_concatenation(Rewriter *rewriter, Node *list) {
    const Type *element = element_type(list->type);
    int count = list->operands.count;
    if (count > 2) {
        Node *front = make_node(rewriter, NODE_CONCAT, list->type, list);
        for (int i = 0; i < count - 1; i++)
            APPEND(rewriter->arena, front->operands, operand(list, i));
        build_concatenation(rewriter, front);
        list->operands.items[0] = front;
        list->operands.items[1] = operand(list, count - 1);
        list->operands.count = 2;
    }
    Node *front = operand(list, 0), *back = operand(list, 1);
    if (back->kind == NODE_LIST && back->operands.count == 1) {
        list->operands.items[1] = operand(back, 0);
        make_call(rewriter, list, "<push>", element);
    } else if (front->kind == NODE_LIST && back->kind != NODE_LIST && !is_stream(back)) {
        list->operands.items[0] = back;
        list->operands.items[1] = front;
        make_call(rewriter, list, "<add in front>", element);
        hold_operand_first(rewriter, list, 1);
    } else {
        make_call(rewriter, list, "<add all>", element);
    }
}

static void build(Rewriter *rewriter, Node *list) {
    static const char *const rows[] = {
        [STEP_SKIP] = "<skip>", [STEP_FIRST] = "<first>", [STEP_LAST] = "<last>"};
    if (!is_stream(list))
        return;
    build(rewriter, operand(list, 0));
    if (list->kind == NODE_CONCAT)
        build_concatenation(rewriter, list);
    else
        make_call(rewriter, list, rows[list->step], element_type(list->type));
}

// Each part becomes a level of the tree.
static bool is_short(const Node *list) {
    enum { MAX_PARTS = 8 };
    int parts = 0;
    for (; parts <= MAX_PARTS && is_stream(list) && list->operands.count; list = operand(list, 0))
        parts += list->operands.count - 1;
    return parts <= MAX_PARTS;
}

static void visit(Rewriter *rewriter, Node *node, bool is_source) {
    if (!is_source && is_stream(node) && is_short(node) && can_reuse(node) &&
        apply(rewriter->log, OPTIMISATION_REUSE, node,
              "@ is made in the memory of its list, if that has no other owner"))
        build(rewriter, node);
    for (int i = 0; i < node->operands.count; i++)
        visit(rewriter, operand(node, i), timing_of(node, i) == RUNS_AS_SOURCE);
}

void reuse_lists(Rewriter *rewriter, Node *tree) {
    visit(rewriter, tree, false);
}
