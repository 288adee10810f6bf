// Writes decimal digits two at a time, for the texts of Numbers and Times.
#ifndef URO_RUNTIME_NUMBER_DIGITS_H
#define URO_RUNTIME_NUMBER_DIGITS_H

#include <stdint.h>
#include <string.h>

static const char digit_pairs[] = "0001020304050607080910111213141516171819"
                                  "2021222324252627282930313233343536373839"
                                  "4041424344454647484950515253545556575859"
                                  "6061626364656667686970717273747576777879"
                                  "8081828384858687888990919293949596979899";

// Writes the last `count` digits of `value`, with zeros in front if need be, and returns their end.
static inline char *write_digits(char *out, uint64_t value, int count) {
    int left = count;
    for (; left >= 2; left -= 2, value /= 100)
        memcpy(out + left - 2, digit_pairs + value % 100 * 2, 2);
    if (left > 0)
        *out = (char)('0' + value % 10);
    return out + count;
}

#endif
