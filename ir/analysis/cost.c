// Estimates how much work a piece of a script is. Optimising even a small function takes as long as
// millions of unoptimised operations, so it is spent only where the work may be more than that.
#include "ir/analysis/cost.h"

#include "ir/analysis/effects.h"
#include "ir/analysis/variables.h"
#include "runtime/number/number.h"

#include <math.h>
#include <string.h>

static const double HOT_WORK = 1e6;

// A guess at a short input.
enum { FEW_LINES = 1000, FEW_PARTS_OF_A_LINE = 16 };

// A walk spends its time in the kernel however long it is, so only much work for each file is worth
// optimising.
enum { FEW_FILES = 100 };

typedef struct {
    const Analysis *analysis;
    CallCost *costs;
    bool short_input;
} Estimate;

// What a variable holds, if it never holds anything else.
static const Node *known_value(Estimate estimate, const Node *node) {
    const Node *value = node->kind == NODE_VARIABLE
                            ? definition_of(estimate.analysis->variables, node->variable)
                            : NULL;
    return value ? known_value(estimate, value) : node;
}

// NAN if it is not known.
static double known_number(Estimate estimate, const Node *node) {
    node = known_value(estimate, node);
    if (node->kind == NODE_CAST)
        return known_number(estimate, operand(node, 0));
    if (node->kind != NODE_CONSTANT)
        return NAN;
    return node->type->kind == TYPE_NUMBER ? urt_number_to_double(node->number)
                                           : (double)node->whole;
}

static double as_size(double size) {
    return isnan(size) ? HOT_WORK : fmax(size, 0);
}

static double size_of_range(Estimate estimate, const Node *range) {
    if (is_endless(range))
        return HOT_WORK;
    double span =
        known_number(estimate, range_end(range)) - known_number(estimate, operand(range, 0));
    return as_size(span / known_number(estimate, range_step(range)) + 1);
}

static double size_of_stream(Estimate estimate, const Node *stream) {
    if (has_flag(stream, BUILTIN_LISTING | BUILTIN_VISITS))
        return FEW_FILES;
    if (has_flag(stream, BUILTIN_INPUT) && estimate.short_input)
        return FEW_LINES;
    if (has_effect(estimate.analysis, stream,
                   EFFECT_USES_WORLD | EFFECT_CALLS | EFFECT_CHANGES_VARIABLES))
        return HOT_WORK;
    // The others give the parts of a text.
    const Node *text = known_value(estimate, operand(stream, 0));
    if (text->kind == NODE_CONSTANT)
        return text->text.length + 1;
    bool is_element =
        text->kind == NODE_VARIABLE && strcmp(text->variable->name->text, "this") == 0;
    return estimate.short_input && is_element ? FEW_PARTS_OF_A_LINE : HOT_WORK;
}

// The most elements that reading a list may go through. The search stops at `depth`.
static double elements_of(Estimate estimate, const Node *list, int depth) {
    list = known_value(estimate, list);
    if (depth == 0)
        return HOT_WORK;
    double total = 0;
    switch (list->kind) {
    case NODE_LIST:
        return list->operands.count;
    case NODE_POSITIONS:
        return as_size(known_number(estimate, operand(list, 0)));
    case NODE_MAP:
        return list->operands.count;
    case NODE_RANGE:
        return size_of_range(estimate, list);
    case NODE_ENTRIES:
        return elements_of(estimate, operand(list, 0), depth - 1);
    case NODE_LET:
        return elements_of(estimate, operand(list, 1), depth - 1);
    case NODE_CAST:
        return list->cast == CAST_TO_LIST ? 1 : elements_of(estimate, operand(list, 0), depth - 1);
    case NODE_STEP:
        return elements_of(estimate, operand(list, 0), depth - 1);
    case NODE_CONCAT:
        for (int i = 0; i < list->operands.count && total < HOT_WORK; i++)
            total += elements_of(estimate, operand(list, i), depth - 1) + 1;
        return total;
    case NODE_BUILTIN:
        return is_stream(list) ? size_of_stream(estimate, list) : HOT_WORK;
    default:
        return HOT_WORK;
    }
}

static double work_of(Estimate estimate, const Node *node);

static double work_of_call(Estimate estimate, const Function *function) {
    double *work = &estimate.costs[function->id].work;
    if (*work == 0)
        *work = function->is_recursive ? HOT_WORK : work_of(estimate, function->body);
    return *work;
}

static double work_of(Estimate estimate, const Node *node) {
    enum { SEARCH_DEPTH = 24 };
    if (node->kind == NODE_WHILE)
        return HOT_WORK;
    // These go through the elements of their first operand.
    bool repeats = node->kind == NODE_LOOP || node->kind == NODE_FOLD || node->kind == NODE_STEP;
    double times = repeats ? elements_of(estimate, operand(node, 0), SEARCH_DEPTH) : 1;
    double work = times;
    if (node->kind == NODE_CALL)
        work = work_of_call(estimate, node->function);
    if (node->kind == NODE_COUNT && is_stream(operand(node, 0)) &&
        operand(node, 0)->kind != NODE_RANGE)
        work = elements_of(estimate, operand(node, 0), SEARCH_DEPTH);
    for (int i = 0; i < node->operands.count && work < HOT_WORK; i++)
        work += (timing_of(node, i) == RUNS_EACH_TURN ? times : 1) *
                work_of(estimate, operand(node, i));
    return work;
}

bool is_hot(const Analysis *analysis, const Node *node) {
    return work_of((Estimate){analysis, analysis->costs, false}, node) >= HOT_WORK;
}

bool is_hot_only_for_input(const Analysis *analysis) {
    const Program *program = analysis->program;
    Estimate with_short_input = {
        analysis, NEW_ARRAY(analysis->arena, CallCost, program->functions.count), true};
    return is_hot(analysis, program->script) &&
           work_of(with_short_input, program->script) < HOT_WORK;
}
