// A journal gets its number only once its header is whole, so a kill leaves none that looks
// damaged.
#include "runtime/undo/store.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <time.h>
#include <unistd.h>

#include "runtime/core/system.h"
#include "runtime/files/trash_choice.h"

enum { NAME_DIGITS = 12, NOT_PRIVATE = EKEYREJECTED };

// A relative path in either variable is ignored, as the base directory specification demands.
static bool find_path(char path[PATH_MAX]) {
    const char *state = getenv("XDG_STATE_HOME"), *home = getenv("HOME");
    if (state && state[0] == '/')
        return snprintf(path, PATH_MAX, "%s/uro/undo", state) < PATH_MAX;
    return home && home[0] == '/' &&
           snprintf(path, PATH_MAX, "%s/.local/state/uro/undo", home) < PATH_MAX;
}

static int is_journal(const struct dirent *entry) {
    return strspn(entry->d_name, "0123456789") == NAME_DIGITS && !entry->d_name[NAME_DIGITS];
}

static int compare_names(const struct dirent **one, const struct dirent **other) {
    return strcmp((*one)->d_name, (*other)->d_name);
}

// Others hold the lock for a moment only, unless they have been stopped in that moment.
static int lock(int directory) {
    enum { TRIES = 5000, PAUSE_NANOSECONDS = 1000000 };
    for (int i = 0; i < TRIES; i++) {
        if (flock(directory, LOCK_EX | LOCK_NB) == 0)
            return 0;
        if (errno != EWOULDBLOCK)
            return errno;
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    }
    return EBUSY;
}

// Under sudo, HOME may still be another user's, who could not use what root made there.
static bool would_be_own(char *path) {
    struct stat status;
    if (stat(path, &status) == 0)
        return status.st_uid == geteuid() || geteuid() != 0;
    char *slash = strrchr(path, '/');
    if (!slash || slash == path)
        return true;
    *slash = '\0';
    bool is_own = would_be_own(path);
    *slash = '/';
    return is_own;
}

int urt_store_open(Store *store, bool makes) {
    *store = (Store){.directory = -1};
    if (!find_path(store->path))
        return NO_STATE_DIRECTORY;
    store->directory = open(store->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (store->directory < 0 && errno == ENOENT && makes) {
        int error =
            would_be_own(store->path) ? urt_make_private_directories(store->path) : NOT_PRIVATE;
        if (error)
            return error;
        store->directory = open(store->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    }
    struct stat status;
    if (store->directory < 0 || fstat(store->directory, &status) != 0)
        return errno;
    // A journal says what to move where, so nobody else may be able to put one there.
    if (status.st_uid != geteuid() || status.st_mode & (S_IWGRP | S_IWOTH))
        return NOT_PRIVATE;
    int error = lock(store->directory);
    int count =
        error ? 0 : scandirat(store->directory, ".", &store->entries, is_journal, compare_names);
    if (count < 0)
        return errno;
    store->count = count;
    return error;
}

void urt_store_unlock(Store *store) {
    flock(store->directory, LOCK_UN);
}

void urt_store_close(Store *store) {
    for (int i = 0; i < store->count; i++)
        free(store->entries[i]);
    free((void *)store->entries);
    if (store->directory >= 0)
        close(store->directory);
    *store = (Store){.directory = -1};
}

static void remove_unless_busy(int directory, const char *name) {
    int file = openat(directory, name, O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0)
        return;
    if (flock(file, LOCK_EX | LOCK_NB) == 0)
        unlinkat(directory, name, 0);
    close(file);
}

static void make_room(const Store *store) {
    int64_t bytes = 0;
    for (int kept = 1; kept <= store->count; kept++) {
        const char *name = store->entries[store->count - kept]->d_name;
        struct stat status;
        if (fstatat(store->directory, name, &status, AT_SYMLINK_NOFOLLOW) == 0)
            bytes += status.st_size;
        if (kept >= MAX_JOURNALS || (bytes > MAX_JOURNAL_BYTES && kept > 1))
            remove_unless_busy(store->directory, name);
    }
}

static int begin_journal(int file, Text start) {
    int error = flock(file, LOCK_EX) == 0 ? urt_journal_write_header(file, JOURNAL_OPEN, 0) : errno;
    ssize_t written = error ? 0 : pwrite(file, start.bytes, start.length, JOURNAL_HEADER_SIZE);
    return error || written == start.length ? error : written < 0 ? errno : ENOSPC;
}

int urt_store_add(Store *store, Text start, char name[JOURNAL_NAME_SIZE], int *file) {
    static const char unnamed[] = "new";
    make_room(store);
    long long last = store->count ? strtoll(store->entries[store->count - 1]->d_name, NULL, 10) : 0;
    snprintf(name, JOURNAL_NAME_SIZE, "%0*lld", NAME_DIGITS, last + 1);
    *file = openat(store->directory, unnamed, O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC,
                   S_IRUSR | S_IWUSR);
    if (*file < 0)
        return errno;
    int error = begin_journal(*file, start);
    if (!error && renameat(store->directory, unnamed, store->directory, name) != 0)
        error = errno;
    if (error) {
        unlinkat(store->directory, unnamed, 0);
        close(*file);
        *file = -1;
    }
    return error;
}

const char *urt_store_error(int error) {
    switch (error) {
    case NO_STATE_DIRECTORY:
        return "neither XDG_STATE_HOME nor HOME is set";
    case NOT_PRIVATE:
        return "another user owns that directory, or may write to it";
    case EWOULDBLOCK:
        return "a run or an undo is still at work on it";
    case JOURNAL_DAMAGED:
        return "it is damaged";
    case JOURNAL_TOO_NEW:
        return "a later version of Uro wrote it";
    default:
        return urt_error_text(error);
    }
}
