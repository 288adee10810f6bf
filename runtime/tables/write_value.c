// Values as cells and as JSON. Both are written so that `rows` reads them back.
#include "runtime/tables/writer.h"

#include <math.h>
#include <stdio.h>

#include "runtime/collections/map.h"
#include "runtime/number/number.h"
#include "runtime/number/number_digits.h"
#include "runtime/number/real.h"
#include "runtime/tables/survey.h"
#include "runtime/text/utf8.h"
#include "runtime/time/calendar.h"

static Text append_iso(Context *context, Text text, Time time) {
    char buffer[] = "0000-00-00 00:00:00";
    Date date = calendar_date(time);
    uint32_t seconds = calendar_second_of_day(time);
    char *out = write_digits(buffer, date.year, 4);
    const uint32_t pairs[] = {date.month, date.day, seconds / SECONDS_PER_HOUR,
                              seconds / SECONDS_PER_MINUTE % 60, seconds % SECONDS_PER_MINUTE};
    for (int i = 0; i < (seconds ? 5 : 2); i++)
        out = write_digits(out + 1, pairs[i], 2);
    return text_append_bytes(context, text, buffer, (size_t)(out - buffer));
}

static bool is_nested(const Shape *shape) {
    return shape->operations == &urt_record_operations ||
           shape->operations == &urt_list_operations || shape->operations == &urt_map_operations;
}

Text urt_append_cell(Context *context, Text text, const void *value, const Shape *shape) {
    if (shape->operations == &urt_variant_operations) {
        const ShapePart *member = variant_member(value, shape);
        return urt_append_cell(context, text, (const char *)value + member->offset, member->shape);
    }
    if (shape == &urt_none_shape)
        return text;
    if (shape == &urt_time_shape)
        return append_iso(context, text, *(const Time *)value);
    return is_nested(shape) || shape == &urt_logic_shape
               ? urt_append_json(context, text, value, shape)
               : shape->operations->append(context, text, value, shape);
}

// JSON cannot hold a byte that is no UTF-8. Half of a UTF-16 pair gets its escape back.
static Text append_escape(Context *context, Text text, Text rest, uint32_t *size) {
    static const char plain[] = "\"\\\b\f\n\r\t", letters[] = "\"\\bfnrt";
    const unsigned char *bytes = (const unsigned char *)rest.bytes;
    const char *known = *bytes ? strchr(plain, *bytes) : NULL;
    bool is_half = rest.length >= 3 && bytes[0] == 0xed && utf8_is_continuation(rest.bytes[1]) &&
                   utf8_is_continuation(rest.bytes[2]);
    unsigned unit = is_half        ? 0xd000U | (bytes[1] & 0x3fU) << 6 | (bytes[2] & 0x3fU)
                    : *bytes < ' ' ? *bytes
                                   : 0xfffd;
    char escape[sizeof "\\u0000"] = {'\\', known ? letters[known - plain] : 'u'};
    if (!known)
        (void)snprintf(escape + 2, sizeof escape - 2, "%04x", unit);
    *size = is_half ? 3 : 1;
    return text_append_string(context, text, escape);
}

static Text append_string(Context *context, Text text, Text string) {
    text = text_append_bytes(context, text, "\"", 1);
    uint32_t done = 0;
    for (uint32_t at = 0; at < string.length;) {
        Character character = text_character(string, at);
        if (character.code < ' ' || character.code == '"' || character.code == '\\' ||
            character.code >= UTF8_STRAY) {
            text = text_append_bytes(context, text, string.bytes + done, at - done);
            text = append_escape(context, text, text_slice(string, at, string.length),
                                 &character.size);
            done = at + character.size;
        }
        at += character.size;
    }
    text = urt_text_append(context, text, text_slice(string, done, string.length));
    return text_append_bytes(context, text, "\"", 1);
}

static Text append_as_string(Context *context, Text text, const void *value, const Shape *shape) {
    if (shape == &urt_text_shape)
        return append_string(context, text, *(const Text *)value);
    Text string = urt_append_cell(context, TEXT_LITERAL(""), value, shape);
    text = append_string(context, text, string);
    text_release(context, string);
    return text;
}

