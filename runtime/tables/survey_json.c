// Walks the rows in the sample of a JSON table. A fault in the first is an error here, and a later
// one only ends the walk: the run will come to it.
#include "runtime/tables/table.h"

#include <inttypes.h>

#include "runtime/tables/json_scan.h"
#include "runtime/tables/limits.h"

typedef struct {
    Context *context;
    Table *table;
    Json json;
} Walk;

static bool survey_value(Walk *walk, Survey *column, int depth);

static Text plain_text(Context *context, JsonString string) {
    return string.has_escapes ? urt_json_unescape(context, string.text)
                              : text_retained(string.text);
}

// NULL if an object that is nested has so many keys that they are data, not columns.
static Survey *column_for(Walk *walk, Survey *parent, JsonString key, int *hint) {
    Text title = plain_text(walk->context, key);
    bool is_row = parent == &walk->table->columns;
    int found = urt_find_title(parent, title, *hint);
    if (found < 0 && is_row && parent->count == MOST_COLUMNS)
        urt_fail(walk->context,
                 "line %" PRId64 " of %s: there are more than %d keys, which is the limit",
                 walk->json.line, walk->table->input.name.bytes, MOST_COLUMNS);
    if (found < 0 && (is_row || parent->count < MOST_NESTED_KEYS)) {
        found = parent->count;
        urt_add_column(walk->context, walk->table, parent, title);
    }
    text_release(walk->context, title);
    *hint = found + 1;
    return found < 0 ? NULL : parent->columns[found];
}

static bool survey_object(Walk *walk, Survey *parent, int depth) {
    Json *json = &walk->json;
    json_accept(json, '{');
    int hint = 0;
    parent->object_count++;
    for (bool is_first = true; json_has_member(json, '}', is_first); is_first = false) {
        JsonString key;
        if (!urt_json_key(json, &key))
            return false;
        Survey *column = column_for(walk, parent, key, &hint);
        if (!column)
            urt_survey_kind(walk->context, walk->table, parent, COLUMN_TEXT,
                            (Example){TEXT_LITERAL("{...}"), json->line});
        if (column ? !survey_value(walk, column, depth + 1)
                   : !urt_json_value(json, depth + 1, NULL))
            return false;
    }
    return !json->fault;
}

static bool survey_array(Walk *walk, Survey *column, int depth) {
    Json *json = &walk->json;
    if (!column->element)
        column->element = urt_new_column(walk->context, walk->table);
    json_accept(json, '[');
    for (bool is_first = true; json_has_member(json, ']', is_first); is_first = false)
        if (!survey_value(walk, column->element, depth + 1))
            return false;
    return !json->fault;
}

// A string that marks a missing value is Text only if its column has nothing else.
static bool survey_string(Walk *walk, Survey *column) {
    JsonString string;
    Example example = {.line = walk->json.line};
    if (!json_string(&walk->json, &string))
        return false;
    if (column->kind == COLUMN_TEXT && is_plainly_text(column))
        return true;
    example.cell = plain_text(walk->context, string);
    urt_survey_cell(walk->context, walk->table, column, example);
    text_release(walk->context, example.cell);
    return true;
}

static bool survey_value(Walk *walk, Survey *column, int depth) {
    Json *json = &walk->json;
    Example example = {.line = json->line};
    char first = *json->at;
    column->occurrences++;
    if (first == '"')
        return survey_string(walk, column);
    if (first == '{' || first == '[') {
        example.cell = first == '{' ? TEXT_LITERAL("{...}") : TEXT_LITERAL("[...]");
        ColumnKind kind = depth > DEEPEST_COLUMN ? COLUMN_TEXT
                          : first == '{'         ? COLUMN_RECORD
                                                 : COLUMN_LIST;
        urt_survey_kind(walk->context, walk->table, column, kind, example);
        if (column->kind == COLUMN_TEXT)
            return urt_json_value(json, depth, NULL);
        return first == '{' ? survey_object(walk, column, depth)
                            : survey_array(walk, column, depth);
    }
    if (!urt_json_word(json, &example.cell))
        return false;
    column->has_missing |= first == 'n';
    column->value_count += first != 'n';
    if (first != 'n')
        urt_survey_kind(walk->context, walk->table, column,
                        first == 't' || first == 'f' ? COLUMN_LOGIC : COLUMN_NUMBER, example);
    return true;
}

bool urt_survey_json(Context *context, Table *table) {
    Text bytes = urt_table_sample(table, table->start);
    bool has_ended = table->input.stream.has_ended;
    bytes.length = urt_json_cut_documents(bytes, has_ended).length;
    if (!bytes.length)
        return has_ended;
    Walk walk = {context, table, {bytes, bytes.bytes, table->line, false, NULL}};
    Json *json = &walk.json;
    JsonPlace place = JSON_OUTSIDE;
    int64_t rows = 0, last_line = 0;
    bool are_lines = !table->is_array;
    for (; urt_json_next_row(json, text_end(bytes), &place); rows++) {
        check_interrupt(context);
        int64_t line = json->line;
        if (!survey_object(&walk, &table->columns, 0))
            break;
        urt_json_end_row(json);
        are_lines &= line > last_line && line == json->line;
        last_line = line;
    }
    if (json->fault && !rows)
        urt_fail(context, "line %" PRId64 " of %s, column %" PRId64 ": %s", json->line,
                 table->input.name.bytes, urt_json_column(json), urt_json_explain(json));
    table->format = are_lines ? FORMAT_JSON_LINES : FORMAT_JSON;
    return true;
}
