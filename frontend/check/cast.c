// The rules of the pyramid, and the only place that makes a NODE_CAST.
//
//     Logic -> Number -> Text -> List          Time -> Text -> List
//
// `cast_cost` says whether a value reaches a type and how far that is, which is how overloads are
// ranked. `coerce` then takes the same way and leaves one cast for each step.
#include "frontend/check/checker.h"

#include <string.h>

enum { STEP_COST = 4, ADAPT_COST = 1 };

static int add_costs(int a, int b) {
    return a == NO_CAST || b == NO_CAST ? NO_CAST : a + b;
}

// The next type on the way from `from` to `to`, or NULL at the bottom.
static const Type *step_toward(Checker *checker, const Type *from, const Type *to) {
    if (from->kind == TYPE_LOGIC && (to->kind == TYPE_INTEGER || to->kind == TYPE_COUNT))
        return type_of_kind(checker, TYPE_INTEGER);
    TypeKind below = kinds[from->kind].below;
    if (below == TYPE_INVALID)
        return NULL;
    return below == TYPE_LIST ? text_list_type(checker) : type_of_kind(checker, below);
}

static int distance(Checker *checker, const Type *from, const Type *to);

// Only here does a list become a text. An element never becomes a list.
static int element_distance(Checker *checker, const Type *from, const Type *to) {
    if (from->kind == TYPE_NOTHING)
        return 0;
    bool is_collection = type_storage(from) == STORAGE_COUNTED;
    if (is_collection && to->kind == TYPE_TEXT)
        return STEP_COST;
    return !is_collection && to->kind == TYPE_LIST ? NO_CAST : distance(checker, from, to);
}

static int distance(Checker *checker, const Type *from, const Type *to) {
    if (from == to || from->kind == TYPE_INVALID || to->kind == TYPE_INVALID)
        return 0;
    if (to->kind == TYPE_COUNT && (from->kind == TYPE_INTEGER || from->kind == TYPE_NUMBER))
        return 0;
    if (from->kind == TYPE_LIST && to->kind == TYPE_LIST)
        return add_costs(STEP_COST,
                         element_distance(checker, element_type(from), element_type(to)));
    const Type *next = step_toward(checker, from, to);
    return next ? add_costs(STEP_COST, distance(checker, next, to)) : NO_CAST;
}

static bool is_list_literal(const Node *value, const Type *target) {
    return value->kind == NODE_LIST && value->is_literal && target->kind == TYPE_LIST;
}

// The elements of a written list are cast one by one, from the types they were written with.
static int literal_list_cost(Checker *checker, const Node *list, const Type *element) {
    int worst = ADAPT_COST;
    FOR_EACH (item, list->operands) {
        const Node *written = without_casts(*item);
        int cost = cast_cost(checker, written, element);
        if (cost == NO_CAST || (element->kind == TYPE_LIST && written->type->kind != TYPE_LIST))
            cost = element_distance(checker, (*item)->type, element);
        if (cost == NO_CAST)
            return NO_CAST;
        worst = cost > worst ? cost : worst;
    }
    return worst;
}

int cast_cost(Checker *checker, const Node *value, const Type *target) {
    if (value->type != target && is_list_literal(value, target))
        return literal_list_cost(checker, value, element_type(target));
    return distance(checker, value->type, target);
}

static Node *new_cast(Checker *checker, Cast cast, Node *value, const Type *type) {
    Node *node = node_with(checker, NODE_CAST, type, value->span, NODES(value));
    node->focus = value->focus;
    node->cast = cast;
    return node;
}

Node *as_text(Checker *checker, Node *value) {
    const Type *text = type_of_kind(checker, TYPE_TEXT);
    Node *cast = coerce(checker, value, text);
    return cast ? cast : new_cast(checker, CAST_TO_TEXT, value, text);
}

static Node *coerce_element(Checker *checker, Node *value, const Type *element) {
    return element->kind == TYPE_TEXT ? as_text(checker, value) : coerce(checker, value, element);
}

