// Constant folding. A node whose operands are constants becomes one, and so does a read of a
// variable that only ever holds one. What would fail is left as it is, to fail if it ever runs.
#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"
#include "ir/rewrite/evaluate.h"
#include "ir/rewrite/rewriter.h"
#include "runtime/number/number.h"

#include <math.h>

// Each read of a Text becomes a literal of its own.
enum { MAX_PROPAGATED_TEXT = 64 };

// A regular expression may take millions of steps, even in code that never runs. So under a
// host's bound on compiling, none is folded.
enum { MAX_FOLDED_SEARCHES = 16 };

typedef struct {
    Rewriter *rewriter;
    const VariableFacts *variables;
    int search_count;
} Folder;

static bool is_text(const Type *type) {
    return type_storage(type) == STORAGE_TEXT;
}

static bool is_scalar(const Type *type) {
    return !is_composite(type) && type_storage(type) != STORAGE_NONE && type->kind != TYPE_NONE;
}

static bool is_known(const Node *node) {
    return node->kind == NODE_CONSTANT && is_scalar(node->type) &&
           (!is_text(node->type) || node->text.length <= MAX_FOLDED_TEXT);
}

static bool call_runtime(Folder *folder, const char *symbol, unsigned flags, Nodes arguments,
                         Node *result) {
    RuntimeCall call = {.symbol = symbol, .flags = flags, .count = arguments.count};
    if (call.count > MAX_CALL_ARGUMENTS)
        return false;
    for (int i = 0; i < call.count; i++)
        call.arguments[i] = arguments.items[i];
    return evaluate_call(folder->rewriter->arena, &call, result);
}

static const char *symbol_for(Folder *folder, const Type *type, const char *action) {
    return arena_format(folder->rewriter->arena, "urt_%s_%s", kinds[type->kind].word, action);
}

static bool fold_integers(Operator operation, int64_t left, int64_t right, int64_t *result) {
    switch (operation) {
    case OPERATOR_ADD:
        return !__builtin_add_overflow(left, right, result);
    case OPERATOR_SUBTRACT:
        return !__builtin_sub_overflow(left, right, result);
    case OPERATOR_MULTIPLY:
        return !__builtin_mul_overflow(left, right, result);
    default:
        *result = right && right != -1 ? left % right : 0;
        return right != 0;
    }
}

static double fold_reals(Operator operation, double left, double right) {
    switch (operation) {
    case OPERATOR_ADD:
        return left + right;
    case OPERATOR_SUBTRACT:
        return left - right;
    case OPERATOR_MULTIPLY:
        return left * right;
    case OPERATOR_DIVIDE:
        return left / right;
    default:
        return fmod(left, right);
    }
}

// The machine's own arithmetic has no function in the runtime.
static bool fold_native(const Node *node, Node *result) {
    bool negates = node->operands.count == 1;
    const Node *left = operand(node, 0);
    const Node *right = operand(node, !negates);
    if (node->type->kind == TYPE_INTEGER)
        return fold_integers(node->operation, negates ? 0 : left->whole, right->whole,
                             &result->whole);
    result->real = negates ? -right->real : fold_reals(node->operation, left->real, right->real);
    return true;
}

static bool fold_builtin(Folder *folder, const Node *node, Node *result) {
    const Builtin *builtin = node->signature->builtin;
    if (!is_deterministic(builtin) || node->helper_type)
        return false;
    if (is_regex_search(node) && (folder->rewriter->arena->allowance.is_active ||
                                  ++folder->search_count > MAX_FOLDED_SEARCHES))
        return false;
    if (builtin->flags & BUILTIN_NATIVE)
        return fold_native(node, result);
    return call_runtime(folder, builtin->symbol, builtin->flags, node->operands, result);
}

static bool append_text(Folder *folder, Node *text, Node *piece) {
    Node start = *text;
    return call_runtime(folder, symbol_for(folder, piece->type, "append"), 0,
                        (Nodes){.items = (Node *[]){&start, piece}, .count = 2}, text);
}

static bool fold_text(Folder *folder, const Node *node, Node *result) {
    result->text = (Text){.bytes = ""};
    FOR_EACH (piece, node->operands)
        if (!append_text(folder, result, *piece))
            return false;
    return true;
}

static bool fold_cast(Folder *folder, const Node *node, Node *result) {
    const Node *value = operand(node, 0);
    switch (node->cast) {
    case CAST_TO_TEXT:
        return fold_text(folder, node, result);
    case CAST_TO_COUNT:
        result->whole = urt_number_to_count(value->number);
        return true;
    case CAST_TO_WHOLE:
        return urt_number_to_whole(value->number, &result->whole);
    case CAST_WIDEN:
    case CAST_FROM_COUNT:
        // The value keeps its first word. A Number's scale and an imaginary part are then 0.
        result->number = value->number;
        if (type_storage(value->type) != type_storage(node->type))
            result->number.scale = node->type->kind == TYPE_RATIONAL;
        return true;
    default:
        return false;
    }
}

