// A value of a range type is a Number. The compiler writes the test, and only the error is here.
#ifndef URO_RUNTIME_NUMBER_BOUNDED_H
#define URO_RUNTIME_NUMBER_BOUNDED_H

#include "runtime/core/value.h"

// `description` is like "Byte, which is 0..255".
__attribute__((noreturn, cold)) void urt_fail_outside_type(Context *context, Site site,
                                                           Number number, const char *description);

#endif
