// A trash holds files/NAME, the entry itself, and info/NAME.trashinfo, which says where it came
// from and when. The info file is made first, with O_EXCL: that reserves NAME against other
// programs, and a crash then leaves at worst a note without an entry, never the reverse.
#include "runtime/files/trash.h"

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

// Fills a new info file, and closes it.
static int write_info(int descriptor, const char *origin) {
    FILE *file = fdopen(descriptor, "w");
    if (!file) {
        close(descriptor);
        return ENOMEM;
    }
    char date[32];
    time_t now = time(NULL);
    struct tm local = {0};
    localtime_r(&now, &local);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", &local);
    fputs("[Trash Info]\nPath=", file);
    print_percent_encoded(file, origin);
    fprintf(file, "\nDeletionDate=%s\n", date);
    int error = ferror(file) ? EIO : 0;
    return fclose(file) == 0 ? error : errno;
}

typedef struct {
    int files, info;
} Folders;

static int open_folder(int trash, const char *name, int *folder) {
    if (mkdirat(trash, name, 0700) != 0 && errno != EEXIST)
        return errno;
    *folder = openat(trash, name, O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
    return *folder < 0 ? errno : 0;
}

// Returns EEXIST if `new_name` is taken in either folder.
static int put_as(Folders folders, const char *origin, int directory, const char *name,
                  const char *new_name) {
    char info_name[NAME_MAX + sizeof ".trashinfo"];
    snprintf(info_name, sizeof info_name, "%s.trashinfo", new_name);
    int info = openat(folders.info, info_name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (info < 0)
        return errno;
    int error = write_info(info, origin);
    if (error || (error = urt_rename_without_replacing(directory, name, folders.files, new_name)))
        unlinkat(folders.info, info_name, 0);
    return error;
}

static int put_in(const Trash *trash, int directory, const char *name,
                  char new_name[NAME_MAX + 1]) {
    Folders folders = {-1, -1};
    int error = open_folder(trash->descriptor, "files", &folders.files);
    if (!error && !(error = open_folder(trash->descriptor, "info", &folders.info))) {
        int attempt = 1;
        do {
            propose_name(new_name, name, attempt);
            error = put_as(folders, trash->recorded_origin, directory, name, new_name);
        } while (error == EEXIST && attempt++ < MOST_ATTEMPTS);
        close(folders.info);
    }
    if (folders.files >= 0)
        close(folders.files);
    return error;
}

int urt_trash_put(int directory, const char *name, TrashReceipt *receipt) {
    Trash trash;
    char new_name[NAME_MAX + 1];
    int result = urt_trash_choose(&trash, directory, name, true);
    if (result == 0)
        result = put_in(&trash, directory, name, receipt ? receipt->name : new_name);
    if (result == 0 && receipt)
        memcpy(receipt->trash, trash.path, sizeof trash.path);
    urt_trash_close(&trash);
    return result;
}

int urt_trash_put_back(const TrashReceipt *receipt, int directory, const char *name) {
    int trash = open(receipt->trash, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (trash < 0)
        return errno;
    char path[NAME_MAX + sizeof "info/.trashinfo"];
    snprintf(path, sizeof path, "files/%s", receipt->name);
    int error = urt_rename_without_replacing(trash, path, directory, name);
    if (!error) {
        snprintf(path, sizeof path, "info/%s.trashinfo", receipt->name);
        unlinkat(trash, path, 0);
    }
    close(trash);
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
        return strerror(result);
    }
}
