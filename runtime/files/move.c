// `move`, `rename`, `hide` and `unhide`. An item whose new name is the old name of another waits
// for that one, so a chain runs from its far end. In a cycle, one item steps aside under a name
// that begins with its own, where a user would find it even after a kill. A cycle happens whole or
// is undone.
#include <errno.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>

#include "runtime/core/heap.h"
#include "runtime/files/commands.h"
#include "runtime/files/new_name.h"
#include "runtime/files/transfer.h"
#include "runtime/undo/journal.h"

typedef struct {
    enum { NAME_KEPT, NAME_GIVEN, NAME_HIDDEN, NAME_SHOWN } kind;
    ExtensionRule extension; // for a given one
} Naming;

// A name in a directory, however the script spelled the way there.
typedef struct {
    dev_t device;
    ino_t directory;
    char *name;
} Slot;

typedef struct Move Move;
struct Move {
    Slot from, to; // `from` comes first, to be the key of a search tree
    Text old_directory, new_directory;
    Action action;
    int error;     // found before the first action
    int64_t depth; // deeper ones go first
    Move *blocker; // the item that has the new name now
    Move *waiter;  // the one before it in the chain that is being followed
    enum { WAITING, IN_CHAIN, DONE } state;
};

static int compare_slots(const void *left, const void *right) {
    const Slot *one = left, *other = right;
    if (one->device != other->device)
        return one->device < other->device ? -1 : 1;
    if (one->directory != other->directory)
        return one->directory < other->directory ? -1 : 1;
    return strcmp(one->name, other->name);
}

static int locate(const Place *place, Slot *slot) {
    struct stat status;
    int error = urt_place_parent_status(place, &status);
    if (!error) {
        slot->device = status.st_dev;
        slot->directory = status.st_ino;
    }
    return error;
}

static int choose_name(Command *command, Naming naming, const Place *source, Text given,
                       char *name) {
    if (naming.kind == NAME_GIVEN)
        return urt_new_name(command, source, given, naming.extension, name);
    const char *old = source->parent.name;
    if (naming.kind == NAME_SHOWN)
        old += strspn(old, ".");
    const char *dot = naming.kind == NAME_HIDDEN && *old != '.' ? "." : "";
    if (snprintf(name, NAME_MAX + 1, "%s%s", dot, old) > NAME_MAX)
        return ENAMETOOLONG;
    return *name ? 0 : REFUSED_NEW_NAME;
}

// Works out both ends of a move, and changes nothing.
static int prepare(Command *command, Move *move, Naming naming, bool stays) {
    Place source, target = {0};
    char name[NAME_MAX + 1];
    int error = urt_split_object(move->action.object, &move->old_directory, name);
    if (error)
        return error;
    if (stays)
        move->action.directory = move->old_directory;
    else if (!move->action.directory.length)
        return REFUSED_EMPTY_NAME;
    move->new_directory = move->action.directory;

    if (!(error = urt_place_open(command, move->action.object, &source)) &&
        !(error = urt_command_claim(command, &source.status)) &&
        !(error = choose_name(command, naming, &source, move->action.name, name)) &&
        !(error = locate(&source, &move->from))) {
        move->from.name = strdup(source.parent.name);
        move->to.name = strdup(name);
        if (!move->from.name || !move->to.name)
            error = ENOMEM;
        else
            move->action.name = string_view(move->to.name);
    }
    if (!error && !urt_place_open_in(command, move->new_directory, name, false, NULL, &target))
        error = locate(&target, &move->to);
    urt_place_close(&source);
    urt_place_close(&target);
    return error;
}

typedef struct {
    Text directory;
    const char *name;
} End;

static End old_end(const Move *move) {
    return (End){move->old_directory, move->from.name};
}

static End new_end(const Move *move) {
    return (End){move->new_directory, move->to.name};
}

