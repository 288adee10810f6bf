// The key of `natural`. Each run of digits loses its leading zeros and gets its length in front, so
// a shorter number sorts first. The length is in digits too, which keeps a number's place among
// the other characters.
#include <inttypes.h>
#include <stdio.h>

#include "runtime/text/text.h"
#include "runtime/text/text_functions.h"
#include "runtime/text/utf8.h"

// From this length on, a `9` leads the length in full.
enum { LONG_RUN = 9 };

static Text append_length(Context *context, Text taken, uint32_t length) {
    char digits[sizeof "94294967295"] = {(char)('0' + length % LONG_RUN)};
    if (length >= LONG_RUN)
        (void)snprintf(digits, sizeof digits, "9%010" PRIu32, length);
    return text_append_string(context, taken, digits);
}

Text urt_text_natural(Context *context, Text text) {
    Text key = urt_text_reserve(context, text.length);
    for (uint32_t at = 0; at < text.length;) {
        bool is_number = character_is_digit(text.bytes[at]);
        while (at < text.length && text.bytes[at] == '0') {
            check_interrupt(context);
            at++;
        }
        uint32_t start = at;
        while (at < text.length && character_is_digit(text.bytes[at]) == is_number) {
            check_interrupt(context);
            at++;
        }
        if (is_number)
            key = append_length(context, key, at - start);
        key = text_append_bytes(context, key, text.bytes + start, at - start);
    }
    return key;
}
