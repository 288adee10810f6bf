// Fills a text out to the width of a format.
#include "runtime/text/format.h"

#include <utf8proc.h>

#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

FormatSpec urt_need_format(Context *context, Text format, bool is_for_text) {
    enum { LONGEST_QUOTED = 40 };
    FormatSpec spec;
    FormatFault fault = urt_read_format(format, is_for_text, &spec);
    if (fault.message)
        urt_fail(context, "in the format \"%.*s\": %s",
                 (int)urt_text_offset_of(format, LONGEST_QUOTED), format.bytes, fault.message);
    return spec;
}

static char *write_fill(char *out, const uint8_t *fill, size_t size, size_t count) {
    if (size == 1)
        return (char *)memset(out, *fill, count) + count;
    for (size_t i = 0; i < count; i++)
        out = mempcpy(out, fill, size);
    return out;
}

char *urt_pad(Context *context, FormatSpec spec, char sign, size_t bytes, size_t characters,
              Text *padded) {
    uint8_t fill[UTF8_MAX_SIZE];
    size_t size = (size_t)utf8proc_encode_char((int32_t)spec.fill, fill);
    size_t taken = characters + (sign != 0), missing = spec.width > taken ? spec.width - taken : 0;
    size_t before = spec.alignment == ALIGN_LEFT     ? 0
                    : spec.alignment == ALIGN_CENTRE ? missing / 2
                                                     : missing;
    size_t length = bytes + (sign != 0) + missing * size;
    *padded = urt_text_reserve(context, (int64_t)length);
    char *out = text_end(*padded);
    *padded = text_extend(*padded, length);
    if (sign && spec.alignment == ALIGN_AFTER_SIGN)
        *out++ = sign;
    out = write_fill(out, fill, size, before);
    if (sign && spec.alignment != ALIGN_AFTER_SIGN)
        *out++ = sign;
    write_fill(out + bytes, fill, size, missing - before);
    return out;
}

Text urt_text_format_by(Context *context, Text text, int64_t word) {
    FormatSpec spec = {.word = word};
    if (spec.has_places)
        text = text_slice(text, 0, urt_text_offset_of(text, spec.places));
    if (text.length >= UTF8_MAX_SIZE * (size_t)spec.width)
        return text_retained(text);
    Text padded;
    char *body = urt_pad(context, spec, 0, text.length, (size_t)urt_text_length(text), &padded);
    bytes_copy(body, text.bytes, text.length);
    return padded;
}

Text urt_text_format(Context *context, Text text, Text format) {
    return urt_text_format_by(context, text, urt_need_format(context, format, true).word);
}