// Returns false for values that only the runtime can order.
static bool find_order(const Node *left, const Node *right, int *order) {
    switch (type_storage(left->type)) {
    case STORAGE_BYTE:
    case STORAGE_WORD:
        *order = (left->whole > right->whole) - (left->whole < right->whole);
        return true;
    case STORAGE_NUMBER:
        *order = urt_number_less(right->number, left->number) -
                 urt_number_less(left->number, right->number);
        return true;
    case STORAGE_DOUBLE:
        *order = (left->real > right->real) - (left->real < right->real);
        return !isunordered(left->real, right->real);
    default:
        return false;
    }
}

static bool fold_comparison(const Node *node, Node *result) {
    int order;
    if (!find_order(operand(node, 0), operand(node, 1), &order))
        return false;
    const bool outcomes[] = {
        [OPERATOR_EQUAL] = order == 0,  [OPERATOR_NOT_EQUAL] = order != 0,
        [OPERATOR_LESS] = order < 0,    [OPERATOR_LESS_EQUAL] = order <= 0,
        [OPERATOR_GREATER] = order > 0, [OPERATOR_GREATER_EQUAL] = order >= 0,
    };
    result->whole = outcomes[node->operation];
    return true;
}

static bool compute(Folder *folder, const Node *node, Node *result) {
    FOR_EACH (each, node->operands)
        if (!is_known(*each))
            return false;
    switch (node->kind) {
    case NODE_BUILTIN:
        return fold_builtin(folder, node, result);
    case NODE_CAST:
        return fold_cast(folder, node, result);
    case NODE_JOIN:
        return fold_text(folder, node, result);
    case NODE_COMPARE:
        return fold_comparison(node, result);
    case NODE_NOT:
        result->whole = !operand(node, 0)->whole;
        return true;
    default:
        return false;
    }
}

// Another node that gives this one's value, where a constant decides which, or NULL.
static const Node *known_outcome(const Folder *folder, const Node *node) {
    if (node->kind == NODE_VARIABLE) {
        const Node *value = definition_of(folder->variables, node->variable);
        return value && is_known(value) &&
                       (!is_text(value->type) || value->text.length <= MAX_PROPAGATED_TEXT)
                   ? value
                   : NULL;
    }
    if (!node->operands.count || !is_known(operand(node, 0)))
        return NULL;
    bool holds = operand(node, 0)->whole;
    switch (node->kind) {
    case NODE_AND:
    case NODE_OR:
        return operand(node, holds == (node->kind == NODE_AND));
    case NODE_CHOICE:
        return operand(node, holds ? 1 : 2);
    case NODE_LET:
        return mentions_variable(operand(node, 1), node->variable) ? NULL : operand(node, 1);
    default:
        return NULL;
    }
}

// Only the outermost of the calls that were folded is worth a remark.
static void note_fold(Folder *folder, const Node *node, int first_remark) {
    OptimisationLog *log = folder->rewriter->log;
    if ((node->kind != NODE_BUILTIN && node->kind != NODE_JOIN) || node->before_cast)
        return;
    log->remarks.count = first_remark;
    apply(log, OPTIMISATION_FOLD, node, "@ is computed while compiling");
}

// The node changes in place, so that the facts about variables lead to the folded definitions.
static void fold(Folder *folder, Node *node) {
    int first_remark = folder->rewriter->log->remarks.count;
    FOR_EACH (each, node->operands)
        fold(folder, *each);
    if (!is_scalar(node->type) || node->kind == NODE_CONSTANT)
        return;
    Node result = {
        .kind = NODE_CONSTANT, .type = node->type, .span = node->span, .focus = node->focus};
    const Node *outcome = known_outcome(folder, node);
    if (outcome && outcome->kind == NODE_CONSTANT)
        result.number = outcome->number; // as wide as any other value
    else if (outcome)
        result = *outcome;
    else if (compute(folder, node, &result))
        note_fold(folder, node, first_remark);
    else
        return;
    result.id = node->id;
    *node = result;
}

void fold_constants(Rewriter *rewriter) {
    if (!is_switched_on(rewriter->log, OPTIMISATION_FOLD))
        return;
    Folder folder = {rewriter, find_variables(rewriter->arena, rewriter->program), 0};
    FOR_EACH (tree, rewriter->trees)
        fold(&folder, *tree);
}
