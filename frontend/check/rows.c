// `rows`: its paths, its options, and the type of what it reads.
#include "frontend/check/tables.h"

#include <stdlib.h>

#include "frontend/check/annotation.h"
#include "frontend/check/call.h"
#include "frontend/check/cast.h"
#include "frontend/check/collection.h"
#include "frontend/check/expression.h"
#include "frontend/check/missing.h"
#include "frontend/check/node.h"
#include "frontend/check/scope.h"
#include "runtime/tables/limits.h"
#include "runtime/tables/table.h"

#define DECLARE_HINT                                                                               \
    "declare a record with its columns, as `uro describe FILE` prints one, and write `rows(...) "  \
    "as NAME`"

typedef struct {
    Node *paths; // NULL for standard input
    Node *options[TABLE_OPTION_COUNT];
} Request;

bool names_rows(const Syntax *syntax) {
    return strcmp(syntax->name->folded->text, "rows") == 0;
}

static bool check_option(Checker *checker, Request *request, const Syntax *named) {
    int option = 0;
    while (option < TABLE_OPTION_COUNT &&
           strcmp(table_option_names[option], named->name->folded->text) != 0)
        option++;
    if (option == TABLE_OPTION_COUNT || request->options[option]) {
        report_error(checker->unit, named->focus,
                     option < TABLE_OPTION_COUNT ? "`%s` is given twice"
                                                 : "`rows` has no option `%s`",
                     named->name->text);
        report_hint(checker->unit,
                    "the options are separator, header, skip, decimal, dates and encoding");
        return false;
    }
    Node *value = check_expression(checker, child(named, 0));
    bool counts_lines =
        option == OPTION_SKIP || (option == OPTION_HEADER && value->type->kind == TYPE_NUMBER);
    value = require_kind(checker, value,
                         counts_lines              ? TYPE_NUMBER
                         : option == OPTION_HEADER ? TYPE_LOGIC
                                                   : TYPE_TEXT,
                         arena_format(checker->arena, "`%s`", table_option_names[option]));
    request->options[option] = as_text(checker, value);
    return !is_invalid(value);
}

static bool check_request(Checker *checker, Request *request, const Syntax *call) {
    bool is_sound = true;
    for (int i = 0; i < call->children.count; i++) {
        const Syntax *argument = child(call, i);
        if (argument->kind == SYNTAX_NAMED) {
            is_sound &= check_option(checker, request, argument);
        } else if (i > 0) {
            report_error(checker->unit, argument->span,
                         "after its path, `rows` takes only options by name");
            report_hint(
                checker->unit,
                "write `rows(path, separator = \";\")`, or `rows([one, other])` for two files");
            return false;
        } else {
            Node *paths = as_list(checker, check_expression(checker, argument));
            request->paths =
                require(checker, paths, text_list_type(checker), "the path of a table");
            is_sound &= !is_invalid(request->paths);
        }
    }
    for (int i = 0; i < TABLE_OPTION_COUNT; i++)
        if (!request->options[i])
            request->options[i] = text_constant(checker, TEXT_LITERAL(""), call->focus);
    return is_sound;
}

// ---- A declared record

// NULL if a table can fill the type, and else the part of it that none can.
static const Type *unreadable_part(const Type *type, int depth) {
    type = is_plain_optional(type) ? part_type(type, 0) : type;
    if (type->kind != TYPE_RECORD && type->kind != TYPE_LIST) {
        static const TypeKind scalars[] = {TYPE_TEXT,  TYPE_NUMBER, TYPE_INTEGER, TYPE_REAL,
                                           TYPE_LOGIC, TYPE_TIME,   TYPE_INSTANT, TYPE_DURATION,
                                           TYPE_ENUM,  TYPE_INVALID};
        for (int i = 0; i < COUNT_OF(scalars); i++)
            if (type->kind == scalars[i])
                return NULL;
        return type;
    }
    if (depth > 2 * DEEPEST_COLUMN)
        return type;
    FOR_EACH (part, type->parts) {
        const Type *unreadable = unreadable_part(part->type, depth + 1);
        if (unreadable)
            return unreadable;
    }
    return NULL;
}

static const Type *declared_row(Checker *checker, const Syntax *syntax) {
    const Type *type = resolve_type(checker, syntax),
               *invalid = type_of_kind(checker, TYPE_INVALID);
    if (type == invalid)
        return type;
    if (type->kind != TYPE_RECORD || !type->parts.count) {
        report_error(checker->unit, syntax->span,
                     "the rows of a table must be records with fields, but this is %s",
                     a_type(checker, type));
        return invalid;
    }
    const Type *unreadable = unreadable_part(type, 0);
    if (unreadable) {
        report_error(checker->unit, syntax->span, "a table cannot fill %s, which `%s` holds",
                     a_type(checker, unreadable), type->name);
        report_hint(
            checker->unit,
            "a field may be a Text, Number, Integer, Real, Logic, Time, Instant, Duration or "
            "enumeration, a list or another record of those, or an optional");
        return invalid;
    }
    checker->types->all.items[type->id]->may_borrow = true;
    return type;
}

// ---- A sampled table

static const Type *type_of_sample(Checker *checker, SampledColumn *row);

