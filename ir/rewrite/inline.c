// Puts the body of a small function in the place of its call, as one expression. LLVM would inline
// it too, but only after the analyses have had to take the call for anything.
//
// The body may declare variables and return from the branches of an `if`. It may not loop, change a
// variable or call a function that stays a call, so the limit on recursion is met at the same
// depth.
#include "ir/rewrite/rewriter.h"

// A loop that grew by more could pass the size up to which it is optimised at all.
enum { MAX_BODY_SIZE = 40, MAX_GROWTH = 160 };

typedef struct {
    bool is_seen;
    Node *value; // what it returns, as an expression of its parameters; NULL if it has none
    int size;
} Candidate;

typedef struct {
    Rewriter *rewriter;
    Candidate *candidates; // by function
} Inliner;

static bool can_be_inlined(const Node *node) {
    switch (node->kind) {
    case NODE_CALL:
    case NODE_APPLY:
    case NODE_CLOSURE:
    case NODE_FOLD:
    case NODE_LOOP:
    case NODE_WHILE:
        return false;
    default:
        return !node->is_place && !is_stream(node);
    }
}

// Above MAX_BODY_SIZE if the node cannot be inlined.
static int size_of(const Node *node) {
    int size = can_be_inlined(node) ? 1 : MAX_BODY_SIZE + 1;
    for (int i = 0; i < node->operands.count && size <= MAX_BODY_SIZE; i++)
        size += size_of(operand(node, i));
    return size;
}

static Node *value_of_block(Rewriter *rewriter, const Node *block, int first);

static Node *value_of_branches(Rewriter *rewriter, const Node *block, int position, int branch) {
    const Node *node = operand(block, position);
    if (branch == node->operands.count)
        return value_of_block(rewriter, block, position + 1);
    if (branch + 1 == node->operands.count)
        return value_of_block(rewriter, operand(node, branch), 0);
    Node *parts[] = {operand(node, branch), value_of_block(rewriter, operand(node, branch + 1), 0),
                     value_of_branches(rewriter, block, position, branch + 2)};
    if (!parts[1] || !parts[2])
        return NULL;
    Node *choice = make_node(rewriter, NODE_CHOICE, parts[1]->type, node);
    for (int i = 0; i < COUNT_OF(parts); i++)
        APPEND(rewriter->arena, choice->operands, parts[i]);
    return choice;
}

// What the statements from `first` on return, or NULL if they do anything else.
static Node *value_of_block(Rewriter *rewriter, const Node *block, int first) {
    const Node *statement = first < block->operands.count ? operand(block, first) : NULL;
    switch (statement ? statement->kind : NODE_INVALID) {
    case NODE_RETURN:
        return statement->operands.count ? operand(statement, 0) : NULL;
    case NODE_IF:
        return value_of_branches(rewriter, block, first, 0);
    case NODE_DECLARE: {
        Node *rest = value_of_block(rewriter, block, first + 1);
        return rest ? make_let(rewriter, statement->variable, operand(statement, 0), rest) : NULL;
    }
    default:
        return NULL;
    }
}

static void visit(Inliner *inliner, Node **slot, bool may_repeat, int *room);

static const Candidate *candidate_of(Inliner *inliner, Function *function) {
    Candidate *candidate = &inliner->candidates[function->id];
    if (candidate->is_seen)
        return candidate;
    candidate->is_seen = true;
    visit(inliner, &function->body, true, &(int){MAX_GROWTH});
    FOR_EACH (parameter, function->parameters)
        if ((*parameter)->is_ref)
            return candidate;
    candidate->size = size_of(function->body);
    if (candidate->size <= MAX_BODY_SIZE && !type_owns_memory(function->result->type))
        candidate->value = value_of_block(inliner->rewriter, function->body, 0);
    return candidate;
}

// Gives each read of the variable in the tree a copy of `value`.
static void substitute(Rewriter *rewriter, Node **slot, const Variable *variable,
                       const Node *value) {
    Node *node = *slot;
    FOR_EACH (each, node->operands)
        substitute(rewriter, each, variable, value);
    if (node->kind != NODE_VARIABLE || node->variable != variable)
        return;
    *slot = copy_tree(rewriter, value);
    (*slot)->span = node->span;
    (*slot)->focus = node->focus;
}

static Variable *rename_variable(Rewriter *rewriter, Node **slot, const Variable *variable) {
    Variable *copy = copy_variable(rewriter, variable);
    substitute(rewriter, slot, variable, make_read(rewriter, copy, *slot));
    return copy;
}

// Each copy of the body gets variables of its own.
static void rename_bound_variables(Rewriter *rewriter, Node *node) {
    FOR_EACH (each, node->operands)
        rename_bound_variables(rewriter, *each);
    if (node->variable && node->kind != NODE_VARIABLE)
        node->variable = rename_variable(rewriter, &node, node->variable);
}

static Node *expand(Rewriter *rewriter, const Node *call, const Node *value) {
    Node *result = copy_tree(rewriter, value);
    rename_bound_variables(rewriter, result);
    int count = call->operands.count;
    Variable **held = NEW_ARRAY(rewriter->arena, Variable *, count);
    bool is_changed_later = false;
    for (int i = count - 1; i >= 0; i--) {
        const Variable *parameter = call->function->parameters.items[i];
        const Node *argument = operand(call, i);
        if (argument->kind == NODE_CONSTANT ||
            (argument->kind == NODE_VARIABLE && !is_changed_later))
            substitute(rewriter, &result, parameter, argument);
        else
            held[i] = rename_variable(rewriter, &result, parameter);
        is_changed_later = is_changed_later || argument->actions & ACTS_ON_VARIABLES;
    }
    for (int i = count - 1; i >= 0; i--)
        result = held[i] ? make_let(rewriter, held[i], operand(call, i), result) : result;
    return result;
}

// `room` is how many more nodes the statement or function that holds the node may take.
static void visit(Inliner *inliner, Node **slot, bool may_repeat, int *room) {
    Node *node = *slot;
    for (int i = 0; i < node->operands.count; i++)
        visit(inliner, &node->operands.items[i], may_repeat || timing_of(node, i) == RUNS_EACH_TURN,
              room);
    if (node->kind != NODE_CALL || !may_repeat)
        return;
    const Candidate *candidate = candidate_of(inliner, node->function);
    if (!candidate->value || candidate->size > *room ||
        !is_switched_on(inliner->rewriter->log, OPTIMISATION_INLINE))
        return;
    apply(inliner->rewriter->log, OPTIMISATION_INLINE, node,
          "@ is replaced by the function's body");
    *room -= candidate->size;
    *slot = expand(inliner->rewriter, node, candidate->value);
}

void inline_calls(Rewriter *rewriter) {
    Program *program = rewriter->program;
    Inliner inliner = {rewriter, NEW_ARRAY(rewriter->arena, Candidate, program->functions.count)};
    FOR_EACH (function, program->functions)
        candidate_of(&inliner, *function);
    FOR_EACH (statement, program->script->operands)
        visit(&inliner, statement, false, &(int){MAX_GROWTH});
}
