// Reads the words after `uro bench`. An expression may well begin with a minus sign, so only a word
// with two of them can be an unknown option.
#include "cli/bench/bench.h"
#include "cli/report.h"
#include "cli/suggest.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MAX_ROWS = 100000000, MAX_THREADS = 1024, MAX_SECONDS = 3600 };

static bool read_whole(const char *option, const char *text, uint64_t least, uint64_t most,
                       uint64_t *whole) {
    char *end;
    errno = 0;
    *whole = strtoull(text, &end, 10);
    if (isdigit((unsigned char)*text) && !*end && !errno && *whole >= least && *whole <= most)
        return true;
    return report_failure("`%s` needs a whole number from %" PRIu64 " to %" PRIu64 ", not `%s`",
                          option, least, most, text);
}

static bool read_seconds(const char *text, double *seconds) {
    char *end;
    *seconds = strtod(text, &end);
    if (!*end && *seconds > 0 && *seconds <= MAX_SECONDS)
        return true;
    return report_failure("`--seconds` needs a number above 0 and up to %d, not `%s`", MAX_SECONDS,
                          text);
}

static bool add_variable(BenchOptions *options, const char *text) {
    const char *colon = strchr(text, ':');
    if (!colon || colon == text || !colon[1])
        return report_failure("`--var` needs a name and a type, as in `x:Real`, not `%s`", text);
    if (options->variable_count == MAX_VARIABLES)
        return report_failure("there are more than %d variables", MAX_VARIABLES);
    options->variables[options->variable_count++] = text;
    return true;
}

static bool set_expression(BenchOptions *options, const char *text) {
    if (options->expression)
        return report_failure("unexpected `%s`: the expression is already given", text);
    options->expression = text;
    return true;
}

// Takes `--name VALUE` or `--name=VALUE`.
static bool parse_setting(BenchOptions *options, const char *word, const char *const **next) {
    enum { VAR, INPUT, SEED, ROWS, THREADS, SECONDS, COUNT };
    static const char *const names[COUNT] = {"--var",  "--input",   "--seed",
                                             "--rows", "--threads", "--seconds"};
    size_t length = strcspn(word, "=");
    int which = 0;
    while (which < COUNT && (strncmp(word, names[which], length) != 0 || names[which][length]))
        which++;
    if (which == COUNT) {
        report_failure("unknown option `%s`", word);
        Suggestion suggestion = start_suggestion(word);
        for (size_t i = 0; i < COUNT; i++)
            consider_word(&suggestion, names[i]);
        consider_word(&suggestion, "--json");
        print_suggestion(&suggestion);
        return false;
    }
    if (!word[length] && !**next)
        return report_failure("`%s` needs a value after it", word);
    const char *value = word[length] ? word + length + 1 : *(*next)++;
    switch (which) {
    case VAR:
        return add_variable(options, value);
    case INPUT:
        if (options->input)
            return report_failure("`--input` is given twice");
        options->input = value;
        return true;
    case SEED:
        return read_whole(names[which], value, 0, UINT64_MAX, &options->seed);
    case ROWS:
        return read_whole(names[which], value, 1, MAX_ROWS, &options->rows);
    case THREADS:
        return read_whole(names[which], value, 1, MAX_THREADS, &options->threads);
    default:
        return read_seconds(value, &options->seconds);
    }
}

static bool parse_word(BenchOptions *options, const char *const **next) {
    const char *word = *(*next)++;
    if (strcmp(word, "--json") == 0)
        options->as_json = true;
    else if (strcmp(word, "-h") == 0 || strcmp(word, "--help") == 0)
        options->wants_help = true;
    else if (strncmp(word, "-O", 2) == 0 && word[2] >= '0' && word[2] <= '3' && !word[3])
        options->level = (uro_level)(URO_O0 + word[2] - '0');
    else if (strcmp(word, "--") == 0 || strcmp(word, "-e") == 0)
        return **next ? set_expression(options, *(*next)++) : true;
    else if (strncmp(word, "--", 2) == 0)
        return parse_setting(options, word, next);
    else
        return set_expression(options, word);
    return true;
}

bool parse_bench_options(BenchOptions *options, const char *const *words) {
    while (*words && !options->wants_help)
        if (!parse_word(options, &words))
            return false;
    if (options->wants_help)
        return true;
    if (!options->expression)
        return report_failure(
            "`bench` needs an expression, as in `uro bench 'x * x' --var x:Real`");
    if (options->input && options->variable_count == 0)
        return report_failure("`--input` needs a `--var` to take its lines");
    return true;
}
