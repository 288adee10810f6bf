// Reads the words after `uro bench`. An expression may well begin with a minus sign, so only a word
// with two of them can be an unknown option.
#include "cli/bench/bench.h"
#include "cli/option.h"
#include "cli/report.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

enum { MAX_ROWS = 100000000, MAX_THREADS = 1024, MAX_SECONDS = 3600 };

enum {
    OPTION_VAR = FIRST_LONG_OPTION,
    OPTION_INPUT,
    OPTION_SEED,
    OPTION_ROWS,
    OPTION_THREADS,
    OPTION_SECONDS,
    OPTION_JSON,
    OPTION_WITHOUT,
};

static const struct option long_options[] = {
    {"var", required_argument, NULL, OPTION_VAR},
    {"input", required_argument, NULL, OPTION_INPUT},
    {"seed", required_argument, NULL, OPTION_SEED},
    {"rows", required_argument, NULL, OPTION_ROWS},
    {"threads", required_argument, NULL, OPTION_THREADS},
    {"seconds", required_argument, NULL, OPTION_SECONDS},
    {"json", no_argument, NULL, OPTION_JSON},
    {"without", required_argument, NULL, OPTION_WITHOUT},
    {"help", no_argument, NULL, 'h'},
    {0},
};

static const OptionTable table = {OPTION_LETTERS "e:h", long_options};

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

static bool apply_setting(BenchOptions *options, Word word) {
    if (!need_value(word))
        return false;
    switch (word.kind) {
    case OPTION_VAR:
        return add_variable(options, word.value);
    case OPTION_INPUT:
        if (options->input)
            return report_failure("`--input` is given twice");
        options->input = word.value;
        return true;
    case OPTION_SEED:
        return read_whole("--seed", word.value, 0, UINT64_MAX, &options->seed);
    case OPTION_ROWS:
        return read_whole("--rows", word.value, 1, MAX_ROWS, &options->rows);
    case OPTION_THREADS:
        return read_whole("--threads", word.value, 1, MAX_THREADS, &options->threads);
    case OPTION_SECONDS:
        return read_seconds(word.value, &options->seconds);
    default:
        return append_value(&options->without, word);
    }
}

static bool parse_word(BenchOptions *options, const char *const **next) {
    Word word = take_word(&table, next);
    switch (word.kind) {
    case OPTION_JSON:
        options->as_json = true;
        return true;
    case 'h':
        options->wants_help = true;
        return true;
    case 'O':
        options->level = level_of(word);
        return true;
    case 'e':
        return !word.value || set_expression(options, word.value);
    case WORD_DASHES: // it shields one word, and options may follow
        return **next ? set_expression(options, *(*next)++) : true;
    case WORD_UNKNOWN:
        return word.text[1] == '-' ? refuse_option(&table, word)
                                   : set_expression(options, word.text);
    case WORD_OPERAND:
        return set_expression(options, word.text);
    default:
        return apply_setting(options, word);
    }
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
