// "Did you mean", for the words of the command line and of the prompt.
#ifndef URO_CLI_SUGGEST_H
#define URO_CLI_SUGGEST_H

#include <stdbool.h>

enum { NAME_SIZE = 64 };

typedef struct {
    const char *wanted;
    char best[NAME_SIZE]; // empty while nothing is near enough
    int distance;
} Suggestion;

Suggestion start_suggestion(const char *wanted);
void consider_word(Suggestion *suggestion, const char *word);

// Prints the hint, if there is one, and returns whether there is.
bool print_suggestion(const Suggestion *suggestion);

// All three at once. `words` ends in NULL.
bool suggest_among(const char *wanted, const char *const *words);

#endif
