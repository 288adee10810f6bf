// Keeps the nearest of the words that it is shown. A third of the letters may be wrong.
#include "cli/suggest.h"

#include "cli/report.h"

#include <stdio.h>

Suggestion start_suggestion(const char *wanted) {
    int letters = (int)strlen(wanted + strspn(wanted, "-:"));
    return (Suggestion){.wanted = wanted, .distance = letters / 3 + 1};
}

void consider_word(Suggestion *suggestion, const char *word) {
    int distance = uro_spelling_distance(suggestion->wanted, word);
    if (distance < suggestion->distance) {
        suggestion->distance = distance;
        snprintf(suggestion->best, sizeof suggestion->best, "%s", word);
    }
}

bool print_suggestion(const Suggestion *suggestion) {
    if (suggestion->best[0])
        report_advice("did you mean `%s`?", suggestion->best);
    return suggestion->best[0];
}

bool suggest_among(const char *wanted, const char *const *words) {
    Suggestion suggestion = start_suggestion(wanted);
    for (; *words; words++)
        consider_word(&suggestion, *words);
    return print_suggestion(&suggestion);
}
