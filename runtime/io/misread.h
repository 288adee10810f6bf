// What `number(t)` does about a text that it cannot read.
#ifndef URO_RUNTIME_IO_MISREAD_H
#define URO_RUNTIME_IO_MISREAD_H

#include "runtime/core/context.h"
#include "runtime/number/decimal.h"

// Gives 0, perhaps with a warning. A value that is too large is an error.
Number urt_number_misread(Context *context, Site site, Text text, Failure failure);

#endif
