// Makes batches of the rows of JSON. The keys of one object mostly come in the order of the last,
// so the next is first compared with the one that is expected.
#include "runtime/tables/reader.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/number/number.h"
#include "runtime/query/summary.h"
#include "runtime/tables/origin.h"
#include "runtime/tables/quick.h"

typedef struct {
    Context *context;
    TableReader *reader;
    Json json;
    int lists; // that the value is in
} Parse;

Cut urt_json_cut(Context *context, Chunk *chunk, Text bytes, bool is_last) {
    (void)context;
    if (reader_of(chunk)->binding->table->format != FORMAT_JSON_LINES)
        return urt_json_cut_documents(bytes, is_last);
    uint32_t length = urt_whole_lines(bytes);
    return (Cut){length, urt_count_lines(bytes.bytes, length), 0};
}

void urt_json_begin(TableReader *reader) {
    const Table *table = reader->binding->table;
    Text rows = reader->chunk.rows;
    reader->json =
        (Json){rows, rows.bytes, reader->chunk.line, table->format == FORMAT_JSON_LINES, NULL};
    reader->place = table->is_array && !reader->chunk.is_first ? JSON_AFTER_ROW : JSON_OUTSIDE;
}

static bool refuse(Parse *parse, const Target *target, int64_t line, const Text *cell,
                   const char *complaint) {
    urt_describe_misfit(parse->reader->message, parse->reader->binding, target, line, cell,
                        complaint);
    return false;
}

static bool set_missing(Parse *parse, const Target *target, int64_t line, void *field) {
    if (!target->is_optional)
        return refuse(parse, target, line, NULL,
                      parse->reader->binding->is_declared
                          ? NEEDS_VALUE
                          : "a null is among the elements, of which the first rows had none");
    *(Missing *)field = missing_at(target->origin, line);
    return true;
}

// A text in a list is copied, as storing the row would not see to that.
static Text own_text(Parse *parse, Text text) {
    return parse->lists ? urt_text_keep(parse->context, text) : text_retained(text);
}

static bool convert(Parse *parse, const Target *target, int64_t line, Text cell, void *field) {
    const Binding *binding = parse->reader->binding;
    if (urt_is_missing_mark(cell))
        return set_missing(parse, target, line, field);
    void *value = make_present(field, target->is_optional);
    if (target->kind == TARGET_INSTANT
            ? quick_instant(cell, parse->reader->months, value)
            : target->kind == TARGET_TIME && !binding->table->options[OPTION_DATES].length &&
                  quick_time(cell.bytes, cell.length, parse->reader->months, value))
        return true;
    bool has_fraction = false;
    const char *complaint =
        target->kind == TARGET_RECORD ? "is no object"
        : target->kind == TARGET_LIST
            ? "is no array"
            : urt_convert_cell(parse->context, binding, target, cell, value, &has_fraction);
    if (has_fraction && binding->is_whole)
        notice_once(parse->reader, (Notice){NOTICE_OF_FRACTION, line});
    return !complaint || refuse(parse, target, line, &cell, complaint);
}

static bool read_string(Parse *parse, const Target *target, void *field) {
    int64_t line = parse->json.line;
    JsonString string;
    if (!json_string(&parse->json, &string))
        return false;
    Text text = string.has_escapes ? urt_json_unescape(parse->context, string.text)
                                   : own_text(parse, string.text);
    if (target->kind == TARGET_TEXT) {
        *(Text *)make_present(field, target->is_optional) = text;
        return true;
    }
    bool fits = convert(parse, target, line, text, field);
    text_release(parse->context, text);
    return fits;
}

// A value that is no string. A Text takes it as it is written.
static bool read_written(Parse *parse, const Target *target, int depth, void *field) {
    int64_t line = parse->json.line;
    char first = *parse->json.at;
    Text written;
    if (first == '{' || first == '[' ? !urt_json_value(&parse->json, depth, &written)
                                     : !urt_json_word(&parse->json, &written))
        return false;
    if (first == 'n')
        return set_missing(parse, target, line, field);
    void *value = make_present(field, target->is_optional);
    if (target->kind == TARGET_TEXT) {
        *(Text *)value = own_text(parse, written);
        return true;
    }
    if (target->kind == TARGET_LOGIC && (first == 't' || first == 'f')) {
        *(bool *)value = first == 't';
        return true;
    }
    if (target->kind != TARGET_NUMBER && target->kind != TARGET_INTEGER &&
        target->kind != TARGET_REAL)
        return convert(parse, target, line, written, field);
    Number number;
    const char *complaint = quick_number(written.bytes, text_end(written), '.', &number) ||
                                    urt_number_parse(written.bytes, written.length, &number)
                                ? urt_convert_number(target, number, value)
                                : "is no Number";
    return !complaint || refuse(parse, target, line, &written, complaint);
}

static bool read_object(Parse *parse, const Target *record, int depth, char *value);
static bool read_array(Parse *parse, const Target *list, int depth, List **value);

// The field is zeros, and can be released whatever happens.
static inline bool read_value(Parse *parse, const Target *target, int depth, void *field) {
    char first = *parse->json.at;
    if (first == '"')
        return read_string(parse, target, field);
    if (first == '{' && target->kind == TARGET_RECORD)
        return read_object(parse, target, depth, make_present(field, target->is_optional));
    if (first == '[' && target->kind == TARGET_LIST)
        return read_array(parse, target, depth, (List **)make_present(field, target->is_optional));
    return read_written(parse, target, depth, field);
}

