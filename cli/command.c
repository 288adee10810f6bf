// Reads the command line from left to right. When a script is to be run, all that follows its name
// is the script's own, so `uro tool.uro --help` reaches the script, unless that never reads it.
#include "cli/command.h"

#include "cli/option.h"
#include "cli/report.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char usage[] =
    "Usage: uro [run] [OPTION...] FILE [ARG...]     compile a script and run it\n"
    "       uro check FILE                          report errors and warnings\n"
    "       uro emit typed|ir|asm [OPTION...] FILE  print the typed tree, LLVM IR or assembly\n"
    "       uro explain [OPTION...] FILE            show which optimisations apply, and where\n"
    "       uro build [OPTION...] FILE -o PROGRAM   make an executable, object or library\n"
    "       uro bench EXPR [--var NAME:TYPE...]     time an expression\n"
    "       uro describe TABLE [OPTION=VALUE...]    print the columns of a table as a record\n"
    "       uro undo [--list | --dry-run]           take back what the last run did to files\n"
    "       uro help NAME                           explain a word; `uro help names` lists all\n"
    "       uro                                     open a prompt, or run standard input\n"
    "\n"
    "Options:\n"
    "  -e CODE          the script itself, in place of FILE\n"
    "  -C DIR           start with DIR as the script's `location`\n"
    "  -0               end each printed element with NUL, as `xargs -0` reads\n"
    "  --dry-run        log the file commands and change nothing\n"
    "  --threads N      use at most N threads for a chain over a file\n"
    "  -O0 ... -O3      optimise this hard before the run, and not as it goes\n"
    "  --without NAMES  leave out these optimisations, with commas between, or `all`\n"
    "  -g               add line tables for gdb, and a map for perf\n"
    "  --no-cache       neither use nor keep the native code of an earlier run\n"
    "  --time           print how long each phase took, on standard error\n"
    "  -h, --help       print this help; --version prints the version\n"
    "\n"
    "Examples:\n"
    "  uro -e 'print rows(\"sales.csv\") group by item giving sum(price)'\n"
    "  uro -e 'print lines where this like \"%error%\"' < server.log\n"
    "  uro -C ~/Downloads -e 'print files order by size desc first 10'\n"
    "\n"
    "Exit status: 0 success, 1 run-time error, 2 compile error, 3 wrong usage or unreadable "
    "script.\n";

const char *const action_names[] = {
    [ACTION_RUN] = "run",           [ACTION_CHECK] = "check",
    [ACTION_EMIT] = "emit",         [ACTION_BUILD] = "build",
    [ACTION_BENCH] = "bench",       [ACTION_HELP] = "help",
    [ACTION_EXPLAIN] = "explain",   [ACTION_UNDO] = "undo",
    [ACTION_DESCRIBE] = "describe", NULL,
};

enum {
    OPTION_HEADER = FIRST_LONG_OPTION,
    OPTION_SHARED,
    OPTION_CPU,
    OPTION_DRY_RUN,
    OPTION_NO_CACHE,
    OPTION_TIME,
    OPTION_VERSION,
    OPTION_WITHOUT,
    OPTION_LIST,
    OPTION_THREADS,
};

static const struct option long_options[] = {
    {"header", required_argument, NULL, OPTION_HEADER},
    {"shared", no_argument, NULL, OPTION_SHARED},
    {"cpu", required_argument, NULL, OPTION_CPU},
    {"dry-run", no_argument, NULL, OPTION_DRY_RUN},
    {"no-cache", no_argument, NULL, OPTION_NO_CACHE},
    {"time", no_argument, NULL, OPTION_TIME},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, OPTION_VERSION},
    {"without", required_argument, NULL, OPTION_WITHOUT},
    {"list", no_argument, NULL, OPTION_LIST},
    {"threads", required_argument, NULL, OPTION_THREADS},
    {0},
};

static const OptionTable table = {OPTION_LETTERS "e:o:C:c0gh", long_options};

typedef struct {
    Command *command;
    const char *const *next;
    bool has_action;
    bool options_ended; // by `--`
} Parser;

static bool is(const char *word, const char *expected) {
    return strcmp(word, expected) == 0;
}

static bool set_once(Word word, const char **value) {
    if (!need_value(word))
        return false;
    if (*value)
        return report_failure("`%s` is given twice", word.text);
    *value = word.value;
    return true;
}

static bool set_file(Command *command, const char *word) {
    if (command->file)
        return report_failure("unexpected `%s`: the script is already given", word);
    command->file = word;
    return true;
}

static bool set_product(Command *command, uro_product product) {
    if (command->product != URO_EXECUTABLE && command->product != product)
        return report_failure("give either `-c` or `--shared`, not both");
    command->product = product;
    return true;
}