// `expected` is the directory that the source was in at first, or NULL. An earlier move may have
// given that directory's path to another, whose files must not be taken for the ones listed.
static int shift(Command *command, End from, End to, const Slot *expected, Action *action) {
    Place source, target = {0};
    Slot slot = {.name = (char *)from.name};
    int error = urt_place_open_in(command, from.directory, from.name, false, NULL, &source);
    if (!error && !source.exists)
        error = ENOENT;
    if (!error && expected && !(error = locate(&source, &slot)) && compare_slots(&slot, expected))
        error = REFUSED_CHANGED;
    if (!error)
        error = urt_place_open_in(command, to.directory, to.name, true, &source, &target);
    if (!error)
        error = urt_transfer_move(command, &source, &target, action);
    urt_place_close(&source);
    urt_place_close(&target);
    return error;
}

static void run_one(Command *command, Move *move) {
    int error = move->error;
    if (!error && compare_slots(&move->from, &move->to) == 0)
        return; // it is where it should be
    if (!error)
        error = shift(command, old_end(move), new_end(move), &move->from, &move->action);
    if (error != REFUSED_SAME_FILE || !move->action.copy_number) // it has such a name already
        urt_action_finish(command, &move->action, error);
}

static int step_aside(Command *command, Move *move, char *name) {
    int error = EEXIST;
    for (int attempt = 1; error == EEXIST && attempt < 1000; attempt++) {
        snprintf(name, NAME_MAX + 1, "%.200s.uro-moving-%d", move->from.name, attempt);
        error = shift(command, old_end(move), (End){move->old_directory, name}, &move->from,
                      &move->action);
    }
    return error;
}

static bool give_name_back(Command *undoing, End from, const Move *move) {
    if (!shift(undoing, from, old_end(move), NULL, &(Action){0}))
        return true;
    urt_files_report(undoing->context, "\"%s\" could not get its name back, and is now \"%s\"",
                     move->from.name, from.name);
    return false;
}

// Takes back the moves of a cycle that came before the one that failed, the latest first. Returns
// whether all are back.
static bool undo_cycle(Command *command, Move *first, const Move *failed, End aside) {
    Command undoing = {.context = command->context,
                       .directory = command->directory,
                       .plan = command->plan,
                       .planned_directory = command->planned_directory,
                       .is_undoing = true};
    bool are_back = true;
    for (Move *move = failed->blocker; move != first; move = move->blocker)
        are_back = give_name_back(&undoing, new_end(move), move) && are_back;
    return give_name_back(&undoing, aside, first) && are_back;
}

// `last` waits for `first`, and the waiters lead from it back to `first`.
static void run_cycle(Command *command, Move *first, Move *last) {
    bool force = command->force, keeps_both = command->keeps_both;
    int64_t mark = urt_journal_mark(command);
    command->force = command->keeps_both = false; // only the cycle's own items can be in the way
    urt_hold_signals(command);
    char name[NAME_MAX + 1];
    End aside = {first->old_directory, name};
    Move *failed = first;
    int error = step_aside(command, first, name);
    for (Move *move = last; !error; move = move->waiter) {
        End from = move == first ? aside : old_end(move);
        error = shift(command, from, new_end(move), NULL, &move->action);
        if (error && undo_cycle(command, first, failed = move, aside))
            urt_journal_retract(command, mark);
        if (move == first)
            break;
    }
    if (error)
        urt_action_finish(command, &failed->action, error);
    for (Move *move = first; move->state != DONE; move = move->blocker) {
        move->state = DONE;
        if (!error || move != failed)
            urt_action_finish(command, &move->action, error ? REFUSED_CYCLE : 0);
        Place place; // across file systems it has become another file, to be claimed anew
        if (force &&
            !urt_place_open_in(command, move->new_directory, move->to.name, false, NULL, &place)) {
            command->force = true;
            force = !place.exists || !urt_command_claim(command, &place.status);
            urt_place_close(&place);
        }
    }
    urt_release_signals(command);
    command->force = force;
    command->keeps_both = keeps_both;
}

