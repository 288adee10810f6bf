// The texts that every match of a regular expression holds.
//
// The prefilter passes over lines that lack one of them. So that this hides no error, a search that
// reaches a limit in such a text says that there is no match. Both must use this one function.
#ifndef URO_RUNTIME_TEXT_REGEX_LITERALS_H
#define URO_RUNTIME_TEXT_REGEX_LITERALS_H

#include "runtime/core/value.h"

enum { REGEX_MOST_LITERALS = 8, REGEX_LONGEST_LITERAL = 32 };

typedef struct {
    char bytes[REGEX_LONGEST_LITERAL];
    uint32_t length;
} RegexLiteral;

typedef struct {
    RegexLiteral items[REGEX_MOST_LITERALS];
    int count;
} RegexLiterals;

// The pattern must be valid. Some may be left out, or all.
RegexLiterals urt_regex_literals(Text pattern);

#endif
