#include "runtime/tables/json_scan.h"

#include <utf8proc.h>

#include "runtime/tables/limits.h"
#include "runtime/text/utf8.h"

_Static_assert(DEEPEST_JSON == 512, "as a message below says");

void urt_json_skip_more_space(Json *json) {
    for (;; json->at++) {
        char byte = *json->at;
        if (byte != ' ' && byte != '\t' && (json->is_one_line || (byte != '\n' && byte != '\r')))
            return;
        json->line += byte == '\n' || (byte == '\r' && json->at[1] != '\n');
    }
}

// -1 if the four bytes are no hexadecimal digits.
static int32_t read_unit(const char *at) {
    int32_t unit = 0;
    for (int i = 0; i < 4; i++) {
        int small = at[i] | ' ';
        if (!character_is_digit(at[i]) && (small < 'a' || small > 'f'))
            return -1;
        unit = unit * 16 + (character_is_digit(at[i]) ? at[i] - '0' : small - 'a' + 10);
    }
    return unit;
}

static const char escapes[] = "\"\\/bfnrt", escaped[] = "\"\\/\b\f\n\r\t";

bool urt_json_finish_string(Json *json) {
    for (; *json->at != '"'; json->at = json_string_stop(json->at + 2)) {
        if (*json->at != '\\')
            return json_fail(json, *json->at == '\n' || *json->at == '\r' || !*json->at
                                       ? "this text is never closed with `\"`"
                                       : "a control character in a text must be escaped");
        char letter = json->at[1];
        if (letter == 'u' ? read_unit(json->at + 2) < 0 : !letter || !strchr(escapes, letter))
            return json_fail(json, "JSON has no such escape");
    }
    return true;
}

// Half of a pair becomes the three bytes that UTF-8 would give it, so nothing is lost.
Text urt_json_unescape(Context *context, Text text) {
    enum { HIGH = 0xd800, LOW = 0xdc00, HALF = 0x400, UNIT = sizeof "\\u0000" - 1 };
    Text plain = urt_text_reserve(context, text.length);
    char *to = text_end(plain);
    for (const char *at = text.bytes, *end = text_end(text); at < end;) {
        if (*at != '\\') {
            *to++ = *at++;
        } else if (at[1] != 'u') {
            *to++ = escaped[strchr(escapes, at[1]) - escapes];
            at += 2;
        } else {
            int32_t code = read_unit(at + 2);
            at += UNIT;
            int32_t next =
                end - at >= UNIT && at[0] == '\\' && at[1] == 'u' ? read_unit(at + 2) : 0;
            if (code >= HIGH && code < LOW && next >= LOW && next < LOW + HALF) {
                code = 0x10000 + (code - HIGH) * HALF + (next - LOW);
                at += UNIT;
            }
            to += utf8proc_encode_char(code, (utf8proc_uint8_t *)to);
        }
    }
    return text_extend(plain, (size_t)(to - plain.bytes));
}

bool urt_json_key(Json *json, JsonString *key) {
    if (*json->at != '"')
        return json_fail(json, "a key in double quotes must come here");
    return json_string(json, key) && json_colon(json);
}

// NULL if there are none.
static inline const char *after_digits(const char *at) {
    if (!character_is_digit(*at))
        return NULL;
    while (character_is_digit(*++at))
        continue;
    return at;
}

static inline const char *after_number(const char *at) {
    at += *at == '-';
    at = *at == '0' ? at + 1 : after_digits(at);
    if (at && *at == '.')
        at = after_digits(at + 1);
    if (at && (*at | ' ') == 'e')
        at = after_digits(at + 1 + (at[1] == '-' || at[1] == '+'));
    return at;
}

static inline const char *after_word(const char *at) {
    if (*at < 'a')
        return after_number(at);
    if (!memcmp(at, "true", 4) || !memcmp(at, "null", 4))
        return at + 4;
    return memcmp(at, "false", 5) ? NULL : at + 5;
}

bool urt_json_word(Json *json, Text *word) {
    const char *end = after_word(json->at);
    if (!end)
        return json_fail(json, "a value must come here");
    *word = json_text(json, json->at, end);
    json->at = end;
    json_skip_space(json);
    return true;
}

static bool skip_value(Json *json, int depth) {
    JsonString string;
    if (*json->at == '"')
        return json_string(json, &string);
    if (*json->at != '{' && *json->at != '[')
        return urt_json_word(json, &string.text);
    if (depth >= DEEPEST_JSON)
        return json_fail(json, "values are nested more than 512 deep, which is the limit");
    char closing = *json->at == '{' ? '}' : ']';
    json_accept(json, *json->at);
    for (bool is_first = true; json_has_member(json, closing, is_first); is_first = false)
        if ((closing == '}' && !urt_json_key(json, &string)) || !skip_value(json, depth + 1))
            return false;
    return !json->fault;
}

