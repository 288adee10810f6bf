// Visiting a tree that is being changed. The stack is on the heap and only one directory is open,
// so depth has no limit. The way back up is `..`, checked against the directory that was left, so
// a tree that someone moves meanwhile cannot lead the visit astray.
#include "runtime/files/tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct Level Level;
struct Level {
    Level *above;
    TreeEntry entry; // the directory itself
    struct dirent **names;
    int count, next;
    size_t path_length;
};

typedef struct {
    Command *command;
    const TreeVisitor *visitor;
    int start, directory;
    Level *level;
    char *path;
    int result;
} Visit;

static int note(Visit *visit, int result) {
    if (result && !visit->result) {
        visit->result = result;
        if (!*visit->command->culprit)
            snprintf(visit->command->culprit, sizeof visit->command->culprit, "%s", visit->path);
    }
    return result;
}

static int is_child(const struct dirent *entry) {
    return strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0;
}

static void pop(Visit *visit) {
    Level *level = visit->level;
    visit->level = level->above;
    for (int index = 0; index < level->count; index++)
        free(level->names[index]);
    free(level->names);
    free(level);
}

static void change_directory(Visit *visit, int directory) {
    if (visit->directory != visit->start)
        close(visit->directory);
    visit->directory = directory;
}

// Returns a descriptor, or -1 and an error.
static int open_expected(int from, const char *name, const struct stat *expected, int *error) {
    struct stat status;
    int directory = openat(from, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    if (directory >= 0 && fstat(directory, &status) == 0 && is_same_file(&status, expected))
        return directory;
    *error = directory < 0 ? errno : REFUSED_CHANGED;
    if (directory >= 0)
        close(directory);
    return -1;
}

static int descend(Visit *visit, const TreeEntry *entry) {
    size_t length = strlen(visit->path);
    char *path = realloc(visit->path, length + NAME_MAX + 2);
    if (!path)
        return ENOMEM;
    visit->path = path;
    int error = 0;
    int directory = open_expected(entry->directory, entry->name, &entry->status, &error);
    if (directory < 0)
        return error;
    Level *level = malloc(sizeof *level);
    struct dirent **names = NULL;
    int count = level ? scandirat(directory, ".", &names, is_child, NULL) : -1;
    if (count < 0) {
        error = errno;
        free(level);
        close(directory);
        return error;
    }
    *level = (Level){visit->level, *entry, names, count, 0, length};
    visit->level = level;
    change_directory(visit, directory);
    return 0;
}

// False if there is no way back.
static bool ascend(Visit *visit) {
    TreeEntry entry = visit->level->entry;
    visit->path[visit->level->path_length] = '\0';
    pop(visit);
    int error = 0;
    entry.path = visit->path;
    entry.directory =
        visit->level ? open_expected(visit->directory, "..", &visit->level->entry.status, &error)
                     : visit->start;
    if (note(visit, error))
        return false;
    change_directory(visit, entry.directory);
    note(visit, visit->visitor->leave(visit->visitor->data, &entry));
    return true;
}

static int enter(Visit *visit, const char *name) {
    TreeEntry entry = {.directory = visit->directory, .name = name, .path = visit->path};
    if (fstatat(entry.directory, name, &entry.status, AT_SYMLINK_NOFOLLOW) != 0)
        return errno == ENOENT && visit->level ? 0 : errno;
    int result = visit->visitor->enter(visit->visitor->data, &entry);
    return result || !S_ISDIR(entry.status.st_mode) ? result : descend(visit, &entry);
}

int urt_tree_visit(Command *command, int directory, const char *name, const TreeVisitor *visitor) {
    Visit visit = {command, visitor, directory, directory, .path = calloc(1, 1)};
    if (!visit.path)
        return ENOMEM;
    note(&visit, enter(&visit, name));
    while (visit.level && (!visit.result || visitor->goes_on)) {
        Level *level = visit.level;
        if (note(&visit, urt_command_must_stop(command) ? ECANCELED : 0))
            break;
        if (level->next < level->count) {
            const char *child = level->names[level->next++]->d_name;
            snprintf(visit.path + level->path_length, NAME_MAX + 2, "%s%s",
                     level->path_length ? "/" : "", child);
            note(&visit, enter(&visit, child));
        } else if (!ascend(&visit)) {
            break;
        }
    }
    while (visit.level)
        pop(&visit);
    change_directory(&visit, directory);
    free(visit.path);
    return visit.result;
}
