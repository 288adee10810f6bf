// Opens paths of any length. One that is too long for the kernel is cut at slashes, and each piece
// is opened from the one before it.
#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "runtime/core/system.h"
#include "runtime/files/location.h"
#include "runtime/text/text.h"

static int check_path(Text path) {
    if (!path.length)
        return ENOENT;
    return memchr(path.bytes, '\0', path.length) ? EILSEQ : 0;
}

static int open_piece(int from, const char *bytes, size_t length, int flags) {
    char piece[PATH_MAX];
    memcpy(piece, bytes, length);
    piece[length] = '\0';
    return openat(from, piece, flags | O_CLOEXEC, 0666);
}

static int open_in_pieces(int from, Text path, int flags) {
    for (int directory = from;;) {
        size_t length = path.length;
        if (length >= PATH_MAX) {
            const char *slash = memrchr(path.bytes, '/', PATH_MAX - 1);
            length = slash ? (size_t)(slash - path.bytes) + 1 : PATH_MAX - 1;
        }
        size_t rest = length;
        while (rest < path.length && path.bytes[rest] == '/')
            rest++;
        bool is_last = rest == path.length;
        int opened =
            open_piece(directory, path.bytes, length, is_last ? flags : O_PATH | O_DIRECTORY);
        int error = errno;
        if (directory != from)
            close(directory);
        errno = error;
        if (is_last || opened < 0)
            return opened;
        directory = opened;
        path = text_slice(path, rest, path.length);
    }
}

int urt_path_open(int from, Text path, int flags) {
    errno = check_path(path);
    return errno ? -1 : open_in_pieces(from, path, flags);
}

int urt_parent_open(int from, Text path, Parent *parent) {
    parent->directory = from;
    parent->owns_directory = false;
    int error = check_path(path);
    if (error)
        return error;
    size_t end = path.length;
    while (end > 0 && path.bytes[end - 1] == '/')
        end--;
    size_t start = end;
    while (start > 0 && path.bytes[start - 1] != '/')
        start--;
    if (end - start > NAME_MAX)
        return ENAMETOOLONG;
    Text name = end ? text_slice(path, start, end) : TEXT_LITERAL(".");
    memcpy(parent->name, name.bytes, name.length);
    parent->name[name.length] = '\0';
    if (start == 0 && end > 0)
        return 0;
    int directory =
        open_in_pieces(from, text_slice(path, 0, end ? start : 1), O_PATH | O_DIRECTORY);
    if (directory < 0)
        return errno;
    parent->directory = directory;
    parent->owns_directory = true;
    return 0;
}

void urt_parent_close(Parent *parent) {
    if (parent->owns_directory)
        close(parent->directory);
    parent->owns_directory = false;
}

const char *urt_path_error(int error) {
    if (error == NOT_REGULAR)
        return "it is no regular file, which `isregular` can tell beforehand";
    return error == EILSEQ ? "a path cannot hold the character U+0000" : urt_error_text(error);
}
