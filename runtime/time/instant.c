// Instants: the local zone, moves, text and shape. A move is made on the wall clock, as a Time, and
// keeps the offset.
#include "runtime/time/instant.h"

#include <inttypes.h>
#include <time.h>

#include "runtime/core/system.h"
#include "runtime/number/number.h"
#include "runtime/number/number_digits.h"
#include "runtime/text/text.h"
#include "runtime/time/calendar.h"
#include "runtime/time/duration.h"
#include "runtime/time/time_format.h"

enum { NANOSECONDS_PER_MILLISECOND = NANOSECONDS_PER_SECOND / MILLISECONDS_PER_SECOND };

static Instant checked(Context *context, int64_t timestamp, int64_t offset) {
    if (offset <= -SECONDS_PER_DAY || offset >= SECONDS_PER_DAY)
        urt_fail(context, "an offset must be less than a day, not %" PRId64 " seconds", offset);
    if (timestamp < TIME_FIRST - offset || timestamp > TIME_LAST - offset)
        urt_time_fail_range(context, context->site);
    return (Instant){timestamp, offset};
}

int64_t urt_instant_local_offset(int64_t timestamp) {
    struct tm local;
    return urt_local_fields(timestamp, &local) ? local.tm_gmtoff : 0;
}

const char *urt_instant_local_name(int64_t timestamp) {
    struct tm local;
    return urt_local_fields(timestamp, &local) ? local.tm_zone : "UTC";
}

// The offset from before any nearby change is tried first. Of a repeated time it gives the earlier
// instant, and it carries a skipped time, which no offset fits, past the gap.
int64_t urt_instant_local_timestamp(Time local) {
    int64_t before = urt_instant_local_offset(local - SECONDS_PER_DAY);
    int64_t after = urt_instant_local_offset(local - before);
    bool fits_after = after != before && urt_instant_local_offset(local - after) == after;
    return local - (fits_after ? after : before);
}

Instant urt_instant_now(Context *context) {
    if (context->clock.is_fixed)
        return checked(context, urt_instant_local_timestamp(context->clock.fixed), 0);
    struct timespec now;
    if (clock_gettime(CLOCK_REALTIME, &now) != 0)
        urt_fail(context, "the system's clock cannot be read");
    return checked(context, now.tv_sec, 0);
}

Instant urt_instant_from_timestamp(Context *context, int64_t timestamp) {
    return checked(context, timestamp, 0);
}

Instant urt_instant_from_parts(int64_t timestamp, int64_t nanoseconds) {
    return fine_instant(timestamp, nanoseconds, 0);
}

Instant urt_instant_from_local(Context *context, Time local) {
    return urt_instant_to_local(context, (Instant){urt_instant_local_timestamp(local), 0});
}

int64_t urt_instant_timestamp(Instant instant) {
    return instant.timestamp;
}

int64_t urt_instant_offset(Instant instant) {
    return instant_offset(instant);
}

bool urt_instant_equal(Instant left, Instant right) {
    return urt_instant_compare(left, right) == 0;
}

int urt_instant_compare(Instant left, Instant right) {
    int64_t ahead = left.timestamp != right.timestamp
                        ? left.timestamp - right.timestamp
                        : instant_nanoseconds(left) - instant_nanoseconds(right);
    return (ahead > 0) - (ahead < 0);
}

Time urt_instant_wall_clock(Instant instant) {
    return instant.timestamp + instant_offset(instant);
}

Instant urt_instant_to_utc(Context *context, Instant instant) {
    return urt_instant_to_offset(context, instant, 0);
}

Instant urt_instant_to_local(Context *context, Instant instant) {
    return urt_instant_to_offset(context, instant, urt_instant_local_offset(instant.timestamp));
}

Instant urt_instant_to_offset(Context *context, Instant instant, int64_t offset) {
    Instant shown = checked(context, instant.timestamp, offset);
    shown.detail += instant.detail - instant_offset(instant);
    return shown;
}

static Instant showing(Instant instant, Time wall_clock) {
    return (Instant){wall_clock - instant_offset(instant), instant.detail};
}

