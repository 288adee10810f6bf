// The error for a Number that its range type does not hold.
#include "runtime/number/bounded.h"

#include "runtime/number/number.h"
#include "runtime/text/text.h"

void urt_fail_outside_type(Context *context, Site site, Number number, const char *description) {
    context->site = site;
    Text text = urt_number_append(context, TEXT_LITERAL(""), number);
    urt_fail(context, "%.*s is outside %s", (int)text.length, text.bytes, description);
}
