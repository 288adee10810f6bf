// Loaded with LD_PRELOAD, this stages faults that depend on timing or on an unusual file system.
// The environment chooses them:
//
//   FAULT_KILL=N         SIGKILL just before the Nth call that changes the disk
//   FAULT_TEAR=N         the same, but a write there is half done
//   FAULT_INTERRUPT=N    SIGINT there instead
//   FAULT_FAIL=N         that call fails with EIO instead
//   FAULT_LACKS=WORDS    no `noreplace`, `links` or `range` (copy_file_range) on any file system;
//                        no `mount-root` or `mount-id` from statx
//   FAULT_APPEAR=NAME    another program makes NAME just before a call would
//   FAULT_VANISH=NAME    another program removes NAME just before it is examined or opened
//   FAULT_GROW=PATH      another program writes to PATH just before the first sync
//   FAULT_TRACE=PATH     the names of the calls that change the disk are appended to PATH
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

// A short copy takes several steps, like a long one.
enum { LONGEST_RANGE = 64 * 1024 };

static void append(int directory, const char *path, int flags, const char *text) {
    long file = syscall(SYS_openat, directory, path, O_WRONLY | O_APPEND | O_CREAT | flags, 0644);
    if (file >= 0) {
        syscall(SYS_write, file, text, strlen(text));
        syscall(SYS_close, file);
    }
}

static bool is_step(const char *variable, long step) {
    const char *value = getenv(variable);
    return value && strtol(value, NULL, 10) == step;
}

static _Atomic long steps;

// Counts a call that changes the disk. Returns whether it is to fail.
static bool step_fails(const char *call) {
    long step = ++steps;
    const char *trace = getenv("FAULT_TRACE");
    if (trace)
        append(AT_FDCWD, trace, 0, call);
    if (is_step("FAULT_KILL", step) || is_step("FAULT_TEAR", step))
        raise(SIGKILL);
    if (is_step("FAULT_INTERRUPT", step))
        kill(getpid(), SIGINT);
    if (!is_step("FAULT_FAIL", step))
        return false;
    errno = EIO;
    return true;
}

static bool lacks(const char *feature, int error) {
    const char *features = getenv("FAULT_LACKS");
    if (!features || !strstr(features, feature))
        return false;
    errno = error;
    return true;
}

static bool is_named(const char *variable, const char *path) {
    const char *name = getenv(variable), *slash = strrchr(path, '/');
    return name && strcmp(slash ? slash + 1 : path, name) == 0;
}

static void appear(int directory, const char *path) {
    if (is_named("FAULT_APPEAR", path))
        append(directory, path, O_EXCL, "latecomer");
}

static void vanish(int directory, const char *path) {
    if (is_named("FAULT_VANISH", path) && syscall(SYS_unlinkat, directory, path, 0) != 0)
        syscall(SYS_unlinkat, directory, path, AT_REMOVEDIR);
}

int renameat2(int from_directory, const char *from, int to_directory, const char *to,
              unsigned flags) {
    if (flags && lacks("noreplace", EINVAL))
        return -1;
    appear(to_directory, to);
    if (step_fails("rename "))
        return -1;
    return syscall(SYS_renameat2, from_directory, from, to_directory, to, flags);
}

int renameat(int from_directory, const char *from, int to_directory, const char *to) {
    return renameat2(from_directory, from, to_directory, to, 0);
}

int linkat(int from_directory, const char *from, int to_directory, const char *to, int flags) {
    appear(to_directory, to);
    if (lacks("links", EPERM) || step_fails("link "))
        return -1;
    return syscall(SYS_linkat, from_directory, from, to_directory, to, flags);
}

int unlinkat(int directory, const char *path, int flags) {
    return step_fails("unlink ") ? -1 : syscall(SYS_unlinkat, directory, path, flags);
}

int mkdirat(int directory, const char *path, mode_t mode) {
    appear(directory, path);
    return step_fails("mkdir ") ? -1 : syscall(SYS_mkdirat, directory, path, mode);
}