static bool set_threads(uro_options *options, Word word) {
    if (!need_value(word))
        return false;
    char *end;
    long count = strtol(word.value, &end, 10);
    options->threads = (uint64_t)count;
    return (count > 0 && !*end) ||
           report_failure("`--threads` needs a number from 1 on, not `%s`", word.value);
}

static bool apply_option(Parser *parser, Word word) {
    Command *command = parser->command;
    uro_options *options = &command->options;
    switch (word.kind) {
    case 'e':
        return set_file(command, word.text) && set_once(word, &command->code);
    case 'o':
        return set_once(word, &command->output);
    case 'C':
        return set_once(word, &options->start_directory);
    case OPTION_HEADER:
        return word.is_joined ? refuse_option(&table, word) : set_once(word, &command->header);
    case 'c':
        return set_product(command, URO_OBJECT);
    case OPTION_SHARED:
        return set_product(command, URO_SHARED_LIBRARY);
    case OPTION_CPU:
        if (word.is_joined) // this form may replace an earlier choice
            options->cpu = NULL;
        return set_once(word, &options->cpu);
    case OPTION_WITHOUT:
        return append_value(&command->without, word);
    case 'O':
        options->level = level_of(word);
        return true;
    case '0':
        options->ends_with_nul = true;
        return true;
    case 'g':
        options->debug_info = true;
        return true;
    case OPTION_DRY_RUN:
        options->dry_run = true;
        return true;
    case OPTION_NO_CACHE:
        command->skips_cache = true;
        return true;
    case OPTION_TIME:
        command->shows_time = true;
        return true;
    case OPTION_THREADS:
        return set_threads(options, word);
    case OPTION_LIST:
        command->lists_runs = true;
        return true;
    case 'h':
        command->action = ACTION_HELP;
        return true;
    case OPTION_VERSION:
        command->action = ACTION_VERSION;
        return true;
    case WORD_DASHES:
        parser->options_ended = true;
        return true;
    default:
        return refuse_option(&table, word);
    }
}

static bool parse_form(Parser *parser) {
    static const char *const names[] = {
        [URO_TYPED_TREE] = "typed", [URO_LLVM_IR] = "ir", [URO_ASSEMBLY] = "asm"};
    for (size_t i = 0; *parser->next && i < sizeof names / sizeof *names; i++) {
        if (is(*parser->next, names[i])) {
            parser->command->form = (uro_form)i;
            parser->next++;
            return true;
        }
    }
    return report_failure("`emit` must be followed by `typed`, `ir` or `asm`");
}

// `uro NAME` runs the script of that name, and an action that is added must not take that away.
static bool yields_to_file(Action action) {
    struct stat status;
    return action >= FIRST_YIELDING_ACTION && stat(action_names[action], &status) == 0 &&
           S_ISREG(status.st_mode);
}

// The first word that is no option names the action, or else the script.
static bool parse_operand(Parser *parser, const char *word) {
    if (parser->has_action || parser->options_ended)
        return set_file(parser->command, word);
    for (size_t i = 0; action_names[i]; i++) {
        if (is(word, action_names[i]) && !yields_to_file((Action)i)) {
            parser->command->action = (Action)i;
            parser->has_action = true;
            return i != ACTION_EMIT || parse_form(parser);
        }
    }
    return set_file(parser->command, word);
}

// Neither file need exist yet, so their directories are compared.
static bool is_same_place(const char *one, const char *other) {
    const char *paths[] = {one, other};
    struct stat directories[2];
    for (int i = 0; i < 2; i++) {
        char directory[PATH_MAX];
        snprintf(directory, sizeof directory, "%.*s.", (int)(basename(paths[i]) - paths[i]),
                 paths[i]);
        if (stat(directory, &directories[i]) != 0)
            return false;
    }
    return is(basename(one), basename(other)) && directories[0].st_dev == directories[1].st_dev &&
           directories[0].st_ino == directories[1].st_ino;
}

// These belong to one run, so a built program would not keep them.
static bool check_run_options(const uro_options *options, bool builds) {
    if (builds && options->dry_run)
        return report_failure("`--dry-run` is not for `build`: give it to the program, or run that "
                              "with URO_DRY_RUN=1");
    if (builds && options->start_directory)
        return report_failure("`-C` is not for `build`: start the program in that directory, or "
                              "assign `location` in the script");
    if (builds && options->ends_with_nul)
        return report_failure("`-0` is not for `build`: run the script with `uro -0`");
    if (builds && options->threads)
        return report_failure("`--threads` is not for `build`: run the program with URO_THREADS=N");
    const char *directory = options->start_directory;
    if (!directory)
        return true;
    struct stat status;
    int error = stat(directory, &status) != 0 ? errno : S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
    return !error || report_failure("cannot start in `%s`: %s", directory, strerror(error));
}

