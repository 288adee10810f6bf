// Reads the command line from left to right. When a script is to be run, all that follows its name
// is the script's own, so `uro tool.uro --help` reaches the script.
#include "cli/command.h"

#include "cli/report.h"
#include "cli/suggest.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

const char usage[] =
    "Usage: uro [run] [OPTION...] FILE [ARG...]     compile a script and run it\n"
    "       uro check FILE                          report errors and warnings\n"
    "       uro emit typed|ir|asm [OPTION...] FILE  print the typed tree, LLVM IR or assembly\n"
    "       uro build [OPTION...] FILE -o PROGRAM   make an executable, object or library\n"
    "       uro bench EXPR [--var NAME:TYPE...]     time an expression\n"
    "       uro help NAME                           explain a command, statement or function\n"
    "       uro                                     open a prompt, or run standard input\n"
    "\n"
    "Options:\n"
    "  -e CODE      the script itself, in place of FILE\n"
    "  -C DIR       start with DIR as the script's `location`\n"
    "  -0           end each printed element with NUL, as `xargs -0` reads\n"
    "  --dry-run    log the file commands and change nothing\n"
    "  -O0 ... -O3  how hard to optimise; the default is -O2\n"
    "  -g           add line tables for gdb, and a map for perf\n"
    "  --no-cache   neither use nor keep the native code of an earlier run\n"
    "  --time       print how long each phase took, on standard error\n"
    "  -h, --help   print this help\n"
    "  --version    print the version\n"
    "\n"
    "Examples:\n"
    "  uro -e 'print 0.1 + 0.2'\n"
    "  uro -e 'print lines where this like \"%error%\"' < server.log\n"
    "  uro -C ~/Downloads -e 'print files order by size desc first 10'\n"
    "  uro help names\n"
    "\n"
    "Exit status: 0 success, 1 run-time error, 2 compile error, 3 wrong usage or unreadable "
    "script.\n";

const char *const action_names[] = {
    [ACTION_RUN] = "run",
    [ACTION_CHECK] = "check",
    [ACTION_EMIT] = "emit",
    [ACTION_BUILD] = "build",
    [ACTION_BENCH] = "bench",
    [ACTION_HELP] = "help",
    NULL,
};

typedef struct {
    Command *command;
    const char *const *next;
    bool has_action;
    bool options_ended; // by `--`
} Parser;

static bool is(const char *word, const char *expected) {
    return strcmp(word, expected) == 0;
}

static bool take_value(Parser *parser, const char *option, const char **value) {
    if (!*parser->next)
        return report_failure("`%s` needs a value after it", option);
    if (*value)
        return report_failure("`%s` is given twice", option);
    *value = *parser->next++;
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

static bool refuse_option(const char *word) {
    static const char *const options[] = {"--header",  "--shared",   "--cpu",
                                          "--dry-run", "--no-cache", "--time",
                                          "--help",    "--version",  NULL};
    report_failure("unknown option `%s`", word);
    if (word[1] == 'O')
        report_advice("the levels are `-O0` to `-O3`");
    else
        suggest_among(word, options);
    return false;
}

static bool parse_option(Parser *parser, const char *word) {
    Command *command = parser->command;
    if (is(word, "-e"))
        return set_file(command, word) && take_value(parser, word, &command->code);
    if (is(word, "-o"))
        return take_value(parser, word, &command->output);
    if (is(word, "-C"))
        return take_value(parser, word, &command->options.start_directory);
    if (is(word, "--header"))
        return take_value(parser, word, &command->header);
    if (is(word, "-c") || is(word, "--shared"))
        return set_product(command, is(word, "-c") ? URO_OBJECT : URO_SHARED_LIBRARY);
    if (is(word, "--cpu"))
        return take_value(parser, word, &command->options.cpu);

    if (strncmp(word, "--cpu=", strlen("--cpu=")) == 0)
        command->options.cpu = word + strlen("--cpu=");
    else if (word[1] == 'O' && word[2] >= '0' && word[2] <= '3' && !word[3])
        command->options.level = (uro_level)(URO_O0 + word[2] - '0');
    else if (is(word, "-0"))
        command->options.ends_with_nul = true;
    else if (is(word, "-g"))
        command->options.debug_info = true;
    else if (is(word, "--dry-run"))
        command->options.dry_run = true;
    else if (is(word, "--no-cache"))
        command->without_cache = true;
    else if (is(word, "--time"))
        command->shows_time = true;
    else if (is(word, "-h") || is(word, "--help"))
        command->action = ACTION_HELP;
    else if (is(word, "--version"))
        command->action = ACTION_VERSION;
    else if (is(word, "--"))
        parser->options_ended = true;
    else
        return refuse_option(word);
    return true;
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

// The first word that is no option names the action, or else the script.
static bool parse_operand(Parser *parser, const char *word) {
    if (parser->has_action || parser->options_ended)
        return set_file(parser->command, word);
    for (size_t i = 0; action_names[i]; i++) {
        if (is(word, action_names[i])) {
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
        return report_failure("`--dry-run` is not for `build`: run the program with URO_DRY_RUN=1");
    if (builds && options->start_directory)
        return report_failure("`-C` is not for `build`: start the program in that directory, or "
                              "assign `location` in the script");
    if (builds && options->ends_with_nul)
        return report_failure("`-0` is not for `build`: run the script with `uro -0`");
    const char *directory = options->start_directory;
    if (!directory)
        return true;
    struct stat status;
    int error = stat(directory, &status) != 0 ? errno : S_ISDIR(status.st_mode) ? 0 : ENOTDIR;
    return !error || report_failure("cannot start in `%s`: %s", directory, strerror(error));
}

static bool check_combination(const Command *command) {
    bool builds = command->action == ACTION_BUILD;
    if (!command->file)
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
    while (*parser->next && !(command->action == ACTION_RUN && command->file)) {
        const char *word = *parser->next++;
        bool is_option = word[0] == '-' && word[1] && !parser->options_ended;
        Action before = command->action;
        if (!(is_option ? parse_option(parser, word) : parse_operand(parser, word)))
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
