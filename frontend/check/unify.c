// The first type that several values all cast to, for the branches of a choice, the elements of a
// list and the sides of a comparison.
#include "frontend/check/cast.h"

#include "frontend/check/annotation.h"
#include "frontend/check/node.h"

static bool reaches(Checker *checker, const Type *from, const Type *to) {
    return from->kind == TYPE_NOTHING || type_distance(checker, from, to) != NO_CAST;
}

static const Type *without_none(Checker *checker, const Type *type) {
    int none = member_of_kind(type, TYPE_NONE);
    return none < 0 ? type : variant_without(checker->types, type, none);
}

static const Type *meet(Checker *checker, const Type *a, const Type *b);

static const Type *meet_optionals(Checker *checker, const Type *a, const Type *b) {
    if (a->kind == TYPE_NONE || b->kind == TYPE_NONE)
        return optional_type(checker->types, a->kind == TYPE_NONE ? b : a);
    const Type *one = without_none(checker, a);
    const Type *other = without_none(checker, b);
    const Type *inner = one == a && other == b ? NULL : meet(checker, one, other);
    return inner ? optional_type(checker->types, inner) : NULL;
}

static const Type *meet_lists(Checker *checker, const Type *a, const Type *b) {
    const Type *element = meet(checker, element_type(a), element_type(b));
    if (!element)
        return NULL;
    const Type *list = list_type(checker->types, element);
    return reaches(checker, a, list) && reaches(checker, b, list) ? list : text_list_type(checker);
}

// The first type below both, or NULL. Two kinds of numbers never meet as texts.
static const Type *meet(Checker *checker, const Type *a, const Type *b) {
    if (reaches(checker, b, a))
        return a;
    if (reaches(checker, a, b))
        return b;
    if (type_has_flag(a, KIND_NUMERIC) && type_has_flag(b, KIND_NUMERIC))
        return NULL;
    if (a->kind == TYPE_NONE || b->kind == TYPE_NONE || a->kind == TYPE_VARIANT ||
        b->kind == TYPE_VARIANT)
        return meet_optionals(checker, a, b);
    if (a->kind == TYPE_LIST)
        return b->kind == TYPE_LIST ? meet_lists(checker, a, b) : text_list_type(checker);
    const Type *below = step_toward(checker, a, b);
    return below ? meet(checker, below, b) : NULL;
}

// A range type meets any other as the Number that it is. The other way there is a check, which
// belongs in assignments only.
static const Type *without_bounds(Checker *checker, const Type *type) {
    if (type->kind == TYPE_BOUNDED)
        return type_of_kind(checker, TYPE_NUMBER);
    if (!type_mentions(type, TYPE_BOUNDED))
        return type;
    if (type->kind == TYPE_LIST)
        return list_type(checker->types, without_bounds(checker, element_type(type)));
    const Type *inner = without_none(checker, type);
    return inner->kind == TYPE_BOUNDED
               ? optional_type(checker->types, without_bounds(checker, inner))
               : type;
}

static bool are_of_one_type(Nodes values) {
    FOR_EACH (value, values)
        if ((*value)->type != values.items[0]->type)
            return false;
    return true;
}

static bool can_adapt(const Node *value) {
    return value->is_literal &&
           (type_mentions(value->type, TYPE_NUMBER) || type_mentions(value->type, TYPE_NOTHING));
}

static bool is_fixed_number(const Node *value) {
    return can_adapt(value) || (value->is_fixed && value->type->kind == TYPE_NUMBER);
}

// The values that `comes_last` picks lower the type only if they cannot adapt to it.
static const Type *meet_all(Checker *checker, Nodes values, bool (*comes_last)(const Node *)) {
    const Type *common = NULL;
    for (int round = 0; round < 2; round++) {
        FOR_EACH (value, values) {
            if (comes_last(*value) != round || (common && !(*value)->type->is_cell &&
                                                cast_cost(checker, *value, common) != NO_CAST))
                continue;
            const Type *type = without_bounds(checker, (*value)->type);
            common = common ? meet(checker, common, type) : type;
            if (!common)
                return NULL;
        }
    }
    FOR_EACH (value, values)
        if (cast_cost(checker, *value, common) == NO_CAST)
            return NULL;
    return common;
}

const Type *common_type(Checker *checker, Nodes values) {
    if (values.count && are_of_one_type(values))
        return values.items[0]->type;
    const Type *common = meet_all(checker, values, can_adapt);
    common = common ? common : meet_all(checker, values, is_fixed_number);
    FOR_EACH (value, values)
        if (common && (*value)->type->is_cell && is_plain_optional(common))
            return cell_type(checker->types, part_type(common, 0));
    return common;
}

static Mixture mixture_of(Nodes values, Span span) {
    Mixture mixture = {values.items[0]->type, values.items[0]->type, span, false};
    for (int i = 1; i < values.count && mixture.other == mixture.one; i++)
        mixture.other = values.items[i]->type;
    return mixture;
}

static void refuse_mixture(Checker *checker, Mixture mixture) {
    report_error(checker->unit, mixture.span, "%s and %s do not mix", a_type(checker, mixture.one),
                 a_type(checker, mixture.other));
    hint_conversion(checker, mixture.one, mixture.other);
}

static void coerce_all(Checker *checker, Nodes values, const Type *type) {
    FOR_EACH (value, values)
        *value = coerce(checker, *value, type);
}

bool unify(Checker *checker, Nodes values, Span span) {
    if (any_invalid(values))
        return false;
    const Type *common = common_type(checker, values);
    if (common)
        coerce_all(checker, values, common);
    else
        refuse_mixture(checker, mixture_of(values, span));
    return common != NULL;
}

bool unify_or_mix(Checker *checker, Nodes values, Span span) {
    if (any_invalid(values))
        return false;
    const Type *common = common_type(checker, values);
    if (!common) {
        APPEND(checker->arena, checker->mixtures, mixture_of(values, span));
        Type members = {.kind = TYPE_VARIANT};
        FOR_EACH (value, values)
            add_member(checker, &members, (*value)->type);
        common = variant_of_members(checker, &members);
    }
    coerce_all(checker, values, common);
    return true;
}

void settle_mixture(Checker *checker, const Node *literal) {
    FOR_EACH (mixture, checker->mixtures)
        mixture->is_settled |= mixture->span.start == literal->focus.start;
}

void refuse_mixtures(Checker *checker) {
    FOR_EACH (mixture, checker->mixtures)
        if (!mixture->is_settled)
            refuse_mixture(checker, *mixture);
}
