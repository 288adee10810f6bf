// Copying and removing whole trees, of any depth. No link is ever followed. Results are those of
// action.h, and a failure below the top leaves its path in the command's `culprit`.
#ifndef URO_RUNTIME_FILES_TREE_H
#define URO_RUNTIME_FILES_TREE_H

#include "runtime/files/action.h"

typedef struct {
    int directory;
    const char *name;
    const char *path; // from the top, and empty for the top itself
    struct stat status;
} TreeEntry;

typedef struct {
    int (*enter)(void *data, const TreeEntry *entry); // every entry; a directory before its content
    int (*leave)(void *data, const TreeEntry *entry); // a directory that was entered, afterwards
    void *data;
    bool goes_on; // after a failure; the result is then the first one
} TreeVisitor;

int urt_tree_visit(Command *command, int directory, const char *name, const TreeVisitor *visitor);

// What a copy has read, as it was then. All zeros is an empty one.
typedef struct {
    void *files;
} Manifest;

bool urt_manifest_covers(const Manifest *manifest, const struct stat *status);
void urt_manifest_free(Manifest *manifest);

// `to` must be a free name. After a failure, the caller removes what is there. With `is_durable`,
// all is on the disk when this returns.
int urt_tree_copy(Command *command, int from_directory, const char *from, int to_directory,
                  const char *to, bool is_durable, Manifest *manifest);

// If `only` is given, whatever it does not cover stays.
int urt_tree_remove(Command *command, int directory, const char *name, const Manifest *only);

#endif