static bool check_combination(const Command *command) {
    bool builds = command->action == ACTION_BUILD;
    if (command->action == ACTION_UNDO && command->file)
        return report_failure("unexpected `%s`: `undo` takes back the last run, and names none",
                              command->file);
    if (command->action != ACTION_UNDO && command->lists_runs)
        return report_failure("`--list` is only for `undo`");
    if (!command->file && command->action == ACTION_DESCRIBE)
        return report_failure("no table is given: name a file, or `-` for standard input");
    if (!command->file && command->action != ACTION_UNDO)
        return report_failure("no script is given: name a file, or use `-e CODE`");
    if (builds && (!command->output || !*command->output))
        return report_failure("`build` needs `-o` and the name of the file to write");
    if (!builds && (command->header || command->product == URO_SHARED_LIBRARY))
        return report_failure("`%s` is only for `build`",
                              command->header ? "--header" : "--shared");
    if (command->header && command->product == URO_EXECUTABLE)
        return report_failure("`--header` needs `-c` or `--shared`");
    if (command->header && (!*command->header || is_same_place(command->header, command->output)))
        return report_failure("`--header` needs a file of its own");
    if (!builds && (command->output || command->product == URO_OBJECT))
        return report_failure("`%s` is only for `build`", command->output ? "-o" : "-c");
    if (!builds && command->action != ACTION_EMIT && command->options.cpu)
        return report_failure("`--cpu` is only for `build` and `emit`");
    return check_run_options(&command->options, builds);
}

static bool parse_words(Parser *parser) {
    Command *command = parser->command;
    while (
        *parser->next &&
        !((command->action == ACTION_RUN || command->action == ACTION_DESCRIBE) && command->file)) {
        Word word = parser->options_ended ? (Word){.kind = WORD_OPERAND, .text = *parser->next++}
                                          : take_word(&table, &parser->next);
        bool is_option = word.kind != WORD_OPERAND;
        Action before = command->action;
        if (!(is_option ? apply_option(parser, word) : parse_operand(parser, word.text)))
            return false;
        if (command->action == ACTION_HELP && !is_option)
            command->topic = *parser->next;
        else if (command->action == ACTION_HELP && parser->has_action)
            command->topic = action_names[before];
        if (command->action == ACTION_HELP || command->action == ACTION_VERSION)
            return true;
        if (command->action == ACTION_BENCH) {
            command->arguments = parser->next;
            return true;
        }
    }
    command->arguments = parser->next;
    while (command->arguments[command->argument_count])
        command->argument_count++;
    if (!command->file && !parser->has_action) {
        command->file = "-";
        command->action = isatty(STDIN_FILENO) ? ACTION_REPL : ACTION_RUN;
    }
    return check_combination(command);
}

bool parse_command(Command *command, const char *const *words) {
    *command = (Command){.action = ACTION_RUN};
    if (parse_words(&(Parser){.command = command, .next = words}))
        return true;
    fputs("Try `uro --help`.\n", stderr);
    return false;
}

static bool is_option_of_run(int kind) {
    static const int kinds[] = {'C',
                                'O',
                                '0',
                                'g',
                                'h',
                                OPTION_DRY_RUN,
                                OPTION_NO_CACHE,
                                OPTION_TIME,
                                OPTION_THREADS,
                                OPTION_VERSION,
                                OPTION_WITHOUT};
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (kinds[i] == kind)
            return true;
    return false;
}

bool has_late_option(const Command *command) {
    for (const char *const *next = command->arguments; *next;)
        if (take_word(&table, &next).kind != WORD_OPERAND)
            return true;
    return false;
}

bool parse_late_options(Command *command, bool changes_files) {
    Parser parser = {.command = command, .next = command->arguments};
    const char *unread = NULL;
    bool is_valid = true;
    while (*parser.next && is_valid) {
        Word word = parser.options_ended ? (Word){.kind = WORD_OPERAND, .text = *parser.next++}
                                         : take_word(&table, &parser.next);
        if (is_option_of_run(word.kind) || word.kind == WORD_DASHES)
            is_valid = apply_option(&parser, word);
        else if (word.kind != WORD_OPERAND && changes_files)
            is_valid = refuse_option(&table, word);
        else if (!unread)
            unread = word.text;
    }
    if (!is_valid || !check_run_options(&command->options, false)) {
        fputs("Try `uro --help`.\n", stderr);
        return false;
    }
    if (unread && changes_files)
        report_caution("the script never reads `arguments`, so `%s` does not choose its files",
                       unread);
    return true;
}

void free_command(Command *command) {
    free(command->without);
}
