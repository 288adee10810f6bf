// Durations as text, both ways, and their shape. One sign in front stands for the whole duration.
#include "runtime/time/duration.h"

#include "runtime/number/number.h"
#include "runtime/number/number_scale.h"
#include "runtime/text/scanner.h"
#include "runtime/text/text.h"

enum { WEEK, DAY, HOUR, MINUTE, SECOND, MILLISECOND, UNIT_COUNT };

static const struct {
    const char *name;
    uint64_t length;
} units[UNIT_COUNT] = {
    {"week", 604800000}, {"day", 86400000}, {"hour", 3600000},
    {"minute", 60000},   {"second", 1000},  {"millisecond", 1},
};

void urt_duration_fail_overflow(Context *context, Site site) {
    urt_fail_at(context, site, "overflow: a Duration must stay within about 292 million years");
}

Text urt_duration_append(Context *context, Text text, Duration duration) {
    if (duration == 0)
        return text_append_string(context, text, "0 seconds");
    if (duration < 0)
        text = text_append_string(context, text, "-");
    uint64_t rest = magnitude_of(duration);
    for (int unit = DAY; unit < UNIT_COUNT; unit++) {
        uint64_t count = rest / units[unit].length;
        if (count == 0)
            continue;
        rest %= units[unit].length;
        text = urt_integer_append(context, text, (int64_t)count);
        text = text_append_string(context, text, " ");
        text = text_append_string(context, text, units[unit].name);
        if (count != 1)
            text = text_append_string(context, text, "s");
        if (rest != 0)
            text = text_append_string(context, text, " ");
    }
    return text;
}

// amount = digits ("." digits)?
static bool read_amount(Scanner *scanner, Number *amount) {
    const char *start = scanner->next;
    return scan_digit_run(scanner) && (!scan_byte(scanner, '.') || scan_digit_run(scanner)) &&
           urt_number_parse(start, (size_t)(scanner->next - start), amount);
}

static bool add_units(Number *total, Number amount, int unit) {
    return urt_number_try_multiply(amount, (Number){(int64_t)units[unit].length, 0}, &amount) &&
           urt_number_try_add(*total, amount, total);
}

// words = (amount unit "s"?)+
static bool read_words(Scanner scanner, Number *total) {
    *total = (Number){0, 0};
    do {
        Number amount;
        urt_notice_time();
        if (!read_amount(&scanner, &amount))
            return false;
        scan_spaces(&scanner);
        int unit = WEEK;
        while (unit < UNIT_COUNT && !scan_word(&scanner, units[unit].name))
            unit++;
        if (unit == UNIT_COUNT || !add_units(total, amount, unit))
            return false;
        scan_word(&scanner, "s");
        scan_spaces(&scanner);
    } while (!scanner_is_done(&scanner));
    return true;
}

// clock = digits ":" 00-59 (":" 00-59 ("." digits)?)?
static bool read_clock(Scanner scanner, Number *total) {
    int64_t hours, minutes, whole_seconds;
    if (!scan_digits(&scanner, 1, NUMBER_MAX_SCALE, &hours) || !scan_byte(&scanner, ':') ||
        !scan_digits(&scanner, 2, 2, &minutes) || minutes >= 60)
        return false;
    Number seconds = {0, 0};
    if (scan_byte(&scanner, ':')) {
        Scanner ahead = scanner;
        if (!scan_digits(&ahead, 2, 2, &whole_seconds) || whole_seconds >= 60 ||
            scanner_at_digit(&ahead) || !read_amount(&scanner, &seconds))
            return false;
    }
    *total = (Number){0, 0};
    return scanner_is_done(&scanner) && add_units(total, (Number){hours, 0}, HOUR) &&
           add_units(total, (Number){minutes, 0}, MINUTE) && add_units(total, seconds, SECOND);
}

bool urt_duration_parse(Text text, Duration *result) {
    Scanner scanner = scanner_of_trimmed(text);
    bool is_negative = scanner_skip_sign(&scanner);
    Number total;
    if (!read_clock(scanner, &total) && !read_words(scanner, &total))
        return false;
    return urt_number_to_whole(urt_number_truncate(is_negative ? urt_number_negate(total) : total),
                               result);
}

static Text append_duration(Context *context, Text text, const void *value, const Shape *shape) {
    (void)shape;
    return urt_duration_append(context, text, *(const Duration *)value);
}

static const Operations duration_operations = {
    .equal = urt_integer_shape_equal,
    .hash = urt_integer_shape_hash,
    .compare = urt_integer_shape_compare,
    .append = append_duration,
};

const Shape urt_duration_shape = {&duration_operations, sizeof(Duration), "Duration", 0, NULL};
