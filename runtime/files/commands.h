// The file commands, described in frontend/builtins/commands.def. An action that fails is reported
// and the rest go on. To read them, start with action.h. `collision` and `extension` are of
// choices.h.
#ifndef URO_RUNTIME_FILES_COMMANDS_H
#define URO_RUNTIME_FILES_COMMANDS_H

#include "runtime/core/context.h"

typedef struct __attribute__((may_alias)) {
    bool has_failed; // the opposite of `success`
    bool is_log_off;
} CommandState;

ASSERT_FITS_ROOM(CommandState, run.commands);

static inline CommandState *commands_of(Context *context) {
    return (CommandState *)&context->run.commands;
}

void urt_files_create_file(Context *context, List *names, List *sources, int64_t collision);
void urt_files_create_directory(Context *context, List *names, List *sources, int64_t collision);
void urt_files_copy(Context *context, List *items, List *directories, List *names,
                    int64_t collision, int64_t extension);
void urt_files_move(Context *context, List *items, List *directories, List *names,
                    int64_t collision, int64_t extension);
void urt_files_rename(Context *context, List *items, List *names, int64_t collision,
                      int64_t extension);
void urt_files_hide(Context *context, List *items, int64_t collision);
void urt_files_unhide(Context *context, List *items, int64_t collision);
void urt_files_delete(Context *context, List *items);
void urt_files_drop(Context *context, List *items);
void urt_files_lock(Context *context, List *items);
void urt_files_unlock(Context *context, List *items);
void urt_files_remodify(Context *context, List *items, List *times);
void urt_files_reaccess(Context *context, List *items, List *times);
void urt_files_launch(Context *context, List *items);
void urt_files_write(Context *context, Text path, List *lines, bool is_exact, int64_t collision);
void urt_files_append(Context *context, Text path, List *lines, bool is_exact);
void urt_files_run(Context *context, List *words);
// These stand around the statements of a script that have file commands.
void urt_files_begin_changes(Context *context, bool takes_dry_run);
void urt_files_end_changes(Context *context);
void urt_files_set_log(Context *context, bool on);
bool urt_files_success(Context *context);

#endif
