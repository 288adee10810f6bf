// The fast paths of text_character.h, which are those for ASCII.
#include "runtime/text/text_character.h"

#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

int64_t urt_text_measure(Context *context, __attribute__((unused)) Site site, Text text) {
    return text_is_known_ascii(text) ? text.length : urt_text_measure_walking(context, text);
}

Text urt_text_at(Context *context, Site site, Text text, int64_t position) {
    if (LIKELY((uint64_t)position < text.length && text_is_known_ascii(text)))
        return text_retained(text_slice(text, (size_t)position, (size_t)position + 1));
    return urt_text_at_walking(context, site, text, position);
}

Text urt_text_character_at(Context *context, Site site, Text text, int64_t position) {
    if (LIKELY((uint64_t)position < text.length && text_is_known_ascii(text)))
        return text_retained(text_slice(text, (size_t)position, (size_t)position + 1));
    return urt_text_character_at_walking(context, site, text, position);
}

int64_t urt_text_code_point(Context *context, Site site, Text text) {
    if (LIKELY(text.length == 1 && utf8_is_ascii(text.bytes[0])))
        return text.bytes[0];
    return urt_text_code_point_wide(context, site, text);
}
