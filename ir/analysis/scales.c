// A sum has the larger scale of its sides, a product the sum of theirs, and a rounding the places
// that it names. A variable has the scale of its definition.
#include "ir/analysis/scales.h"

#include "ir/analysis/variables.h"
#include "runtime/host/batch.h"

// Any scale above ARROW_DECIMAL_DIGITS is of no use, so one stands for "not known" as well.
enum { TOO_MANY = ARROW_DECIMAL_DIGITS + 1 };

// Variables let a short script stand for a huge tree.
enum { MAX_STEPS = 100000 };

typedef struct {
    const Function *expression;
    const int *input_scales;
    const VariableFacts *variables;
    int steps;
} Inference;

static int larger(int one, int other) {
    return one > other ? one : other;
}

int places_rounded_to(const Node *node) {
    Primitive primitive = primitive_of(node);
    if (primitive == PRIMITIVE_FLOOR || primitive == PRIMITIVE_CEILING ||
        primitive == PRIMITIVE_TRUNCATE)
        return 0;
    if (primitive != PRIMITIVE_ROUND)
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
    const Function *expression = inference->expression;
    for (int i = 0; i < expression->parameters.count; i++)
        if (expression->parameters.items[i] == variable &&
            !inference->variables[variable->id].is_changed)
            return larger(0, inference->input_scales[i]);
    const Node *definition = definition_of(inference->variables, variable);
    return definition ? scale_of(inference, definition) : TOO_MANY;
}

static int scale_of_builtin(Inference *inference, const Node *node) {
    if (places_rounded_to(node) != SCALE_UNKNOWN)
        return places_rounded_to(node);
    if (node->operation == OPERATOR_MULTIPLY) {
        int scale = scale_of(inference, operand(node, 0)) + scale_of(inference, operand(node, 1));
        return scale < TOO_MANY ? scale : TOO_MANY;
    }
    return has_flag(node, BUILTIN_KEEPS_SCALE) ? largest_from(inference, node, 0) : TOO_MANY;
}

static int scale_of(Inference *inference, const Node *node) {
    TypeKind kind = optional_member(node->type)->kind;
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
        return scale_of(inference, operand(node, 1));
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

int scale_of_result(Arena *arena, const Program *program, const int *input_scales) {
    Inference inference = {program->expression, input_scales, find_variables(arena, program), 0};
    int scale = scale_returned(&inference, program->expression->body);
    return scale < TOO_MANY ? scale : SCALE_UNKNOWN;
}
