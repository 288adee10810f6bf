// The ways in which people write numbers and times. One cell may read in several, as `1,250` and
// `03/04/2024` do, and only its column can tell which is meant.
#ifndef URO_RUNTIME_TABLES_SPELLING_H
#define URO_RUNTIME_TABLES_SPELLING_H

#include "runtime/core/context.h"

enum { WAY_POINT, WAY_COMMA };                           // of a number: its decimal mark
enum { WAY_DAY_FIRST, WAY_MONTH_FIRST, WAY_YEAR_FIRST }; // of a date
enum { WAY_COUNT = 3, ALL_WAYS = (1 << WAY_COUNT) - 1 };

typedef union {
    Number number;
    Instant instant; // a Time is its timestamp
} Spelled;

typedef struct {
    unsigned ways; // a bit for each; 0 if the cell is no such value
    Spelled values[WAY_COUNT];
    bool leans_to_first; // by custom, as `1.250` and `03.04.2024` do
    // Digits that may be a name, such as `007`, a phone number or `40-11-18`, or too many to keep.
    bool is_code;
    bool has_zone;
} Readings;

// A cell has no spaces around it.
Readings urt_read_number(Text cell);
Readings urt_read_time(Text cell);

// Whether these ways all give one value.
bool urt_readings_agree(const Readings *readings, unsigned ways);

// In a column that is not Text.
bool urt_is_missing_mark(Text cell);
// `true` or `false` in any case: 1 or 0, or else -1.
int urt_read_logic(Text cell);

#endif
