// The usual spellings of numbers and times, read a word at a time. What these refuse goes to
// spelling.h, which gives the same value wherever both have one.
#ifndef URO_RUNTIME_TABLES_QUICK_H
#define URO_RUNTIME_TABLES_QUICK_H

#include "runtime/core/bytes.h"
#include "runtime/number/number_digits.h"
#include "runtime/time/calendar.h"
#include "runtime/time/instant.h"
#include "runtime/time/time_format.h"

// The top bit of each byte that is no digit, in a word from which '0' has been taken.
static inline uint64_t other_than_digits(uint64_t digits) {
    return (digits | (digits + (0x80 - 10) * EACH_BYTE)) & 0x80 * EACH_BYTE;
}

// From 1 to 8 bytes that end at `end`. The eight before that must be readable.
ALWAYS_INLINE bool quick_eight(const char *end, size_t length, char mark, Number *number) {
    uint64_t digits = (bytes_load_64(end - 8) ^ '0' * EACH_BYTE) & UINT64_MAX << 8 * (8 - length);
    uint64_t others = other_than_digits(digits);
    number->scale = 0;
    if (others) {
        int bit = __builtin_ctzll(others) - 7;
        if (others & (others - 1) || (char)(digits >> bit) != (mark ^ '0') || length == 1)
            return false;
        uint64_t before = (UINT64_C(1) << bit) - 1;
        digits = (digits & before) << 8 | (digits & ~before << 8);
        number->scale = (uint64_t)(7 - bit / 8);
    }
    number->coefficient = (int64_t)value_of_eight_digits(digits);
    return true;
}

static inline bool quick_long(const char *at, const char *end, char mark, Number *number) {
    const char *point = NULL;
    number->coefficient = 0;
    for (; at < end; at++) {
        if ((unsigned char)(*at - '0') <= 9)
            number->coefficient = number->coefficient * 10 + (*at - '0');
        else if (*at == mark && !point)
            point = at;
        else
            return false;
    }
    number->scale = point ? (uint64_t)(end - point - 1) : 0;
    return true;
}

// A minus, digits without a leading zero, and a decimal mark. The bytes lie in a Text's block.
ALWAYS_INLINE bool quick_number(const char *at, const char *end, char mark, Number *number) {
    bool is_negative = *at == '-';
    at += is_negative;
    size_t length = (size_t)(end - at);
    if (UNLIKELY((at[0] == '0') & ((unsigned char)(at[1] - '0') <= 9) & (length > 1)))
        return false;
    if (LIKELY(length - 1 < 8)
            ? !quick_eight(end, length, mark, number)
            : length - 1 >= NUMBER_MAX_SCALE || !quick_long(at, end, mark, number))
        return false;
    number->coefficient = (number->coefficient ^ -(int64_t)is_negative) + is_negative;
    return true;
}

// Eight bytes against a form such as "00:00:00". Each byte of the result then holds the number that
// it and the next make.
static inline bool quick_pairs(const char *at, const char *form, uint64_t marks, uint64_t *pairs) {
    uint64_t digits = bytes_load_64(at) ^ bytes_load_64(form);
    *pairs = digits * 10 + (digits >> 8);
    return !(other_than_digits(digits) | (digits & marks));
}

enum {
    ISO_DATE_LENGTH = sizeof "2024-03-01" - 1,
    ISO_TIME_LENGTH = sizeof "2024-03-01 10:00:00" - 1
};

// A month that a reader has met, by the first eight bytes of its dates. All zeros is none.
typedef struct KnownMonth {
    uint64_t written;
    int32_t first_day; // since 1970
    uint32_t length;
} KnownMonth;

enum { KNOWN_MONTHS = 256 };

static __attribute__((noinline, unused)) bool learn_month(const char *at, KnownMonth *month) {
    uint64_t pairs;
    if (!quick_pairs(at, "0000-00-", UINT64_C(0xff0000ff00000000), &pairs))
        return false;
    Date date = {100U * (uint8_t)pairs + (uint8_t)(pairs >> 16), (uint8_t)(pairs >> 40), 1};
    if (!calendar_has_date(date.day, date.month, date.year))
        return false;
    *month = (KnownMonth){bytes_load_64(at), (int32_t)(calendar_midnight(date) / SECONDS_PER_DAY),
                          calendar_month_length(date.year, date.month)};
    return true;
}

// The product adds up 120 times the decade, 12 times the year and the month in its top byte, so the
// months of twenty years have a place each.
static inline KnownMonth *place_of_month(KnownMonth *months, uint64_t written) {
    const uint64_t weights = UINT64_C(120) << 40 | UINT64_C(12) << 32 | 10 << 16 | 1 << 8;
    return &months[(written & UINT64_C(0x000f0f000f0f0000)) * weights >> 56];
}

// One of those two forms, with a space or a `T`.
ALWAYS_INLINE bool quick_time(const char *at, size_t length, KnownMonth *months, Time *time) {
    if (length != ISO_DATE_LENGTH && length != ISO_TIME_LENGTH)
        return false;
    KnownMonth *month = place_of_month(months, bytes_load_64(at));
    if (UNLIKELY(month->written != bytes_load_64(at)) && !learn_month(at, month))
        return false;
    uint32_t tens = (uint8_t)(at[8] - '0'), units = (uint8_t)(at[9] - '0');
    uint32_t day = 10 * tens + units - 1;
    if (UNLIKELY(units > 9 || day >= month->length))
        return false;
    *time = (month->first_day + (int64_t)day) * SECONDS_PER_DAY;
    if (length == ISO_DATE_LENGTH)
        return true;
    uint64_t clock;
    if ((at[10] != ' ' && at[10] != 'T') ||
        !quick_pairs(at + 11, "00:00:00", UINT64_C(0x0000ff0000ff0000), &clock))
        return false;
    uint8_t hour = (uint8_t)clock, minute = (uint8_t)(clock >> 24), second = (uint8_t)(clock >> 48);
    *time += calendar_clock_seconds(hour, minute, second);
    return calendar_has_clock(hour, minute, second);
}

// The longer form with a `Z`, before which a fraction may stand.
ALWAYS_INLINE bool quick_instant(Text cell, KnownMonth *months, Instant *instant) {
    Time time;
    if (cell.length <= ISO_TIME_LENGTH || cell.bytes[cell.length - 1] != 'Z' ||
        !quick_time(cell.bytes, ISO_TIME_LENGTH, months, &time))
        return false;
    Scanner rest = {cell.bytes + ISO_TIME_LENGTH, cell.bytes + cell.length - 1};
    int64_t nanoseconds = 0;
    if (scan_byte(&rest, '.'))
        urt_scan_fraction(&rest, &nanoseconds);
    *instant = fine_instant(time, nanoseconds, 0);
    return scanner_is_done(&rest);
}

#endif