static bool read_array(Parse *parse, const Target *list, int depth, List **value) {
    Json *json = &parse->json;
    const Shape *element = list->parts->field->shape;
    *value = urt_list_new(parse->context, 0, element);
    json_accept(json, '[');
    parse->lists++;
    for (bool is_first = true; json_has_member(json, ']', is_first); is_first = false) {
        *value = urt_list_grow(parse->context, *value, element);
        void *field = memset(list_at(*value, (*value)->count++, element), 0, (size_t)element->size);
        if (!read_value(parse, list->parts, depth + 1, field))
            return false;
    }
    parse->lists--;
    return !json->fault;
}

// For a key that the sample did not have.
static const Target *target_of_new_key(Parse *parse, const Target *record, Text key) {
    const Binding *binding = parse->reader->binding;
    for (const Target *field = record->parts; field < record->parts + record->part_count; field++) {
        Text name = text_view(field->field->name, strlen(field->field->name));
        if (field->column < 0 &&
            (text_equal(name, key) || (binding->is_declared && urt_names_are_alike(name, key))))
            return field;
    }
    if (binding->is_whole)
        notice_once(parse->reader, (Notice){NOTICE_OF_KEY, parse->json.line});
    return NULL;
}

// NULL for a key that the script does not need, and after a fault.
static inline const Target *read_key(Parse *parse, const Target *record, int *expected) {
    Json *json = &parse->json;
    JsonString key;
    if (LIKELY(*json->at == '"') ? !json_string(json, &key) || !json_colon(json)
                                 : !urt_json_key(json, &key))
        return NULL;
    const Survey *keys = record->survey;
    if (LIKELY(*expected < keys->count && !key.has_escapes &&
               text_equal(keys->columns[*expected]->title, key.text)))
        return record->by_column[(*expected)++];
    Text title =
        key.has_escapes ? urt_json_unescape(parse->context, key.text) : text_retained(key.text);
    int column = urt_find_title(keys, title, *expected + 1);
    const Target *target =
        column < 0 ? target_of_new_key(parse, record, title) : record->by_column[column];
    text_release(parse->context, title);
    *expected = column < 0 ? *expected : column + 1;
    return target;
}

// Of a key that comes twice, the last counts.
static bool read_object(Parse *parse, const Target *record, int depth, char *value) {
    Json *json = &parse->json;
    int64_t line = json->line;
    uint64_t seen[record->part_count / 64 + 1];
    for (int i = 0; i <= record->part_count / 64; i++)
        seen[i] = 0;
    int expected = 0, seen_count = 0;
    json_accept(json, '{');
    for (bool is_first = true; json_has_member(json, '}', is_first); is_first = false) {
        const Target *target = read_key(parse, record, &expected);
        if (!target) {
            if (json->fault || !json_skip_value(json, depth + 1))
                return false;
            continue;
        }
        size_t part = (size_t)(target - record->parts);
        char *field = value + target->field->offset;
        if (UNLIKELY(seen[part / 64] >> part % 64 & 1)) {
            shape_release(parse->context, field, target->field->shape);
            memset(field, 0, (size_t)target->field->shape->size);
            seen_count--;
        }
        seen[part / 64] |= UINT64_C(1) << part % 64;
        seen_count++;
        if (!read_value(parse, target, depth + 1, field))
            return false;
    }
    for (int i = 0; !json->fault && seen_count < record->part_count && i < record->part_count; i++)
        if (!(seen[i / 64] >> i % 64 & 1) &&
            !set_missing(parse, &record->parts[i], line, value + record->parts[i].field->offset))
            return false;
    return !json->fault;
}

static __attribute__((noreturn)) void raise_fault(const Parse *parse) {
    const Json *json = &parse->json;
    const Chunk *chunk = &parse->reader->chunk;
    if (!json->fault)
        urt_fail(parse->context, "%s", parse->reader->message);
    urt_fail(parse->context, "line %" PRId64 " of %s, column %" PRId64 ": %s", json->line,
             parse->reader->binding->table->input.name.bytes,
             urt_json_column(json) + (json->line == chunk->line ? chunk->column : 0),
             urt_json_explain(json));
}

// False at the end of the chunk too.
static bool find_row(Parse *parse, JsonPlace *place) {
    Json *json = &parse->json;
    bool is_array = parse->reader->binding->table->is_array;
    if (urt_json_next_row(json, text_end(json->bytes), place))
        return is_array == (*place != JSON_OUTSIDE) ||
               json_fail(json, is_array ? "this row comes after the end of the array"
                                        : "this row is in an array, and those before it are not");
    if (!json->fault && parse->reader->chunk.is_last && *place != JSON_OUTSIDE)
        json_fail(json, "the file ends before its array does");
    return false;
}

List *urt_json_next_batch(Context *context, TableReader *reader) {
    const Target *row = &reader->binding->row;
    List *batch = reader->batch;
    urt_batch_clear(context, batch, row->shape);
    memset(list_elements(batch), 0, (size_t)(batch->capacity * row->shape->size));
    Parse parse = {context, reader, reader->json, 0};
    for (JsonPlace place = reader->place; batch->count < batch->capacity; batch->count++) {
        char *value = list_at(batch, batch->count, row->shape);
        bool is_found = find_row(&parse, &place);
        if (!is_found && !parse.json.fault)
            break;
        if (!is_found || !read_object(&parse, row, 0, value)) {
            shape_release(context, value, row->shape);
            if (!batch->count)
                raise_fault(&parse);
            break;
        }
        urt_json_end_row(&parse.json);
        reader->json.at = parse.json.at;
        reader->json.line = parse.json.line;
        reader->place = place;
    }
    return batch->count ? batch : NULL;
}
