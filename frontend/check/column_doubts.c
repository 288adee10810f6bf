// A column that is Text because of what its sample holds is often meant as something else. The
// pyramid would let it be compared and joined as a text in silence, so here it is not, and each
// error says what made it Text.
#include "frontend/check/columns.h"

#include <string.h>

#include "frontend/check/cast.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/time.h"

static SampledColumn *sampled_of(const Node *node) {
    const Column *column = column_of(node);
    return column ? column->sampled : NULL;
}

static bool is_doubtful(const SampledColumn *column) {
    return column && (column->is_ambiguous || column->is_spoilt);
}

static bool is_open(const SampledColumn *column) {
    return column && column->is_blank && !column->is_guessed;
}

void mention_column(Checker *checker, const Node *field) {
    SampledColumn *column = sampled_of(field);
    if (column && (column->why || column->is_blank))
        APPEND(checker->arena, checker->tables.mentions, (Mention){column, field->span});
}

Watch watch_columns(const Checker *checker) {
    return (Watch){checker->tables.mentions.count, checker->unit->error_count};
}

static bool is_operand(const Syntax *syntax, Span span) {
    FOR_EACH (each, syntax->children) {
        if (*each && (*each)->span.end == span.end && (*each)->kind != SYNTAX_BLOCK)
            return true;
        if (*each && (*each)->kind == SYNTAX_TERM && is_operand(*each, span))
            return true;
    }
    return false;
}

// The innermost node that sees an error is the one that made it.
void blame_columns(Checker *checker, Watch watch, const Syntax *syntax) {
    TableUses *tables = &checker->tables;
    Unit *unit = checker->unit;
    if (unit->error_count == watch.errors || unit->error_count == tables->blamed_errors)
        return;
    tables->blamed_errors = unit->error_count;
    const Diagnostic *error = &unit->diagnostics.items[unit->diagnostics.count - 1];
    const SampledColumn *cause = NULL;
    for (int i = watch.mentions; i < tables->mentions.count; i++) {
        Mention mention = tables->mentions.items[i];
        if (is_open(mention.column))
            APPEND(checker->arena, tables->to_guess, mention.column);
        if (is_doubtful(mention.column) ||
            (!is_doubtful(cause) && is_operand(syntax, mention.span)))
            cause = mention.column;
    }
    if (cause && cause->why && error->severity == SEVERITY_ERROR && strstr(error->message, "Text"))
        report_hint(unit, "%s", cause->why);
}

static bool is_number_or_time(const Type *type) {
    return type_has_flag(type, KIND_NUMERIC) || type->kind == TYPE_TIME;
}

bool refuse_column_comparison(Checker *checker, Nodes sides, Span focus) {
    FOR_EACH (side, sides) {
        const SampledColumn *column = sampled_of(*side);
        if (!column)
            continue;
        FOR_EACH (other, sides) {
            arena_spend(checker->arena, 0);
            const Type *own = (*side)->type, *theirs = cell_member((*other)->type);
            bool is_date = (*other)->kind == NODE_CONSTANT && theirs->kind == TYPE_TEXT &&
                           has_iso_form((*other)->text);
            bool is_text_for_value = own->kind == TYPE_TEXT && (is_number_or_time(theirs) ||
                                                                (is_date && column->is_ambiguous));
            bool is_wrong_guess =
                is_open(column) && own->kind == TYPE_NUMBER && theirs->kind == TYPE_TIME;
            if (is_text_for_value || is_wrong_guess) {
                report_error(checker->unit, focus,
                             "the column `%s` is %s, and cannot be compared with %s", column->name,
                             own->name, is_date ? "a date" : a_type(checker, theirs));
                return true;
            }
            if (own->kind == TYPE_NUMBER && is_date &&
                memchr((*other)->text.bytes, '-', (*other)->text.length)) {
                report_error(checker->unit, focus,
                             "the column `%s` is Number, and cannot be compared with a date",
                             column->name);
                report_hint(checker->unit,
                            "for 20240301 give `rows` the option `dates = \"%%Y%%m%%d\"`; a "
                            "spreadsheet's day numbers, such as 45352, must be saved as dates");
                return true;
            }
            if ((own->kind == TYPE_TIME || own->kind == TYPE_INSTANT) &&
                theirs->kind == TYPE_TEXT) {
                report_error(checker->unit, focus,
                             "the column `%s` is %s, and cannot be compared with a text",
                             column->name, own->name);
                report_hint(checker->unit, "read the text with `parsetime`");
                return true;
            }
            if (own->kind == TYPE_LOGIC && theirs->kind == TYPE_TEXT) {
                report_error(checker->unit, focus,
                             "the column `%s` is Logic, and cannot be compared with a text",
                             column->name);
                report_hint(checker->unit, "write `%s` or `not %s`", column->name, column->name);
                return true;
            }
        }
    }
    return false;
}

bool refuse_joined_columns(Checker *checker, Nodes terms, Span focus) {
    const SampledColumn *cause = NULL;
    FOR_EACH (term, terms) {
        const SampledColumn *column = *term ? sampled_of(*term) : NULL;
        if (*term && (*term)->type->kind == TYPE_TEXT && !is_doubtful(column))
            return false;
        cause = is_doubtful(column) ? column : cause;
    }
    if (cause)
        report_error(checker->unit, focus,
                     "the column `%s` is Text, so this `+` would join and not add", cause->name);
    return cause != NULL;
}

// `year` also takes a text, where it looks for four digits and else gives 0.
bool refuse_year_of_column(Checker *checker, const Name *function, Nodes arguments, Span focus) {
    if (strcmp(function->text, "year") != 0 || arguments.count != 1)
        return false;
    const SampledColumn *column = sampled_of(arguments.items[0]);
    const Type *type = arguments.items[0]->type;
    if (!is_doubtful(column) && !(column && type->kind == TYPE_NUMBER))
        return false;
    report_error(checker->unit, focus, "the column `%s` is %s, so it has no year", column->name,
                 type->name);
    return true;
}

bool warn_of_text_order(Checker *checker, const Node *value) {
    const SampledColumn *column = sampled_of(value);
    if (!is_doubtful(column))
        return false;
    report_warning(checker->unit, value->span, "the column `%s` is Text, and is ordered as such",
                   column->name);
    report_hint(checker->unit, "%s", column->why);
    return true;
}

bool warn_of_text_column(Checker *checker, const Node *value, Span focus) {
    const SampledColumn *column = sampled_of(value);
    if (!column || is_open(column))
        return false;
    if (column_of(value)->is_named_by_run)
        return true;
    report_warning(checker->unit, focus, "the column `%s` is Text, so it is never missing",
                   column->name);
    report_hint(checker->unit, "an empty cell is \"\": write `%s = \"\"`", column->name);
    return true;
}
