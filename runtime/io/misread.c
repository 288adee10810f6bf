#include "runtime/io/misread.h"

#include <stdio.h>
#include <stdlib.h>

#include "runtime/core/watched.h"
#include "runtime/files/escape.h"
#include "runtime/io/output.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

// A text without a digit is plainly no number, and a script may count on its 0.
static void warn_of_zero(Context *context, Site site, Text text) {
    enum { LONGEST_QUOTED = 40 };
    size_t at = 0;
    while (at < text.length && !character_is_digit(text.bytes[at]))
        notice_time_at(at++);
    if (at == text.length || urt_has_warned(context, site))
        return;
    size_t length = urt_text_offset_of(text, LONGEST_QUOTED);
    char *quoted = urt_escape_controls(text_slice(text, 0, length)), message[512];
    (void)snprintf(message, sizeof message,
                   "`number` gives 0 for \"%.320s%s\", which is no number; %s",
                   quoted ? quoted : "", length < text.length ? "..." : "",
                   memchr(text.bytes, ',', text.length)
                       ? "take its commas out with `replace`, or make a decimal one a point"
                       : "`parsenumber` gives none for such a text, and `otherwise 0` says that "
                         "0 is meant");
    free(quoted);
    urt_warn_once(context, site, message);
}

Number urt_number_misread(Context *context, Site site, Text text, Failure failure) {
    if (failure != FAILURE_NO_NUMBER)
        urt_number_fail(context, site, failure);
    warn_of_zero(context, site, text);
    return (Number){0, 0};
}
