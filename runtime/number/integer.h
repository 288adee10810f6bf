// Integer: a signed 64-bit number. The compiler writes its operators itself. Its functions are
// inlined from hot/integer.c, and its text and its shape are with Number's.
#ifndef URO_RUNTIME_NUMBER_INTEGER_H
#define URO_RUNTIME_NUMBER_INTEGER_H

#include "runtime/core/value.h"

// For a `Whole` parameter: an error unless the number is whole and fits.
int64_t urt_number_to_integer(Context *context, Site site, Number number);

// The errors and slow paths of hot/integer.c.

__attribute__((noreturn, cold)) void urt_integer_fail_overflow(Context *context, Site site);
__attribute__((noreturn, cold)) void urt_integer_fail_number(Context *context, Site site,
                                                             Number number);
__attribute__((noreturn, cold)) void urt_integer_fail_real(Context *context, Site site,
                                                           double real);
__attribute__((noreturn, cold)) void urt_integer_fail_shift(Context *context, Site site,
                                                            int64_t bits);

// Built-in functions, described in frontend/builtins/integer.def

int64_t urt_integer_from_number(Context *context, Site site, Number number);
int64_t urt_integer_from_real(Context *context, Site site, double real);
int64_t urt_integer_identity(int64_t integer);
bool urt_integer_parse(Text text, int64_t *result);

int64_t urt_integer_abs(Context *context, Site site, int64_t integer);
int64_t urt_integer_min(int64_t left, int64_t right);
int64_t urt_integer_max(int64_t left, int64_t right);
int64_t urt_integer_div(Context *context, Site site, int64_t left, int64_t right);

int64_t urt_integer_and(int64_t left, int64_t right);
int64_t urt_integer_or(int64_t left, int64_t right);
int64_t urt_integer_xor(int64_t left, int64_t right);
int64_t urt_integer_shift_left(Context *context, Site site, int64_t integer, int64_t bits);
int64_t urt_integer_shift_right(Context *context, Site site, int64_t integer, int64_t bits);

int64_t urt_integer_wrap_add(int64_t left, int64_t right);
int64_t urt_integer_wrap_subtract(int64_t left, int64_t right);
int64_t urt_integer_wrap_multiply(int64_t left, int64_t right);

#endif
