// Takes back all of a run's appends to a file at once. The end that is cut off goes to the trash
// first, as NAME.uro-appended.
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/sendfile.h>
#include <unistd.h>

#include "runtime/files/transfer.h"
#include "runtime/undo/reverse.h"

static int open_file(const Place *file, int access) {
    int flags = O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    return file->planned ? urt_plan_open_file(file->planned, O_RDONLY | flags)
                         : openat(file->parent.directory, file->parent.name, access | flags);
}

static bool has_appended_bytes(const Place *file, const Record *append) {
    size_t length = (size_t)append->numbers[0];
    int descriptor = open_file(file, O_RDONLY);
    char *bytes = descriptor < 0 ? NULL : malloc(length + 1);
    bool has = bytes &&
               pread(descriptor, bytes, length, append->identity.size) == (ssize_t)length &&
               urt_journal_hash(bytes, length, 0) == (uint64_t)append->numbers[1];
    free(bytes);
    if (descriptor >= 0)
        close(descriptor);
    return has;
}

static int copy_end(int from, off_t start, const Parent *to) {
    int copy = openat(to->directory, to->name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (copy < 0)
        return errno;
    ssize_t sent = 1;
    while (sent > 0)
        sent = sendfile(copy, from, &start, INT_MAX);
    int error = sent < 0 || fsync(copy) != 0 ? errno : 0;
    close(copy);
    return error;
}

// Whether all bytes of `part` stand in the file from `start` on.
static bool is_copy_of_end(const Place *part, int descriptor, off_t start) {
    int copy = S_ISREG(part->status.st_mode) ? open_file(part, O_RDONLY) : -1;
    if (copy < 0)
        return false;
    char ours[BUFSIZ], theirs[BUFSIZ];
    ssize_t length;
    while ((length = read(copy, ours, sizeof ours)) > 0 &&
           pread(descriptor, theirs, (size_t)length, start) == length &&
           memcmp(ours, theirs, (size_t)length) == 0)
        start += length;
    close(copy);
    return length == 0;
}

// A file of that name may be from an undo that was killed, but also one that the user has fetched
// from the trash.
static int find_place_for_end(Command *command, const Place *file, int descriptor, off_t start,
                              bool is_in_doubt, Place *end) {
    for (int number = 1;; number++) {
        char name[NAME_MAX + 1];
        int length = snprintf(name, sizeof name, "%.200s.uro-appended", file->parent.name);
        if (number > 1)
            snprintf(name + length, sizeof name - (size_t)length, "-%d", number);
        int error = urt_place_beside(command, file, name, end);
        if (error || !end->exists)
            return error;
        if (is_in_doubt && is_copy_of_end(end, descriptor, start))
            return urt_discard(command, end, NULL);
    }
}

static int trash_end(Command *command, const Place *file, int descriptor, off_t start,
                     bool is_in_doubt) {
    Place end;
    int error = find_place_for_end(command, file, descriptor, start, is_in_doubt, &end);
    if (error)
        return error;
    if (!(error = copy_end(descriptor, start, &end.parent)) &&
        !(error = urt_place_look(command, &end)))
        error = urt_discard(command, &end, NULL);
    if (error && error != EEXIST)
        unlinkat(end.parent.directory, end.parent.name, 0);
    return error;
}

static int cut(Command *command, const Place *file, off_t size, bool is_in_doubt) {
    if (file->planned) {
        file->planned->status.st_size = size;
        return 0;
    }
    int descriptor = open_file(file, O_RDWR);
    if (descriptor < 0)
        return errno;
    int error = trash_end(command, file, descriptor, size, is_in_doubt);
    if (!error && ftruncate(descriptor, size) != 0)
        error = errno;
    close(descriptor);
    return error;
}

// Earlier steps know the file by its time. Only its owner can set that, and it is no loss if not.
static int restore_time(const Place *file, const Identity *old) {
    int error = urt_place_set_time(file, false, (struct timespec){old->seconds, old->nanoseconds});
    return error == EPERM ? 0 : error;
}

int urt_reverse_append(Command *command, const PastStep *step, Place *file, bool is_in_doubt) {
    const Record *last = &step->record, *first = &step->first_append->record;
    bool was_new = first->numbers[2];
    if (!file->exists)
        return was_new ? NOTHING_TO_DO : REFUSED_GONE;
    off_t size = file->status.st_size, added = size - last->identity.size;
    bool is_cut = !was_new && size == first->identity.size;
    bool is_whole = added == last->numbers[0] && has_appended_bytes(file, last);
    if (!S_ISREG(file->status.st_mode) ||
        (!is_cut && !is_whole && !(is_in_doubt && added >= 0 && added < last->numbers[0])))
        return REFUSED_CHANGED_SINCE;
    if (was_new)
        return urt_discard(command, file, NULL);
    int error = is_cut ? 0 : cut(command, file, first->identity.size, is_in_doubt);
    if (!error && (!is_cut || is_in_doubt))
        error = restore_time(file, &first->identity);
    return error || !is_cut ? error : NOTHING_TO_DO;
}
