// The line that each action writes: what it did, would do or could not do, and why.
#include "runtime/files/action.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/core/watched.h"
#include "runtime/files/commands.h"
#include "runtime/files/new_name.h"
#include "runtime/files/state.h"
#include "runtime/files/trash.h"
#include "runtime/text/utf8.h"

static const char *reason(int result) {
    switch (result) {
    case REFUSED_EMPTY_NAME:
        return "the name is empty";
    case REFUSED_OBJECT:
        return "no command acts on `.`, `..` or `/`";
    case REFUSED_NEW_NAME:
        return "the new name cannot be empty, `.` or `..`";
    case REFUSED_SLASH:
        return "a new name cannot hold a `/`; use `move` or `copy` with `to`";
    case REFUSED_INTO_ITSELF:
        return "a directory cannot go into itself";
    case REFUSED_SAME_FILE:
        return "they are the same file";
    case REFUSED_HOLDS_SOURCE:
        return "the directory that is in the way holds it";
    case REFUSED_CLAIMED:
        return "another item of this command has that name";
    case REFUSED_LOCATION:
        return "the script is inside that directory";
    case REFUSED_MOUNT:
        return "another file system is mounted there";
    case REFUSED_LINK:
        return "a symbolic link has no write bits of its own";
    case REFUSED_CHANGED:
        return "it changed while the command was at work";
    case REFUSED_LEFT_BEHIND:
        return "it was copied, but what changed or could not be removed stays";
    case REFUSED_CYCLE:
        return "it trades names with an item that could not be moved";
    case REFUSED_NO_OPENER:
        return "xdg-open is not installed";
    case REFUSED_BY_OPENER:
        return "xdg-open failed";
    case REFUSED_HOME:
        return "it is the home directory, or holds it";
    case REFUSED_SPECIAL:
        return "it is no regular file";
    case REFUSED_BY_JOURNAL:
        return "the journal cannot be written";
    case REFUSED_CHANGED_SINCE:
        return "it has changed since";
    case REFUSED_GONE:
        return "it is no longer there";
    case REFUSED_NOT_IN_TRASH:
        return "it is no longer in the trash";
    case REFUSED_STAYS_IN_TRASH:
        return "that name is taken, so it stays in the trash";
    case REFUSED_DROPPED:
        return "`drop` removes for good";
    case REFUSED_RAN:
        return "what a program has done cannot be undone";
    case REFUSED_UNRECORDED:
        return "the run went on after its journal was full";
    case EEXIST:
        return "that name already exists";
    case ECANCELED:
        return "interrupted";
    default:
        return result < 0 ? urt_trash_reason(result) : urt_path_error(result);
    }
}

static void put_escaped(FILE *line, Text text) {
    for (size_t at = 0; at < text.length;) {
        Character character = text_character(text, at);
        int32_t code = character.code;
        if (code == '\n' || code == '\r' || code == '\t')
            fputs(code == '\n' ? "\\n" : code == '\r' ? "\\r" : "\\t", line);
        else if (code >= UTF8_STRAY)
            fprintf(line, "\\x%02x", (unsigned)(code - UTF8_STRAY));
        else if (code < ' ' || (code >= 0x7f && code < 0xa0))
            fprintf(line, "\\u{%x}", (unsigned)code);
        else
            fwrite(text.bytes + at, 1, character.size, line);
        at += character.size;
    }
}

static void put_directory(FILE *line, Text directory) {
    put_escaped(line, directory);
    if (directory.length && text_end(directory)[-1] != '/')
        fputc('/', line);
}

// What leads from the first `location` to a path that begins with `start`.
static void put_way_to(FILE *line, const Files *files, Text start) {
    if (!start.length || *start.bytes == '/')
        return;
    const char *location = files->location;
    size_t shared = strlen(files->first_location);
    if (strncmp(location, files->first_location, shared) == 0 &&
        (!location[shared] || location[shared] == '/'))
        location += shared + (location[shared] == '/');
    if (files->here->path[0] != '/')
        put_directory(line, string_view(location));
    put_directory(line, string_view(files->here->path));
}

// The path's last part is the name that `keeping both` has made of it, if `action` is given.
static void put_path(FILE *line, Text path, const Action *action) {
    Text directory;
    char name[NAME_MAX + 1], numbered[NAME_MAX + 1];
    if (action && action->copy_number && !urt_split_object(path, &directory, name) &&
        !urt_numbered_name(name, action->is_directory, action->copy_number, numbered)) {
        put_escaped(line, directory);
        path = string_view(numbered);
    }
    put_escaped(line, path);
}

static void describe(FILE *line, const Command *command, const Action *action) {
    const Files *files = command->context->files;
    bool has_target = action->link && strcmp(action->link, "from") != 0;
    fprintf(line, "%s \"", command->verb);
    if (action->link || !action->is_verbatim)
        put_way_to(line, files, action->object);
    put_path(line, action->object, has_target ? NULL : action);
    if (action->link) {
        Text directory = action->directory;
        fprintf(line, "\" %s \"", action->link);
        if (!action->is_verbatim)
            put_way_to(line, files, directory.length ? directory : action->name);
        (action->name.length ? put_directory : put_escaped)(line, directory);
        put_path(line, action->name, has_target ? action : NULL);
    }
    fputc('"', line);
}

void urt_command_write(const Command *command, const char *bytes, size_t length) {
    const Sink *log = &command->context->streams.log;
    if (log->write) {
        UNWATCHED(log->write(log->data, bytes, length));
        return;
    }
    while (length) {
        ssize_t written = TEMP_FAILURE_RETRY(write(log->descriptor, bytes, length));
        if (written <= 0)
            return;
        bytes += written;
        length -= (size_t)written;
    }
}

void urt_action_finish(Command *command, const Action *action, int result) {
    Context *context = command->context;
    if (result)
        commands_of(context)->has_failed = true;
    else if (commands_of(context)->is_log_off && !command->plan)
        return;

    char *bytes = NULL;
    size_t length = 0;
    FILE *line = open_memstream(&bytes, &length);
    if (line) {
        fputs(result ? "cannot " : command->plan ? "would " : "", line);
        describe(line, command, action);
        if (result && result != REFUSED_BY_PROGRAM && *command->culprit)
            fprintf(line, ": at \"%s\"", command->culprit);
        if (result)
            fprintf(line, ": %s", result == REFUSED_BY_PROGRAM ? command->culprit : reason(result));
        else
            fputs(action->has_replaced ? ", with the old one moved to the trash\n" : "\n", line);
        if (result == ENOENT && context->files->has_passed_over_program)
            fputs(", unless a program makes it in the real run", line);
        fclose(line);
    }
    if (result)
        urt_files_report(context, "%s", bytes ? bytes : reason(result));
    else if (bytes)
        urt_command_write(command, bytes, length);
    free(bytes);
    *command->culprit = '\0';
}
