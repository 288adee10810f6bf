// `giving` and `group by`: their items, the names of those, and the rows that they make.
#include "frontend/check/tables.h"

#include <ctype.h>

#include "frontend/check/annotation.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/columns.h"
#include "frontend/check/expression.h"
#include "frontend/check/grouping.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"

typedef struct {
    Column column;
    Node *value;
    Variable *held; // for a later item that names it
    Span span;
    bool reads_element; // outside any total
    bool is_of_this;    // so a later item of its name takes its place
} Item;

typedef struct {
    Checker *checker;
    StepScope scope;
    Grouping grouping;
    ARRAY(Item) items;
} Giving;

// `sum(x * 2)` is called `sum_x_2`.
static const char *name_from_source(Checker *checker, Span span) {
    char *name = arena_copy_text(checker->arena, checker->unit->source + span.start,
                                 span.end - span.start),
         *to = name;
    for (const char *at = name; *at; at++) {
        bool is_kept = isalnum((unsigned char)*at) || (unsigned char)*at >= 0x80;
        if (is_kept || (to > name && to[-1] != '_'))
            *to++ = is_kept ? *at : '_';
    }
    to -= to > name && to[-1] == '_';
    *to = '\0';
    return *name ? name : "value";
}

static Column name_item(Checker *checker, const Syntax *syntax, const Node *value) {
    const Column *source = column_of(value);
    Column column = {.type = value->type, .cell = -1, .sampled = source ? source->sampled : NULL};
    if (syntax->kind == SYNTAX_INDEX && source) {
        column.name = source->name;
        column.title = source->title;
        return column;
    }
    bool has_name =
        syntax->kind == SYNTAX_NAMED || syntax->kind == SYNTAX_NAME || syntax->kind == SYNTAX_FIELD;
    column.name =
        has_name ? syntax->name : name_of(checker, name_from_source(checker, syntax->span));
    column.title = column.name->text;
    return column;
}

static bool is_field_of(const Node *value, const Variable *record) {
    return value->kind == NODE_FIELD && operand(value, 0)->kind == NODE_VARIABLE &&
           operand(value, 0)->variable == record;
}

// To name a key again, as SQL would have it, adds nothing.
static void add_item(Giving *giving, Item item) {
    Checker *checker = giving->checker;
    Item *replaced = NULL;
    FOR_EACH (other, giving->items) {
        if (other->column.name != item.column.name)
            continue;
        if (is_field_of(item.value, giving->grouping.group) &&
            item.value->part == other - giving->items.items &&
            item.value->part < giving->grouping.key_count)
            return;
        if (other->is_of_this) {
            replaced = other;
            continue;
        }
        report_error(checker->unit, item.span, "there is already a column `%s`",
                     item.column.name->text);
        report_hint(checker->unit, "give this one a name, as in `other = ...`");
    }
    if (replaced) {
        item.column.title = replaced->column.title;
        *replaced = item;
        return;
    }
    Alias alias = {item.column.name, NULL, -1};
    if (item.value->kind == NODE_FIELD && operand(item.value, 0)->kind == NODE_VARIABLE)
        alias = (Alias){item.column.name, operand(item.value, 0)->variable, item.value->part};
    else
        alias.variable = item.held =
            new_variable(checker, item.column.name, item.value->type, item.span);
    APPEND(checker->arena, giving->scope.aliases, alias);
    APPEND(checker->arena, giving->items, item);
}

static const Syntax *value_of(const Syntax *item) {
    return item->kind == SYNTAX_NAMED ? child(item, 0) : item;
}

static Item check_item(Giving *giving, const Syntax *syntax) {
    Checker *checker = giving->checker;
    StepScope *scope = &giving->scope;
    scope->element->is_read = scope->index->is_read = false;
    Node *value = as_cell(checker, check_optional(checker, value_of(syntax)));
    if (type_mentions(value->type, TYPE_NOTHING) || value->type->kind == TYPE_NONE)
        value = REFUSE(checker, value->span, "the type of this column cannot be told");
    return (Item){.column = name_item(checker, syntax, value),
                  .value = value,
                  .span = syntax->span,
                  .reads_element = scope->element->is_read || scope->index->is_read};
}

static void check_keys(Giving *giving, const Syntax *keys) {
    Checker *checker = giving->checker;
    Grouping *grouping = &giving->grouping;
    FOR_EACH (each, keys->children) {
        Item item = check_item(giving, *each);
        if (!item.reads_element && (*each)->kind != SYNTAX_NAMED)
            warn_of_fixed_key(checker, item.value);
        add_key(checker, grouping, item.value);
        APPEND(checker->arena, grouping->written_keys, item.reads_element ? value_of(*each) : NULL);
        item.value = field_at(checker, read_variable(checker, grouping->group, item.span),
                              grouping->key_count - 1, item.span);
        item.reads_element = false;
        add_item(giving, item);
    }
}

