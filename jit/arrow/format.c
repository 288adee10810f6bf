// Reads the format strings of the Arrow C data interface, and says which types each is read as.
#include "jit/arrow/batch.h"

#include <stdlib.h>

enum { DAY = 86400, THOUSAND = 1000, MILLION = 1000000, BILLION = 1000000000 };

// A format that ends in a colon is followed by a zone.
static const struct {
    const char *text;
    ColumnKind kind;
    int width, multiplier, divisor;
} known_formats[] = {
    {"n", COLUMN_NULL, 0, 1, 1},
    {"b", COLUMN_BOOL, 1, 1, 1},
    {"c", COLUMN_SIGNED, 1, 1, 1},
    {"s", COLUMN_SIGNED, 2, 1, 1},
    {"i", COLUMN_SIGNED, 4, 1, 1},
    {"l", COLUMN_SIGNED, 8, 1, 1},
    {"C", COLUMN_UNSIGNED, 1, 1, 1},
    {"S", COLUMN_UNSIGNED, 2, 1, 1},
    {"I", COLUMN_UNSIGNED, 4, 1, 1},
    {"L", COLUMN_UNSIGNED, 8, 1, 1},
    {"f", COLUMN_FLOAT, 4, 1, 1},
    {"g", COLUMN_FLOAT, 8, 1, 1},
    {"u", COLUMN_TEXT, 4, 1, 1},
    {"U", COLUMN_TEXT, 8, 1, 1},
    {"vu", COLUMN_TEXT_VIEW, 16, 1, 1},
    {"tdD", COLUMN_TIME, 4, DAY, 1},
    {"tdm", COLUMN_TIME, 8, 1, THOUSAND},
    {"tss:", COLUMN_TIME, 8, 1, 1},
    {"tsm:", COLUMN_TIME, 8, 1, THOUSAND},
    {"tsu:", COLUMN_TIME, 8, 1, MILLION},
    {"tsn:", COLUMN_TIME, 8, 1, BILLION},
    {"tDs", COLUMN_DURATION, 8, THOUSAND, 1},
    {"tDm", COLUMN_DURATION, 8, 1, 1},
    {"tDu", COLUMN_DURATION, 8, 1, THOUSAND},
    {"tDn", COLUMN_DURATION, 8, 1, MILLION},
    {"tiM", COLUMN_INTERVAL, INTERVAL_MONTHS, 1, 1},
    {"tiD", COLUMN_INTERVAL, INTERVAL_DAY_TIME, 1, 1},
    {"tin", COLUMN_INTERVAL, INTERVAL_MONTH_DAY_NANO, 1, MILLION},
};

// "d:PRECISION,SCALE", which ",BITS" may follow.
static ColumnFormat parse_decimal(const char *text) {
    enum { MAX_DIGITS = 1000 };
    char *end = NULL;
    long precision = strtol(text + 2, &end, 10);
    if (precision < 1 || *end != ',' || !end[1])
        return (ColumnFormat){0};
    long scale = strtol(end + 1, &end, 10);
    long bits = *end == ',' ? strtol(end + 1, &end, 10) : 128;
    if (*end || scale < -MAX_DIGITS || scale > MAX_DIGITS ||
        (bits != 32 && bits != 64 && bits != 128 && bits != 256))
        return (ColumnFormat){0};
    return (ColumnFormat){.kind = COLUMN_DECIMAL,
                          .width = (int)bits / 8,
                          .scale = (int)scale,
                          .precision = precision < MAX_DIGITS ? (int)precision : MAX_DIGITS};
}

ColumnFormat parse_column_format(const char *text) {
    if (strncmp(text, "d:", 2) == 0)
        return parse_decimal(text);
    for (size_t i = 0; i < COUNT_OF(known_formats); i++) {
        const char *known = known_formats[i].text;
        size_t length = strlen(known);
        if (strncmp(text, known, length) == 0 && (!text[length] || known[length - 1] == ':'))
            return (ColumnFormat){.kind = known_formats[i].kind,
                                  .width = known_formats[i].width,
                                  .multiplier = known_formats[i].multiplier,
                                  .divisor = known_formats[i].divisor};
    }
    return (ColumnFormat){0};
}

const char *types_instead(ColumnFormat format, const char *text, TypeKind kind) {
    bool is_numeric = kind == TYPE_INTEGER || kind == TYPE_NUMBER || kind == TYPE_REAL;
    switch (format.kind) {
    case COLUMN_NULL:
        return NULL;
    case COLUMN_BOOL:
        return kind == TYPE_LOGIC ? NULL : "Logic";
    case COLUMN_FLOAT:
        return kind == TYPE_REAL ? NULL : "Real";
    case COLUMN_DECIMAL:
        return kind == TYPE_NUMBER ? NULL : "Number";
    case COLUMN_TEXT:
    case COLUMN_TEXT_VIEW:
        return kind == TYPE_TEXT ? NULL : "Text";
    case COLUMN_INTERVAL:
    case COLUMN_DURATION:
        if (format.width == INTERVAL_MONTHS)
            return kind == TYPE_DURATION || is_numeric ? NULL : "Duration, Integer, Number or Real";
        return kind == TYPE_DURATION ? NULL : "Duration";
    case COLUMN_TIME:
        if (strlen(text) <= strlen("tss:"))
            return kind == TYPE_TIME ? NULL : "Time";
        return kind == TYPE_TIME || kind == TYPE_INSTANT ? NULL : "Instant or Time";
    default:
        return is_numeric ? NULL : "Integer, Number or Real";
    }
}
