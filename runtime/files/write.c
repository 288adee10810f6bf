// `write` and `append`. Both reach through a link at the path, as the shell's `>` and `>>` do, and
// touch nothing but regular files.
#include <fcntl.h>
#include <unistd.h>

#include "runtime/files/commands.h"
#include "runtime/files/content.h"
#include "runtime/files/transfer.h"
#include "runtime/io/lines.h"
#include "runtime/undo/journal.h"

static Text as_printed(Context *context, const List *lines, bool is_exact) {
    Text content = TEXT_LITERAL("");
    for (int64_t i = 0; i < lines->count; i++)
        content = text_append_bytes(context, urt_text_append(context, content, text_at(lines, i)),
                                    context->streams.ends_with_nul ? "" : "\n", is_exact ? 0 : 1);
    return content;
}

// `changes` says that a file that is there will be changed, and is not just in the way.
static int open_target(Command *command, Text path, bool changes, Place *target) {
    Text directory;
    char name[NAME_MAX + 1];
    int error = urt_split_object(path, &directory, name);
    if (!error && text_end(path)[-1] == '/')
        error = EISDIR;
    if (error || (error = urt_place_open_in(command, directory, name, true, NULL, target)) ||
        !target->exists || !changes)
        return error;
    if (S_ISLNK(target->status.st_mode) && (error = urt_place_follow(command, target)))
        return error;
    return S_ISREG(target->status.st_mode) ? 0 : REFUSED_SPECIAL;
}

// What is cut short is taken off again.
static int add_to_end(Context *context, const Place *target, Text content) {
    const Parent *at = &target->parent;
    int flags = O_WRONLY | O_APPEND | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    int file = openat(at->directory, at->name, flags | (target->exists ? 0 : O_CREAT), DEFFILEMODE);
    struct stat status;
    if (file < 0)
        return errno;
    int error = fstat(file, &status) == 0 ? 0 : errno;
    if (!error) {
        urt_lines_end_at(context, &status);
        if ((error = urt_write_content(file, content)) && ftruncate(file, status.st_size) == 0)
            futimens(file, (struct timespec[]){{.tv_nsec = UTIME_OMIT}, status.st_mtim});
        if (error && !target->exists && !status.st_size)
            unlinkat(at->directory, at->name, 0);
    }
    return close(file) != 0 && !error ? errno : error;
}

static int append(Command *command, Text content, Place *target, Action *action) {
    if (command->plan)
        return target->exists ? urt_plan_append(target->planned, content)
                              : urt_transfer_write(command, content, target, action);
    if (target->exists && !content.length)
        return 0;
    Record step = {RECORD_APPENDED,
                   target->exists ? identity_of(&target->status) : (Identity){.type = S_IFREG},
                   .numbers = {content.length,
                               (int64_t)urt_journal_hash(content.bytes, content.length, 0),
                               !target->exists}};
    int64_t mark = urt_journal_mark(command);
    int error = urt_journal_note(command, step, &target->parent, NULL);
    if (!error && (error = add_to_end(command->context, target, content)))
        urt_journal_retract(command, mark);
    return error;
}

// Takes over `content`.
static void put(Context *context, Text path, Text content, bool appends, int64_t collision) {
    Command command = urt_command_begin(context, appends ? "append to" : "write", collision);
    Action action = {.object = path};
    Place target = {0};
    int error = open_target(&command, path, appends || command.force, &target);
    if (!error)
        error = (appends ? append : urt_transfer_write)(&command, content, &target, &action);
    urt_place_close(&target);
    text_release(context, content);
    urt_action_finish(&command, &action, error);
    urt_command_end(&command);
}

void urt_files_write(Context *context, Text path, List *lines, bool is_exact, int64_t collision) {
    put(context, path, as_printed(context, lines, is_exact), false, collision);
}

void urt_files_append(Context *context, Text path, List *lines, bool is_exact) {
    put(context, path, as_printed(context, lines, is_exact), true, COLLISION_REFUSES);
}