// A bare `this` stands for all the fields of a record.
static bool add_all_fields(Giving *giving, const Syntax *syntax) {
    Checker *checker = giving->checker;
    Variable *element = giving->scope.element;
    if (syntax->kind != SYNTAX_NAME || syntax->name->folded != checker->this_name ||
        element->type->kind != TYPE_RECORD || giving->grouping.key_count)
        return false;
    Span span = syntax->span;
    FOR_EACH (part, element->type->parts) {
        if (part->type->kind == TYPE_SOURCE)
            continue;
        int field = (int)(part - element->type->parts.items);
        Node *value = read_column(
            checker, field_at(checker, read_variable(checker, element, span), field, span), true);
        Column column = {.name = part->name,
                         .title = part->column ? part->column->title : part->name->text,
                         .type = value->type,
                         .cell = -1,
                         .sampled = part->column ? part->column->sampled : NULL};
        add_item(giving,
                 (Item){column, value, .span = span, .reads_element = true, .is_of_this = true});
    }
    return true;
}

static bool refuse_loose_items(Giving *giving) {
    bool has_any = false;
    FOR_EACH (item, giving->items) {
        if (!item->reads_element || is_invalid(item->value) || (has_any && item->is_of_this))
            continue;
        has_any = true;
        report_error(giving->checker->unit, item->span,
                     "this has a value for each element, but a row here stands for %s",
                     giving->grouping.key_count ? "a whole group" : "the whole list");
        report_hint(
            giving->checker->unit,
            "put it in a total such as `max(...)` or `list(...)`, or among the keys of `group by`");
    }
    return has_any;
}

// A column that is only passed on keeps its place in the source, and so the row needs that.
static Node *build_row(Giving *giving, Variable *element, Span span) {
    Checker *checker = giving->checker;
    Columns columns = {0};
    Nodes values = {0};
    int held_count = 0;
    bool passes_cells = false;
    for (int i = 0; i < giving->items.count; i++)
        held_count = giving->items.items[i].held && giving->items.items[i].held->is_read
                         ? i + 1
                         : held_count;
    FOR_EACH (item, giving->items) {
        if (element->type->row && is_field_of(item->value, element))
            item->column.cell = column_of(item->value)->cell;
        passes_cells |= item->column.cell >= 0;
        APPEND(checker->arena, columns, item->column);
        bool is_held = item->held && values.count < held_count;
        APPEND(checker->arena, values,
               is_held ? read_variable(checker, item->held, item->span) : item->value);
    }
    if (any_invalid(values))
        return invalid_node(checker, span);
    Node *source = passes_cells
                       ? field_at(checker, read_variable(checker, element, span),
                                  element->type->parts.count - 1, span)
                       : new_node(checker, NODE_CONSTANT, type_of_kind(checker, TYPE_SOURCE), span);
    APPEND(checker->arena, values, source);
    Node *row =
        node_with(checker, NODE_RECORD,
                  row_type(checker->unit, checker->types, columns, ROWS_GIVEN), span, values);
    for (int i = held_count - 1; i >= 0; i--)
        if (giving->items.items[i].held)
            row = let(checker, giving->items.items[i].held, giving->items.items[i].value, row);
    return row;
}

Node *check_giving(Checker *checker, const Syntax *syntax) {
    Span span = syntax->focus;
    Node *step = new_step(checker, STEP_MAP,
                          as_list(checker, check_expression(checker, child(syntax, 0))), span);
    Giving giving = {.checker = checker};
    start_grouping(checker, &giving.grouping, span);
    enter_step(checker, &giving.scope, step, syntax);
    if (child(syntax, 1))
        check_keys(&giving, child(syntax, 1));
    giving.scope.grouping = &giving.grouping;
    for (int i = 0; child(syntax, 2) && i < child(syntax, 2)->children.count; i++)
        if (!add_all_fields(&giving, child(child(syntax, 2), i)))
            add_item(&giving, check_item(&giving, child(child(syntax, 2), i)));
    leave_step(checker, &giving.scope);
    step->variable->is_read = step->index->is_read = true;
    if (any_invalid(step->operands) || any_invalid(giving.grouping.inputs))
        return invalid_node(checker, syntax->span);

    if (giving.grouping.key_count || giving.grouping.totals.count) {
        if (refuse_loose_items(&giving))
            return invalid_node(checker, syntax->span);
        step->span = syntax->span;
        step = new_step(checker, STEP_MAP, finish_grouping(checker, &giving.grouping, step), span);
        operand(step, 0)->span = syntax->span;
        step->variable = giving.grouping.group;
        step->index =
            new_variable(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), span);
    }
    add_operand(checker, step, build_row(&giving, step->variable, span));
    step->type = list_type(checker->types, operand(step, 1)->type);
    return any_invalid(step->operands) ? invalid_node(checker, syntax->span) : step;
}
