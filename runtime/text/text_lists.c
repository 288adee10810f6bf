// Built-ins that sum up a list of texts.
#include "runtime/collections/list.h"
#include "runtime/core/watched.h"
#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

Text urt_texts_join(Context *context, List *texts, Text separator) {
    const Text *elements = list_elements(texts);
    if (texts->count <= 1)
        return texts->count ? text_retained(elements[0]) : TEXT_LITERAL("");
    int64_t length = elements[0].length;
    for (int64_t index = 1; index < texts->count && length <= TEXT_MAX_LENGTH; index++) {
        notice_time_at((uint64_t)index);
        length += (int64_t)separator.length + elements[index].length;
    }
    Text result = urt_text_reserve(context, length);
    char *to = text_end(result);
    for (int64_t index = 0; index < texts->count; index++) {
        check_interrupt(context);
        if (index > 0) {
            bytes_copy(to, separator.bytes, separator.length);
            to += separator.length;
        }
        bytes_copy(to, elements[index].bytes, elements[index].length);
        to += elements[index].length;
    }
    return text_extend(result, (size_t)length);
}

Text urt_texts_concatenate(Context *context, List *texts) {
    return urt_texts_join(context, texts, TEXT_LITERAL(""));
}

static Text common_beginning(Text one, Text other) {
    size_t length = 0;
    while (length < one.length && length < other.length &&
           one.bytes[length] == other.bytes[length]) {
        notice_time_at(length);
        length++;
    }
    while (!text_is_boundary(one, length) || !text_is_boundary(other, length))
        length--;
    return text_slice(one, 0, length);
}

static Text common_ending(Text one, Text other) {
    size_t at = one.length, other_at = other.length;
    for (; at > 0 && other_at > 0 && one.bytes[at - 1] == other.bytes[other_at - 1]; at--) {
        notice_time_at(at);
        other_at--;
    }
    for (; !text_is_boundary(one, at) || !text_is_boundary(other, other_at); at++)
        other_at++;
    return text_slice(one, at, one.length);
}

static Text common_part(const List *texts, Text (*narrow)(Text, Text)) {
    const Text *elements = list_elements(texts);
    Text common = texts->count ? elements[0] : TEXT_LITERAL("");
    for (int64_t index = 1; index < texts->count && common.length; index++) {
        notice_time_at((uint64_t)index);
        common = narrow(common, elements[index]);
    }
    return text_retained(common);
}

Text urt_texts_common_beginning(List *texts) {
    return common_part(texts, common_beginning);
}

Text urt_texts_common_ending(List *texts) {
    return common_part(texts, common_ending);
}

static int64_t extreme_length(const List *texts, bool is_longest) {
    const Text *elements = list_elements(texts);
    int64_t extreme = 0;
    for (int64_t index = 0; index < texts->count; index++) {
        notice_time_at((uint64_t)index);
        int64_t length = urt_text_length(elements[index]);
        if (index == 0 || (is_longest ? length > extreme : length < extreme))
            extreme = length;
    }
    return extreme;
}

int64_t urt_texts_longest(List *texts) {
    return extreme_length(texts, true);
}

int64_t urt_texts_shortest(List *texts) {
    return extreme_length(texts, false);
}
