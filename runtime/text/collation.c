// Alphabetical order, the same in every locale. A text is read as a row of letters, each with its
// case and accents set aside as two flags. Rows are compared by their letters, then by the first
// difference in accents, then by the first in case, and last by bytes. Whatever is not a letter
// sorts by its code point.
#include <utf8proc.h>

#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { MAX_PARTS = 4, NO_LETTER = -1 }; // no canonical decomposition has more parts

typedef struct {
    int32_t code;
    bool is_accented;
    bool is_upper;
} Letter;

typedef struct {
    Text text;
    size_t at;
    Letter letters[MAX_PARTS]; // those of the character before `at`
    int count, next;
} LetterReader;

static inline int32_t lower_ascii(int32_t code) {
    return code >= 'A' && code <= 'Z' ? code + ('a' - 'A') : code;
}

static bool is_accent(int32_t code) {
    if (code < 0x300 || code >= UTF8_STRAY)
        return false;
    const utf8proc_property_t *property = utf8proc_get_property(code);
    return property->category == UTF8PROC_CATEGORY_MN && property->combining_class != 0;
}

// The spelling of a letter that Unicode does not decompose, or NULL.
static const char *plain_spelling(int32_t lower) {
    static const struct {
        int32_t code;
        char spelling[3];
    } table[] = {{U'ł', "l"}, {U'ø', "o"}, {U'đ', "d"}, {U'ß', "ss"}, {U'æ', "ae"}, {U'œ', "oe"}};
    for (size_t index = 0; index < sizeof table / sizeof *table; index++)
        if (table[index].code == lower)
            return table[index].spelling;
    return NULL;
}

static void add_letter(LetterReader *reader, Letter letter) {
    if (reader->count < MAX_PARTS)
        reader->letters[reader->count++] = letter;
}

static void mark_accented(LetterReader *reader) {
    if (reader->count > 0)
        reader->letters[reader->count - 1].is_accented = true;
}

static void add_part(LetterReader *reader, int32_t code) {
    if (is_accent(code)) {
        mark_accented(reader);
        return;
    }
    int32_t lower = utf8proc_tolower(code);
    const char *spelling = plain_spelling(lower);
    if (!spelling)
        add_letter(reader, (Letter){lower == U'ς' ? U'σ' : lower, false, lower != code});
    for (; spelling && *spelling; spelling++)
        add_letter(reader, (Letter){*spelling, true, lower != code});
}

// Reads one character and the combining accents after it.
static void read_character(LetterReader *reader) {
    notice_time_at(reader->at);
    Character character = text_character(reader->text, reader->at);
    reader->at += character.size;
    reader->count = reader->next = 0;
    if (character.code < 0x80 || character.code >= UTF8_STRAY) {
        int32_t lower = lower_ascii(character.code);
        add_letter(reader, (Letter){lower, false, lower != character.code});
    } else {
        int32_t parts[MAX_PARTS];
        utf8proc_ssize_t count =
            utf8proc_decompose_char(character.code, parts, MAX_PARTS, UTF8PROC_DECOMPOSE, NULL);
        for (int index = 0; index < count && index < MAX_PARTS; index++)
            add_part(reader, parts[index]);
    }
    for (; reader->at < reader->text.length; reader->at += character.size) {
        notice_time_at(reader->at);
        character = text_character(reader->text, reader->at);
        if (!is_accent(character.code))
            break;
        mark_accented(reader);
    }
}

static Letter next_letter(LetterReader *reader) {
    while (reader->next == reader->count) {
        if (reader->at == reader->text.length)
            return (Letter){.code = NO_LETTER};
        read_character(reader);
    }
    return reader->letters[reader->next++];
}

static int sign_of(int64_t difference) {
    return (difference > 0) - (difference < 0);
}

static int compare_bytes(Text left, Text right) {
    size_t shared = left.length < right.length ? left.length : right.length;
    int order = shared ? memcmp(left.bytes, right.bytes, shared) : 0;
    return sign_of(order ? order : (int64_t)left.length - right.length);
}