int openat(int directory, const char *path, int flags, ...) {
    bool is_nameless = (flags & O_TMPFILE) == O_TMPFILE;
    if (is_nameless && lacks("links", EOPNOTSUPP))
        return -1;
    mode_t mode = 0;
    if ((flags & O_CREAT) || is_nameless) {
        va_list arguments;
        va_start(arguments, flags);
        mode = va_arg(arguments, mode_t);
        va_end(arguments);
        appear(directory, path);
        if (step_fails("create "))
            return -1;
    }
    vanish(directory, path);
    return syscall(SYS_openat, directory, path, flags, mode);
}

int statx(int directory, const char *path, int flags, unsigned mask, struct statx *status) {
    vanish(directory, path);
    if (syscall(SYS_statx, directory, path, flags, mask, status) != 0)
        return -1;
    if (lacks("mount-root", errno)) {
        status->stx_attributes &= ~STATX_ATTR_MOUNT_ROOT;
        status->stx_attributes_mask &= ~STATX_ATTR_MOUNT_ROOT;
    }
    if (lacks("mount-id", errno)) {
        status->stx_mask &= ~STATX_MNT_ID;
        status->stx_mnt_id = 0;
    }
    return 0;
}

ssize_t copy_file_range(int from, off64_t *from_offset, int to, off64_t *to_offset, size_t length,
                        unsigned flags) {
    if (lacks("range", ENOSYS) || step_fails("copy "))
        return -1;
    return syscall(SYS_copy_file_range, from, from_offset, to, to_offset,
                   length < LONGEST_RANGE ? length : LONGEST_RANGE, flags);
}

// The log and the output are no steps.
ssize_t write(int file, const void *bytes, size_t length) {
    struct stat status;
    bool is_counted = file > STDERR_FILENO && fstat(file, &status) == 0 && S_ISREG(status.st_mode);
    if (is_counted && is_step("FAULT_TEAR", steps + 1))
        syscall(SYS_write, file, bytes, length / 2);
    return is_counted && step_fails("write ") ? -1 : syscall(SYS_write, file, bytes, length);
}

// A kill tears a write only between pages, so never a header at the start of a file.
ssize_t pwrite(int file, const void *bytes, size_t length, off_t offset) {
    if (offset && is_step("FAULT_TEAR", steps + 1))
        syscall(SYS_pwrite64, file, bytes, length / 2, offset);
    return step_fails("write ") ? -1 : syscall(SYS_pwrite64, file, bytes, length, offset);
}

ssize_t sendfile(int to, int from, off_t *offset, size_t length) {
    return step_fails("copy ") ? -1 : syscall(SYS_sendfile, to, from, offset, length);
}

int ftruncate(int file, off_t length) {
    return step_fails("truncate ") ? -1 : syscall(SYS_ftruncate, file, length);
}

// The C library does more here than one system call.
int fchmodat(int directory, const char *path, mode_t mode, int flags) {
    __typeof__(fchmodat) *next = (__typeof__(fchmodat) *)dlsym(RTLD_NEXT, "fchmodat");
    return step_fails("mode ") ? -1 : next(directory, path, mode, flags);
}

int utimensat(int directory, const char *path, const struct timespec times[2], int flags) {
    return step_fails("time ") ? -1 : syscall(SYS_utimensat, directory, path, times, flags);
}

int futimens(int file, const struct timespec times[2]) {
    return step_fails("time ") ? -1 : syscall(SYS_utimensat, file, NULL, times, 0);
}

static int synchronise(long call, int file) {
    static _Atomic int calls;
    const char *path = getenv("FAULT_GROW");
    if (path && calls++ == 0)
        append(AT_FDCWD, path, 0, "latecomer");
    return step_fails("sync ") ? -1 : syscall(call, file);
}

int fsync(int file) {
    return synchronise(SYS_fsync, file);
}

int fdatasync(int file) {
    return synchronise(SYS_fdatasync, file);
}

int syncfs(int file) {
    return synchronise(SYS_syncfs, file);
}
