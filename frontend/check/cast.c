// The rules of the pyramid, and the only place that decides on a NODE_CAST.
//
//     Logic -> Integer -> Number -> Text -> List          Time, Real, records... -> Text -> List
//
// `cast_cost` says whether a value reaches a type and how far that is, which is how overloads are
// ranked. `coerce` then takes the same way and leaves one cast for each step. A variant is reached
// through one of its members, and is left only where narrow.c knows what it holds.
#include "frontend/check/cast.h"

#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

static int add_costs(int a, int b) {
    return a == NO_CAST || b == NO_CAST ? NO_CAST : a + b;
}

// These types of parameters take an Integer as it is, and a Number through a cast of their own.
static bool wants_integer(const Type *type) {
    return type->kind == TYPE_COUNT || type->kind == TYPE_WHOLE;
}

const Type *step_toward(Checker *checker, const Type *from, const Type *to) {
    if (from->kind == TYPE_LOGIC && (to->kind == TYPE_INTEGER || wants_integer(to)))
        return type_of_kind(checker, TYPE_INTEGER);
    if ((from->kind == TYPE_INTEGER && to->kind == TYPE_RATIONAL) ||
        (from->kind == TYPE_REAL && to->kind == TYPE_COMPLEX) ||
        (from->kind == TYPE_NUMBER && to->kind == TYPE_BOUNDED))
        return to;
    if (from->kind == TYPE_SET)
        return list_type(checker->types, element_type(from));
    TypeKind below = kinds[from->kind].below;
    if (below == TYPE_INVALID)
        return NULL;
    return below == TYPE_LIST ? text_list_type(checker) : type_of_kind(checker, below);
}

// Only here does a list or an optional become a text. An element never becomes a list.
int element_distance(Checker *checker, const Type *from, const Type *to) {
    if (from->kind == TYPE_NOTHING || from == to)
        return 0;
    if (!is_collection(cell_member(from)) && to->kind == TYPE_LIST)
        return NO_CAST;
    int distance = type_distance(checker, to->kind == TYPE_VARIANT ? from : cell_member(from), to);
    return distance == NO_CAST && to->kind == TYPE_TEXT ? STEP_COST : distance;
}

typedef struct {
    const Type *type; // NULL if the value reaches none
    int cost;
} Member;

// A literal in a literal would be tried again for each member at each level above it. So answers
// are remembered while the outermost search lasts, during which no node changes.
typedef struct {
    const Node *literal; // NULL where only the type counts
    const Type *type, *variant;
    uint64_t search;
    Member member;
} KnownMember;

enum { KNOWN_MEMBERS = 509 };

typedef struct MemberSearch {
    uint64_t number;
    int depth;
    KnownMember known[KNOWN_MEMBERS];
} MemberSearch;

// A value keeps its own type if that is a member, and else takes the first that it reaches.
// A single value becomes no list that way, and a map none where it could stay a map. A constant
// expression that is no literal becomes a Real only if it reaches no other member.
static Member find_member(Checker *checker, const Node *value, const Type *variant) {
    if (member_of(variant, value->type) >= 0)
        return (Member){value->type, STEP_COST};
    Member last_resort = {NULL, NO_CAST};
    FOR_EACH (part, variant->parts) {
        bool is_other_form =
            is_collection(part->type) && part->type->kind != value->type->kind &&
            (!is_collection(value->type) || member_of_kind(variant, value->type->kind) >= 0);
        int cost = is_other_form ? NO_CAST : cast_cost(checker, value, part->type);
        if (cost == NO_CAST)
            continue;
        if (value->is_literal || !adapts_as_real(value, part->type))
            return (Member){part->type, STEP_COST + cost};
        if (!last_resort.type)
            last_resort = (Member){part->type, STEP_COST + cost};
    }
    return last_resort;
}

static Member member_for(Checker *checker, const Node *value, const Type *variant) {
    arena_spend(checker->arena, 0);
    if (!is_collection(value->type))
        return find_member(checker, value, variant);
    if (!checker->member_search)
        checker->member_search = NEW(checker->arena, MemberSearch);
    MemberSearch *search = checker->member_search;
    search->number += search->depth == 0;
    const Node *literal = value->is_literal ? value : NULL;
    unsigned hash = (unsigned)(literal ? literal->id : 0) * 8191 + (unsigned)value->type->id * 127 +
                    (unsigned)variant->id;
    KnownMember *known = &search->known[hash % KNOWN_MEMBERS];
    if (known->search == search->number && known->literal == literal &&
        known->type == value->type && known->variant == variant)
        return known->member;
    search->depth++;
    Member member = find_member(checker, value, variant);
    search->depth--;
    *known = (KnownMember){literal, value->type, variant, search->number, member};
    return member;
}

