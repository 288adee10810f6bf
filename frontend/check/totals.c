// The totals of a `giving`. `sum`, `min` and the like are totals there if they get a single value,
// and else the functions that they are anywhere.
#include "frontend/check/grouping.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"

static const struct {
    const char *name;
    Total total;
} totals[] = {
    {"count", TOTAL_COUNT}, {"sum", TOTAL_SUM},       {"average", TOTAL_AVERAGE},
    {"avg", TOTAL_AVERAGE}, {"mean", TOTAL_AVERAGE},  {"min", TOTAL_MIN},
    {"max", TOTAL_MAX},     {"median", TOTAL_MEDIAN}, {"countunique", TOTAL_UNIQUE},
    {"list", TOTAL_LIST},
};

// TOTAL_ROWS if there is none of this name.
static Total total_named(const char *name) {
    for (int i = 0; i < COUNT_OF(totals); i++)
        if (strcmp(totals[i].name, name) == 0)
            return totals[i].total;
    return TOTAL_ROWS;
}

static Type *new_record(Checker *checker) {
    Type *record = declared_type(checker->types, TYPE_RECORD, "<group>");
    record->may_borrow = true;
    return record;
}

static void add_field(Checker *checker, Type *record, const Type *type, Column *column) {
    const Name *name = name_of(checker, arena_format(checker->arena, "<%d>", record->parts.count));
    APPEND(checker->arena, record->parts, (TypePart){.type = type, .name = name, .column = column});
}

void start_grouping(Checker *checker, Grouping *grouping, Span span) {
    *grouping = (Grouping){.output = new_record(checker)};
    grouping->group = new_variable(checker, checker->this_name, grouping->output, span);
}

// A key keeps what is known of its column, but is no longer that cell.
void add_key(Checker *checker, Grouping *grouping, Node *key) {
    const Column *source = column_of(key);
    Column *column = source ? NEW(checker->arena, Column) : NULL;
    if (source)
        *column = (Column){
            .name = source->name, .title = source->title, .cell = -1, .sampled = source->sampled};
    require_equality(checker, key->type, key->span);
    APPEND(checker->arena, grouping->inputs, key);
    add_field(checker, grouping->output, key->type, column);
    grouping->key_count++;
}

static bool has_same_text(const Checker *checker, Span one, Span other) {
    const char *source = checker->unit->source;
    size_t length = one.end - one.start;
    return length == other.end - other.start &&
           memcmp(source + one.start, source + other.start, length) == 0;
}

static bool is_written_alike(const Checker *checker, const Node *one, const Node *other) {
    return one->type == other->type && !one->actions &&
           has_same_text(checker, one->span, other->span);
}

// `argument` is NULL for the count of rows.
static Node *add_total(Checker *checker, Grouping *grouping, Total total, Node *argument,
                       const Type *result, Span span) {
    int input = 0;
    while (argument && input < grouping->inputs.count &&
           !is_written_alike(checker, grouping->inputs.items[input], argument))
        input++;
    if (argument && input == grouping->inputs.count)
        APPEND(checker->arena, grouping->inputs, argument);
    APPEND(checker->arena, grouping->totals, (PlannedTotal){total, input});
    add_field(checker, grouping->output, result, NULL);
    return field_at(checker, read_variable(checker, grouping->group, span),
                    grouping->output->parts.count - 1, span);
}

static Node *millisecond(Checker *checker, Span span) {
    return whole_constant(checker, TYPE_DURATION, 1, span);
}

// A Number or a Real, or a cell of one. A Duration is counted in milliseconds.
static Node *as_quantity(Checker *checker, Node *argument, const char *name) {
    TypeKind kind = cell_member(argument->type)->kind;
    if (kind == TYPE_NUMBER || kind == TYPE_REAL)
        return argument;
    Lift lift = {0};
    Node *value = hoist(checker, &lift, argument);
    value = kind == TYPE_DURATION
                ? apply_operator(checker, OPERATOR_DIVIDE, value,
                                 millisecond(checker, argument->span), argument->span)
                : require_kind(checker, value, TYPE_NUMBER,
                               arena_format(checker->arena, "the argument of `%s`", name));
    value->span = argument->span;
    return close_lift(checker, &lift, value);
}

