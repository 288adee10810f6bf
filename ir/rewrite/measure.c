// In `Stack(s.items with [x], count s.items)` the list is measured after it has been added to, so
// it could not be moved there. A size cannot fail and changes nothing, so it is taken first.
#include "ir/analysis/paths.h"
#include "ir/rewrite/rewriter.h"

enum { MAX_PATHS = 8 };

typedef struct {
    Rewriter *rewriter;
    Node *statement;
    int count, measured_count;
    Path passed[MAX_PATHS]; // to something that has run, and that may take them over
} Measurer;

static bool has_place(const Node *node) {
    FOR_EACH (each, node->operands)
        if (has_place(*each))
            return true;
    return node->is_place;
}

static bool read_fields(const Node *node, Path *path) {
    bool is_path = type_owns_memory(node->type) && read_path(node, path);
    for (int i = 0; is_path && i < path->depth; i++)
        is_path = path->steps[i]->kind == NODE_FIELD;
    return is_path;
}

static bool is_late_measure(const Measurer *measurer, const Node *node) {
    Path path;
    if ((node->kind != NODE_COUNT && primitive_of(node) != PRIMITIVE_LENGTH) ||
        !read_fields(operand(node, 0), &path))
        return false;
    for (int i = 0; i < measurer->count; i++)
        if (begins_with(&path, &measurer->passed[i]))
            return true;
    return false;
}

static void note_passed(Measurer *measurer, const Node *node) {
    int count = node->kind == NODE_CALL || node->kind == NODE_APPLY
                    ? node->operands.count
                    : node->kind == NODE_JOIN || has_flag(node, BUILTIN_TAKES);
    for (int i = 0; i < count && measurer->count < MAX_PATHS; i++)
        measurer->count += read_fields(operand(node, i), &measurer->passed[measurer->count]);
}

// The body of a LET has variables that are not bound at the start of the statement.
static void visit(Measurer *measurer, Node *node) {
    Rewriter *rewriter = measurer->rewriter;
    for (int i = 0; i < (node->kind == NODE_LET ? 1 : node->operands.count); i++) {
        Node *each = operand(node, i);
        if (timing_of(node, i) != RUNS_ONCE)
            continue;
        if (!is_late_measure(measurer, each)) {
            visit(measurer, each);
        } else if (measurer->measured_count++ < MAX_PATHS &&
                   apply(rewriter->log, OPTIMISATION_MOVE, each,
                         "@ is computed first, so that it does not keep its value from moving")) {
            Variable *size = make_variable(rewriter, each);
            Node **value =
                &measurer->statement->operands.items[measurer->statement->operands.count - 1];
            node->operands.items[i] = make_read(rewriter, size, each);
            *value = make_let(rewriter, size, each, *value);
        }
    }
    note_passed(measurer, node);
}

void measure_first(Rewriter *rewriter, Node *tree) {
    bool stores =
        tree->kind == NODE_ASSIGN || tree->kind == NODE_DECLARE || tree->kind == NODE_RETURN;
    if (!stores) {
        FOR_EACH (each, tree->operands)
            measure_first(rewriter, *each);
    } else if (tree->operands.count) {
        Node *value = operand(tree, tree->operands.count - 1);
        if (type_owns_memory(value->type) && !has_place(value))
            visit(&(Measurer){.rewriter = rewriter, .statement = tree}, value);
    }
}
