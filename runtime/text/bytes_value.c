// Making Bytes, and their text, order and shape.
#include "runtime/text/bytes_value.h"

#include <inttypes.h>

#include "runtime/collections/list.h"
#include "runtime/core/watched.h"
#include "runtime/text/text.h"

Text urt_bytes_share(Context *context, Text bytes) {
    (void)context;
    return text_retained(bytes);
}

Text urt_bytes_from_list(Context *context, List *integers) {
    const int64_t *values = list_elements(integers);
    Text bytes = urt_text_reserve(context, integers->count);
    for (int64_t index = 0; index < integers->count; index++) {
        check_interrupt(context);
        if (values[index] < 0 || values[index] > UINT8_MAX)
            urt_fail(context, "a byte must be from 0 to 255, not %" PRId64, values[index]);
        text_end(bytes)[index] = (char)values[index];
    }
    return integers->count ? text_extend(bytes, (size_t)integers->count) : bytes;
}

void urt_bytes_fail_index(Context *context, Site site, int64_t position, int64_t length) {
    urt_fail_at(context, site, "position %" PRId64 " is outside the %" PRId64 " byte%s", position,
                length, length == 1 ? "" : "s");
}

static Text append_hex(Context *context, Text text, unsigned char byte) {
    check_interrupt(context);
    static const char digits[] = "0123456789abcdef";
    return text_append_bytes(context, text, (char[]){digits[byte >> 4], digits[byte & 15]}, 2);
}

Text urt_bytes_hex(Context *context, Text bytes) {
    Text text = urt_text_reserve(context, 2 * (int64_t)bytes.length);
    for (size_t at = 0; at < bytes.length; at++)
        text = append_hex(context, text, (unsigned char)bytes.bytes[at]);
    return text;
}

static Text append_escaped(Context *context, Text text, unsigned char byte) {
    static const char special[] = "\n\r\t\\'", letters[] = "nrt\\'";
    check_interrupt(context);
    const char *found = byte ? strchr(special, byte) : NULL;
    if (found)
        return text_append_bytes(context, text, (char[]){'\\', letters[found - special]}, 2);
    if (byte < ' ' || byte > '~')
        return append_hex(context, text_append_string(context, text, "\\x"), byte);
    return text_append_bytes(context, text, (const char *)&byte, 1);
}

Text urt_bytes_append(Context *context, Text text, Text bytes) {
    text = text_append_string(context, text, "b'");
    for (size_t at = 0; at < bytes.length; at++)
        text = append_escaped(context, text, (unsigned char)bytes.bytes[at]);
    return text_append_string(context, text, "'");
}

int64_t urt_bytes_text_length(Text bytes) {
    enum { RUN = 64 };
    int64_t length = (int64_t)strlen("b''") + bytes.length;
    for (size_t at = 0; at < bytes.length;) {
        uint8_t more = 0; // so narrow, and without a branch, that the loop is vectorised
        for (size_t stop = at + RUN < bytes.length ? at + RUN : bytes.length; at < stop; at++) {
            unsigned char byte = (unsigned char)bytes.bytes[at];
            bool is_named = (byte == '\n') | (byte == '\r') | (byte == '\t');
            bool is_odd = (byte < ' ') | (byte > '~');
            more += 3 * is_odd - 2 * is_named + (byte == '\\') + (byte == '\'');
        }
        length += more;
    }
    return length;
}

int urt_bytes_compare(Text left, Text right) {
    size_t shared = left.length < right.length ? left.length : right.length;
    notice_time_for(shared);
    int order = shared ? memcmp(left.bytes, right.bytes, shared) : 0;
    if (order != 0)
        return order < 0 ? -1 : 1;
    return (left.length > right.length) - (left.length < right.length);
}

static int compare_bytes(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_bytes_compare(*(const Text *)left, *(const Text *)right);
}

static Text append_bytes(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_bytes_append(context, text, *(const Text *)value);
}

static const Operations bytes_operations = {
    .retain = urt_text_shape_retain,
    .release = urt_text_shape_release,
    .equal = urt_text_shape_equal,
    .hash = urt_text_shape_hash,
    .compare = compare_bytes,
    .append = append_bytes,
};

const Shape urt_bytes_shape = {&bytes_operations, sizeof(Text), "Bytes", 0, NULL};