static Node *require_order(Checker *checker, Node *argument, const char *name) {
    const Type *type = cell_member(argument->type);
    const Column *column = column_of(argument);
    if (!type_has_flag(type, KIND_ORDERED))
        return REFUSE(checker, argument->span, "%s has no order", a_type(checker, type));
    if (column && column->sampled && (column->sampled->is_ambiguous || column->sampled->is_spoilt))
        return REFUSE(checker, argument->span,
                      "the column `%s` is Text, so `%s` would go by the alphabet",
                      column->name->text, name);
    return argument;
}

// As in SQL, a total of no values is missing. Each group has at least one element.
static Node *apply_total(Checker *checker, Grouping *grouping, const char *name, Node *argument,
                         Span span) {
    Total total = total_named(name);
    argument = as_cell(checker, argument);
    bool is_duration = cell_member(argument->type)->kind == TYPE_DURATION;
    bool adds = total == TOTAL_SUM || total == TOTAL_AVERAGE || total == TOTAL_MEDIAN;
    if (adds)
        argument = as_quantity(checker, argument, name);
    else if (total == TOTAL_MIN || total == TOTAL_MAX)
        argument = require_order(checker, argument, name);
    else if (total == TOTAL_UNIQUE)
        require_equality(checker, argument->type, argument->span);
    if (is_invalid(argument))
        return argument;
    const Type *result = cell_member(argument->type);
    if (total == TOTAL_COUNT || total == TOTAL_UNIQUE)
        result = type_of_kind(checker, TYPE_NUMBER);
    else if (total == TOTAL_LIST)
        result = list_type(checker->types, result);
    else if (argument->type->is_cell || !grouping->key_count)
        result = cell_type(checker->types, result);
    Node *value = add_total(checker, grouping, total, argument, result, span);
    if (!adds || !is_duration)
        return value;
    Lift lift = {0};
    value = apply_operator(checker, OPERATOR_MULTIPLY, millisecond(checker, span),
                           hoist(checker, &lift, value), span);
    return close_lift(checker, &lift, value);
}

Node *try_total(Checker *checker, const Syntax *syntax) {
    StepScope *scope = current_step(checker);
    Grouping *grouping = scope ? scope->grouping : NULL;
    const char *name = syntax->name->folded->text;
    Total total = total_named(name);
    if (!grouping || total == TOTAL_ROWS || syntax->children.count > 1 ||
        (!syntax->children.count && total != TOTAL_COUNT))
        return NULL;
    if (!syntax->children.count)
        return add_total(checker, grouping, TOTAL_ROWS, NULL, type_of_kind(checker, TYPE_NUMBER),
                         syntax->span);

    Grouping before = *grouping;
    bool was_read[] = {scope->element->is_read, scope->index->is_read};
    grouping->is_in_total = true;
    Node *argument = check_optional(checker, child(syntax, 0));
    grouping->is_in_total = before.is_in_total;
    bool has_totals = grouping->totals.count > before.totals.count;
    if (is_collection(cell_member(argument->type)) && total != TOTAL_LIST)
        return call_named_builtin(checker, syntax, NODES(open_cell(checker, argument)));
    if (has_totals)
        return REFUSE(checker, syntax->span,
                      "a total cannot be taken of another; use a second `giving` for that");
    warn_of_total_habit(checker, argument, total == TOTAL_COUNT);
    scope->element->is_read = was_read[0];
    scope->index->is_read = was_read[1];
    return is_invalid(argument) ? argument
                                : apply_total(checker, grouping, name, argument, syntax->span);
}

