// Built-ins that find or take a part of a text. A part shares its block, so none of them allocates.
#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

static Text part_of(Text text, size_t from, size_t to) {
    return text_retained(text_slice(text, from, to));
}

int64_t urt_text_index_of(Text text, Text part) {
    int64_t found = urt_text_search(text, 0, part);
    return found < 0 ? -1 : urt_text_length(text_slice(text, 0, (size_t)found));
}

int64_t urt_text_year(Text text) {
    for (size_t at = 0; at < text.length; at++) {
        notice_time_at(at);
        size_t start = at;
        while (at < text.length && character_is_digit(text.bytes[at])) {
            notice_time_at(at);
            at++;
        }
        if (at - start != 4)
            continue;
        int64_t year = 0;
        for (; start < at; start++)
            year = year * 10 + (text.bytes[start] - '0');
        return year;
    }
    return 0;
}

Text urt_text_trim(Text text) {
    size_t from = 0, to = text.length;
    while (from < to) {
        Character first = text_character(text, from);
        if (!character_is_space(first.code))
            break;
        from += first.size;
        notice_time_at(from);
    }
    while (from < to) {
        size_t last = (size_t)urt_text_character_before(text, (int64_t)to);
        if (!character_is_space(text_character(text, last).code))
            break;
        to = last;
        notice_time_at(text.length - to);
    }
    return part_of(text, from, to);
}

// The offset of the character at `position`, which counts from the end if it is negative.
static inline size_t offset_from_either_end(Text text, int64_t position) {
    if (position <= -(int64_t)text.length)
        return 0;
    if (position >= text.length)
        return text.length;
    if (text_is_known_ascii(text))
        return (size_t)(position < 0 ? text.length + position : position);
    if (position >= 0)
        return urt_text_offset_of(text, position);
    int64_t at = text.length;
    for (; position < 0 && at > 0; position++) {
        notice_time_at(text.length - (size_t)at);
        at = urt_text_character_before(text, at);
    }
    return (size_t)at;
}

Text urt_text_substring_from(Text text, int64_t from) {
    return part_of(text, offset_from_either_end(text, from), text.length);
}

Text urt_text_substring(Text text, int64_t from, int64_t length) {
    Text rest = text_slice(text, offset_from_either_end(text, from), text.length);
    return part_of(rest, 0, length > 0 ? offset_from_either_end(rest, length) : 0);
}

Text urt_text_after(Text text, Text part) {
    int64_t found = urt_text_search(text, 0, part);
    return found < 0 ? TEXT_LITERAL("") : part_of(text, (size_t)found + part.length, text.length);
}

Text urt_text_before(Text text, Text part) {
    int64_t found = urt_text_search(text, 0, part);
    return found < 0 ? TEXT_LITERAL("") : part_of(text, 0, (size_t)found);
}

Text urt_path_full_name(Text path) {
    size_t to = path.length;
    while (to > 0 && path.bytes[to - 1] == '/') {
        notice_time_at(to);
        to--;
    }
    const char *slash = to ? memrchr(path.bytes, '/', to) : NULL;
    return part_of(path, slash ? (size_t)(slash + 1 - path.bytes) : 0, to);
}

// The offset of the dot before the extension, or the length if there is none.
static size_t extension_dot(Text name) {
    if (text_equal(name, TEXT_LITERAL("..")))
        return name.length;
    const char *dot = name.length > 1 ? memrchr(name.bytes + 1, '.', name.length - 1) : NULL;
    return dot ? (size_t)(dot - name.bytes) : name.length;
}

Text urt_path_name(Text path) {
    Text name = urt_path_full_name(path);
    return text_slice(name, 0, extension_dot(name));
}

Text urt_path_extension(Text path) {
    Text name = urt_path_full_name(path);
    size_t dot = extension_dot(name);
    return text_slice(name, dot < name.length ? dot + 1 : dot, name.length);
}
