// A range is never stored. Compiled code asks for its count and then runs a counted loop, in which
// the element at a position is from + position * step, so no rounding adds up along the way.
#ifndef URO_RUNTIME_NUMBER_RANGE_H
#define URO_RUNTIME_NUMBER_RANGE_H

#include "runtime/core/context.h"

// Both ends are included, and the count stops at INT64_MAX. A step of 0 is an error.
int64_t urt_range_count(Context *context, Site site, Number from, Number to, Number step);
int64_t urt_range_count_whole(Context *context, Site site, int64_t from, int64_t to, int64_t step);
__attribute__((noreturn, cold)) void urt_range_fail_step(Context *context, Site site);

// Whether the loop can run on int64_t: `from` and `step` have the scale 0, and all elements fit.
bool urt_range_fits(Number from, Number step, int64_t count);
Number urt_range_element(Context *context, Site site, Number from, Number step, int64_t position);

// Whether `number` is one of the elements.
bool urt_range_holds(Context *context, Site site, Number number, Number from, Number to,
                     Number step);
bool urt_range_endless_holds(Context *context, Site site, Number number, Number from, Number step);

// The slow paths of the last three. The first may return a failure, as in decimal.h, and the
// second takes no step of 0.
__attribute__((const)) Number urt_range_advance(Number from, Number step, int64_t position);
__attribute__((const)) bool urt_range_reaches(Number number, Number from, Number step);

#endif
