// What can be told of a text without running the script: the literals that it may be, and the part
// of a file's name that it is. Of a list, the same holds for its elements.
#ifndef URO_FRONTEND_CHECK_KNOWN_H
#define URO_FRONTEND_CHECK_KNOWN_H

#include "frontend/check/checker.h"

// What a literal looks like. Characters within `[ ]` or `{ }` do not count, as in a glob they are
// only candidates.
typedef enum {
    TRAIT_DOT,
    TRAIT_STAR,
    TRAIT_STAR_AS_RUN,  // has a `*`, and no `%` to show that its writer knows `like`
    TRAIT_GLOB,         // could hardly be anything else: `*.jpg`, `IMG*`
    TRAIT_FLAT_GLOB,    // begins with a single `*`, and has no `/`
    TRAIT_QUESTION,     // has a `?` and no `%`
    TRAIT_PERCENT_DOT,  // `%.jpg`
    TRAIT_ALTERNATIVES, // `jpg,png`, `jpg png`
    TRAIT_ENDING,       // ends in a dot and a common extension, after a name
    TRAIT_WRAPPER,      // is or ends in an extension that follows another, such as `gz`
    TRAIT_REGEX_ENDING, // `\.jpg$`
    TRAIT_DOT_SLASH,    // `./a`
    TRAIT_LAST_SLASH,   // `a/`
    TRAIT_DATE_LETTERS, // `YYYY-MM`
    TRAIT_CAPITAL,
    TRAIT_SMALL_LETTER,
    TRAIT_ISO_TIME,
    TRAIT_ISO_START, // `2024-03%`
    TRAIT_HOME_VARIABLE,
    TRAIT_COUNT,
} Trait;

typedef struct {
    Text text;
    Span span;
    unsigned traits;   // a bit for each
    bool is_complete;  // else it was joined with computed parts, and has a `0` for each of those
    bool is_file_name; // the script compares it with a whole name somewhere
} Literal;

typedef enum {
    SUBJECT_NONE,
    SUBJECT_LISTED, // a path from a listing
    SUBJECT_FULLNAME,
    SUBJECT_NAME,
    SUBJECT_EXTENSION,
    SUBJECT_PARENT,
    SUBJECT_CONTENT, // of a file, and still with its last line end
    SUBJECT_TIME,    // a Time that has become a Text
    SUBJECT_DATE,
} Subject;

struct Known {
    Literal *with[TRAIT_COUNT]; // the first of its literals that has each trait
    unsigned shared_traits;     // those that each of them has
    const Literal *only;        // if it is one text, or a list of one
    bool is_written;            // computed from literals alone
    bool is_several;            // a written list of more than one
    Subject subject;
    Primitive letter_case; // PRIMITIVE_LOWER or PRIMITIVE_UPPER, if it has been through one
    bool is_recursive;     // from a listing that goes into directories
    bool is_whole_listing;
};

// ---- known.c

// For the nodes that are new: all of a script, or those of a session's latest entry.
void learn_values(Checker *checker);
const Known *known_of(const Checker *checker, const Node *node);

static inline bool is_file_subject(const Known *known) {
    return known->subject >= SUBJECT_LISTED && known->subject <= SUBJECT_EXTENSION;
}

// ---- literal.c

Literal *new_literal(Arena *arena, Text text, Span span, bool is_complete);

static inline bool has_trait(const Literal *literal, Trait trait) {
    return literal->traits >> trait & 1;
}

bool is_common_extension(Text text);

// What follows the last dot, or all of it.
Text after_last_dot(Text text);

// The literal for a hint to quote, or `example` if it is not fit for that.
const char *quotable(Arena *arena, const Literal *literal, const char *example);

#endif
