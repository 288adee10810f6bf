// number = sign? digits | digits "-" | "(" digits ")"
// digits = whole? (MARK digit*)? exponent?
// whole  = digit+ | digit{1,3} (GROUP digit{3})+, or as in India, with pairs before the last three
#include "runtime/tables/spelling.h"

#include "runtime/number/decimal.h"
#include "runtime/text/scanner.h"
#include "runtime/text/text.h"

enum { LONGEST_NUMBER = 400 };

typedef struct {
    char bytes[LONGEST_NUMBER + 1];
    size_t length;
} Plain;

static bool scan_text(Scanner *scanner, const char *text) {
    size_t length = strlen(text);
    bool is_there =
        (size_t)(scanner->end - scanner->next) >= length && !memcmp(scanner->next, text, length);
    scanner->next += is_there ? length : 0;
    return is_there;
}

static size_t copy_digits(Scanner *scanner, Plain *plain) {
    size_t before = plain->length;
    while (scanner_at_digit(scanner))
        plain->bytes[plain->length++] = *scanner->next++;
    return plain->length - before;
}

// A space, either no-break space, a thin one, and the apostrophes of Switzerland.
static bool scan_group_mark(Scanner *scanner, const char *other_mark, const char **used) {
    const char *marks[] = {other_mark, " ", "\u00a0", "\u202f", "\u2009", "'", "\u2019"};
    if (*used)
        return scan_text(scanner, *used);
    for (size_t i = 0; !scanner_is_done(scanner) && i < sizeof marks / sizeof *marks; i++)
        if (scan_text(scanner, marks[i]))
            return (*used = marks[i]);
    return false;
}

static bool copy_whole(Scanner *scanner, Plain *plain, int way) {
    const char *mark = NULL;
    bool begins_with_zero = scanner_at_digit(scanner) && *scanner->next == '0';
    size_t first = copy_digits(scanner, plain), last = 0, middle = 0;
    while (scan_group_mark(scanner, way == WAY_POINT ? "," : ".", &mark)) {
        if (last && (last != (middle ? middle : last) || (last == 2 && *mark != ',')))
            return false;
        middle = last;
        last = copy_digits(scanner, plain);
        if (last < 2 || last > 3)
            return false;
    }
    return !mark ||
           (first >= 1 && first <= (middle ? middle : 3) && last == 3 && !begins_with_zero);
}

static bool read_digits(Scanner scanner, bool is_negative, int way, Readings *readings) {
    Plain plain;
    plain.bytes[0] = is_negative ? '-' : '+';
    plain.length = 1;
    if (!copy_whole(&scanner, &plain, way))
        return false;
    size_t whole = plain.length - 1;
    bool is_code = (whole > 1 && plain.bytes[1] == '0') || whole > DECIMAL_DIGITS;
    if (scan_byte(&scanner, way == WAY_POINT ? '.' : ',')) {
        plain.bytes[plain.length++] = '.';
        copy_digits(&scanner, &plain);
    }
    if (!scanner_is_done(&scanner) && (*scanner.next | ' ') != 'e')
        return false;
    size_t rest = (size_t)(scanner.end - scanner.next);
    memcpy(plain.bytes + plain.length, scanner.next, rest);
    if (!urt_number_parse(plain.bytes, plain.length + rest, &readings->values[way].number))
        return false;
    readings->is_code |= is_code;
    return true;
}

// In the international form, as `+4930123456`.
static bool is_phone_number(Text cell) {
    enum { FEWEST = 10, MOST = 15 };
    Scanner scanner = scanner_of(cell);
    int64_t digits;
    return scan_byte(&scanner, '+') && scan_digits(&scanner, FEWEST, MOST, &digits) &&
           scanner_is_done(&scanner);
}

Readings urt_read_number(Text cell) {
    Readings readings = {0};
    if (!cell.length || cell.length >= LONGEST_NUMBER)
        return readings;
    Scanner scanner = scanner_of(cell);
    bool is_negative = true;
    if (cell.length > 2 && *scanner.next == '(' && scanner.end[-1] == ')')
        scanner = (Scanner){scanner.next + 1, scanner.end - 1};
    else if (scanner.end[-1] == '-')
        scanner.end--;
    else
        is_negative = scan_text(&scanner, "\u2212") || scanner_skip_sign(&scanner);
    if (!scanner_at_digit(&scanner) &&
        (scanner_is_done(&scanner) || (*scanner.next != '.' && *scanner.next != ',')))
        return readings;
    bool has_comma = memchr(cell.bytes, ',', cell.length),
         has_point = memchr(cell.bytes, '.', cell.length);
    readings.ways = read_digits(scanner, is_negative, WAY_POINT, &readings) << WAY_POINT;
    if (has_comma || has_point) {
        readings.ways |= read_digits(scanner, is_negative, WAY_COMMA, &readings) << WAY_COMMA;
    } else {
        readings.ways |= readings.ways << WAY_COMMA;
        readings.values[WAY_COMMA] = readings.values[WAY_POINT];
    }
    readings.leans_to_first = !has_comma;
    readings.is_code |= readings.ways && is_phone_number(cell);
    return readings;
}

// Equal values of one cell have equal words.
bool urt_readings_agree(const Readings *readings, unsigned ways) {
    const Spelled *first = &readings->values[__builtin_ctz(ways)];
    for (int way = 0; way < WAY_COUNT; way++)
        if (ways >> way & 1 &&
            (readings->values[way].number.coefficient != first->number.coefficient ||
             readings->values[way].number.scale != first->number.scale))
            return false;
    return true;
}

ALWAYS_INLINE bool is_word(Text cell, const char *word) {
    if (cell.length != strlen(word))
        return false;
    for (uint32_t i = 0; i < cell.length; i++)
        if (cell.bytes[i] != word[i] && (word[i] < 'a' || cell.bytes[i] != word[i] - ' '))
            return false;
    return true;
}

bool urt_is_missing_mark(Text cell) {
    return !cell.length || text_equal(cell, TEXT_LITERAL("NA")) || is_word(cell, "n/a") ||
           is_word(cell, "#n/a") || is_word(cell, "null");
}

int urt_read_logic(Text cell) {
    return is_word(cell, "true") ? 1 : is_word(cell, "false") ? 0 : -1;
}
