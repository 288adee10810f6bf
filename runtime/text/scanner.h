// A position in a text, for the small parsers behind `parsereal`, `parsetime` and their like.
// A `scan_` function that returns false or 0 has read nothing. None depends on the locale.
#ifndef URO_RUNTIME_TEXT_SCANNER_H
#define URO_RUNTIME_TEXT_SCANNER_H

#include <string.h>

#include "runtime/core/value.h"
#include "runtime/core/watched.h"
#include "runtime/text/utf8.h"

typedef struct {
    const char *next, *end;
} Scanner;

static inline bool scanner_is_done(const Scanner *scanner) {
    return scanner->next == scanner->end;
}

static inline bool scanner_at_digit(const Scanner *scanner) {
    return !scanner_is_done(scanner) && (unsigned char)(*scanner->next - '0') <= 9;
}

static inline bool scanner_is_space(char byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

// Whether these two or three bytes are one character that `trim` removes, or one without width that
// comes along when a number is copied from a page.
static inline bool scanner_is_wide_space(const char *start, int size) {
    const unsigned char *bytes = (const unsigned char *)start;
    if (size == 2)
        return bytes[0] == 0xc2 && (bytes[1] == 0xa0 || bytes[1] == 0x85);
    if ((bytes[0] & 0xf0) != 0xe0 || (bytes[1] & 0xc0) != 0x80 || (bytes[2] & 0xc0) != 0x80)
        return false;
    int32_t code = (bytes[0] & 0x0f) << 12 | (bytes[1] & 0x3f) << 6 | (bytes[2] & 0x3f);
    return code >= 0x800 &&
           (character_is_space(code) || code == 0x200b || code == 0x2060 || code == 0xfeff);
}

// For each turn of a loop that only the text's end bounds.
static inline void scanner_notice_time(const Scanner *scanner) {
    notice_time_at((uint64_t)(scanner->end - scanner->next));
}

static inline bool scan_byte(Scanner *scanner, char byte) {
    bool found = !scanner_is_done(scanner) && *scanner->next == byte;
    scanner->next += found;
    return found;
}

static inline bool scan_spaces(Scanner *scanner) {
    const char *start = scanner->next;
    for (;;) {
        if (!scanner_is_done(scanner) && scanner_is_space(*scanner->next))
            scanner->next++;
        else if (scanner->end - scanner->next >= 2 && scanner_is_wide_space(scanner->next, 2))
            scanner->next += 2;
        else if (scanner->end - scanner->next >= 3 && scanner_is_wide_space(scanner->next, 3))
            scanner->next += 3;
        else
            return scanner->next != start;
        scanner_notice_time(scanner);
    }
}

// Reads a sign if there is one, and tells whether it is a minus.
static inline bool scanner_skip_sign(Scanner *scanner) {
    return !scan_byte(scanner, '+') && scan_byte(scanner, '-');
}

// `letters` are ASCII letters, and match in either case.
static inline bool scan_letters(Scanner *scanner, const char *letters, size_t length) {
    if ((size_t)(scanner->end - scanner->next) < length)
        return false;
    for (size_t at = 0; at < length; at++)
        if ((scanner->next[at] | ' ') != (letters[at] | ' '))
            return false;
    scanner->next += length;
    return true;
}

static inline bool scan_word(Scanner *scanner, const char *word) {
    return scan_letters(scanner, word, strlen(word));
}

// Reads from `least` to `most` digits, and `most` is at most 18.
static inline bool scan_digits(Scanner *scanner, int least, int most, int64_t *result) {
    Scanner ahead = *scanner;
    int64_t value = 0;
    while (ahead.next - scanner->next < most && scanner_at_digit(&ahead))
        value = value * 10 + (*ahead.next++ - '0');
    if (ahead.next - scanner->next < least)
        return false;
    *scanner = ahead;
    *result = value;
    return true;
}

// Reads any number of digits and forgets them.
static inline bool scan_digit_run(Scanner *scanner) {
    const char *start = scanner->next;
    while (scanner_at_digit(scanner)) {
        scanner_notice_time(scanner);
        scanner->next++;
    }
    return scanner->next != start;
}

static inline Scanner scanner_of(Text text) {
    const char *bytes = text.length ? text.bytes : "";
    return (Scanner){bytes, bytes + text.length};
}

// Leaves out the spaces at both ends.
static inline Scanner scanner_of_trimmed(Text text) {
    Scanner scanner = scanner_of(text);
    scan_spaces(&scanner);
    for (;;) {
        if (!scanner_is_done(&scanner) && scanner_is_space(scanner.end[-1]))
            scanner.end--;
        else if (scanner.end - scanner.next >= 2 && scanner_is_wide_space(scanner.end - 2, 2))
            scanner.end -= 2;
        else if (scanner.end - scanner.next >= 3 && scanner_is_wide_space(scanner.end - 3, 3))
            scanner.end -= 3;
        else
            return scanner;
        scanner_notice_time(&scanner);
    }
}

#endif