// `sign` is 1 or -1.
static Instant moved(Context *context, Instant instant, Duration duration, int64_t sign) {
    int64_t seconds = sign * (duration / MILLISECONDS_PER_SECOND);
    if (instant_is_fine(instant)) {
        // A second is borrowed, so that the division rounds down.
        int64_t nanoseconds =
            NANOSECONDS_PER_SECOND + instant_nanoseconds(instant) +
            sign * (duration % MILLISECONDS_PER_SECOND) * NANOSECONDS_PER_MILLISECOND;
        seconds += nanoseconds / NANOSECONDS_PER_SECOND - 1;
        instant = fine_instant(instant.timestamp, nanoseconds % NANOSECONDS_PER_SECOND,
                               instant_offset(instant));
    }
    Time time = urt_instant_wall_clock(instant);
    return showing(instant,
                   urt_time_move_seconds(context, context->site, time, (Number){seconds, 0}, 1));
}

Instant urt_instant_add(Context *context, Instant instant, Duration duration) {
    return moved(context, instant, duration, 1);
}

Instant urt_duration_after_instant(Context *context, Duration duration, Instant instant) {
    return moved(context, instant, duration, 1);
}

Instant urt_instant_subtract(Context *context, Instant instant, Duration duration) {
    return moved(context, instant, duration, -1);
}

Duration urt_instant_difference(Instant left, Instant right) {
    // With the sign of the whole in both parts, the division cuts toward zero.
    int64_t borrowed = (left.timestamp > right.timestamp) - (left.timestamp < right.timestamp);
    int64_t nanoseconds =
        borrowed * NANOSECONDS_PER_SECOND + instant_nanoseconds(left) - instant_nanoseconds(right);
    return (left.timestamp - right.timestamp - borrowed) * MILLISECONDS_PER_SECOND +
           nanoseconds / NANOSECONDS_PER_MILLISECOND;
}

Instant urt_instant_move_seconds(Context *context, Instant instant, Number amount, int64_t unit) {
    if (instant_is_fine(instant))
        return moved(context, instant,
                     urt_time_scale_amount(amount, unit * MILLISECONDS_PER_SECOND), 1);
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_move_seconds(context, context->site, time, amount, unit));
}

Instant urt_instant_move_months(Context *context, Instant instant, Number amount, int64_t unit) {
    Time time = urt_instant_wall_clock(instant);
    return showing(instant, urt_time_move_months(context, context->site, time, amount, unit));
}

// Both are seen at the offset of `from`, where `to` may lie just before year 1. The calendar
// repeats after 400 years, so they are moved on by those.
int64_t urt_instant_full_months(Instant from, Instant to) {
    int64_t shift = instant_offset(from) + (int64_t)DAYS_PER_400_YEARS * SECONDS_PER_DAY;
    return urt_time_count_months(from.timestamp + shift, to.timestamp + shift,
                                 instant_nanoseconds(to) - instant_nanoseconds(from));
}

int64_t urt_instant_full_years(Instant from, Instant to) {
    return urt_instant_full_months(from, to) / 12;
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
    int64_t nanoseconds = instant_nanoseconds(instant);
    Text clock = !nanoseconds                                     ? TEXT_LITERAL("%FT%T")
                 : nanoseconds % NANOSECONDS_PER_MILLISECOND == 0 ? TEXT_LITERAL("%FT%T.%3f")
                 : nanoseconds % 1000 == 0                        ? TEXT_LITERAL("%FT%T.%6f")
                                                                  : TEXT_LITERAL("%FT%T.%9f");
    text = urt_instant_append_formatted(context, text, instant, clock);
    return instant_offset(instant)
               ? urt_instant_append_offset(context, text, instant_offset(instant), true)
               : text_append_string(context, text, "Z");
}

static Text append_instant(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_instant_append(context, text, *(const Instant *)value);
}

static int compare_instants(const void *left, const void *right, const Shape *shape) {
    (void)shape;
    return urt_instant_compare(*(const Instant *)left, *(const Instant *)right);
}

static bool equal_instants(const void *left, const void *right, const Shape *shape) {
    return compare_instants(left, right, shape) == 0;
}

static uint64_t hash_instant(const void *value, uint64_t seed, const Shape *shape) {
    Instant instant = *(const Instant *)value;
    // This wraps around once in 584 years.
    uint64_t nanoseconds = (uint64_t)instant.timestamp * NANOSECONDS_PER_SECOND +
                           (uint64_t)instant_nanoseconds(instant);
    return urt_integer_shape_hash(&nanoseconds, seed, shape);
}

static const Operations instant_operations = {
    .equal = equal_instants,
    .hash = hash_instant,
    .compare = compare_instants,
    .append = append_instant,
};

const Shape urt_instant_shape = {&instant_operations, sizeof(Instant), "Instant", 0, NULL};
