// What a bare name means in a step over records. It is a column first, and hides a built-in.
//
// A variable of the same name is an error in a query. In any other step it keeps the meaning that
// it had before there were columns, as in `people where this.id = id`, and so do a function and a
// built-in value beside a `this`.
#include "frontend/check/columns.h"

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/check.h"
#include "frontend/check/expression.h"
#include "frontend/check/files.h"
#include "frontend/check/grouping.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "frontend/check/tables.h"

static bool lists_files(const Node *list) {
    while (list->kind == NODE_STEP)
        list = operand(list, 0);
    return has_flag(list, BUILTIN_LISTING);
}

void enter_step(Checker *checker, StepScope *scope, Node *step, const Syntax *syntax) {
    const Type *element = element_type(operand(step, 0)->type);
    *scope =
        (StepScope){.syntax = syntax,
                    .is_query = syntax->kind == SYNTAX_GIVING || cell_member(element)->may_borrow,
                    .lists_files = lists_files(operand(step, 0)),
                    .lists_entries = is_cast(operand(step, 0), CAST_ENTRIES),
                    .function = checker->function,
                    .outer = checker->step,
                    .outer_names = open_scope(checker)};
    scope->element = step->variable = declare(checker, checker->this_name, element, step->focus);
    scope->index = step->index =
        declare(checker, checker->index_name, type_of_kind(checker, TYPE_NUMBER), step->focus);
    step->variable->is_read_only = step->index->is_read_only = true;
    checker->step = scope;
}

void leave_step(Checker *checker, StepScope *scope) {
    close_scope(checker, scope->outer_names);
    checker->step = scope->outer;
}

StepScope *current_step(const Checker *checker) {
    return checker->step && checker->step->function == checker->function ? checker->step : NULL;
}

bool is_in_query(const Checker *checker) {
    return current_step(checker) && checker->step->is_query;
}

bool queries_records(const Checker *checker) {
    return is_in_query(checker) && checker->step->element->type->kind == TYPE_RECORD;
}

Node *read_column(Checker *checker, Node *field, bool is_bare) {
    if (is_invalid(field))
        return field;
    mention_column(checker, field);
    Node *read = with_facts(checker, field);
    return is_bare || is_in_query(checker) ? as_cell(checker, read) : read;
}

static bool mentions_name(const Syntax *syntax, const Name *folded) {
    FOR_EACH (each, syntax->children)
        if (*each && mentions_name(*each, folded))
            return true;
    return syntax->kind == SYNTAX_NAME && syntax->name->folded == folded;
}

static bool argument_has_this(const Checker *checker, const StepScope *scope) {
    for (int i = 1; i < scope->syntax->children.count; i++)
        if (mentions_name(child(scope->syntax, i), checker->this_name) ||
            mentions_name(child(scope->syntax, i), checker->index_name))
            return true;
    return false;
}

static bool has_builtin(Checker *checker, const Name *name, unsigned flags) {
    Overloads overloads = overloads_of(checker, name->folded);
    FOR_EACH (row, overloads)
        if ((*row)->builtin->flags & flags)
            return true;
    return false;
}

static bool keeps_old_meaning(Checker *checker, const StepScope *scope, const Syntax *name) {
    const Meaning *meaning = meaning_of(checker, name->name);
    if (meaning->variable && !argument_has_this(checker, scope) && scope == checker->step) {
        report_warning(checker->unit, name->focus,
                       "`%s` is the variable here, and not the field of each element",
                       name->name->text);
        report_hint(checker->unit, "write `this.%s` for the field", name->name->text);
    }
    if (meaning->variable || meaning->function || meaning->type)
        return true;
    if (scope != checker->step)
        return has_builtin(checker, name->name, BUILTIN_BARE | BUILTIN_ON_THIS);
    return has_builtin(checker, name->name, BUILTIN_BARE) && argument_has_this(checker, scope);
}

static Node *refuse_clash(Checker *checker, const Syntax *name, bool is_alias) {
    report_error(checker->unit, name->focus, "`%s` could be the variable or the column",
                 name->name->text);
    if (is_alias)
        report_hint(checker->unit, "give one of them another name");
    else
        report_hint(checker->unit, "rename the variable, or write `this.%s` for the column",
                    name->name->text);
    return invalid_node(checker, name->span);
}

static Node *read_alias(Checker *checker, const Alias *alias, Span span) {
    Node *read = read_variable(checker, alias->variable, span);
    return alias->field < 0
               ? read
               : read_column(checker, field_at(checker, read, alias->field, span), true);
}

// Beside a variable, a column must be spelled just so.
static int field_for(Checker *checker, const StepScope *scope, const Name *name) {
    const Type *record = cell_member(scope->element->type);
    int field = record->kind == TYPE_RECORD ? find_column(record, name->text) : -1;
    const Meaning *meaning = meaning_of(checker, name);
    bool is_loose = field >= 0 && record->parts.items[field].name != name;
    bool is_taken = meaning->type || (meaning->variable && name->folded != checker->index_name);
    return is_loose && is_taken ? -1 : field;
}

