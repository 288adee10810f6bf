// Reading patterns, groups and replacements. The checker asks the same questions of constants as a
// run does of other values, so both refuse the same, in the same words.
#ifndef URO_RUNTIME_TEXT_REGEX_SYNTAX_H
#define URO_RUNTIME_TEXT_REGEX_SYNTAX_H

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include "runtime/core/value.h"

typedef struct {
    char message[200];
    const char *hint;
    size_t offset; // in the pattern or the replacement
} RegexFault;

// By its name if it has one, and else by its number.
typedef struct {
    int64_t number;
    Text name;
    bool is_named;
} RegexGroup;

// Each of these fills in `fault` when it gives NULL or false.
pcre2_code *urt_regex_compile(Text pattern, RegexFault *fault);
pcre2_code *urt_regex_compile_with(Text pattern, uint32_t options, RegexFault *fault);
bool urt_regex_check_group(const pcre2_code *code, RegexGroup group, RegexFault *fault);
bool urt_regex_check_replacement(const pcre2_code *code, Text replacement, RegexFault *fault);

// The number of the group, or -1 if there is none. Of several with one name, it is one that took
// part in the match with these `offsets`, which may be NULL.
int64_t urt_regex_group_number(const pcre2_code *code, RegexGroup group, const size_t *offsets);

// A replacement is a row of these.
typedef struct {
    enum { REPLACEMENT_TEXT, REPLACEMENT_GROUP, REPLACEMENT_MALFORMED } kind;
    Text text;
    RegexGroup group;
    size_t end;
} ReplacementPiece;

ReplacementPiece urt_regex_replacement_piece(Text replacement, size_t at);

#endif
