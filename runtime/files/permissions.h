// Giving one file the owner, mode, ACLs and extended attributes of another, as `cp -a` does.
#ifndef URO_RUNTIME_FILES_PERMISSIONS_H
#define URO_RUNTIME_FILES_PERMISSIONS_H

#include <sys/stat.h>

// `status` is that of `from`, and `to` is a new file of the same kind. Both descriptors are open
// for reading or writing, or with O_PATH if that kind is neither a regular file nor a directory.
// Call it after the last write, which would clear set-ID bits and capabilities. Times are left.
//
// Returns 0 or an errno value. What the user may not set, or the file system cannot hold, is left
// out and is no failure.
int urt_copy_permissions(int from, int to, const struct stat *status);

#endif
