// What all file commands share. A command is a row of actions, one for each element of its list.
// No action raises a run-time error, since a jump out of one could strand a file. Functions return
// a result: 0, an errno value, a TrashRefusal or a Refusal.
#ifndef URO_RUNTIME_FILES_ACTION_H
#define URO_RUNTIME_FILES_ACTION_H

#include <limits.h>
#include <signal.h>
#include <sys/stat.h>

#include "runtime/collections/list.h"
#include "runtime/files/choices.h"
#include "runtime/text/text.h"

typedef enum {
    REFUSED_EMPTY_NAME = -100,
    REFUSED_OBJECT,
    REFUSED_NEW_NAME,
    REFUSED_SLASH,
    REFUSED_INTO_ITSELF,
    REFUSED_SAME_FILE,
    REFUSED_HOLDS_SOURCE,
    REFUSED_CLAIMED,
    REFUSED_LOCATION,
    REFUSED_MOUNT,
    REFUSED_LINK,
    REFUSED_CHANGED,
    REFUSED_LEFT_BEHIND,
    REFUSED_CYCLE,
    REFUSED_NO_OPENER,
    REFUSED_BY_OPENER,
    REFUSED_HOME,
    REFUSED_SPECIAL,
    REFUSED_BY_PROGRAM, // `culprit` says how it ended
    REFUSED_BY_JOURNAL,
    // These are of `uro undo`.
    REFUSED_CHANGED_SINCE,
    REFUSED_GONE,
    REFUSED_NOT_IN_TRASH,
    REFUSED_STAYS_IN_TRASH,
    REFUSED_DROPPED,
    REFUSED_RAN,
    REFUSED_UNRECORDED,
} Refusal;

typedef struct {
    Context *context;
    const char *verb;
    uint64_t number; // counts the commands of a context, from 1
    bool force;
    bool keeps_both;
    int directory;     // `wholelocation`
    struct Plan *plan; // NULL unless this is a dry run
    struct Planned *planned_directory;
    const char *temporary_name; // for what is unfinished, if it is to have a fixed one
    int journal_error;          // why the journal could not be written, which ends the run
    void *claimed;     // the files that the command reads or has made, which `force` must spare
    char culprit[256]; // where in a tree the action failed, or empty

    int holds; // calls of urt_hold_signals that have not been released
    sigset_t held, old_mask;
    bool was_signalled;
    bool is_undoing; // so nothing may stop it
} Command;

Command urt_command_begin(Context *context, const char *verb, int64_t collision);
// Raises the error of a run that was cancelled meanwhile, or whose journal has failed.
void urt_command_end(Command *command);
// Whether a signal or the host has asked for the work to stop.
bool urt_command_must_stop(Command *command);

// Between these two, the signals that end a process wait. They nest.
void urt_hold_signals(Command *command);
void urt_release_signals(Command *command);

int urt_command_claim(Command *command, const struct stat *status);
bool urt_command_has_claimed(const Command *command, const struct stat *status);

// What an action does, in the words of its log line: VERB object link directory/name.
typedef struct {
    Text object;
    const char *link; // "to" or "from", or NULL if nothing follows the object
    Text directory;   // may be empty
    Text name;
    bool has_replaced; // what was in the way went to the trash
    bool is_verbatim;  // the last of `object` and `name` is no path
    int copy_number;   // of the name that `keeping both` has chosen, or 0
    bool is_directory; // so its name has no extension to go after that number
} Action;

// Orders pointers to `struct stat`, or to what begins with one, by the file that they describe.
int urt_compare_identities(const void *left, const void *right);

static inline bool is_same_file(const struct stat *left, const struct stat *right) {
    return left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

static inline Text text_at(const List *list, int64_t index) {
    return ((const Text *)list_elements(list))[index];
}

static inline Text string_view(const char *string) {
    return text_view(string, strlen(string));
}

// ---- action_log.c

// Logs the action, or reports why it failed. Paths are shown from the first `location`.
void urt_action_finish(Command *command, const Action *action, int result);

// Writes to the log as it is.
void urt_command_write(const Command *command, const char *bytes, size_t length);

#endif
