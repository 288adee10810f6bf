// A literal takes the type that is wanted of it: `2` as an Integer or a Real, `[1, 2]` as a
// `List<Real>`, `[]` as any list or map. No value is converted; the literal is made anew from its
// parts as they were written.
//
// A Number that is computed from constants alone, such as `2 / 3` or `pi()`, adapts to a Real too.
// It is computed as a Number first, and then converted.
#include "frontend/check/cast.h"

#include "frontend/check/call.h"
#include "frontend/check/node.h"
#include "runtime/number/number.h"
#include "runtime/number/rational.h"

static Node *as_written(Node *value) {
    for (;;) {
        if (value->is_explicit)
            return value;
        if (value->before_cast)
            value = value->before_cast;
        else if (value->kind == NODE_CAST && value->cast != CAST_FROM_COUNT)
            value = operand(value, 0);
        else
            return value;
    }
}

static bool is_empty_list(const Node *literal) {
    return literal->kind == NODE_LIST && !literal->operands.count;
}

// The type that this operand of the literal must have, or NULL if it stays as it is.
static const Type *wanted_part(Checker *checker, const Node *literal, int position,
                               const Type *target) {
    switch (literal->kind) {
    case NODE_CHOICE:
        return position ? target : NULL;
    case NODE_MAP:
        return part_type(target, position % 2);
    case NODE_BUILTIN: // `set` or `listof`
        if (target->kind == TYPE_SET)
            return list_type(checker->types, element_type(target));
        return position ? NULL : element_type(target);
    default:
        return element_type(target);
    }
}

static bool has_form_of(const Node *literal, const Type *target) {
    switch (literal->kind) {
    case NODE_CHOICE:
        return target->kind != TYPE_COUNT && target->kind != TYPE_WHOLE;
    case NODE_RANGE:
        return target->kind == TYPE_LIST && element_type(target)->kind == TYPE_INTEGER;
    case NODE_CONSTANT:
        return false;
    default:
        return is_empty_list(literal) ? is_collection(target) : target->kind == literal->type->kind;
    }
}

static int part_cost(Checker *checker, const Node *literal, Node *part, const Type *wanted) {
    const Node *written = as_written(part);
    int cost = cast_cost(checker, written, wanted);
    if (literal->kind == NODE_CHOICE)
        return cost;
    bool would_become_list = wanted->kind == TYPE_LIST && !is_collection(written->type);
    return cost == NO_CAST || would_become_list ? element_distance(checker, part->type, wanted)
                                                : cost;
}

// Gives the constant the literal's value, if its type has that.
static bool adapt_number(Number number, Node *constant) {
    Rational rational;
    switch (constant->type->kind) {
    case TYPE_INTEGER:
        return urt_number_to_whole(number, &constant->whole);
    case TYPE_REAL:
    case TYPE_COMPLEX: // whose real part comes first
        constant->real = urt_number_to_double(number);
        return true;
    case TYPE_RATIONAL:
        if (!urt_rational_try_from_number(number, &rational))
            return false;
        constant->number = (Number){rational.numerator, (uint64_t)rational.denominator};
        return true;
    default:
        return false;
    }
}

int adaptation_cost(Checker *checker, const Node *literal, const Type *target) {
    if (literal->kind == NODE_CONSTANT && literal->type->kind == TYPE_NUMBER) {
        return adapt_number(literal->number, &(Node){.type = target}) ? ADAPT_COST : NO_CAST;
    }
    if (literal->kind == NODE_CAST) // such as `max(i, j)`, which was computed as an Integer
        return target->kind == TYPE_INTEGER ? ADAPT_COST : NO_CAST;
    if (!has_form_of(literal, target))
        return NO_CAST;
    int worst = ADAPT_COST;
    for (int i = 0; i < literal->operands.count; i++) {
        const Type *wanted = wanted_part(checker, literal, i, target);
        int cost = wanted ? part_cost(checker, literal, operand(literal, i), wanted) : 0;
        if (cost == NO_CAST)
            return NO_CAST;
        worst = cost > worst ? cost : worst;
    }
    return worst;
}

static Node *adapt_part(Checker *checker, const Node *literal, Node *part, const Type *wanted) {
    if (!wanted)
        return part;
    // A constant expression that has become a Real is shown with a Real's digits.
    if (wanted->kind == TYPE_TEXT && !as_written(part)->is_literal &&
        adapts_as_real(as_written(part), part->type))
        return as_text(checker, part);
    if (literal->kind == NODE_CHOICE)
        return coerce(checker, as_written(part), wanted);
    Node *cast = coerce_element(checker, as_written(part), wanted);
    return cast ? cast : coerce_element(checker, part, wanted);
}

Node *adapt(Checker *checker, Node *literal, const Type *target) {
    if (literal->kind == NODE_CAST)
        return operand(literal, 0);
    bool is_empty_map = is_empty_list(literal) && target->kind != TYPE_LIST;
    Node *result =
        new_node(checker, is_empty_map ? NODE_MAP : literal->kind, target, literal->span);
    result->focus = literal->focus;
    result->before_cast = literal;
    if (literal->kind == NODE_CONSTANT)
        adapt_number(literal->number, result);
    if (literal->kind == NODE_BUILTIN) {
        result->signature = literal->signature;
        result->helper_type = target->kind == TYPE_SET ? target : element_type(target);
    }
    for (int i = 0; i < literal->operands.count; i++)
        add_operand(checker, result,
                    adapt_part(checker, literal, operand(literal, i),
                               wanted_part(checker, literal, i, target)));
    return result;
}

bool adapts_as_real(const Node *value, const Type *target) {
    return value->is_fixed && value->type->kind == TYPE_NUMBER &&
           (target->kind == TYPE_REAL || target->kind == TYPE_COMPLEX);
}

Node *adapt_as_real(Checker *checker, Node *value) {
    const Type *real = type_of_kind(checker, TYPE_REAL);
    Node *result =
        value->kind == NODE_CHOICE
            ? node_with(checker, NODE_CHOICE, real, value->span,
                        NODES(operand(value, 0), adapt_as_real(checker, operand(value, 1)),
                              adapt_as_real(checker, operand(value, 2))))
            : call_builtin(checker, "real", NODES(value), value->focus);
    result->span = value->span;
    result->before_cast = value;
    return result;
}
