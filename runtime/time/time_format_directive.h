// The directives of a time pattern, such as `%d`. One table says what each stands for, and both the
// writer and the reader follow it.
#ifndef URO_RUNTIME_TIME_TIME_FORMAT_DIRECTIVE_H
#define URO_RUNTIME_TIME_TIME_FORMAT_DIRECTIVE_H

#include "runtime/text/scanner.h"

typedef enum {
    TIME_YEAR,
    TIME_CENTURY,
    TIME_YEAR_OF_CENTURY,
    TIME_MONTH,
    TIME_DAY,
    TIME_DAY_OF_YEAR,
    TIME_WEEKDAY,             // Monday is 1
    TIME_WEEKDAY_FROM_SUNDAY, // Sunday is 0
    TIME_SUNDAY_WEEK,         // week 1 begins on the year's first Sunday
    TIME_MONDAY_WEEK,
    TIME_ISO_WEEK,
    TIME_ISO_YEAR,
    TIME_ISO_YEAR_OF_CENTURY,
    // The fields above tell of the date, and those below of the clock.
    TIME_HOUR,
    TIME_HOUR_OF_12,
    TIME_HALF_OF_DAY, // 0 before noon, then 1
    TIME_MINUTE,
    TIME_SECOND,
    TIME_FIELD_COUNT,
} TimeField;

typedef enum {
    DIRECTIVE_UNKNOWN,
    DIRECTIVE_NUMBER,    // `field` in `length` digits
    DIRECTIVE_NAME,      // the name of `field`, cut to `length` letters unless that is 0
    DIRECTIVE_FRACTION,  // of a second, in `width` digits, or else `length`
    DIRECTIVE_LITERAL,   // `text` itself
    DIRECTIVE_SHORTHAND, // the pattern in `text`
    DIRECTIVE_OFFSET,
    DIRECTIVE_ZONE,
    DIRECTIVE_TIMESTAMP,
} DirectiveKind;

typedef enum { CASE_AS_IS, CASE_UPPER, CASE_LOWER } LetterCase;

typedef struct {
    DirectiveKind kind;
    TimeField field;
    int length;
    int most; // the greatest value of a number
    const char *text;
    LetterCase letter_case;
    // The flag `0`, `_` or `-`, or else 0. A number has zeros in front, spaces or nothing.
    char padding;
    bool has_colons;
    int width; // the least that is written; 0 unless the pattern has one
} Directive;

enum { SHORT_NAME_LENGTH = 3 };

// Reads what follows a `%`. It is an error if that is no directive.
Directive urt_time_directive(Context *context, Scanner *pattern);
int64_t urt_time_field(Time time, TimeField field);
// For a month, a weekday or a half of the day. The text is static.
Text urt_time_field_name(Context *context, TimeField field, int64_t value);

#endif
