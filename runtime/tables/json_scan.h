// The tokens of JSON. Whatever is passed over is still checked, so a file is sound or not whichever
// of its keys a script uses. The bytes end in a zero, with CHUNK_PADDING more that can be read.
#ifndef URO_RUNTIME_TABLES_JSON_SCAN_H
#define URO_RUNTIME_TABLES_JSON_SCAN_H

#include "runtime/io/chunks.h"

// After a fault, `at` is where it is.
typedef struct {
    Text bytes;
    const char *at;
    int64_t line;
    bool is_one_line; // each row is, so a line end inside one is a fault
    const char *fault;
} Json;

typedef struct {
    Text text; // between its quotes
    bool has_escapes;
} JsonString;

static inline bool json_fail(Json *json, const char *fault) {
    json->fault = fault;
    return false;
}

static inline Text json_text(const Json *json, const char *from, const char *to) {
    return text_slice(json->bytes, (size_t)(from - json->bytes.bytes),
                      (size_t)(to - json->bytes.bytes));
}

void urt_json_skip_more_space(Json *json);

static inline void json_skip_space(Json *json) {
    json->at += *json->at == ' ';
    if (UNLIKELY((unsigned char)*json->at <= ' '))
        urt_json_skip_more_space(json);
}

// Passes over the byte, with the spaces after it, if it comes next.
static inline bool json_accept(Json *json, char byte) {
    if (*json->at != byte)
        return false;
    json->at++;
    json_skip_space(json);
    return true;
}

// The first quote, backslash or control character from `at` on.
static inline const char *json_string_stop(const char *at) {
    for (;; at += sizeof(__m128i)) {
        __m128i bytes = *(const __m128i_u *)at;
        __m128i stops = _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')) |
                        _mm_cmpeq_epi8(bytes, _mm_set1_epi8('\\')) |
                        _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(' ' - 1)), bytes);
        int found = _mm_movemask_epi8(stops);
        if (LIKELY(found))
            return at + __builtin_ctz((unsigned)found);
    }
}

// Goes on from a stop that is no quote, to the closing one.
bool urt_json_finish_string(Json *json);

// Each of the rest reads one thing, and the spaces after it. False is a fault.

static inline bool json_string(Json *json, JsonString *string) {
    const char *start = json->at + 1;
    json->at = json_string_stop(start);
    string->has_escapes = *json->at != '"';
    if (UNLIKELY(string->has_escapes) && !urt_json_finish_string(json))
        return false;
    string->text = json_text(json, start, json->at);
    return json_accept(json, '"');
}

static inline bool json_colon(Json *json) {
    return json_accept(json, ':') || json_fail(json, "a `:` must come here");
}

// With its colon.
bool urt_json_key(Json *json, JsonString *key);
// A number, `true`, `false` or `null`.
bool urt_json_word(Json *json, Text *word);
// Any value, inside this many others.
bool urt_json_value(Json *json, int depth, Text *written);

static inline bool json_skip_value(Json *json, int depth) {
    JsonString string;
    return *json->at == '"' ? json_string(json, &string) : urt_json_value(json, depth, NULL);
}

// After the opening bracket of an object or an array, or one of its members: whether another
// member follows. If not, the closing bracket is passed over, or there is a fault.
static inline bool json_has_member(Json *json, char closing, bool is_first) {
    if (is_first ? *json->at != closing : json_accept(json, ','))
        return true;
    if (!json_accept(json, closing))
        json_fail(json, closing == '}' ? "a `,` or a `}` must come here"
                                       : "a `,` or a `]` must come here");
    return false;
}

// Between rows, which are objects that may stand in arrays.
typedef enum { JSON_OUTSIDE, JSON_ARRAY_BEGUN, JSON_AFTER_ROW } JsonPlace;

// Goes to the `{` of the next row before `end`. False at the end, or after a fault.
bool urt_json_next_row(Json *json, const char *end, JsonPlace *place);
// Goes back to the `}` of a row that has been read, as the spaces after it may belong to a later
// chunk.
void urt_json_end_row(Json *json);

// Rows that may span lines end where their brackets do.
Cut urt_json_cut_documents(Text bytes, bool is_last);

// An owned text.
Text urt_json_unescape(Context *context, Text text);
// What the fault should be called, in the light of what stands there.
const char *urt_json_explain(const Json *json);
// From 1, in characters.
int64_t urt_json_column(const Json *json);

#endif
