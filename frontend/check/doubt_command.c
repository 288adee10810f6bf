// Paths and commands that are written as in a shell, and do something else here.
#include "frontend/check/known.h"

#include <string.h>

static void warn(Checker *checker, Span span, const char *message, const char *hint) {
    note_doubt(checker, (Doubt){span, message, hint, NULL});
}

static const Literal *pattern_in(const Known *path) {
    const Literal *star = path->with[TRAIT_STAR];
    return star && star->text.length == 1 ? star : path->with[TRAIT_GLOB];
}

static void doubt_path(Checker *checker, const Node *call, int position) {
    Arena *arena = checker->arena;
    const Node *argument = operand(call, position);
    const Known *path = known_of(checker, argument);
    const Literal *home = path->with[TRAIT_HOME_VARIABLE];
    if (home) {
        const char *rest = strchr(quotable(arena, home, "/NAME"), '/');
        warn(checker, argument->span, "`$HOME` is not filled in, and names a directory `$HOME`",
             arena_format(arena, "write \"~%s\"", rest ? rest : "/"));
    }
    const Builtin *row = call->signature->builtin;
    bool creates = position == 0 && (builtin_has_name(row, "<create file>") ||
                                     builtin_has_name(row, "<create directory>"));
    const Literal *pattern = creates ? NULL : pattern_in(path);
    if (!pattern)
        return;
    const char *text = quotable(arena, pattern, "*.jpg");
    const char *slash = strrchr(text, '/');
    warn(checker, argument->span, "a `*` in a path is no wildcard, but a part of the name",
         arena_format(arena, "choose from a listing%s: `%s where this glob \"%s\"`",
                      slash ? ", with `inside` for another directory" : "",
                      path_role(call, position) == PATH_DIRECTORY ? "directories" : "files",
                      slash ? slash + 1 : text));
}

// `move "a.txt" to "b.txt"`, whose operands are the files, the directories and the new names.
static void doubt_target(Checker *checker, const Node *command) {
    if (command->operands.count < 3 || path_role(command, 1) != PATH_DIRECTORY ||
        operand(command, 2)->kind != NODE_LIST || operand(command, 2)->operands.count)
        return;
    const Literal *source = known_of(checker, operand(command, 0))->only;
    const Literal *target = known_of(checker, operand(command, 1))->only;
    if (!target || !has_trait(target, TRAIT_ENDING) ||
        (target->is_complete && !(source && has_trait(source, TRAIT_DOT))))
        return;
    warn(checker, operand(command, 1)->span,
         "what follows `to` is a directory, which is made if it is missing",
         has_flag(command, BUILTIN_CHANGES)
             ? "write `rename FILE to NAME` or `move FILE to DIRECTORY as NAME`; end a directory "
               "with `/`"
             : "write `copy FILE to \".\" as NAME`; end a directory with `/`");
}

void doubt_paths(Checker *checker, const Node *call) {
    // A program may well be given a pattern, or `$HOME`, to fill in for itself.
    for (int i = 0; i < call->operands.count && !has_flag(call, BUILTIN_RUNS); i++)
        if (path_role(call, i) != PATH_NONE)
            doubt_path(checker, call, i);
    doubt_target(checker, call);
}

bool ignores_its_files(const Checker *checker, const Node *loop) {
    const Known *list = known_of(checker, operand(loop, 0));
    return loop->variable && !loop->variable->is_read && list->subject == SUBJECT_LISTED &&
           !list->is_whole_listing;
}

void doubt_command_in_such_loop(Checker *checker, const Node *command) {
    if (known_of(checker, operand(command, 0))->is_whole_listing)
        warn(checker, operand(command, 0)->span,
             "this is the whole listing, not the files that the loop has chosen",
             "write `this` for the loop's file, or leave the list out");
}
