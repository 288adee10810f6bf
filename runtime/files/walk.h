// The lists of files, as cursors. An open walk keeps its current entry at hand, so a property of
// that entry needs no look-up, and its kind needs no system call.
#ifndef URO_RUNTIME_FILES_WALK_H
#define URO_RUNTIME_FILES_WALK_H

#include "runtime/files/state.h"

typedef struct Walk Walk;

// The walk of the current directory whose current entry is `path`, or NULL.
Walk *urt_walk_at(const Files *files, Text path);
// What is known of its current entry, which the caller may add to.
Facts *urt_walk_known(Walk *walk);
// Brings that up to date. Returns 0 or an errno value.
int urt_walk_fetch(Walk *walk);

// Files are about to change. Each open walk reads the rest of its names, so that it gives the list
// as it was, and no longer trusts anything else that it knows.
void urt_walks_settle(Files *files);

// The size of all files below a directory.
int64_t urt_walk_total_size(Context *context, Text directory);

// Built-in functions, described in frontend/builtins/files.def
#define DECLARE_LIST(symbol, ...)                                                                  \
    List *symbol(Context *context __VA_OPT__(, ) __VA_ARGS__);                                     \
    void symbol##_open(Context *context, Cursor *cursor __VA_OPT__(, ) __VA_ARGS__);               \
    bool symbol##_next(Context *context, Cursor *cursor, Text *element);                           \
    void symbol##_close(Context *context, Cursor *cursor)
DECLARE_LIST(urt_list_files);
DECLARE_LIST(urt_list_directories);
DECLARE_LIST(urt_list_everything);
DECLARE_LIST(urt_list_recursive_files);
DECLARE_LIST(urt_list_recursive_directories);
DECLARE_LIST(urt_list_files_skipping, List *globs);
DECLARE_LIST(urt_list_directories_skipping, List *globs);
#undef DECLARE_LIST

#endif
