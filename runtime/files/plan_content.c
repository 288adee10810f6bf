// What a file of a dry run's model holds: the file that it came from, and then what was added. One
// with something added is read from a copy in memory.
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/sendfile.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/content.h"
#include "runtime/files/location.h"
#include "runtime/files/plan.h"

int urt_plan_append(Planned *file, Text bytes) {
    if (!bytes.length)
        return 0;
    if (file->added_length + bytes.length > TEXT_MAX_LENGTH)
        return EFBIG;
    char *added = realloc(file->added, file->added_length + bytes.length);
    if (!added)
        return ENOMEM;
    memcpy(added + file->added_length, bytes.bytes, bytes.length);
    file->added = added;
    file->added_length += bytes.length;
    file->status.st_size += bytes.length;
    clock_gettime(CLOCK_REALTIME, &file->status.st_mtim);
    urt_plan_mark_changed(file);
    return 0;
}

static int open_origin(const Planned *file, int flags) {
    return urt_path_open(AT_FDCWD, string_view(file->origin), flags);
}

static int fill(int copy, const Planned *file, int flags) {
    if (file->origin) {
        int origin = open_origin(file, flags);
        ssize_t sent = origin < 0 ? -1 : 1;
        while (sent > 0)
            sent = sendfile(copy, origin, NULL, INT_MAX);
        int error = sent < 0 ? errno : 0;
        if (origin >= 0)
            close(origin);
        if (error)
            return error;
    }
    int error = urt_write_content(copy, text_view(file->added, file->added_length));
    return error || lseek(copy, 0, SEEK_SET) == 0 ? error : errno;
}

int urt_plan_open_file(const Planned *file, int flags) {
    if (file->origin && !file->added_length)
        return open_origin(file, flags);
    if (S_ISDIR(file->status.st_mode)) {
        errno = EISDIR;
        return -1;
    }
    int copy = memfd_create("planned", MFD_CLOEXEC);
    int error = copy < 0 ? errno : fill(copy, file, flags);
    if (error && copy >= 0)
        close(copy);
    errno = error;
    return error ? -1 : copy;
}
