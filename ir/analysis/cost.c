// Estimates how much work a piece of a script is, for code that is compiled ahead. Optimising even
// a small function takes as long as millions of unoptimised operations, so it is spent only where
// the work may be more than that.
#include "ir/analysis/cost.h"

#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"
#include "runtime/number/number.h"

#include <math.h>

static const double HOT_WORK = 1e6;

// A walk spends its time in the kernel however long it is, so only much work for each file is worth
// optimising.
enum { FEW_FILES = 100 };

// What a variable holds, if it never holds anything else.
static const Node *known_value(const Analysis *analysis, const Node *node) {
    const Node *value =
        node->kind == NODE_VARIABLE ? definition_of(analysis->variables, node->variable) : NULL;
    return value ? known_value(analysis, value) : node;
}

// NAN if it is not known.
static double known_number(const Analysis *analysis, const Node *node) {
    node = known_value(analysis, node);
    if (node->kind == NODE_CAST)
        return known_number(analysis, operand(node, 0));
    if (node->kind != NODE_CONSTANT)
        return NAN;
    return node->type->kind == TYPE_NUMBER ? urt_number_to_double(node->number)
                                           : (double)node->whole;
}

static double as_size(double size) {
    return isnan(size) ? HOT_WORK : fmax(size, 0);
}

static double size_of_range(const Analysis *analysis, const Node *range) {
    if (is_endless(range))
        return HOT_WORK;
    double span =
        known_number(analysis, range_end(range)) - known_number(analysis, operand(range, 0));
    return as_size(span / known_number(analysis, range_step(range)) + 1);
}

static double size_of_stream(const Analysis *analysis, const Node *stream) {
    if (has_flag(stream, BUILTIN_LISTING | BUILTIN_VISITS))
        return FEW_FILES;
    if (has_effect(analysis, stream, EFFECT_USES_WORLD | EFFECT_CALLS | EFFECT_CHANGES_VARIABLES))
        return HOT_WORK;
    // The others give the parts of a text.
    const Node *text = known_value(analysis, operand(stream, 0));
    return text->kind == NODE_CONSTANT ? text->text.length + 1 : HOT_WORK;
}

// The most elements that reading a list may go through. The search stops at `depth`.
static double elements_of(const Analysis *analysis, const Node *list, int depth) {
    list = known_value(analysis, list);
    if (depth == 0)
        return HOT_WORK;
    double total = 0;
    switch (list->kind) {
    case NODE_LIST:
        return list->operands.count;
    case NODE_POSITIONS:
        return as_size(known_number(analysis, operand(list, 0)));
    case NODE_MAP:
        return list->operands.count;
    case NODE_RANGE:
        return size_of_range(analysis, list);
    case NODE_ENTRIES:
        return elements_of(analysis, operand(list, 0), depth - 1);
    case NODE_LET:
        return elements_of(analysis, operand(list, 1), depth - 1);
    case NODE_CAST:
        return list->cast == CAST_TO_LIST ? 1 : elements_of(analysis, operand(list, 0), depth - 1);
    case NODE_STEP:
        return elements_of(analysis, operand(list, 0), depth - 1);
    case NODE_CONCAT:
        for (int i = 0; i < list->operands.count && total < HOT_WORK; i++)
            total += elements_of(analysis, operand(list, i), depth - 1) + 1;
        return total;
    case NODE_BUILTIN:
        return is_stream(list) ? size_of_stream(analysis, list) : HOT_WORK;
    default:
        return HOT_WORK;
    }
}

static double work_of(const Analysis *analysis, const Node *node);

static double work_of_call(const Analysis *analysis, const Function *function) {
    double *work = &analysis->costs[function->id].work;
    if (*work == 0)
        *work = function->is_recursive ? HOT_WORK : work_of(analysis, function->body);
    return *work;
}

static double work_of(const Analysis *analysis, const Node *node) {
    enum { SEARCH_DEPTH = 24 };
    if (node->kind == NODE_WHILE)
        return HOT_WORK;
    // These go through the elements of their first operand.
    bool repeats = node->kind == NODE_LOOP || node->kind == NODE_FOLD || node->kind == NODE_STEP;
    double times = repeats ? elements_of(analysis, operand(node, 0), SEARCH_DEPTH) : 1;
    double work = times;
    if (node->kind == NODE_CALL)
        work = work_of_call(analysis, node->function);
    if (node->kind == NODE_COUNT && is_stream(operand(node, 0)) &&
        operand(node, 0)->kind != NODE_RANGE)
        work = elements_of(analysis, operand(node, 0), SEARCH_DEPTH);
    for (int i = 0; i < node->operands.count && work < HOT_WORK; i++)
        work += (timing_of(node, i) == RUNS_EACH_TURN ? times : 1) *
                work_of(analysis, operand(node, i));
    return work;
}

bool is_hot(const Analysis *analysis, const Node *node) {
    return work_of(analysis, node) >= HOT_WORK;
}