static void run_chain(Command *command, Move *move) {
    move->state = IN_CHAIN;
    while (move->blocker && move->blocker->state == WAITING) {
        move->blocker->waiter = move;
        move = move->blocker;
        move->state = IN_CHAIN;
    }
    if (move->blocker && move->blocker->state == IN_CHAIN) {
        run_cycle(command, move->blocker, move);
        move = move->blocker->waiter;
    }
    for (; move && !urt_command_must_stop(command); move = move->waiter) {
        run_one(command, move);
        move->state = DONE;
    }
}

static void keep(void *move) {
    (void)move;
}

static void find_blockers(Move *moves, int64_t count) {
    void *sources = NULL;
    for (Move *move = moves; move < moves + count; move++)
        if (!move->error && !tsearch(move, &sources, compare_slots))
            move->error = ENOMEM;
    for (Move *move = moves; move < moves + count; move++) {
        if (move->error || compare_slots(&move->from, &move->to) == 0)
            continue;
        Move **found = tfind(&move->to, &sources, compare_slots);
        move->blocker = found ? *found : NULL;
    }
    tdestroy(sources, keep);
}

// What is inside a directory must be renamed while the path to it still holds.
static int64_t measure_depths(Move *moves, int64_t count) {
    int64_t deepest = 0;
    for (Move *move = moves; move < moves + count; move++) {
        Text path = move->old_directory;
        for (size_t at = 0; at < path.length; at++) {
            bool is_dot = path.bytes[at] == '.' && (at == 0 || path.bytes[at - 1] == '/');
            if (is_dot && path.bytes[at + 1] == '/')
                at++;
            else if (path.bytes[at] == '/' && at && path.bytes[at - 1] != '/')
                move->depth++;
        }
        deepest = move->depth > deepest ? move->depth : deepest;
    }
    return deepest;
}

// `directories` is NULL if each item stays in its own, and `names` unless they are given.
static void move_all(Command command, const List *items, const List *directories, const List *names,
                     Naming naming) {
    int64_t count = items->count;
    Move *moves = calloc((size_t)count + 1, sizeof *moves);
    if (!moves)
        urt_fail_out_of_memory(command.context);
    for (int64_t index = 0; index < count; index++) {
        Move *move = &moves[index];
        move->action = (Action){.object = text_at(items, index), .link = "to"};
        if (directories)
            move->action.directory = text_at(directories, index);
        if (naming.kind == NAME_GIVEN)
            move->action.name = text_at(names, index);
        move->error = prepare(&command, move, naming, !directories);
        if (move->error && !directories && naming.kind != NAME_GIVEN)
            move->action.link = NULL;
    }
    find_blockers(moves, count);
    for (int64_t depth = directories ? 0 : measure_depths(moves, count); depth >= 0; depth--)
        for (Move *move = moves; move < moves + count && !urt_command_must_stop(&command); move++)
            if (move->state == WAITING && move->depth == depth)
                run_chain(&command, move);
    for (Move *move = moves; move < moves + count; move++) {
        free(move->from.name);
        free(move->to.name);
    }
    free(moves);
    urt_command_end(&command);
}

void urt_files_move(Context *context, List *items, List *directories, List *names,
                    int64_t collision, int64_t extension) {
    move_all(urt_command_begin(context, "move", collision), items, directories, names,
             (Naming){names->count ? NAME_GIVEN : NAME_KEPT, (ExtensionRule)extension});
}

void urt_files_rename(Context *context, List *items, List *names, int64_t collision,
                      int64_t extension) {
    move_all(urt_command_begin(context, "rename", collision), items, NULL, names,
             (Naming){NAME_GIVEN, (ExtensionRule)extension});
}

void urt_files_hide(Context *context, List *items, int64_t collision) {
    move_all(urt_command_begin(context, "hide", collision), items, NULL, NULL,
             (Naming){.kind = NAME_HIDDEN});
}

void urt_files_unhide(Context *context, List *items, int64_t collision) {
    move_all(urt_command_begin(context, "unhide", collision), items, NULL, NULL,
             (Naming){.kind = NAME_SHOWN});
}
