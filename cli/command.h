// What the command line asks for.
#ifndef URO_CLI_COMMAND_H
#define URO_CLI_COMMAND_H

#include "include/uro.h"

typedef enum {
    ACTION_RUN,
    ACTION_CHECK,
    ACTION_EMIT,
    ACTION_BUILD,
    ACTION_BENCH,
    ACTION_HELP,
    ACTION_EXPLAIN,
    ACTION_UNDO,
    ACTION_DESCRIBE,
    ACTION_VERSION,
    ACTION_REPL,
} Action;

// From this action on, a file of the same name in the working directory is run instead.
#define FIRST_YIELDING_ACTION ACTION_EXPLAIN

typedef struct {
    Action action;
    uro_options options;
    char *without; // the values of all `--without`, joined; NULL if there is none
    bool skips_cache;
    bool shows_time;
    bool lists_runs;   // for ACTION_UNDO
    const char *file;  // "-e" if the script is `code`, and "-" if it is standard input
    const char *topic; // for ACTION_HELP, or NULL
    const char *code;
    uro_form form;       // for ACTION_EMIT
    uro_product product; // for ACTION_BUILD, as is `output`
    const char *output;
    const char *header;
    const char *const *arguments; // for the script, or for `bench`
    size_t argument_count;
} Command;

extern const char usage[];
extern const char *const action_names[]; // ends in NULL

// `words` are the arguments after the program's name, ending in NULL. Returns false after
// printing what is wrong with them. `free_command` is needed either way.
bool parse_command(Command *command, const char *const *words);

// Whether an argument of the script is spelled as an option, known or not.
bool has_late_option(const Command *command);
// For a script that never reads `arguments`: takes the options among them, and returns as
// `parse_command` does. `changes_files` says that it would be rash to pass over an unknown one.
bool parse_late_options(Command *command, bool changes_files);

void free_command(Command *command);

#endif
