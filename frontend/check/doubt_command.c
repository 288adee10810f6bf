// Paths and commands that are written as in a shell, and do something else here.
#include "frontend/check/known.h"

#include "frontend/check/files.h"

#include <ctype.h>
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

// What stands behind the variables that never change, and behind a list of one.
static const Node *as_written(const Node *node) {
    for (;;) {
        if (node->kind == NODE_VARIABLE && !node->variable->last_change &&
            node->variable->first_value)
            node = node->variable->first_value;
        else if (is_cast(node, CAST_TO_LIST) ||
                 (node->kind == NODE_LIST && node->operands.count == 1))
            node = operand(node, 0);
        else
            return node;
    }
}

// The value of a clause for one item.
static const Node *clause_value(const Node *clause) {
    return as_written(is_step(clause, STEP_MAP) ? operand(clause, 1) : clause);
}

static bool ends_in_own_name(const Node *command) {
    const Node *clause = operand(command, 1), *join = clause_value(clause);
    if (join->kind != NODE_JOIN)
        return false;
    const Node *last = as_written(operand(join, join->operands.count - 1));
    if (primitive_of(last) == PRIMITIVE_FULLNAME)
        last = as_written(operand(last, 0));
    const Node *items = as_written(operand(command, 0));
    return last->kind == NODE_VARIABLE &&
           (last->variable == clause->variable ||
            (items->kind == NODE_VARIABLE && items->variable == last->variable));
}

// `move "a.txt" to "b.txt"`, whose operands are the files, the directories and the new names.
static void doubt_target(Checker *checker, const Node *command) {
    if (command->operands.count < 3 || path_role(command, 1) != PATH_DIRECTORY ||
        operand(command, 2)->kind != NODE_LIST || operand(command, 2)->operands.count)
        return;
    if (ends_in_own_name(command)) {
        warn(checker, operand(command, 1)->span,
             "what follows `to` is a directory, so each file gets one of its own name",
             "leave the name out; `to \"backup/\" + parent` keeps the tree");
        return;
    }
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

// `name + "_old" + extension`, as it would be written where an extension has its dot.
static void doubt_new_name(Checker *checker, const Node *names) {
    const Node *join = clause_value(names);
    int count = join->operands.count;
    if (join->kind != NODE_JOIN || count < 2 ||
        known_of(checker, operand(join, count - 1))->subject != SUBJECT_EXTENSION)
        return;
    const Known *before = known_of(checker, operand(join, count - 2));
    Text text = before->only ? before->only->text : (Text){0};
    if (before->subject == SUBJECT_NAME ||
        (text.length && isalnum((unsigned char)text.bytes[text.length - 1])))
        warn(checker, names->span, "`extension` has no dot, so here it runs into the name",
             "leave it out: the file keeps its extension");
}

static void doubt_written_content(Checker *checker, const Node *command) {
    const Node *value = operand(command, 1);
    if (known_of(checker, value)->subject == SUBJECT_CONTENT && !operand(command, 2)->whole)
        warn(checker, value->span,
             "`content` has its line ends, and one more is added, as by `print`",
             "write `exactly to`, which adds none");
}

static void doubt_skipping(Checker *checker, const Node *globs) {
    const Literal *literal = known_of(checker, globs)->with[TRAIT_ENDING];
    if (literal && has_trait(literal, TRAIT_STAR))
        warn(checker, literal->span, "`skipping` passes over directories, and never over files",
             arena_format(checker->arena, "write `where fullname not glob \"%s\"`",
                          quotable(checker->arena, literal, "*.jpg")));
}

void doubt_time_pattern(Checker *checker, const Node *call) {
    const Node *pattern = operand(call, call->operands.count - 1);
    if (known_of(checker, pattern)->with[TRAIT_DATE_LETTERS])
        warn(checker, pattern->span, "without a `%` the pattern is taken as it stands",
             "a year, a month and a day are \"%Y-%m-%d\"");
}

void doubt_paths(Checker *checker, const Node *call) {
    // A program may well be given a pattern, or `$HOME`, to fill in for itself.
    for (int i = 0; i < call->operands.count && !has_flag(call, BUILTIN_RUNS); i++)
        if (path_role(call, i) != PATH_NONE)
            doubt_path(checker, call, i);
    doubt_target(checker, call);
    const Builtin *row = call->signature->builtin;
    if (builtin_has_name(row, "<rename>"))
        doubt_new_name(checker, operand(call, 1));
    else if (builtin_has_name(row, "<move>") || builtin_has_name(row, "<copy>"))
        doubt_new_name(checker, operand(call, 2));
    else if (builtin_has_name(row, "<write>") || builtin_has_name(row, "<append>"))
        doubt_written_content(checker, call);
    else if (primitive_of(call) == PRIMITIVE_DEEP_LISTING && call->operands.count)
        doubt_skipping(checker, operand(call, 0));
}

bool ignores_its_files(const Checker *checker, const Node *loop) {
    const Known *list = known_of(checker, operand(loop, 0));
    return loop->variable && !loop->variable->is_read && list->subject == SUBJECT_LISTED;
}

void doubt_command_in_such_loop(Checker *checker, const Node *command, const Node *loop) {
    const Node *list = operand(command, 0);
    bool is_own = list->kind == NODE_VARIABLE && list->variable->first_value &&
                  list->variable->span.start >= loop->span.start &&
                  list->variable->span.start < loop->span.end;
    if (known_of(checker, list)->is_whole_listing ||
        has_listing(is_own ? list->variable->first_value : list))
        warn(checker, list->span,
             "this lists the script's directory, whichever file the loop is at",
             "write `this` for the loop's file, or `inside DIRECTORIES { }` to work in each "
             "directory");
}
