// A trash holds files/NAME, the entry itself, and info/NAME.trashinfo, which says where it came
// from and when. The info file is made first, with O_EXCL, and synced: that reserves NAME against
// other programs, and a crash then leaves at worst a note without an entry, never the reverse.
#include "runtime/files/trash.h"

#include "runtime/core/system.h"
#include "runtime/files/trash_choice.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    // With a number and ".trashinfo" this fits even the 143 bytes that eCryptfs allows.
    LONGEST_STEM = 120,
    COUNTED_ATTEMPTS = 9,
    MOST_ATTEMPTS = 1000,
};

// The entry's own name if it is free, then NAME.2 and so on. Later numbers come from the clock, so
// that the thousandth Makefile does not try a thousand names.
static void propose_name(char proposal[NAME_MAX + 1], const char *name, int attempt) {
    int length = (int)strnlen(name, LONGEST_STEM);
    // Some file systems refuse half a UTF-8 character.
    while (length > LONGEST_STEM - 3 && (name[length] & 0xc0) == 0x80)
        length--;
    struct timespec now = {0};
    if (attempt > COUNTED_ATTEMPTS)
        clock_gettime(CLOCK_REALTIME, &now);
    if (attempt == 1)
        snprintf(proposal, NAME_MAX + 1, "%.*s", length, name);
    else
        snprintf(proposal, NAME_MAX + 1, "%.*s.%ld", length, name, now.tv_nsec + attempt);
}

static void print_percent_encoded(FILE *file, const char *path) {
    for (const unsigned char *byte = (const unsigned char *)path; *byte; byte++) {
        bool is_letter = (*byte | 0x20) >= 'a' && (*byte | 0x20) <= 'z';
        if (is_letter || strchr("0123456789/-_.~", *byte))
            fputc(*byte, file);
        else
            fprintf(file, "%%%02X", *byte);
    }
}

static int synced(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL ? 0 : errno;
}

// Fills a new info file, and closes it.
static int write_info(int descriptor, const char *origin, bool syncs) {
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        return ENOMEM;
    }
    char date[32];
    time_t now = time(NULL);
    struct tm local = {0};
    urt_local_fields(now, &local);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", &local);
    fputs("[Trash Info]\nPath=", file);
    print_percent_encoded(file, origin);
    fprintf(file, "\nDeletionDate=%s\n", date);
    int error = fflush(file) != 0 ? errno : syncs ? synced(descriptor) : 0;
    return fclose(file) == 0 ? error : errno;
}

typedef struct {
    int files, info;
} Folders;

static int open_folder(int trash, const char *name, int *folder) {
    if (mkdirat(trash, name, 0700) != 0 && errno != EEXIST)
        return errno;
    *folder = openat(trash, name, O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    return *folder < 0 ? errno : 0;
}

// Returns EEXIST if `new_name` is taken in either folder.
static int reserve_as(Folders folders, const char *origin, const char *new_name, bool syncs) {
    struct stat status;
    if (fstatat(folders.files, new_name, &status, AT_SYMLINK_NOFOLLOW) == 0)
        return EEXIST;
    char info_name[NAME_MAX + sizeof ".trashinfo"];
    snprintf(info_name, sizeof info_name, "%s.trashinfo", new_name);
    int info = openat(folders.info, info_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (info < 0)
        return errno;
    int error = write_info(info, origin, syncs);
    if (error || (syncs && (error = synced(folders.info))))
        unlinkat(folders.info, info_name, 0);
    return error;
}

static int reserve_in(const Trash *trash, const char *name, bool syncs, TrashReceipt *receipt) {
    if (strlen(trash->path) + sizeof "/info/.trashinfo" + NAME_MAX > PATH_MAX)
        return ENAMETOOLONG;
    char *new_name = stpcpy(stpcpy(receipt->path, trash->path), "/files/");
    Folders folders = {-1, -1};
    int error = open_folder(trash->descriptor, "files", &folders.files);
    if (!error && !(error = open_folder(trash->descriptor, "info", &folders.info))) {
        int attempt = 1;
        do {
            propose_name(new_name, name, attempt);
            error = reserve_as(folders, trash->recorded_origin, new_name, syncs);
        } while (error == EEXIST && attempt++ < MOST_ATTEMPTS);
        close(folders.info);
    }
    if (folders.files >= 0)
        close(folders.files);
    return error;
}

int urt_trash_reserve(int directory, const char *name, bool syncs, TrashReceipt *receipt) {
    Trash trash;
    int result = urt_trash_choose(&trash, directory, name, true);
    if (result == 0)
        result = reserve_in(&trash, name, syncs, receipt);
    urt_trash_close(&trash);
    return result;
}

static bool find_note(const char *path_in_trash, char note[PATH_MAX]) {
    const char *name = strrchr(path_in_trash, '/');
    int length = name ? (int)(name - path_in_trash) - (int)strlen("files") : -1;
    return length > 0 &&
           snprintf(note, PATH_MAX, "%.*sinfo%s.trashinfo", length, path_in_trash, name) < PATH_MAX;
}

int urt_trash_sync_all(const TrashReceipt *receipt) {
    char path[PATH_MAX];
    int note = find_note(receipt->path, path) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (note < 0)
        return errno;
    int error = syncfs(note) == 0 ? 0 : errno;
    close(note);
    return error;
}

void urt_trash_remove_note(const char *path_in_trash) {
    char note[PATH_MAX];
    if (find_note(path_in_trash, note))
        unlinkat(AT_FDCWD, note, 0);
}

int urt_trash_put_back(const TrashReceipt *receipt, int directory, const char *name) {
    int error = urt_rename_without_replacing(AT_FDCWD, receipt->path, directory, name);
    if (!error)
        urt_trash_remove_note(receipt->path);
    return error;
}

int urt_trash_check(int directory, const char *name) {
    Trash trash;
    int result = urt_trash_choose(&trash, directory, name, false);
    urt_trash_close(&trash);
    return result;
}

const char *urt_trash_reason(int result) {
    switch (result) {
    case TRASH_UNAVAILABLE:
        return "there is no usable trash on its file system";
    case TRASH_IS_THE_ENTRY:
        return "it is the trash itself";
    case TRASH_IS_INSIDE:
        return "the trash is inside it";
    case TRASH_HOLDS_THE_ENTRY:
        return "it is in the trash already";
    case EXDEV:
        return "its file system cannot move it to the trash";
    default:
        return urt_error_text(result);
    }
}