static const Type *type_of_values(Checker *checker, SampledColumn *column) {
    static const TypeKind scalars[] = {[COLUMN_NUMBER] = TYPE_NUMBER,
                                       [COLUMN_TIME] = TYPE_TIME,
                                       [COLUMN_INSTANT] = TYPE_INSTANT,
                                       [COLUMN_LOGIC] = TYPE_LOGIC,
                                       [COLUMN_TEXT] = TYPE_TEXT};
    if (column->kind == COLUMN_RECORD)
        return type_of_sample(checker, column);
    if (column->kind != COLUMN_LIST)
        return type_of_kind(checker, scalars[column->kind]);
    const Type *element = type_of_values(checker, column->element);
    return list_type(checker->types,
                     column->element->has_missing ? cell_type(checker->types, element) : element);
}

// In CSV a Text is never missing.
static const Type *type_of_sample(Checker *checker, SampledColumn *row) {
    Columns columns = {0};
    note_finding(checker, row->is_of_csv ? "(csv" : "(json");
    FOR_EACH (each, row->columns) {
        SampledColumn *sampled = *each;
        const Type *type = type_of_values(checker, sampled);
        APPEND(checker->arena, columns,
               (Column){.name = name_of(checker, sampled->name),
                        .title = sampled->title,
                        .type = sampled->is_of_csv && type->kind == TYPE_TEXT
                                    ? type
                                    : cell_type(checker->types, type),
                        .cell = sampled->is_of_csv ? columns.count : -1,
                        .sampled = sampled});
        note_finding(checker, sampled->title);
        note_finding(checker, type->name);
    }
    note_finding(checker, ")");
    return row_type(checker->unit, checker->types, columns,
                    row->is_of_csv ? ROWS_OF_CSV : ROWS_OF_JSON);
}

static Text with_home(Checker *checker, Text path) {
    const char *home = getenv("HOME");
    if (!home || path.length < 2 || memcmp(path.bytes, "~/", 2) != 0)
        return path;
    const char *whole =
        arena_format(checker->arena, "%s%.*s", home, (int)path.length - 1, path.bytes + 1);
    return text_view(whole, strlen(whole));
}

static const Type *refuse_unforeseen(Checker *checker, const Foreseen *foreseen, Span span,
                                     const char *what) {
    if (foreseen->failure)
        return postpone_error(checker, span, foreseen->failure)->type;
    report_error(checker->unit, span, "the columns of this table cannot be known here, as %s",
                 what);
    report_hint(checker->unit, DECLARE_HINT);
    return type_of_kind(checker, TYPE_INVALID);
}

// The first of several files that has any columns.
static SampledTable *sample_first(Checker *checker, const Foreseen *paths, const Text *settings) {
    SampledTable *table = NULL;
    FOR_EACH (path, paths->texts) {
        Text *whole = NEW(checker->arena, Text);
        *whole = with_home(checker, *path);
        table = sample_table(checker->unit, whole, settings);
        if (table->failure || table->row.columns.count)
            break;
    }
    return table;
}

static const Type *sampled_row(Checker *checker, const Request *request, Span span) {
    Sampling sampling = checker->unit->host.sampling;
    Foreseen paths = {
        .is_known = sampling == SAMPLING_FOR_RUN,
        .needs_run = true,
        .failure = sampling == SAMPLING_FOR_CHECK ? "the columns depend on standard input" : NULL};
    if (request->paths)
        paths = foresee(checker, request->paths, NULL);
    if (!paths.is_known)
        return refuse_unforeseen(checker, &paths, span,
                                 !request->paths ? "it comes from standard input"
                                                 : "its path is not constant");
    Text settings[TABLE_OPTION_COUNT];
    for (int i = 0; i < TABLE_OPTION_COUNT; i++) {
        Foreseen option = foresee(checker, request->options[i], NULL);
        if (!option.is_known)
            return refuse_unforeseen(checker, &option, request->options[i]->span,
                                     "this option is not constant");
        settings[i] = option.texts.items[0];
        paths.needs_run |= option.needs_run;
    }
    SampledTable *table = request->paths ? sample_first(checker, &paths, settings)
                                         : sample_table(checker->unit, NULL, settings);
    const char *failure = table ? table->failure : "no file is given for this table";
    if (!failure)
        return type_of_sample(checker, &table->row);
    if (paths.needs_run || sampling == SAMPLING_FOR_CHECK)
        return postpone_error(checker, span, failure)->type;
    report_error(checker->unit, span, "%s", failure);
    if (strstr(failure, "cannot read") || strstr(failure, "no regular file"))
        report_hint(checker->unit, "the columns are taken from the file before the script runs; if "
                                   "it is not there yet, " DECLARE_HINT);
    return type_of_kind(checker, TYPE_INVALID);
}

Node *check_rows(Checker *checker, const Syntax *call, const Syntax *type) {
    Request request = {0};
    if (!check_request(checker, &request, call) ||
        !has_capability(checker, request.paths ? CAPABILITY_FILES : CAPABILITY_INPUT, call->focus))
        return invalid_node(checker, call->span);
    const Type *row =
        type ? declared_row(checker, type) : sampled_row(checker, &request, call->span);
    if (row->kind == TYPE_INVALID)
        return invalid_node(checker, call->span);
    Node *settings =
        list_literal(checker, (Nodes){.items = request.options, .count = TABLE_OPTION_COUNT},
                     type_of_kind(checker, TYPE_TEXT), call->focus);
    Node *plan = pending_plan(checker, row, true, call->focus);
    Node *rows =
        request.paths
            ? call_builtin(checker, "<rows>", NODES(request.paths, settings, plan), call->focus)
            : call_builtin(checker, "<input rows>", NODES(settings, plan), call->focus);
    if (is_invalid(rows))
        return rows;
    rows->type = list_type(checker->types, row);
    rows->helper_type = row;
    return rows;
}
