// `normalize` and `casefold`, by utf8proc's tables. A stray byte stays as it is.
#include <utf8proc.h>

#include "runtime/core/heap.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

enum { MOST_PARTS = 4 }; // that one character decomposes or folds to

static Text append_code(Context *context, Text text, int32_t code) {
    uint8_t bytes[UTF8_MAX_SIZE] = {(uint8_t)(code - UTF8_STRAY)};
    size_t size = code >= UTF8_STRAY ? 1 : (size_t)utf8proc_encode_char(code, bytes);
    return text_append_bytes(context, text, (const char *)bytes, size);
}

static int parts_of(int32_t code, int32_t *parts, utf8proc_option_t option) {
    int unused = 0;
    *parts = code;
    return code >= UTF8_STRAY
               ? 1
               : (int)utf8proc_decompose_char(code, parts, MOST_PARTS, option, &unused);
}

Text urt_text_casefold(Context *context, Text text) {
    size_t ascii = urt_text_ascii_length(text);
    Text folded = urt_text_lower(context, text_slice(text, 0, ascii));
    for (size_t at = ascii; at < text.length;) {
        check_interrupt(context);
        Character character = text_character(text, at);
        int32_t parts[MOST_PARTS];
        for (int i = 0, count = parts_of(character.code, parts, UTF8PROC_CASEFOLD); i < count; i++)
            folded = append_code(context, folded, parts[i]);
        at += character.size;
    }
    return folded;
}

// Moves each mark before those of a higher class, as the standard's canonical order has it.
static void add_in_order(Context *context, int32_t *codes, size_t count, int32_t code) {
    int class = utf8proc_get_property(code)->combining_class;
    for (; class && count && utf8proc_get_property(codes[count - 1])->combining_class > class;
         count--) {
        check_interrupt(context);
        codes[count] = codes[count - 1];
    }
    codes[count] = code;
}

// `piece` is valid UTF-8.
static Text append_composed(Context *context, Text text, Text piece) {
    size_t size = MOST_PARTS * (size_t)urt_text_length(piece) * sizeof(int32_t), count = 0;
    int32_t *codes = urt_allocate(context, size);
    for (size_t at = 0; at < piece.length;) {
        check_interrupt(context);
        Character character = text_character(piece, at);
        int32_t parts[MOST_PARTS];
        for (int i = 0, n = parts_of(character.code, parts, UTF8PROC_DECOMPOSE); i < n; i++)
            add_in_order(context, codes, count++, parts[i]);
        at += character.size;
    }
    count = (size_t)utf8proc_normalize_utf32(codes, (utf8proc_ssize_t)count,
                                             UTF8PROC_COMPOSE | UTF8PROC_STABLE);
    for (size_t i = 0; i < count; i++) {
        check_interrupt(context);
        text = append_code(context, text, codes[i]);
    }
    urt_free(context, codes, size);
    return text;
}

// Nothing combines with what is before an ASCII character or a stray byte, so the text is taken in
// the pieces between those.
Text urt_text_normalize(Context *context, Text text) {
    if (urt_text_ascii_length(text) == text.length)
        return text_retained(text);
    Text normal = urt_text_reserve(context, text.length);
    for (size_t start = 0, end; start < text.length; start = end) {
        check_interrupt(context);
        Character next = text_character(text, start);
        for (end = start + next.size; next.code < UTF8_STRAY && end < text.length;
             end += next.size) {
            check_interrupt(context);
            if ((next = text_character(text, end)).size == 1)
                break;
        }
        Text piece = text_slice(text, start, end);
        normal = piece.length == 1 ? text_append_bytes(context, normal, piece.bytes, 1)
                                   : append_composed(context, normal, piece);
    }
    return normal;
}
