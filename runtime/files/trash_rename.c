// A rename that never replaces. Where the file system lacks RENAME_NOREPLACE, the new name is
// claimed by a call that fails if it is taken: a hard link, or else an empty entry of the same
// kind, which a plain rename then replaces.
#include "runtime/files/trash.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static int claim_name(int directory, const char *name, bool is_directory) {
    if (is_directory)
        return mkdirat(directory, name, 0700) == 0 ? 0 : errno;
    int file = openat(directory, name, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0);
    if (file < 0)
        return errno;
    close(file);
    return 0;
}

int urt_rename_without_replacing(int from_directory, const char *from, int to_directory,
                                 const char *to) {
    if (renameat2(from_directory, from, to_directory, to, RENAME_NOREPLACE) == 0)
        return 0;
    if (errno != EINVAL && errno != ENOSYS && errno != EOPNOTSUPP)
        return errno;

    struct stat status;
    if (fstatat(from_directory, from, &status, AT_SYMLINK_NOFOLLOW) != 0)
        return errno;
    bool is_directory = S_ISDIR(status.st_mode);
    int error = 0;
    if (!is_directory && linkat(from_directory, from, to_directory, to, 0) == 0) {
        // If the old name has gone meanwhile, the new one is the last and must stay.
        if (unlinkat(from_directory, from, 0) == 0 || errno == ENOENT)
            return 0;
    } else if ((error = claim_name(to_directory, to, is_directory))) {
        return error;
    } else if (renameat(from_directory, from, to_directory, to) == 0) {
        return 0;
    }
    error = errno;
    unlinkat(to_directory, to, is_directory ? AT_REMOVEDIR : 0);
    return error;
}
