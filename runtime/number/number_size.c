// `formatsize`. The unit is chosen after rounding, so that 1023.96 KB is 1 MB and not 1024 KB.
#include "runtime/number/number.h"
#include "runtime/text/text.h"

Text urt_number_format_size(Context *context, Number bytes) {
    // As far as the suffixes of literals go.
    static const char units[][4] = {" B", " KB", " MB", " GB", " TB", " PB"};
    const Number step = {1024, 0};
    Number shown = urt_number_round(context, context->site, bytes, 1);
    size_t unit = 0;
    while (unit + 1 < sizeof units / sizeof *units &&
           !urt_number_less(urt_number_abs(shown), step)) {
        Number divisor = {INT64_C(1) << 10 * ++unit, 0};
        shown = urt_number_round(context, context->site,
                                 urt_number_divide(context, context->site, bytes, divisor), 1);
    }
    return text_append_string(context, urt_number_append(context, TEXT_LITERAL(""), shown),
                              units[unit]);
}
