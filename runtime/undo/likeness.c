// Trees are compared by visiting one of them, and looking each of its paths up in the other.
#include "runtime/undo/likeness.h"

#include <fcntl.h>
#include <unistd.h>

#include "runtime/files/tree.h"

bool urt_is_unchanged(const Place *place, Identity identity) {
    Identity now = identity_of(&place->status);
    if (!place->exists || now.type != identity.type)
        return false;
    bool has_its_time =
        identity.nanoseconds == ANY_TIME ||
        (now.seconds == identity.seconds && now.nanoseconds == identity.nanoseconds);
    if (now.type == S_IFDIR)
        return has_its_time || now.inode == identity.inode;
    return has_its_time && now.size == identity.size;
}

static int leave(void *data, const TreeEntry *entry) {
    (void)data, (void)entry;
    return 0;
}

// A sum does not depend on the order of the entries.
static int add_to_digest(void *digest, const TreeEntry *entry) {
    Identity file = identity_of(&entry->status);
    int64_t facts[] = {file.type, file.size, file.seconds, file.nanoseconds};
    uint64_t seed = urt_journal_hash(facts, file.type == S_IFDIR ? sizeof *facts : sizeof facts, 0);
    *(uint64_t *)digest += urt_journal_hash(entry->path, strlen(entry->path), seed);
    return 0;
}

int urt_tree_digest(Command *command, const Parent *top, int64_t *digest) {
    *digest = 0;
    return urt_tree_visit(command, top->directory, top->name,
                          &(TreeVisitor){add_to_digest, leave, digest, .goes_on = false});
}

enum { CHUNK = 16 << 10 };

static bool read_alike(int one, int other) {
    char ours[CHUNK], theirs[CHUNK];
    for (;;) {
        ssize_t length = read(one, ours, CHUNK);
        if (length < 0 || read(other, theirs, CHUNK) != length ||
            memcmp(ours, theirs, (size_t)length) != 0)
            return false;
        if (!length)
            return true;
    }
}

static bool have_same_bytes(const TreeEntry *entry, const Parent *other) {
    int flags = O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC;
    int files[] = {openat(entry->directory, entry->name, flags),
                   openat(other->directory, other->name, flags)};
    bool are_same = files[0] >= 0 && files[1] >= 0 && read_alike(files[0], files[1]);
    for (int i = 0; i < 2; i++)
        if (files[i] >= 0)
            close(files[i]);
    return are_same;
}

static bool is_like(const TreeEntry *entry, const Parent *other) {
    struct stat status;
    if (fstatat(other->directory, other->name, &status, AT_SYMLINK_NOFOLLOW) != 0 ||
        (status.st_mode ^ entry->status.st_mode) & S_IFMT)
        return false;
    if (S_ISREG(status.st_mode))
        return have_same_bytes(entry, other);
    return S_ISDIR(status.st_mode) || status.st_size == entry->status.st_size;
}

typedef struct {
    const Parent *top;
    int inside; // that, opened; -1 if it is no directory
} Whole;

static int find_in_whole(void *data, const TreeEntry *entry) {
    const Whole *whole = data;
    if (!*entry->path)
        return is_like(entry, whole->top) ? 0 : REFUSED_CHANGED;
    Parent other;
    bool is_found =
        !urt_parent_open(whole->inside, string_view(entry->path), &other) && is_like(entry, &other);
    urt_parent_close(&other);
    return is_found ? 0 : REFUSED_CHANGED;
}

bool urt_is_part_of(Command *command, const Parent *part, const Parent *whole) {
    Whole opened = {whole, openat(whole->directory, whole->name,
                                  O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC)};
    int result = urt_tree_visit(command, part->directory, part->name,
                                &(TreeVisitor){find_in_whole, leave, &opened, .goes_on = false});
    if (opened.inside >= 0)
        close(opened.inside);
    *command->culprit = '\0';
    return result == 0;
}
