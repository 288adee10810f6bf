// `getopt_long` is started afresh on each word, since what a word means depends on the operands
// before it. Its answer is then held to a stricter rule: a word is one option, spelled in full. So
// `-version` and `--dry` get a hint, and a new option can never change what an old line means.
#include "cli/option.h"

#include "cli/report.h"
#include "cli/suggest.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static bool is_spelled_in_full(const OptionTable *table, int kind, const char *text) {
    if (text[1] != '-')
        return kind == 'O' ? text[2] >= '0' && text[2] <= '3' && !text[3] : !text[2];
    const struct option *option = table->names;
    while (option->val != kind)
        option++;
    return strcspn(text + 2, "=") == strlen(option->name);
}

Word take_word(const OptionTable *table, const char *const **next) {
    const char *text = *(*next)++;
    const char *words[] = {"uro", text, **next, NULL};
    optind = 0;
    optarg = NULL;
    int kind =
        getopt_long(**next ? 3 : 2, (char *const *)words, table->letters, table->names, NULL);
    if (kind == -1)
        return (Word){.kind = optind > 1 ? WORD_DASHES : WORD_OPERAND, .text = text};
    if (kind == ':')
        kind = optopt;
    if (kind == '?' || !is_spelled_in_full(table, kind, text))
        return (Word){.kind = WORD_UNKNOWN, .text = text};
    bool takes_next = optind > 2;
    *next += takes_next;
    return (Word){kind, text, optarg, optarg && !takes_next};
}

uro_level level_of(Word word) {
    return (uro_level)(URO_O0 + *word.value - '0');
}

bool need_value(Word word) {
    if (!word.value)
        report_failure("`%s` needs a value after it", word.text);
    return word.value;
}

bool refuse_option(const OptionTable *table, Word word) {
    report_failure("unknown option `%s`", word.text);
    if (word.text[1] == 'O') {
        report_advice("the levels are `-O0` to `-O3`");
        return false;
    }
    Suggestion suggestion = start_suggestion(word.text);
    for (const struct option *option = table->names; option->name; option++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "--%s", option->name);
        consider_word(&suggestion, name);
    }
    print_suggestion(&suggestion);
    return false;
}

bool append_value(char **list, Word word) {
    if (!need_value(word))
        return false;
    char *longer;
    if (asprintf(&longer, "%s%s%s", *list ? *list : "", *list ? "," : "", word.value) < 0)
        return report_failure("out of memory");
    free(*list);
    *list = longer;
    return true;
}
