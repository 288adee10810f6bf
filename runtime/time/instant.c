// Instants: the local zone, moves, text and shape. A move is made on the wall clock, as a Time, and
// keeps the offset.
#include "runtime/time/instant.h"

#include <inttypes.h>
#include <time.h>

#include "runtime/number/number.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"
#include "runtime/time/calendar.h"
#include "runtime/time/duration.h"
#include "runtime/time/time_format.h"

static Instant checked(Context *context, int64_t timestamp, int64_t offset) {
    if (offset <= -SECONDS_PER_DAY || offset >= SECONDS_PER_DAY)
        urt_fail(context, "an offset must be less than a day, not %" PRId64 " seconds", offset);
    if (timestamp < TIME_FIRST - offset || timestamp > TIME_LAST - offset)
        urt_time_fail_range(context, context->site);
    return (Instant){timestamp, offset};
}

int64_t urt_instant_local_offset(int64_t timestamp) {
    // This fails only for a year that overflows an `int`.
    struct tm local;
    return localtime_r(&(time_t){timestamp}, &local) ? local.tm_gmtoff : 0;
}

// The offset from before any nearby change is tried first. Of a repeated time it gives the earlier
// instant, and it carries a skipped time, which no offset fits, past the gap.
static int64_t local_timestamp(Time local) {
    int64_t before = urt_instant_local_offset(local - SECONDS_PER_DAY);
    int64_t after = urt_instant_local_offset(local - before);
    bool fits_after = after != before && urt_instant_local_offset(local - after) == after;
    return local - (fits_after ? after : before);
}

Instant urt_instant_now(Context *context) {
    if (context->clock.is_fixed)
        return checked(context, local_timestamp(context->clock.fixed), 0);
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0)
        urt_fail(context, "the system's clock cannot be read");
    return checked(context, now.tv_sec, 0);
}

Instant urt_instant_from_timestamp(Context *context, int64_t timestamp) {
    return checked(context, timestamp, 0);
}

Instant urt_instant_from_local(Context *context, Time local) {
    return urt_instant_to_local(context, (Instant){local_timestamp(local), 0});
}

int64_t urt_instant_timestamp(Instant instant) {
    return instant.timestamp;
}

int64_t urt_instant_offset(Instant instant) {
    return instant.offset;
}

bool urt_instant_equal(Instant left, Instant right) {
    return left.timestamp == right.timestamp;
}

int urt_instant_compare(Instant left, Instant right) {
    return (left.timestamp > right.timestamp) - (left.timestamp < right.timestamp);
}

Time urt_instant_wall_clock(Instant instant) {
    return instant.timestamp + instant.offset;
}

Instant urt_instant_to_utc(Context *context, Instant instant) {
    return checked(context, instant.timestamp, 0);
}

Instant urt_instant_to_local(Context *context, Instant instant) {
    return checked(context, instant.timestamp, urt_instant_local_offset(instant.timestamp));
}

Instant urt_instant_to_offset(Context *context, Instant instant, int64_t offset) {
    return checked(context, instant.timestamp, offset);
}

static Instant showing(Instant instant, Time wall_clock) {
    return (Instant){wall_clock - instant.offset, instant.offset};
}

Instant urt_instant_add(Context *context, Instant instant, Duration duration) {
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_add(context, context->site, time, duration));
}

Instant urt_duration_after_instant(Context *context, Duration duration, Instant instant) {
    return urt_instant_add(context, instant, duration);
}

Instant urt_instant_subtract(Context *context, Instant instant, Duration duration) {
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_subtract(context, context->site, time, duration));
}

Duration urt_instant_difference(Instant left, Instant right) {
    return (left.timestamp - right.timestamp) * MILLISECONDS_PER_SECOND;
}

Instant urt_instant_move_seconds(Context *context, Instant instant, Number amount, int64_t unit) {
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_move_seconds(context, context->site, time, amount, unit));
}

Instant urt_instant_move_months(Context *context, Instant instant, Number amount, int64_t unit) {
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_move_months(context, context->site, time, amount, unit));
}

Text urt_instant_append_offset(Context *context, Text text, int64_t offset, bool has_colons) {
    uint64_t seconds = (uint64_t)(offset < 0 ? -offset : offset);
    uint64_t parts[] = {seconds / SECONDS_PER_HOUR, seconds / 60 % 60, seconds % 60};
    char buffer[sizeof "+00:00:00"], *out = buffer;
    *out++ = offset < 0 ? '-' : '+';
    for (int part = 0; part < (parts[2] ? 3 : 2); part++) {
        if (part > 0 && has_colons)
            *out++ = ':';
        out = write_digits(out, parts[part], 2);
    }
    return text_append_bytes(context, text, buffer, (size_t)(out - buffer));
}

Text urt_instant_append(Context *context, Text text, Instant instant) {
    Text pattern = instant.offset ? TEXT_LITERAL("%FT%T%:z") : TEXT_LITERAL("%FT%TZ");
    return urt_instant_append_formatted(context, text, instant, pattern);
}

static Text append_instant(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_instant_append(context, text, *(const Instant *)value);
}

_Static_assert(offsetof(Instant, timestamp) == 0, "the integer operations read the timestamp");

static const Operations instant_operations = {
    .equal = urt_integer_shape_equal,
    .hash = urt_integer_shape_hash,
    .compare = urt_integer_shape_compare,
    .append = append_instant,
};

const Shape urt_instant_shape = {&instant_operations, sizeof(Instant), "Instant", 0, NULL};
