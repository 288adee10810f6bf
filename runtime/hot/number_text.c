// `number(t)`: the reader has no Context, so what it cannot read is seen to here.
#include "runtime/io/misread.h"

Number urt_number_from_text(Context *context, Site site, Text text) {
    Number number = urt_decimal_read(text);
    if (UNLIKELY(number.scale == NUMBER_FAILED))
        return urt_number_misread(context, site, text, (Failure)number.coefficient);
    return number;
}
