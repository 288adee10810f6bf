// Works out how many places a Number result can have, from the scales of the columns.
#include "ir/batch/kernel.h"

// Any scale above ARROW_DECIMAL_DIGITS is of no use, so one stands for "not known" as well.
enum { TOO_MANY = ARROW_DECIMAL_DIGITS + 1 };

// Variables let a short script stand for a huge tree.
enum { MAX_STEPS = 100000 };

typedef struct {
    const Lowering *lowering;
    int steps;
} Inference;

static int larger(int one, int other) {
    return one > other ? one : other;
}

int places_rounded_to(const Node *node) {
    if (calls_symbol(node, "urt_number_floor") || calls_symbol(node, "urt_number_ceiling") ||
        calls_symbol(node, "urt_number_truncate"))
        return 0;
    if (!calls_symbol(node, "urt_number_round"))
        return SCALE_UNKNOWN;
    const Node *places = operand(node, 1);
    places = places->kind == NODE_CAST ? operand(places, 0) : places;
    if (places->kind != NODE_CONSTANT)
        return SCALE_UNKNOWN;
    bool is_number = places->type->kind == TYPE_NUMBER;
    int64_t count = is_number ? places->number.coefficient : places->whole;
    return (is_number && places->number.scale) || count < 0 || count >= TOO_MANY ? SCALE_UNKNOWN
                                                                                 : (int)count;
}

static int scale_of(Inference *inference, const Node *node);

static int largest_from(Inference *inference, const Node *node, int first) {
    int scale = 0;
    for (int i = first; i < node->operands.count; i++)
        scale = larger(scale, scale_of(inference, operand(node, i)));
    return scale;
}

static int scale_of_variable(Inference *inference, const Variable *variable) {
    const Lowering *lowering = inference->lowering;
    const Function *expression = lowering->program->expression;
    if (variable->last_change)
        return TOO_MANY;
    for (int i = 0; i < expression->parameters.count; i++)
        if (expression->parameters.items[i] == variable)
            return larger(0, lowering->options.batch->columns[i].scale);
    return variable->first_value ? scale_of(inference, variable->first_value) : TOO_MANY;
}

static int scale_of_builtin(Inference *inference, const Node *node) {
    if (places_rounded_to(node) != SCALE_UNKNOWN)
        return places_rounded_to(node);
    if (calls_symbol(node, "urt_number_multiply")) {
        int scale = scale_of(inference, operand(node, 0)) + scale_of(inference, operand(node, 1));
        return scale < TOO_MANY ? scale : TOO_MANY;
    }
    static const char *const keepers[] = {
        "urt_number_add", "urt_number_subtract", "urt_number_remainder", "urt_number_negate",
        "urt_number_abs", "urt_number_min",      "urt_number_max",       "urt_number_identity",
    };
    for (size_t i = 0; i < COUNT_OF(keepers); i++)
        if (calls_symbol(node, keepers[i]))
            return largest_from(inference, node, 0);
    return TOO_MANY;
}

// A LET, as `otherwise` makes, gives its variable no `first_value`, so the body is asked with one.
static int scale_of_let(Inference *inference, const Node *node) {
    const Node *before = node->variable->first_value;
    node->variable->first_value = operand(node, 0);
    int scale = scale_of(inference, operand(node, 1));
    node->variable->first_value = before;
    return scale;
}

static int scale_of(Inference *inference, const Node *node) {
    TypeKind kind = without_none(node->type)->kind;
    if (kind == TYPE_INTEGER || kind == TYPE_LOGIC || kind == TYPE_NONE)
        return 0;
    if (kind != TYPE_NUMBER || ++inference->steps > MAX_STEPS)
        return TOO_MANY;
    switch (node->kind) {
    case NODE_CONSTANT:
        return node->type->kind == TYPE_NUMBER && node->number.scale <= NUMBER_MAX_SCALE
                   ? (int)node->number.scale
                   : TOO_MANY;
    case NODE_VARIABLE:
        return scale_of_variable(inference, node->variable);
    case NODE_CAST:
        return scale_of(inference, operand(node, 0));
    case NODE_CHOICE:
        return largest_from(inference, node, 1);
    case NODE_LET:
        return scale_of_let(inference, node);
    case NODE_BUILTIN:
        return scale_of_builtin(inference, node);
    default:
        return TOO_MANY;
    }
}

static int scale_returned(Inference *inference, const Node *node) {
    if (node->kind == NODE_RETURN)
        return largest_from(inference, node, 0);
    int scale = 0;
    FOR_EACH (each, node->operands)
        scale = larger(scale, scale_returned(inference, *each));
    return scale;
}

int infer_scale(const Lowering *lowering) {
    Inference inference = {.lowering = lowering};
    int scale = scale_returned(&inference, lowering->program->expression->body);
    return scale < TOO_MANY ? scale : DEFAULT_SCALE;
}
