// The `uro` command: reads a script, hands it to the library, and prints what comes back.
#include "cli/bench/bench.h"
#include "cli/command.h"
#include "cli/file.h"
#include "cli/help.h"
#include "cli/out_of_memory.h"
#include "cli/repl/repl.h"
#include "cli/report.h"
#include "cli/setting.h"
#include "cli/suggest.h"

#include <errno.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef URO_SANITIZE
enum { IS_SANITIZED = true };
#else
enum { IS_SANITIZED = false };
#endif

static uro_status print_output(const char *first, const char *second) {
    if ((fputs(first, stdout) >= 0 && fputs(second, stdout) >= 0 && fflush(stdout) == 0) ||
        errno == EPIPE)
        return URO_OK;
    report_failure("cannot write the output: %s", strerror(errno));
    return URO_RUN_ERROR;
}

// Returns the exit status.
static int act(const Command *command, uro_script *script) {
    switch (command->action) {
    case ACTION_RUN: {
        int exit_status;
        uro_run(script, command->argument_count, command->arguments, &exit_status);
        return exit_status;
    }
    case ACTION_EMIT:
    case ACTION_EXPLAIN: {
        const char *text;
        uro_form form = command->action == ACTION_EXPLAIN ? URO_EXPLANATION : command->form;
        uro_status status = uro_emit(script, form, &text);
        return status == URO_OK ? print_output(text, "") : status;
    }
    case ACTION_BUILD: {
        uro_status status =
            command->header ? uro_build(script, URO_HEADER, command->header) : URO_OK;
        return status == URO_OK ? uro_build(script, command->product, command->output) : status;
    }
    default:
        return uro_check(script);
    }
}

static uro_options choose_options(const Command *command) {
    const char *verify = getenv("URO_VERIFY");
    uro_options options = command->options;
    options.verify = verify && strcmp(verify, "1") == 0;
    options.without = command->without;
    options.allow = URO_ALLOW_ALL;
    options.journal = true;
    options.uninterruptible = command->action != ACTION_REPL;
    options.report = report_diagnostic;
    options.arguments = command->arguments;
    options.sampling = command->action == ACTION_RUN ? URO_SAMPLE_FOR_RUN
                       : command->action == ACTION_BUILD || command->action == ACTION_REPL
                           ? URO_SAMPLE_CONSTANT
                           : URO_SAMPLE_FOR_CHECK;
    return options;
}

static const char *name_of_script(const Command *command) {
    return strcmp(command->file, "-") == 0 ? "stdin" : command->file;
}

// Returns whether the script has no errors.
static bool find_uses(const Command *command, const char *source, size_t length,
                      const char *directory, unsigned *uses) {
    uro_options options = {
        .allow = URO_ALLOW_ALL, .start_directory = directory, .sampling = URO_SAMPLE_FOR_CHECK};
    uro_script *script = uro_compile(name_of_script(command), source, length, &options);
    bool is_sound = script && uro_check(script) == URO_OK;
    *uses = is_sound ? uro_uses(script) : 0;
    uro_free(script);
    return is_sound;
}

// Finding out takes a check of the script, which a cached run would else be spared. So one that has
// the word is taken to read its arguments, unless an option stands among them.
static bool take_late_options(Command *command, const char *source, size_t length) {
    if (command->action != ACTION_RUN || !command->argument_count ||
        (memmem(source, length, "arguments", strlen("arguments")) && !has_late_option(command)))
        return true;
    unsigned uses;
    bool is_sound = find_uses(command, source, length, command->options.start_directory, &uses);
    // The files that it uses may lie in the directory that a late option names.
    for (size_t i = 1; !is_sound && i < command->argument_count; i++)
        if (strcmp(command->arguments[i - 1], "-C") == 0)
            is_sound = find_uses(command, source, length, command->arguments[i], &uses);
    return !is_sound || uses & URO_USES_ARGUMENTS ||
           parse_late_options(command, uses & URO_USES_FILE_COMMANDS);
}

static int compile_and_act(const Command *command, const char *source, size_t length) {
    uro_options options = choose_options(command);
    char cache_directory[PATH_MAX];
    if (command->action == ACTION_RUN) {
        options.cache_directory =
            command->skips_cache ? NULL : find_cache_directory(cache_directory);
        options.leaves_optimiser = true;
    }
    uro_script *script = uro_compile(name_of_script(command), source, length, &options);
    if (!script) {
        report_failure("out of memory");
        return URO_COMPILE_ERROR;
    }
    int status = act(command, script);
    if (command->shows_time)
        report_time(script);
    // Freeing would wait for the optimiser, which only a run without these can have.
    if (IS_SANITIZED || options.debug_info || options.level != URO_DEFAULT_LEVEL)
        uro_free(script);
    return status;
}

// For ACTION_HELP and ACTION_VERSION.
static int inform(const Command *command) {
    if (command->topic)
        return print_help(command->topic) ? print_output("", "") : URO_USAGE_ERROR;
    if (command->action == ACTION_HELP)
        return print_output(usage, "");
    fputs("uro ", stdout);
    return print_output(uro_version(), "\n");
}

static bool only_informs(const Command *command) {
    return command->action == ACTION_HELP || command->action == ACTION_VERSION;
}

static int obey_with_source(Command *command, const char *source, size_t length) {
    if (!take_late_options(command, source, length))
        return URO_USAGE_ERROR;
    return only_informs(command) ? inform(command) : compile_and_act(command, source, length);
}

static int describe(const Command *command, uro_options *options) {
    char *record = NULL;
    const char *path = strcmp(command->file, "-") == 0 ? NULL : command->file;
    uro_status status = uro_describe_table(path, command->arguments, options, &record);
    if (status != URO_OK)
        report_failure("%s", record ? record : "out of memory");
    else
        status = print_output(record, "");
    free(record);
    return status;
}

static int obey(Command *command) {
    uro_options options = choose_options(command);
    if (command->action == ACTION_REPL)
        return run_repl(&options);
    if (command->action == ACTION_UNDO)
        return command->lists_runs ? uro_list_runs(&options) : uro_undo(&options);
    if (command->action == ACTION_DESCRIBE)
        return describe(command, &options);
    if (only_informs(command))
        return inform(command);
    if (command->action == ACTION_BENCH)
        return run_bench(command->arguments, command->options.level, command->without);
    if (command->code)
        return obey_with_source(command, command->code, strlen(command->code));

    char *source = NULL;
    size_t length = 0;
    int error = read_file(command->file, &source, &length);
    if (error)
        report_failure("cannot read `%s`: %s", command->file, strerror(error));
    if (error == ENOENT && command->action == ACTION_RUN)
        suggest_among(command->file, action_names);
    int status = error ? URO_USAGE_ERROR : obey_with_source(command, source, length);
    free(source);
    return status;
}

int main(int argc, char **argv) {
    // A write that fails is then an error to be handled, not the death of the process.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    // A heap for each thread would grow by a system call a page.
    mallopt(M_ARENA_MAX, 1);
    exit_when_llvm_lacks_memory();
    setvbuf(stderr, NULL, _IOLBF, 0);

    Command command;
    bool is_valid = parse_command(&command, (const char *const *)argv + (argc > 0));
    int status = is_valid ? obey(&command) : URO_USAGE_ERROR;
    free_command(&command);
    if (IS_SANITIZED)
        return status;
    // Destroying LLVM's static objects would only take time, and the optimiser may be using them.
    fflush(NULL);
    _Exit(status);
}
