// Instant: a Unix timestamp, and an offset from UTC that changes only how it is shown.
//
// Every function that makes one checks that its wall clock is a valid Time and that its offset is
// less than a day. The local zone is the C library's, which follows `TZ` and the system's data.
#ifndef URO_RUNTIME_TIME_INSTANT_H
#define URO_RUNTIME_TIME_INSTANT_H

#include "runtime/core/shape.h"

// Compares and hashes by timestamp.
extern const Shape urt_instant_shape;

// Takes `text` over and returns it with the instant's RFC 3339 text added.
Text urt_instant_append(Context *context, Text text, Instant instant);
// The same for `+01:00` or `+0100`. Seconds follow only in an offset that has some.
Text urt_instant_append_offset(Context *context, Text text, int64_t offset, bool has_colons);
bool urt_instant_equal(Instant left, Instant right);
// -1, 0 or 1.
int urt_instant_compare(Instant left, Instant right);
// The offset of the local zone at a timestamp.
int64_t urt_instant_local_offset(int64_t timestamp);

// Built-in functions, described in frontend/builtins/instant.def

Instant urt_instant_now(Context *context);
Instant urt_instant_from_timestamp(Context *context, int64_t timestamp);
Instant urt_instant_from_local(Context *context, Time local);
int64_t urt_instant_timestamp(Instant instant);
int64_t urt_instant_offset(Instant instant);
Time urt_instant_wall_clock(Instant instant);

Instant urt_instant_to_utc(Context *context, Instant instant);
Instant urt_instant_to_local(Context *context, Instant instant);
Instant urt_instant_to_offset(Context *context, Instant instant, int64_t offset);

Instant urt_instant_add(Context *context, Instant instant, Duration duration);
Instant urt_duration_after_instant(Context *context, Duration duration, Instant instant);
Instant urt_instant_subtract(Context *context, Instant instant, Duration duration);
Duration urt_instant_difference(Instant left, Instant right);
Instant urt_instant_move_seconds(Context *context, Instant instant, Number amount, int64_t unit);
Instant urt_instant_move_months(Context *context, Instant instant, Number amount, int64_t unit);

#endif
