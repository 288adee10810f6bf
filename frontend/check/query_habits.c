// SQL names a column by its position or in quotes, and counts by a condition. Here each of those
// has a meaning of its own, which would give a wrong result in silence.
#include "frontend/check/columns.h"

#include <ctype.h>

#include "frontend/check/missing.h"
#include "frontend/check/node.h"

// The column whose header is written as the literal is, or NULL.
static const Column *column_titled(Checker *checker, const Node *value) {
    const StepScope *step = current_step(checker);
    const RowType *row = step && step->is_query ? cell_member(step->element->type)->row : NULL;
    if (!row || value->kind != NODE_CONSTANT || value->variable)
        return NULL;
    Text written = value->type->kind == TYPE_TEXT
                       ? value->text
                       : text_view(checker->unit->source + value->span.start,
                                   value->span.end - value->span.start);
    FOR_EACH (column, row->columns)
        if (text_equal(written, text_view(column->title, strlen(column->title))))
            return column;
    return NULL;
}

static void hint_column(Checker *checker, const Column *column) {
    if (column)
        report_hint(checker->unit, "write `%s%s` for the column",
                    isdigit((unsigned char)*column->name->text) ? "_" : "", column->name->text);
    else
        report_hint(checker->unit, "write a column's name without quotes, or `this[HEADER]`");
}

void warn_of_fixed_key(Checker *checker, const Node *key) {
    if (is_invalid(key))
        return;
    report_warning(checker->unit, key->span, "this key is the same for every row");
    hint_column(checker, column_titled(checker, key));
}

void warn_of_quoted_column(Checker *checker, const Node *left, const Node *right) {
    const Column *column = left->type->kind == TYPE_TEXT ? column_titled(checker, left) : NULL;
    if (!column || right->kind != NODE_CONSTANT)
        return;
    report_warning(checker->unit, left->span, "this is a text, and not the column");
    hint_column(checker, column);
}

void warn_of_total_habit(Checker *checker, const Node *argument, bool counts) {
    const Column *column = column_titled(checker, argument);
    if (column) {
        report_warning(checker->unit, argument->span, "this is a value, and not the column");
        hint_column(checker, column);
    } else if (counts && cell_member(argument->type)->kind == TYPE_LOGIC && !column_of(argument)) {
        report_warning(checker->unit, argument->span,
                       "`count` counts the rows in which this is false too");
        report_hint(checker->unit, "write `sum(CONDITION ? 1 : 0)`");
    }
}
