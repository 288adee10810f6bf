// The pattern is not parsed. Each `-` counts as a range from 0 up to what follows it, which errs
// toward too much.
#include "runtime/text/regex_cost.h"

#include "runtime/core/ascii.h"
#include "runtime/text/scanner.h"
#include "runtime/text/text.h"
#include "runtime/text/utf8.h"

enum { LAST_CODE = 0x10ffff, CODES_IN_A_SECOND = 350000000, MOMENTS_IN_A_SECOND = 10 };

// By an `i` among the letters after a `(?`.
static bool may_ignore_case(Text pattern) {
    bool is_among_options = false;
    for (size_t at = 1; at < pattern.length; at++) {
        char byte = pattern.bytes[at];
        if (is_among_options && byte == 'i')
            return true;
        is_among_options = byte == '?' ? pattern.bytes[at - 1] == '('
                                       : is_among_options && byte && strchr("^JUmnsx", byte);
    }
    return false;
}

static int64_t read_code(Scanner *scanner, int base) {
    static const char digits[] = "0123456789abcdef";
    int64_t code = 0;
    for (const char *digit; code <= LAST_CODE && !scanner_is_done(scanner) &&
                            (digit = memchr(digits, ascii_lower(*scanner->next), (size_t)base));
         scanner->next++)
        code = code * base + (digit - digits);
    return code <= LAST_CODE ? code : 0;
}

static bool scan_mark(Scanner *scanner, const char *mark) {
    size_t length = strlen(mark);
    bool is_there =
        (size_t)(scanner->end - scanner->next) >= length && !memcmp(scanner->next, mark, length);
    scanner->next += is_there ? length : 0;
    return is_there;
}

static int64_t end_of_range(Scanner scanner) {
    while (scan_mark(&scanner, "\\Q") || scan_mark(&scanner, "\\E") || scan_mark(&scanner, " ") ||
           scan_mark(&scanner, "\t"))
        continue;
    if (scan_mark(&scanner, "\\x{") || scan_mark(&scanner, "\\N{U+"))
        return read_code(&scanner, 16);
    if (scan_mark(&scanner, "\\o{"))
        return read_code(&scanner, 8);
    scan_byte(&scanner, '\\');
    Text rest = text_view(scanner.next, (size_t)(scanner.end - scanner.next));
    return rest.length ? text_character(rest, 0).code : 0;
}

bool urt_regex_is_too_slow(Text pattern, double seconds) {
    if (!may_ignore_case(pattern))
        return false;
    int64_t codes = 0;
    for (Scanner scanner = scanner_of(pattern); !scanner_is_done(&scanner);)
        if (*scanner.next++ == '-')
            codes += end_of_range(scanner);
    return codes > CODES_IN_A_SECOND / MOMENTS_IN_A_SECOND &&
           (double)codes > seconds * CODES_IN_A_SECOND;
}