static Node *coerce_list_literal(Checker *checker, Node *list, const Type *target) {
    Node *result = new_node(checker, NODE_LIST, target, list->span);
    const Type *element = element_type(target);
    FOR_EACH (item, list->operands) {
        Node *cast = coerce_element(checker, without_casts(*item), element);
        add_operand(checker, result, cast ? cast : coerce_element(checker, *item, element));
    }
    result->is_literal = true;
    return result;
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

static Cast cast_for_step(const Type *to) {
    if (to->kind == TYPE_TEXT)
        return CAST_TO_TEXT;
    return to->kind == TYPE_LIST ? CAST_TO_LIST : CAST_WIDEN;
}

Node *coerce(Checker *checker, Node *value, const Type *target) {
    if (value->type == target || is_invalid(value))
        return value;
    if (target->kind == TYPE_INVALID)
        return invalid_node(checker, value->span);
    if (cast_cost(checker, value, target) == NO_CAST)
        return NULL;
    if (is_list_literal(value, target))
        return coerce_list_literal(checker, value, target);
    if (value->type->kind == TYPE_LIST)
        return coerce_elements(checker, value, target);
    if (target->kind == TYPE_COUNT && value->type->kind == TYPE_INTEGER)
        return value;
    if (target->kind == TYPE_COUNT && value->type->kind == TYPE_NUMBER)
        return new_cast(checker, CAST_TO_COUNT, value, type_of_kind(checker, TYPE_INTEGER));
    const Type *next = step_toward(checker, value->type, target);
    return coerce(checker, new_cast(checker, cast_for_step(next), value, next), target);
}

Node *widen_count(Checker *checker, Node *count) {
    return new_cast(checker, CAST_FROM_COUNT, count, type_of_kind(checker, TYPE_NUMBER));
}

Node *without_casts(Node *value) {
    while (value->kind == NODE_CAST && value->cast != CAST_FROM_COUNT && !value->is_written)
        value = operand(value, 0);
    return value;
}

const char *a_type(Checker *checker, const Type *type) {
    if (type->kind == TYPE_VOID)
        return type->name;
    const char *name = type->kind == TYPE_COUNT ? kinds[TYPE_NUMBER].name : type->name;
    return arena_format(checker->arena, "%s %s", strchr("AEIOU", name[0]) ? "an" : "a", name);
}

void hint_conversion(Checker *checker, const Type *from, const Type *to) {
    static const struct {
        TypeKind from, to;
        const char *hint;
    } hints[] = {
        {TYPE_TEXT, TYPE_NUMBER, "`number(x)` reads a number from a text"},
        {TYPE_NUMBER, TYPE_LOGIC, "compare it, as in `x != 0`"},
        {TYPE_TEXT, TYPE_LOGIC, "compare it, as in `x != \"\"`"},
        {TYPE_LIST, TYPE_LOGIC, "`count list > 0` tells whether a list has elements"},
        {TYPE_LIST, TYPE_TEXT, "`join(list, \", \")` makes one text, and `list[0]` is an element"},
        {TYPE_LIST, TYPE_NUMBER, "`count list` is its length, and `list[0]` is an element"},
        {TYPE_TIME, TYPE_NUMBER, "use a field such as `t.year`, or write `2 days after t`"},
        {TYPE_NUMBER, TYPE_TIME, "a Time is written like `3 june 2000` or `date(3, 6, 2000)`"},
    };
    if (from->kind == TYPE_LIST && to->kind == TYPE_LIST) {
        if (element_type(from)->kind == TYPE_TEXT && element_type(to)->kind == TYPE_NUMBER)
            report_hint(checker->unit, "`1, 2` is a list of texts: write `[1, 2]`, or convert "
                                       "with `list -> number(this)`");
        return;
    }
    TypeKind wanted = to->kind == TYPE_COUNT ? TYPE_NUMBER : to->kind;
    for (int i = 0; i < COUNT_OF(hints); i++)
        if (hints[i].from == from->kind && hints[i].to == wanted)
            report_hint(checker->unit, "%s", hints[i].hint);
}

Node *require(Checker *checker, Node *value, const Type *target, const char *role) {
    Node *cast = coerce(checker, value, target);
    if (cast)
        return cast;
    report_error(checker->unit, value->span, "%s must be %s, but this is %s", role,
                 a_type(checker, target), a_type(checker, value->type));
    hint_conversion(checker, value->type, target);
    return invalid_node(checker, value->span);
}

Node *require_kind(Checker *checker, Node *value, TypeKind kind, const char *role) {
    return require(checker, value, type_of_kind(checker, kind), role);
}

Node *as_list(Checker *checker, Node *value) {
    if (value->type->kind == TYPE_LIST && element_type(value->type)->kind != TYPE_NOTHING)
        return value;
    return require(checker, value, text_list_type(checker), "this");
}

static bool all_reach(Checker *checker, Nodes values, const Type *type) {
    FOR_EACH (value, values)
        if (cast_cost(checker, *value, type) == NO_CAST)
            return false;
    return true;
}

// The first type below both, or NULL.
static const Type *meet(Checker *checker, const Type *a, const Type *b) {
    if (distance(checker, b, a) != NO_CAST || b->kind == TYPE_NOTHING)
        return a;
    if (distance(checker, a, b) != NO_CAST || a->kind == TYPE_NOTHING)
        return b;
    if (a->kind != TYPE_LIST) {
        const Type *below = step_toward(checker, a, b);
        return below ? meet(checker, below, b) : NULL;
    }
    if (b->kind == TYPE_LIST) {
        const Type *element = meet(checker, element_type(a), element_type(b));
        const Type *list = element ? list_type(checker->types, element) : NULL;
        if (list && distance(checker, a, list) != NO_CAST && distance(checker, b, list) != NO_CAST)
            return list;
    }
    return text_list_type(checker);
}

const Type *common_type(Checker *checker, Nodes values) {
    const Type *common = values.items[0]->type;
    for (int i = 1; i < values.count && common; i++)
        if (values.items[i]->type != common)
            common = meet(checker, common, values.items[i]->type);
    return common && all_reach(checker, values, common) ? common : NULL;
}

bool unify(Checker *checker, Nodes values, Span span) {
    if (any_invalid(values))
        return false;
    const Type *common = common_type(checker, values);
    if (!common) {
        const Type *first = values.items[0]->type;
        const Type *other = first;
        for (int i = 1; i < values.count && other == first; i++)
            other = values.items[i]->type;
        report_error(checker->unit, span, "%s and %s do not mix", a_type(checker, first),
                     a_type(checker, other));
        hint_conversion(checker, first, other);
        return false;
    }
    FOR_EACH (value, values)
        *value = coerce(checker, *value, common);
    return true;
}