static int variant_distance(Checker *checker, const Type *from, const Type *to) {
    if (from->kind != TYPE_VARIANT)
        return member_for(checker, &(Node){.type = from}, to).cost;
    // Casting the lists inside two variants that each hold themselves would never end.
    FOR_EACH (part, from->parts)
        if (is_collection(part->type) ? member_of(to, part->type) < 0
                                      : variant_distance(checker, part->type, to) == NO_CAST)
            return NO_CAST;
    return STEP_COST;
}

int type_distance(Checker *checker, const Type *from, const Type *to) {
    if (from == to || from->kind == TYPE_INVALID || to->kind == TYPE_INVALID)
        return 0;
    if (wants_integer(to) && (from->kind == TYPE_INTEGER || from->kind == TYPE_NUMBER))
        return 0;
    if (to->kind == TYPE_VARIANT)
        return variant_distance(checker, from, to);
    if (from->kind == TYPE_LIST && to->kind == TYPE_LIST)
        return add_costs(STEP_COST,
                         element_distance(checker, element_type(from), element_type(to)));
    const Type *next = step_toward(checker, from, to);
    // A step to the side of the pyramid loses to one down it: two Integers divide as Numbers.
    int cost = STEP_COST + (next && next->kind == TYPE_RATIONAL);
    return next ? add_costs(cost, type_distance(checker, next, to)) : NO_CAST;
}

int cast_cost(Checker *checker, const Node *value, const Type *target) {
    if (value->type == target)
        return 0;
    if (value->type->is_cell && target->kind != TYPE_VARIANT)
        return type_distance(checker, cell_member(value->type), target);
    int cost = value->is_literal ? adaptation_cost(checker, value, target) : NO_CAST;
    if (cost != NO_CAST)
        return cost;
    if (adapts_as_real(value, target))
        return ADAPT_COST;
    if (target->kind == TYPE_VARIANT && value->type->kind != TYPE_VARIANT && !is_invalid(value))
        return member_for(checker, value, target).cost;
    return type_distance(checker, value->type, target);
}

Node *new_cast(Checker *checker, Cast cast, Node *value, const Type *type) {
    Node *node = node_with(checker, NODE_CAST, type, value->span, NODES(value));
    node->focus = value->focus;
    node->cast = cast;
    node->is_fixed = value->is_fixed;
    return node;
}

Node *as_text(Checker *checker, Node *value) {
    const Type *text = type_of_kind(checker, TYPE_TEXT);
    Node *cast = value->type->is_cell ? NULL : coerce(checker, value, text);
    return cast ? cast : new_cast(checker, CAST_TO_TEXT, value, text);
}

Node *widen_count(Checker *checker, Node *count) {
    return new_cast(checker, CAST_FROM_COUNT, count, type_of_kind(checker, TYPE_NUMBER));
}

Node *coerce_element(Checker *checker, Node *value, const Type *element) {
    return element->kind == TYPE_TEXT ? as_text(checker, value) : coerce(checker, value, element);
}

static Node *coerce_elements(Checker *checker, Node *list, const Type *target) {
    if (element_type(list->type)->kind == TYPE_NOTHING)
        return new_node(checker, NODE_LIST, target, list->span);
    Node *cast = new_cast(checker, CAST_ELEMENTS, list, target);
    cast->variable =
        new_variable(checker, checker->this_name, element_type(list->type), list->span);
    Node *element = read_variable(checker, cast->variable, list->span);
    add_operand(checker, cast, coerce_element(checker, element, element_type(target)));
    return cast;
}

// Each entry becomes `key: value`.
static Node *entries_as_texts(Checker *checker, Node *map) {
    Span span = map->span;
    Node *cast = new_cast(checker, CAST_ENTRIES, map, text_list_type(checker));
    bind_entry(checker, cast);
    Node *key = as_text(checker, read_variable(checker, cast->variable, span));
    Node *value = as_text(checker, read_variable(checker, cast->second, span));
    Node *colon = text_constant(checker, (Text){": ", 2, 0}, span);
    add_operand(checker, cast, join_texts(checker, NODES(key, colon, value), span));
    return cast;
}