static const char *before_space(const char *at) {
    while ((unsigned char)at[-1] <= ' ')
        at--;
    return at;
}

bool urt_json_value(Json *json, int depth, Text *written) {
    const char *start = json->at;
    if (!skip_value(json, depth))
        return false;
    if (written)
        *written = json_text(json, start, before_space(json->at));
    return true;
}

void urt_json_end_row(Json *json) {
    const char *end = before_space(json->at);
    if (end < json->at)
        json->line -= urt_count_lines(end, (size_t)(json->at - end));
    json->at = end;
}

static bool skip_between_rows(Json *json, const char *end) {
    for (; json->at < end && *json->at && strchr(" \t\r\n", *json->at); json->at++)
        json->line += *json->at == '\n' || (*json->at == '\r' && json->at[1] != '\n');
    return json->at < end;
}

bool urt_json_next_row(Json *json, const char *end, JsonPlace *place) {
    if (*json->at == '\n' && json->at[1] == '{' && json->at + 1 < end && *place == JSON_OUTSIDE) {
        json->at++;
        json->line++;
        return true;
    }
    bool wants_row = false;
    for (; skip_between_rows(json, end); json->at++) {
        char byte = *json->at;
        if (byte == '{' && (wants_row || *place != JSON_AFTER_ROW)) {
            *place = *place == JSON_OUTSIDE ? JSON_OUTSIDE : JSON_AFTER_ROW;
            return true;
        }
        if (byte == '[' && *place == JSON_OUTSIDE && !json->is_one_line)
            *place = JSON_ARRAY_BEGUN;
        else if (byte == ']' && *place != JSON_OUTSIDE && !wants_row)
            *place = JSON_OUTSIDE;
        else if (byte == ',' && *place == JSON_AFTER_ROW && !wants_row)
            wants_row = true;
        else
            return json_fail(json, *place == JSON_AFTER_ROW && !wants_row
                                       ? "a `,` or a `]` must come here"
                                       : "a row must come here, which is an object in `{ }`");
    }
    return false;
}

static int64_t columns_of_last_line(Text bytes) {
    int64_t count = 0;
    for (uint32_t at = urt_whole_lines(bytes); at < bytes.length; at++)
        count += !utf8_is_continuation(bytes.bytes[at]);
    return count;
}

// What is plainly no JSON is left to the reader whole, which will say why, once enough has come to
// tell.
Cut urt_json_cut_documents(Text bytes, bool is_last) {
    const char *at = bytes.bytes, *end = text_end(bytes), *cut = at;
    bool is_junk = false;
    for (int depth = 0; at < end && !is_last && !is_junk; at++) {
        if (*at == '"' && depth) {
            for (at = json_string_stop(at + 1); at + 1 < end && *at == '\\';)
                at = json_string_stop(at + 2);
            is_junk = at + 1 < end && *at != '"';
        } else if (*at == '{' || (*at == '[' && depth)) {
            is_junk = ++depth > DEEPEST_JSON;
        } else if ((*at == '}' || *at == ']') && depth) {
            cut = --depth ? cut : at + 1;
        } else if (!depth) {
            is_junk = !*at || !strchr(" \t\r\n,[]", *at);
        }
    }
    bool takes_all = is_last || (is_junk && end - at >= (ptrdiff_t)sizeof "-Infinity");
    uint32_t length = takes_all ? bytes.length : (uint32_t)(cut - bytes.bytes);
    return (Cut){length, urt_count_lines(bytes.bytes, length),
                 columns_of_last_line(text_slice(bytes, 0, length))};
}

static bool is_at(const Json *json, const char *text) {
    return strncmp(json->at, text, strlen(text)) == 0;
}

const char *urt_json_explain(const Json *json) {
    if (!strstr(json->fault, "must come here"))
        return json->fault;
    if (!*json->at && json->at >= text_end(json->bytes))
        return "the file ends in the middle of its JSON";
    if (*json->at == '\n' || *json->at == '\r')
        return "the line ends in the middle of its object";
    if (is_at(json, "NaN") || is_at(json, "Infinity") || is_at(json, "-Infinity"))
        return "JSON has no NaN and no Infinity; write null";
    if (is_at(json, "//") || is_at(json, "/*") || *json->at == '#')
        return "JSON has no comments";
    if ((*json->at == '}' || *json->at == ']') && before_space(json->at)[-1] == ',')
        return "JSON allows no comma after the last item";
    return json->fault;
}

int64_t urt_json_column(const Json *json) {
    return 1 + columns_of_last_line(json_text(json, json->bytes.bytes, json->at));
}
