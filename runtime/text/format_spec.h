// What a format such as ">10,.2f" says. It fits one word, which is how compiled code passes a
// constant one.
#ifndef URO_RUNTIME_TEXT_FORMAT_SPEC_H
#define URO_RUNTIME_TEXT_FORMAT_SPEC_H

#include "runtime/core/value.h"

enum { FORMAT_MOST = 32000 }; // of the width, and of the places

typedef enum { ALIGN_LEFT, ALIGN_RIGHT, ALIGN_CENTRE, ALIGN_AFTER_SIGN } Alignment;
typedef enum { SIGN_IF_NEGATIVE, SIGN_PLUS, SIGN_SPACE } SignRule;

// In the order of FORMAT_LETTERS, from 1.
typedef enum {
    NOTATION_PLAIN,
    NOTATION_WHOLE,
    NOTATION_FIXED,
    NOTATION_EXPONENT,
    NOTATION_PERCENT,
    NOTATION_HEX,
    NOTATION_CAPITAL_HEX,
    NOTATION_BINARY,
    NOTATION_TEXT,
} Notation;

#define FORMAT_LETTERS "dfe%xXbs"

typedef union {
    struct {
        uint64_t width : 15, places : 15, has_places : 1, has_groups : 1;
        uint64_t fill : 21, alignment : 2, sign : 2, notation : 4;
    };
    int64_t word;
} FormatSpec;

typedef struct {
    const char *message; // NULL if the format is right
    size_t offset;
} FormatFault;

FormatFault urt_read_format(Text format, bool is_for_text, FormatSpec *spec);

#endif
