// Interval arithmetic, from the leaves upward. A variable has a range only if nothing changes it,
// so no flow has to be followed. Rounding to 34 digits moves no value past a whole bound.
#include "ir/analysis/ranges.h"

#include "ir/analysis/scales.h"
#include "ir/analysis/variables.h"
#include "runtime/collections/list.h"
#include "runtime/number/number_scale.h"

static const ValueRange anything = {INT64_MIN, INT64_MAX};
static const ValueRange from_zero = {0, INT64_MAX};

static int64_t least_of(int64_t one, int64_t other) {
    return one < other ? one : other;
}

static int64_t most_of(int64_t one, int64_t other) {
    return one > other ? one : other;
}

static ValueRange hull(ValueRange one, ValueRange other) {
    return (ValueRange){least_of(one.least, other.least), most_of(one.most, other.most)};
}

// `none` is what stands for no bound on this side.
static int64_t add_bounds(int64_t one, int64_t other, int64_t none) {
    int64_t sum;
    bool is_lost = one == none || other == none || __builtin_add_overflow(one, other, &sum) ||
                   sum == INT64_MIN || sum == INT64_MAX;
    return is_lost ? none : sum;
}

static ValueRange add(ValueRange one, ValueRange other) {
    return (ValueRange){add_bounds(one.least, other.least, INT64_MIN),
                        add_bounds(one.most, other.most, INT64_MAX)};
}

static ValueRange negate(ValueRange range) {
    return (ValueRange){range.most == INT64_MAX || range.most == INT64_MIN ? INT64_MIN
                                                                           : -range.most,
                        range.least == INT64_MIN ? INT64_MAX : -range.least};
}

static ValueRange multiply(ValueRange one, ValueRange other) {
    ValueRange fallback = one.least >= 0 && other.least >= 0 ? from_zero : anything;
    if (!is_bounded(one) || !is_bounded(other))
        return fallback;
    ValueRange result = {INT64_MAX, INT64_MIN};
    for (int corner = 0; corner < 4; corner++) {
        int64_t product;
        if (__builtin_mul_overflow(corner & 1 ? one.least : one.most,
                                   corner & 2 ? other.least : other.most, &product))
            return fallback;
        result = hull(result, (ValueRange){product, product});
    }
    return result;
}

// A remainder has the sign of the dividend, and is no larger than either side.
static ValueRange remainder_range(ValueRange dividend, ValueRange divisor) {
    ValueRange sizes = hull(divisor, negate(divisor));
    return (ValueRange){most_of(least_of(dividend.least, 0), sizes.least),
                        least_of(most_of(dividend.most, 0), sizes.most)};
}

static ValueRange divide(ValueRange dividend, ValueRange divisor) {
    return divisor.least >= 1 ? hull(dividend, (ValueRange){0, 0}) : anything;
}

static bool has_range(const Type *type) {
    return type->kind == TYPE_INTEGER || type->kind == TYPE_NUMBER;
}

static ValueRange range_of_builtin(const Analysis *analysis, const Node *node) {
    if (!node->operands.count || !has_range(operand(node, 0)->type))
        return anything;
    ValueRange left = range_of(analysis, operand(node, 0));
    ValueRange right = range_of(analysis, operand(node, node->operands.count - 1));
    Primitive primitive = primitive_of(node);
    if (places_rounded_to(node) != SCALE_UNKNOWN)
        return left;
    switch (primitive == PRIMITIVE_QUOTIENT ? OPERATOR_DIVIDE : node->operation) {
    case OPERATOR_ADD:
        return add(left, right);
    case OPERATOR_SUBTRACT:
        return node->operands.count == 1 ? negate(right) : add(left, negate(right));
    case OPERATOR_MULTIPLY:
        return multiply(left, right);
    case OPERATOR_DIVIDE:
        return divide(left, right);
    case OPERATOR_REMAINDER:
        return remainder_range(left, right);
    default:
        return anything;
    }
}

static ValueRange range_of_elements(const Analysis *analysis, const Node *list) {
    if (list->kind != NODE_RANGE)
        return anything;
    ValueRange from = range_of(analysis, operand(list, 0));
    ValueRange step = range_of(analysis, range_step(list));
    ValueRange end = range_end(list) ? range_of(analysis, range_end(list)) : anything;
    if (step.least > 0)
        return (ValueRange){from.least, most_of(from.least, end.most)};
    if (step.most < 0)
        return (ValueRange){least_of(from.most, end.least), from.most};
    return hull(from, end);
}

