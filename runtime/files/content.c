// Bytes go in chunks, so that Ctrl-C is noticed soon. The kernel copies them where it can, and a
// sparse file keeps its holes.
#include "runtime/files/content.h"
#include "runtime/files/commands.h"

#include <errno.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { CHUNK = 8 << 20, BUFFER = 64 << 10, FIRST_SHOWN_MS = 500, SHOWN_EVERY_MS = 100 };

static void show(Progress *progress, off_t position, off_t size) {
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    int64_t now = clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
    if (!progress->show_at)
        progress->show_at = now + FIRST_SHOWN_MS;
    if (now < progress->show_at)
        return;
    progress->show_at = now + SHOWN_EVERY_MS;
    Context *context = progress->command->context;
    if (commands_of(context)->is_log_off || context->streams.log.write ||
        !isatty(context->streams.log.descriptor))
        return;
    char line[96];
    long tenths = (long)((double)progress->done * 10 / (1 << 20));
    int length =
        snprintf(line, sizeof line, "\rcopied %ld.%ld MB, %.0f%% of this file\033[K", tenths / 10,
                 tenths % 10, position < size ? 100 * (double)position / (double)size : 100);
    urt_command_write(progress->command, line, (size_t)length);
    progress->is_shown = true;
}

void urt_progress_end(Progress *progress) {
    if (progress->is_shown)
        urt_command_write(progress->command, "\r\033[K", strlen("\r\033[K"));
}

static ssize_t copy_through_buffer(int from, int to, off_t position, size_t most) {
    char buffer[BUFFER];
    ssize_t length = pread(from, buffer, most < BUFFER ? most : BUFFER, position);
    return length <= 0 ? length : pwrite(to, buffer, (size_t)length, position);
}

// Moves `position` past a hole, and returns how much to copy from there.
static size_t skip_hole(int from, off_t *position, off_t size) {
    off_t data = lseek(from, *position, SEEK_DATA);
    if (data < 0) {
        if (errno == ENXIO && *position < size)
            *position = size;
        return CHUNK;
    }
    *position = data;
    off_t length = lseek(from, data, SEEK_HOLE) - data;
    return length > 0 && length < CHUNK ? (size_t)length : CHUNK;
}

int urt_copy_content(Progress *progress, int from, int to, const struct stat *status) {
    bool is_sparse = status->st_blocks * S_BLKSIZE < status->st_size;
    bool kernel_copies = true;
    for (off_t position = 0;;) {
        if (urt_command_must_stop(progress->command))
            return ECANCELED;
        size_t most = is_sparse ? skip_hole(from, &position, status->st_size) : CHUNK;
        ssize_t length = 0;
        if (kernel_copies)
            length = copy_file_range(from, &(off_t){position}, to, &(off_t){position}, most, 0);
        // Only a plain read is trusted to tell the end, or a real fault from a missing feature.
        if (length <= 0) {
            kernel_copies = false;
            length = copy_through_buffer(from, to, position, most);
        }
        if (length < 0 && errno == EINTR)
            continue;
        if (length < 0)
            return errno;
        if (length == 0)
            return !is_sparse || ftruncate(to, position) == 0 ? 0 : errno;
        position += length;
        progress->done += length;
        show(progress, position, status->st_size);
    }
}

int urt_write_content(int to, Text bytes) {
    for (size_t done = 0; done < bytes.length;) {
        ssize_t length = write(to, bytes.bytes + done, bytes.length - done);
        if (length < 0 && errno != EINTR)
            return errno;
        done += length > 0 ? (size_t)length : 0;
    }
    return 0;
}
