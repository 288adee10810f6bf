// Writes decimal digits two at a time, for the texts of Numbers and Times.
#ifndef URO_RUNTIME_NUMBER_NUMBER_DIGITS_H
#define URO_RUNTIME_NUMBER_NUMBER_DIGITS_H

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

enum { EIGHT_DIGITS_LIMIT = 100000000 };

// The eight digits of a value below that limit, one to a byte with the first lowest, as 0 to 9.
// Each step splits every lane in two at once, dividing by way of a product and a shift.
static inline uint64_t eight_digits(uint32_t value) {
    uint64_t fours = value / 10000 | (uint64_t)(value % 10000) << 32;
    uint64_t hundreds = fours * 10486 >> 20 & 0x0000007f0000007f;
    uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    uint64_t tens = twos * 103 >> 10 & 0x000f000f000f000f;
    return tens | (twos - 10 * tens) << 8;
}

// The reverse of that.
static inline uint64_t value_of_eight_digits(uint64_t digits) {
    uint64_t twos = (digits * 10 + (digits >> 8)) & 0x00ff00ff00ff00ff;
    uint64_t fours = (twos * 100 + (twos >> 16)) & 0x0000ffff0000ffff;
    return (uint32_t)(fours * 10000 + (fours >> 32));
}

#define EACH_BYTE UINT64_C(0x0101010101010101)

#endif
