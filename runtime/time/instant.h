// Instant: a Unix timestamp with a fraction, and an offset from UTC that changes only how it is
// shown.
//
// Every function that makes one checks that its wall clock is a valid Time and that its offset is
// less than a day. The local zone is the C library's, which follows `TZ` and the system's data.
#ifndef URO_RUNTIME_TIME_INSTANT_H
#define URO_RUNTIME_TIME_INSTANT_H

#include "runtime/core/shape.h"

enum { FRACTION_DIGITS = 9, NANOSECONDS_PER_SECOND = 1000000000 };

// An Instant that was read from a text is *fine*: it counts nanoseconds. Any other counts whole
// seconds, and is moved by whole seconds only, as a Time is.
//
// `detail` is the offset, plus (1 + nanoseconds) * 2^32 in a fine one. So a host's two words, the
// timestamp and the offset, are an Instant as they stand, and what goes out to a host is cut to
// them by extending the sign of the low half.

static inline Instant fine_instant(int64_t timestamp, int64_t nanoseconds, int64_t offset) {
    return (Instant){timestamp, offset + ((1 + nanoseconds) << 32)};
}

static inline int64_t instant_offset(Instant instant) {
    return (int32_t)instant.detail;
}

static inline bool instant_is_fine(Instant instant) {
    return instant.detail != instant_offset(instant);
}

static inline int64_t instant_nanoseconds(Instant instant) {
    return ((instant.detail - instant_offset(instant)) >> 32) - instant_is_fine(instant);
}

// Compares and hashes by timestamp and fraction.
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
// Its name then, such as `CEST`, which the C library keeps.
const char *urt_instant_local_name(int64_t timestamp);
// When local clocks show a time: the earlier of two moments, or past the gap if they skip it.
int64_t urt_instant_local_timestamp(Time local);

// Built-in functions, described in frontend/builtins/instant.def

Instant urt_instant_now(Context *context);
Instant urt_instant_from_timestamp(Context *context, int64_t timestamp);
Instant urt_instant_from_parts(int64_t timestamp, int64_t nanoseconds);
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
int64_t urt_instant_full_months(Instant from, Instant to);
int64_t urt_instant_full_years(Instant from, Instant to);

#endif