static __attribute__((noinline)) int compare_in_full(Text left, Text right) {
    if (text_equal(left, right))
        return 0;
    LetterReader left_reader = {.text = left}, right_reader = {.text = right};
    int by_accent = 0, by_case = 0;
    for (;;) {
        Letter one = next_letter(&left_reader), other = next_letter(&right_reader);
        if (one.code != other.code)
            return sign_of(one.code - other.code);
        if (one.code == NO_LETTER)
            break;
        if (!by_accent)
            by_accent = one.is_accented - other.is_accented;
        if (!by_case)
            by_case = one.is_upper - other.is_upper;
    }
    if (by_accent)
        return by_accent;
    return by_case ? by_case : compare_bytes(left, right);
}

int urt_text_compare(Text left, Text right) {
    size_t shared = left.length < right.length ? left.length : right.length, at = 0;
    while (at + 8 <= shared && bytes_load_64(left.bytes + at) == bytes_load_64(right.bytes + at))
        notice_time_at((at += 8) / 8);
    int by_case = 0;
    for (; at < shared; at++) {
        notice_time_at(at);
        int32_t one = (unsigned char)left.bytes[at], other = (unsigned char)right.bytes[at];
        if (one == other)
            continue;
        if ((one | other) >= 0x80)
            return compare_in_full(left, right);
        if (lower_ascii(one) != lower_ascii(other))
            return sign_of(lower_ascii(one) - lower_ascii(other));
        if (!by_case)
            by_case = sign_of(other - one);
    }
    if (left.length == right.length)
        return by_case;
    // What the longer text has in addition may be only an accent.
    Text longer = left.length > right.length ? left : right;
    if (!utf8_is_ascii(longer.bytes[shared]))
        return compare_in_full(left, right);
    return sign_of((int64_t)left.length - right.length);
}

// Letters are spelled in UTF-8, whose bytes sort as its code points do. A stray byte follows one
// that is above all of UTF-8's.
static __attribute__((noinline)) uint64_t prefix_in_full(Text text, size_t skip) {
    LetterReader reader = {.text = text};
    uint64_t prefix = 0;
    for (size_t at = 0; at < skip + 8;) {
        int32_t code = next_letter(&reader).code;
        if (code == NO_LETTER)
            break;
        uint8_t bytes[UTF8_MAX_SIZE] = {UINT8_MAX, (uint8_t)code};
        utf8proc_ssize_t size = code >= UTF8_STRAY ? 2 : utf8proc_encode_char(code, bytes);
        for (int index = 0; index < size && at < skip + 8; index++, at++)
            if (at >= skip)
                prefix |= (uint64_t)bytes[index] << 8 * (skip + 7 - at);
    }
    return prefix;
}

uint64_t urt_text_sort_prefix(Text text, size_t skip) {
    const uint64_t each_byte = 0x0101010101010101, high_bits = 0x80 * each_byte;
    if (skip > text.length)
        skip = urt_utf8_ascii_length(text.bytes, text.length) == text.length ? text.length : skip;
    if (skip > text.length || urt_utf8_ascii_length(text.bytes, skip) < skip)
        return prefix_in_full(text, skip);
    uint64_t word = 0;
    if (text.length - skip >= 8)
        word = bytes_load_64(text.bytes + skip);
    else
        for (size_t at = text.length; at > skip; at--)
            word = word << 8 | (unsigned char)text.bytes[at - 1];
    if (word & high_bits)
        return prefix_in_full(text, skip);
    // The sums carry into a byte's high bit from 'A' up, and from past 'Z' up.
    uint64_t capitals = (word + (0x80 - 'A') * each_byte) & ~(word + (0x7f - 'Z') * each_byte);
    return __builtin_bswap64(word | (capitals & high_bits) >> 2);
}