static Text append_record(Context *context, Text text, const char *record, const Shape *shape) {
    text = text_append_bytes(context, text, "{", 1);
    for (const ShapePart *part = shape->parts;
         part < shape->parts + shape->part_count && part->name; part++) {
        text = text_append_bytes(context, text, ",", part > shape->parts);
        text = append_string(context, text, text_view(part->name, strlen(part->name)));
        text = urt_append_json(context, text_append_bytes(context, text, ":", 1),
                               record + part->offset, part->shape);
    }
    return text_append_bytes(context, text, "}", 1);
}

static bool has_key(const List *keys, Text key) {
    for (int64_t i = 0; i < keys->count; i++)
        if (text_equal(*(const Text *)list_at(keys, i, &urt_text_shape), key))
            return true;
    return false;
}

// The titles of CSV may be blank or repeated, and a reader of JSON would keep only one such key.
static Text key_for(Context *context, const List *keys, const char *title, bool needs_name) {
    if (!*title && !needs_name)
        return TEXT_LITERAL("\"\"");
    for (int64_t attempt = 1;; attempt++) {
        Text name = urt_name_to_try(context, text_view(title, strlen(title)), keys->count, attempt);
        Text key = append_string(context, TEXT_LITERAL(""), name);
        text_release(context, name);
        if (!has_key(keys, key))
            return key;
        text_release(context, key);
    }
}

Text urt_append_json_row(Context *context, Text text, TableWriter *writer, const char *record,
                         const Shape *shape) {
    if (!writer->keys)
        writer->keys = urt_list_new(context, 0, &urt_text_shape);
    text = text_append_bytes(context, text, "{", 1);
    for (int64_t i = 0; i < shape->part_count && shape->parts[i].name; i++) {
        const ShapePart *part = &shape->parts[i];
        if (i == writer->keys->count) {
            Text key = key_for(context, writer->keys, part->name, source_part(shape));
            writer->keys = list_push_text(context, writer->keys, key);
        }
        text = urt_text_append(context, text_append_bytes(context, text, ",", i > 0),
                               *(const Text *)list_at(writer->keys, i, &urt_text_shape));
        text = urt_append_json(context, text_append_bytes(context, text, ":", 1),
                               record + part->offset, part->shape);
    }
    return text_append_bytes(context, text, "}", 1);
}

static Text append_list(Context *context, Text text, const List *list, const Shape *element) {
    text = text_append_bytes(context, text, "[", 1);
    for (int64_t i = 0; i < list->count; i++)
        text = urt_append_json(context, text_append_bytes(context, text, ",", i > 0),
                               list_at(list, i, element), element);
    return text_append_bytes(context, text, "]", 1);
}

// A set is an array.
static Text append_map(Context *context, Text text, const Map *map, const Shape *shape) {
    bool is_set = shape->part_count == 1, is_first = true;
    const ShapePart *last = &shape->parts[shape->part_count - 1];
    text = text_append_bytes(context, text, is_set ? "[" : "{", 1);
    for (int64_t i = 0; i < map->used; i++) {
        const char *entry = map_entry(map, i);
        if (!entry)
            continue;
        text = text_append_bytes(context, text, ",", !is_first);
        is_first = false;
        if (!is_set)
            text = text_append_bytes(
                context, append_as_string(context, text, entry, shape->parts[0].shape), ":", 1);
        text = urt_append_json(context, text, entry + last->offset, last->shape);
    }
    return text_append_bytes(context, text, is_set ? "]" : "}", 1);
}

Text urt_append_json(Context *context, Text text, const void *value, const Shape *shape) {
    if (shape->operations == &urt_variant_operations) {
        const ShapePart *member = variant_member(value, shape);
        return urt_append_json(context, text, (const char *)value + member->offset, member->shape);
    }
    if (shape == &urt_none_shape || (shape == &urt_real_shape && !isfinite(*(const double *)value)))
        return text_append_string(context, text, "null");
    if (shape == &urt_logic_shape)
        return text_append_string(context, text, *(const bool *)value ? "true" : "false");
    if (shape == &urt_number_shape || shape == &urt_integer_shape || shape == &urt_real_shape)
        return shape->operations->append(context, text, value, shape);
    if (!is_nested(shape))
        return append_as_string(context, text, value, shape);
    urt_check_nesting(context);
    check_interrupt(context);
    if (shape->operations == &urt_record_operations)
        return append_record(context, text, value, shape);
    return shape->operations == &urt_list_operations
               ? append_list(context, text, *(List *const *)value, shape->parts[0].shape)
               : append_map(context, text, *(Map *const *)value, shape);
}