// Tests for each member that `possible` has in turn, and casts that one to `target`.
static Node *recast_members(Checker *checker, Node *value, const Type *possible,
                            const Type *target) {
    Span span = value->span;
    Variable *held = temporary(checker, "variant", value);
    Node *result = NULL;
    for (int i = possible->parts.count - 1; i >= 0; i--) {
        const Type *member = part_type(possible, i);
        Node *opened = new_cast(checker, CAST_NARROW, read_variable(checker, held, span), member);
        Node *cast = coerce(checker, opened, target);
        Node *holds = holds_member(checker, read_variable(checker, held, span),
                                   member_of(value->type, member), span);
        result = result ? node_with(checker, NODE_CHOICE, target, span, NODES(holds, cast, result))
                        : cast;
    }
    return let(checker, held, value, result);
}

Node *narrow_to(Checker *checker, Node *variant, const Type *type) {
    Node *narrowed = type->kind == TYPE_VARIANT ? recast_members(checker, variant, type, type)
                                                : new_cast(checker, CAST_NARROW, variant, type);
    narrowed->is_explicit = true;
    return narrowed;
}

static Node *coerce_to_variant(Checker *checker, Node *value, const Type *target) {
    if (value->type->is_cell && target->is_cell)
        return recast_cell(checker, value, target);
    if (value->type->kind == TYPE_VARIANT)
        return recast_members(checker, value, value->type, target);
    const Type *member = member_for(checker, value, target).type;
    ASSUME(member);
    return new_cast(checker, CAST_WRAP, coerce(checker, value, member), target);
}

static Node *coerce_to_integer(Checker *checker, Node *value, const Type *target) {
    const Type *integer = type_of_kind(checker, TYPE_INTEGER);
    if (target->kind == TYPE_COUNT && value->type->kind == TYPE_NUMBER)
        return new_cast(checker, CAST_TO_COUNT, value, integer);
    Node *cast = coerce(checker, value, integer);
    return cast ? cast : new_cast(checker, CAST_TO_WHOLE, value, integer);
}

static Node *set_as_list(Checker *checker, Node *set, const Type *list) {
    Node *cast = new_cast(checker, CAST_ENTRIES, set, list);
    bind_entry(checker, cast);
    add_operand(checker, cast, read_variable(checker, cast->variable, set->span));
    return cast;
}

static Node *check_bounds(Checker *checker, Node *number, const Type *bounded) {
    Span span = number->focus;
    Node *cast = new_cast(checker, CAST_TO_BOUNDED, number, bounded);
    cast->variable = temporary(checker, "value", number);
    Node *range = range_of_bounds(checker, bounded->bounds, span);
    add_operand(checker, cast,
                range_contains(checker, range, read_variable(checker, cast->variable, span), span));
    return cast;
}

Node *value_of_member(Checker *checker, Node *member) {
    Node *cast = new_cast(checker, CAST_WIDEN, member, type_of_kind(checker, TYPE_INTEGER));
    cast->is_explicit = true;
    return cast;
}

static Node *step_down(Checker *checker, Node *value, const Type *next) {
    if (next->kind == TYPE_TEXT)
        return new_cast(checker, CAST_TO_TEXT, value, next);
    if (next->kind == TYPE_BOUNDED)
        return check_bounds(checker, value, next);
    if (next->kind != TYPE_LIST)
        return new_cast(checker, CAST_WIDEN, value, next);
    if (value->type->kind == TYPE_SET)
        return set_as_list(checker, value, next);
    return value->type->kind == TYPE_MAP ? entries_as_texts(checker, value)
                                         : new_cast(checker, CAST_TO_LIST, value, next);
}

Node *coerce(Checker *checker, Node *value, const Type *target) {
    if (value->is_literal && is_collection(target) && type_mentions(target, TYPE_VARIANT))
        settle_mixture(checker, value);
    if (member_of_kind(target, TYPE_NONE) >= 0 && cast_cost(checker, value, target) != NO_CAST)
        value = unopened(value);
    if (value->type == target || is_invalid(value))
        return value;
    if (target->kind == TYPE_INVALID)
        return invalid_node(checker, value->span);
    if (value->is_literal && adaptation_cost(checker, value, target) != NO_CAST)
        return adapt(checker, value, target);
    if (adapts_as_real(value, target))
        return coerce(checker, adapt_as_real(checker, value), target);
    if (cast_cost(checker, value, target) == NO_CAST)
        return NULL;
    if (target->kind == TYPE_VARIANT)
        return coerce_to_variant(checker, value, target);
    if (value->type->is_cell)
        return coerce(checker, needed(checker, value), target);
    if (value->type->kind == TYPE_LIST)
        return coerce_elements(checker, value, target);
    if (wants_integer(target))
        return coerce_to_integer(checker, value, target);
    const Type *next = step_toward(checker, value->type, target);
    ASSUME(next);
    return coerce(checker, step_down(checker, value, next), target);
}