static ValueRange range_of_index(const Analysis *analysis, const Node *list) {
    if (list->kind == NODE_POSITIONS)
        return (ValueRange){0, most_of(0, range_of(analysis, operand(list, 0)).most)};
    return is_stream(list) ? from_zero : (ValueRange){0, LIST_MAX_COUNT};
}

static ValueRange range_of_variable(const Analysis *analysis, const Variable *variable) {
    const Node *definition = definition_of(analysis->variables, variable);
    const Node *binder = analysis->variables[variable->id].binder;
    if (definition)
        return range_of(analysis, definition);
    if (!binder || is_changed(analysis, variable) ||
        (binder->kind != NODE_LOOP && binder->kind != NODE_STEP))
        return anything;
    return (variable == binder->index ? range_of_index : range_of_elements)(analysis,
                                                                            operand(binder, 0));
}

static ValueRange range_around(Number number) {
    if (number.scale > NUMBER_MAX_SCALE)
        return anything;
    int64_t whole = number.coefficient / small_powers[number.scale];
    return number.coefficient < 0 ? (ValueRange){whole - 1, whole} : (ValueRange){whole, whole + 1};
}

static ValueRange range_of_node(const Analysis *analysis, const Node *node) {
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->type->kind == TYPE_NUMBER && node->number.scale
                   ? range_around(node->number)
                   : (ValueRange){node->whole, node->whole};
    case NODE_VARIABLE:
        return range_of_variable(analysis, node->variable);
    case NODE_CAST: // cutting toward zero keeps a value between whole bounds
        return operand(node, 0)->type->kind == TYPE_LOGIC ? (ValueRange){0, 1}
                                                          : range_of(analysis, operand(node, 0));
    case NODE_BUILTIN:
        return range_of_builtin(analysis, node);
    case NODE_CHOICE:
        return hull(range_of(analysis, operand(node, 1)), range_of(analysis, operand(node, 2)));
    case NODE_LET:
        return range_of(analysis, operand(node, 1));
    case NODE_COUNT:
        return is_stream(operand(node, 0)) ? from_zero : (ValueRange){0, LIST_MAX_COUNT};
    default:
        return anything;
    }
}

static void visit(Analysis *analysis, const Node *node) {
    FOR_EACH (each, node->operands)
        visit(analysis, *each);
    if (!has_range(node->type))
        return;
    ValueRange range = range_of_node(analysis, node);
    // A bound at the far end of 64 bits would be read as the other one's absence.
    bool is_ambiguous = range.least == INT64_MAX || range.most == INT64_MIN;
    analysis->ranges[node->id] = is_ambiguous ? anything : range;
}

void find_ranges(Analysis *analysis) {
    int count = analysis->program->node_count;
    analysis->ranges = NEW_ARRAY(analysis->arena, ValueRange, count);
    for (int i = 0; i < count; i++)
        analysis->ranges[i] = anything;
    Nodes trees = trees_of(analysis->arena, analysis->program);
    FOR_EACH (tree, trees)
        visit(analysis, *tree);
}

int64_t most_elements(const Analysis *analysis, const Node *list) {
    if (list->kind == NODE_POSITIONS)
        return most_of(0, range_of(analysis, operand(list, 0)).most);
    if (list->kind != NODE_RANGE || !range_end(list))
        return INT64_MAX;
    ValueRange step = range_of(analysis, range_step(list));
    ValueRange elements = range_of_elements(analysis, list);
    if ((step.least <= 0 && step.most >= 0) || !is_within(elements, MOST_TURNS))
        return INT64_MAX;
    return elements.most - elements.least + 1;
}

static bool is_small_literal(const Node *node, int64_t bound) {
    return node->kind == NODE_CONSTANT && !node->number.scale && node->number.coefficient < bound &&
           node->number.coefficient > -bound;
}

bool elements_always_fit(const Node *range) {
    return element_type(range->type)->kind == TYPE_INTEGER ||
           (is_small_literal(operand(range, 0), MOST_TURNS) &&
            is_small_literal(range_step(range), INT64_MAX / 2 / MOST_TURNS + 1));
}