// A single value would pass for a list of one, so `where n = max(n)` would keep every row.
bool refuse_stray_total(Checker *checker, const Syntax *call, Nodes arguments) {
    const StepScope *scope = current_step(checker);
    const char *name = call->name->folded->text;
    if (!scope || total_named(name) == TOTAL_ROWS || arguments.count != 1 ||
        any_invalid(arguments) || is_collection(optional_member(arguments.items[0]->type)))
        return false;
    const Syntax *written = child(call, 0);
    const Type *element = cell_member(scope->element->type);
    bool is_bare_column = written->kind == SYNTAX_NAME && element->kind == TYPE_RECORD &&
                          !find_variable(checker, written->name) &&
                          find_column(element, written->name->text) >= 0;
    if (!scope->is_query && !is_bare_column)
        return false;
    report_error(checker->unit, call->span, "`%s` would be taken of a single value here", name);
    report_hint(checker->unit,
                "name the total in a `giving` and use that name, or compute it first, as in "
                "`%s(LIST -> ...)`",
                name);
    return true;
}

Node *try_key(Checker *checker, const Syntax *syntax) {
    const StepScope *scope = current_step(checker);
    const Grouping *grouping = scope ? scope->grouping : NULL;
    if (!grouping || grouping->is_in_total)
        return NULL;
    bool may_be_alias = syntax->kind == SYNTAX_NAME && syntax->name->folded != checker->this_name &&
                        syntax->name->folded != checker->index_name;
    FOR_EACH (alias, scope->aliases)
        if (may_be_alias && alias->name == syntax->name)
            return NULL;
    for (int i = 0; i < grouping->key_count; i++) {
        const Syntax *key = grouping->written_keys.items[i];
        if (key && key->kind == syntax->kind && has_same_text(checker, key->span, syntax->span)) {
            Node *group = read_variable(checker, grouping->group, syntax->span);
            return read_column(checker, field_at(checker, group, i, syntax->span), true);
        }
    }
    return NULL;
}

Node *finish_grouping(Checker *checker, Grouping *grouping, Node *first) {
    Span span = first->focus;
    if (!grouping->inputs.count) // an element of no size could not be counted
        APPEND(checker->arena, grouping->inputs, whole_constant(checker, TYPE_LOGIC, true, span));
    Type *input = new_record(checker);
    FOR_EACH (each, grouping->inputs)
        add_field(checker, input, (*each)->type, NULL);
    use_whole(input);
    add_operand(checker, first, node_with(checker, NODE_RECORD, input, span, grouping->inputs));
    first->type = list_type(checker->types, input);
    Nodes plan = {0};
    APPEND(checker->arena, plan, whole_constant(checker, TYPE_INTEGER, grouping->key_count, span));
    FOR_EACH (each, grouping->totals) {
        APPEND(checker->arena, plan, whole_constant(checker, TYPE_INTEGER, each->total, span));
        APPEND(checker->arena, plan, whole_constant(checker, TYPE_INTEGER, each->argument, span));
    }
    Node *group = new_step(checker, STEP_GROUP, first, span);
    add_operand(checker, group,
                list_literal(checker, plan, type_of_kind(checker, TYPE_INTEGER), span));
    group->type = list_type(checker->types, grouping->output);
    return any_invalid(first->operands) ? invalid_node(checker, span) : group;
}

Node *total_of_list(Checker *checker, const char *name, Node *list, Span span) {
    list = as_list(checker, list);
    if (is_invalid(list))
        return list;
    Node *first = new_step(checker, STEP_MAP, list, span);
    first->variable = new_variable(checker, checker->this_name, element_type(list->type), span);
    first->index =
        new_variable(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), span);
    Grouping grouping;
    start_grouping(checker, &grouping, span);
    Node *total =
        apply_total(checker, &grouping, name,
                    needed(checker, read_variable(checker, first->variable, list->span)), span);
    if (is_invalid(total))
        return total;
    Node *groups = finish_grouping(checker, &grouping, first);
    Node *only = node_with(checker, NODE_INDEX, grouping.output, span,
                           NODES(groups, whole_constant(checker, TYPE_INTEGER, 0, span)));
    return let(checker, grouping.group, only, total);
}
