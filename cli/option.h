// Takes the words of a command line one at a time, and says what each is.
#ifndef URO_CLI_OPTION_H
#define URO_CLI_OPTION_H

#include "include/uro.h"

#include <getopt.h>

// As `getopt_long` takes them. `letters` begins with OPTION_LETTERS.
typedef struct {
    const char *letters;
    const struct option *names;
} OptionTable;

// `+` keeps the words in their order whatever the environment says, `:` tells a missing value from
// an unknown option, and every command has `-O0` to `-O3`.
#define OPTION_LETTERS "+:O::"

// An option's kind is its letter, or else a number from FIRST_LONG_OPTION on.
enum { WORD_OPERAND = 1, WORD_DASHES, WORD_UNKNOWN };
enum { FIRST_LONG_OPTION = 256 };

typedef struct {
    int kind;
    const char *text;
    const char *value; // NULL if the option takes none, or the words end before it
    bool is_joined;    // the value is a part of `text`, as in `--cpu=native`
} Word;

// Moves `*next` past one word, which must be there, and past its value.
Word take_word(const OptionTable *table, const char *const **next);

// For a word of the kind 'O'.
uro_level level_of(Word word);

// These print what is wrong if they return false.
bool need_value(Word word);
bool refuse_option(const OptionTable *table, Word word);

// Adds the word's value to `*list`, with a comma between. The list starts as NULL, and is to be
// freed.
bool append_value(char **list, Word word);

#endif
