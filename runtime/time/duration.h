// Duration: a signed count of milliseconds. Its arithmetic is inlined from hot/duration.c, cuts
// toward zero and checks for overflow.
#ifndef URO_RUNTIME_TIME_DURATION_H
#define URO_RUNTIME_TIME_DURATION_H

#include "runtime/core/shape.h"

enum { MILLISECONDS_PER_SECOND = 1000 };

extern const Shape urt_duration_shape;

// Takes `text` over and returns it with the duration's text added.
Text urt_duration_append(Context *context, Text text, Duration duration);

__attribute__((noreturn, cold)) void urt_duration_fail_overflow(Context *context, Site site);

// Built-in functions, described in frontend/builtins/duration.def

Duration urt_duration_of(Context *context, Site site, Number amount, Duration unit);
bool urt_duration_parse(Text text, Duration *result);

Duration urt_duration_add(Context *context, Site site, Duration left, Duration right);
Duration urt_duration_subtract(Context *context, Site site, Duration left, Duration right);
Duration urt_duration_negate(Context *context, Site site, Duration duration);
Duration urt_duration_abs(Context *context, Site site, Duration duration);
Duration urt_duration_multiply(Context *context, Site site, Duration duration, Number factor);
Duration urt_duration_divide(Context *context, Site site, Duration duration, Number divisor);
Number urt_duration_ratio(Context *context, Site site, Duration left, Duration right);
Duration urt_duration_remainder(Context *context, Site site, Duration left, Duration right);

Time urt_time_add(Context *context, Site site, Time time, Duration duration);
Time urt_duration_after_time(Context *context, Site site, Duration duration, Time time);
Time urt_time_subtract(Context *context, Site site, Time time, Duration duration);
Duration urt_time_difference(Time left, Time right);

#endif
