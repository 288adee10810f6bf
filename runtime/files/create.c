// The commands that add something and take nothing away: `create` and `copy`.
#include <errno.h>

#include "runtime/files/commands.h"
#include "runtime/files/new_name.h"
#include "runtime/files/transfer.h"

// What follows `from` stands for its content, so a link there is followed.
static int open_model(Command *command, Text path, mode_t kind, Place *model) {
    int error = urt_place_open(command, path, model);
    if (error || (error = urt_place_follow(command, model)))
        return error;
    if (S_ISDIR(model->status.st_mode) != (kind == S_IFDIR))
        return kind == S_IFDIR ? ENOTDIR : EISDIR;
    return 0;
}

static int create_one(Command *command, mode_t kind, Action *action) {
    Place source = {0}, target = {0};
    Text path = action->object, directory;
    char name[NAME_MAX + 1];
    int error = urt_split_object(path, &directory, name);
    if (!error && kind != S_IFDIR && path.bytes[path.length - 1] == '/')
        error = EISDIR;
    if (!error && action->link)
        error = open_model(command, action->name, kind, &source);
    if (!error)
        error = urt_place_open_in(command, directory, name, true, &source, &target);
    if (!error)
        error = action->link ? urt_transfer_copy(command, &source, &target, action)
                             : urt_transfer_create(command, kind, &target, action);
    urt_place_close(&source);
    urt_place_close(&target);
    return error;
}

static void create(Command command, mode_t kind, const List *names, const List *sources) {
    urt_claim_all(&command, sources);
    for (int64_t index = 0; index < names->count && !urt_command_must_stop(&command); index++) {
        Action action = {.object = text_at(names, index)};
        if (sources->count) {
            action.link = "from";
            action.name = text_at(sources, index);
        }
        urt_action_finish(&command, &action, create_one(&command, kind, &action));
    }
    urt_command_end(&command);
}

void urt_files_create_file(Context *context, List *names, List *sources, int64_t collision) {
    create(urt_command_begin(context, "create file", collision), S_IFREG, names, sources);
}

void urt_files_create_directory(Context *context, List *names, List *sources, int64_t collision) {
    create(urt_command_begin(context, "create directory", collision), S_IFDIR, names, sources);
}

static void copy_one(Command *command, Action action, bool is_named, ExtensionRule rule) {
    Place source, target = {0};
    char name[NAME_MAX + 1];
    int error = urt_place_open(command, action.object, &source);
    if (!error && !action.directory.length)
        error = REFUSED_EMPTY_NAME;
    if (!error && is_named)
        error = urt_new_name(command, &source, action.name, rule, name);
    if (!error) {
        const char *chosen = is_named ? name : source.parent.name;
        action.name = string_view(chosen);
        error = urt_place_open_in(command, action.directory, chosen, true, &source, &target);
    }
    if (!error)
        error = urt_transfer_copy(command, &source, &target, &action);
    urt_place_close(&source);
    urt_place_close(&target);
    urt_action_finish(command, &action, error);
}

void urt_files_copy(Context *context, List *items, List *directories, List *names,
                    int64_t collision, int64_t extension) {
    Command command = urt_command_begin(context, "copy", collision);
    urt_claim_all(&command, items);
    for (int64_t index = 0; index < items->count && !urt_command_must_stop(&command); index++) {
        Action action = {text_at(items, index), "to", .directory = text_at(directories, index)};
        if (names->count)
            action.name = text_at(names, index);
        copy_one(&command, action, names->count != 0, (ExtensionRule)extension);
    }
    urt_command_end(&command);
}