// Among totals only the keys can be read, so there they and `count` come before the columns.
static Node *try_scope(Checker *checker, const StepScope *scope, const Syntax *name) {
    const Grouping *grouping =
        scope->grouping && !scope->grouping->is_in_total ? scope->grouping : NULL;
    bool is_grouped = grouping && (grouping->key_count || grouping->totals.count);
    int field = field_for(checker, scope, name->name);
    bool is_variable =
        name->name->folded != checker->index_name && find_variable(checker, name->name) != NULL;
    FOR_EACH (alias, scope->aliases) {
        bool is_key_of_field =
            field >= 0 && alias->name == cell_member(scope->element->type)->parts.items[field].name;
        if (grouping && (alias->name == name->name || is_key_of_field) && (field < 0 || is_grouped))
            return is_variable ? refuse_clash(checker, name, true)
                               : read_alias(checker, alias, name->span);
    }
    bool may_be_total =
        grouping && scope == checker->step && !is_variable && (field < 0 || is_grouped);
    Node *total = may_be_total ? try_total(checker, name) : NULL;
    if (total || field < 0 || (!scope->is_query && keeps_old_meaning(checker, scope, name)))
        return total;
    if (is_variable)
        return refuse_clash(checker, name, false);
    Node *element =
        open_cell(checker, with_facts(checker, read_variable(checker, scope->element, name->span)));
    return read_column(checker, field_at(checker, element, field, name->span), true);
}

Node *try_column(Checker *checker, const Syntax *name) {
    const Name *folded = name->name->folded;
    if (folded == checker->this_name || is_none(name->name))
        return NULL;
    if (folded == checker->index_name) {
        const StepScope *own = current_step(checker);
        return own && own->is_query && field_for(checker, own, name->name) >= 0
                   ? try_scope(checker, own, name)
                   : NULL;
    }
    for (const StepScope *scope = current_step(checker);
         scope && scope->function == checker->function; scope = scope->outer) {
        Node *column = try_scope(checker, scope, name);
        if (column || (scope->lists_files && has_builtin(checker, name->name, BUILTIN_ON_THIS)))
            return column;
    }
    return NULL;
}

static const char *list_columns(Checker *checker, const Type *record) {
    enum { SHOWN = 20 };
    const char *names = "";
    for (int i = 0; i < record->parts.count && i <= SHOWN; i++)
        if (record->parts.items[i].type->kind != TYPE_SOURCE)
            names = arena_format(checker->arena, "%s%s%.60s", names, i ? ", " : "",
                                 i < SHOWN ? record->parts.items[i].name->text : "...");
    return *names ? arena_format(checker->arena, "the columns are %s", names)
                  : "the table is empty";
}

Node *refuse_unknown_column(Checker *checker, const char *name, Span span, const Type *record) {
    report_error(checker->unit, span, "there is no column `%s`", name);
    const char *nearest = NULL;
    int least = (int)strlen(name) / 3 + 1;
    FOR_EACH (part, record->parts) {
        int distance = spelling_distance(name, part->name->text);
        nearest = distance < least ? part->name->text : nearest;
        least = distance < least ? distance : least;
    }
    if (nearest)
        report_hint(checker->unit, "did you mean `%s`?", nearest);
    else
        report_hint(checker->unit, "%s%s", list_columns(checker, record),
                    record->row && record->row->origin == ROWS_OF_JSON
                        ? "; a key that first comes after the sample needs a declared record"
                        : "");
    return invalid_node(checker, span);
}

static int field_with_title(const Type *row, const char *title) {
    for (int i = 0; i < row->parts.count; i++)
        if (row->parts.items[i].column && strcmp(row->parts.items[i].column->title, title) == 0)
            return i;
    return find_column(row, title);
}

Node *column_by_title(Checker *checker, Node *row, const Syntax *index) {
    Node *written = require_kind(checker, check_expression(checker, child(index, 1)), TYPE_TEXT,
                                 "the name of a column");
    if (is_invalid(written))
        return written;
    Foreseen title = foresee(checker, written, &checker->tables.names);
    if (title.failure)
        return postpone_error(checker, written->span, title.failure);
    if (!title.is_known) {
        report_error(checker->unit, written->span,
                     "the name of a column must be known before the script runs");
        report_hint(checker->unit,
                    "it may be a constant, or `arguments[N]` in a script that is not built");
        return invalid_node(checker, index->span);
    }
    const char *name =
        arena_copy_text(checker->arena, title.texts.items[0].bytes, title.texts.items[0].length);
    int field = field_with_title(row->type, name);
    note_finding(checker, name);
    if (field >= 0 && title.needs_run)
        row->type->parts.items[field].column->is_named_by_run = true;
    if (field >= 0)
        return read_column(checker, field_at(checker, row, field, index->span), false);
    if (!title.needs_run)
        return refuse_unknown_column(checker, name, written->span, row->type);
    return postpone_error(checker, written->span,
                          arena_format(checker->arena, "there is no column %s; %s", name,
                                       list_columns(checker, row->type)));
}

Column *column_of(const Node *node) {
    if (node->kind == NODE_FIELD)
        return operand(node, 0)->type->parts.items[node->part].column;
    if (is_cast(node, CAST_NEEDED) || is_cast(node, CAST_NARROW) || is_cast(node, CAST_WRAP))
        return column_of(operand(node, 0));
    if (node->kind == NODE_VARIABLE && node->variable->hoisted)
        return column_of(node->variable->hoisted);
    bool is_lifted = node->kind == NODE_LET && operand(node, 1)->kind == NODE_CHOICE &&
                     is_cast(operand(operand(node, 1), 1), CAST_MISSING);
    return is_lifted ? column_of(operand(operand(node, 1), 2)) : NULL;
}
