// Turns the queue of directories into a stream of paths, on the script's thread. It also watches
// how often the script asks for facts, and has them fetched ahead while that is nearly always.
#include "runtime/files/walk.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/heap.h"
#include "runtime/files/escape.h"
#include "runtime/files/walk_queue.h"

typedef enum { WALK_FILES = 1 << 0, WALK_DIRECTORIES = 1 << 1, WALK_RECURSIVE = 1 << 2 } WalkKind;

// Of each SAMPLE entries, the script must ask about NEARLY_ALL.
enum { SAMPLE = 128, NEARLY_ALL = 112 };

struct Walk {
    Resource resource;
    Files *files;
    Walk *older;
    uint64_t place; // the identity of the one that its paths start from, or 0
    unsigned kind;
    WalkQueue queue;
    Directory *directory; // the first of the queue, once it has been entered
    size_t position;      // of the entry after the current one
    Text path;            // of the current entry; on the context's heap
    Facts known;
    bool has_entry;
    bool is_settled;
    bool remembers_kinds;
    unsigned given_count, fetched_count; // in the current sample
    Text measured;                       // the directory whose size it adds up, if any
};

static void close_resource(Resource *resource) {
    Walk *walk = (Walk *)resource;
    Walk **link = &walk->files->walks;
    while (*link != walk)
        link = &(*link)->older;
    *link = walk->older;
    urt_queue_close(&walk->queue);
    free(walk);
}

// Takes the descriptor over.
static Walk *open_walk(Files *files, OpenDirectory root, unsigned kind, const List *skipped) {
    Walk *walk = calloc(1, sizeof *walk);
    if (!walk) {
        if (!root.planned)
            close(root.descriptor);
        urt_fail_out_of_memory(files->context);
    }
    *walk = (Walk){.resource.close = close_resource, .files = files, .older = files->walks};
    walk->kind = kind;
    files->walks = walk;
    urt_resource_register(files->context, &walk->resource);
    WalkScope scope = {root, files->plan, kind & WALK_RECURSIVE, kind & WALK_FILES, skipped};
    if (!urt_queue_open(&walk->queue, scope))
        urt_fail_out_of_memory(files->context);
    return walk;
}

static Walk *open_here(Context *context, unsigned kind, const List *skipped) {
    Files *files = urt_files_state(context);
    OpenDirectory root = {-1, files->here->planned};
    if (!files->plan && (root.descriptor = fcntl(files->here->descriptor, F_DUPFD_CLOEXEC, 0)) < 0)
        urt_files_fail(context, "read the directory", TEXT_LITERAL("."), errno);
    Walk *walk = open_walk(files, root, kind, skipped);
    walk->place = files->here->identity;
    walk->remembers_kinds = kind == (WALK_FILES | WALK_DIRECTORIES);
    return walk;
}

// Later steps of the chain may come back to the entry.
static void leave_entry(Walk *walk) {
    bool is_of_use = walk->known.is_fetched || (walk->remembers_kinds && !walk->is_settled);
    if (walk->has_entry && is_of_use && walk->place == walk->files->here->identity)
        urt_memory_add(&walk->files->memory, walk->path, &walk->known);
    walk->has_entry = false;
}

static void close_walk(Context *context, Walk *walk) {
    leave_entry(walk);
    text_release(context, walk->path);
    urt_resource_close(context, &walk->resource);
}

static Text path_of(const Directory *directory) {
    return text_view(directory->path, directory->length ? directory->length - 1 : 0);
}

// One that has vanished has nothing to list.
static void report_unreadable(Context *context, const Walk *walk) {
    int error = walk->directory->error;
    if (error == ENOENT)
        return;
    if (error == ENOMEM)
        urt_fail_out_of_memory(context);
    if (walk->measured.length)
        urt_files_fail(context, "get the size of all in", walk->measured, error);
    Text path = path_of(walk->directory);
    const char *here = walk->files->here->path;
    if (!path.length)
        path = *here ? text_view(here, strlen(here)) : TEXT_LITERAL(".");
    urt_files_report(context, "cannot read the directory \"%.*s\": %s", (int)path.length,
                     path.bytes, urt_path_error(error));
}

static bool enter_directory(Context *context, Walk *walk) {
    check_interrupt(context);
    if (walk->directory)
        urt_queue_pass_first(&walk->queue);
    const Directory *directory = walk->directory = urt_queue_first(&walk->queue);
    if (!directory)
        return false;
    if (directory->error)
        report_unreadable(context, walk);
    if (walk->files->prints_to_terminal)
        urt_odd_names_note(walk->files, path_of(directory));
    bool lists_directories = (walk->kind & WALK_DIRECTORIES) && !(walk->kind & WALK_RECURSIVE);
    walk->position = lists_directories ? 0 : directory->listing.directory_count;
    walk->path = text_append_bytes(context, text_slice(walk->path, 0, 0), directory->path,
                                   directory->length);
    return true;
}

// A walk of all directories gives each as it enters it, which is what makes it depth first.
static bool gives_entered(const Walk *walk) {
    return walk->kind == (WALK_DIRECTORIES | WALK_RECURSIVE);
}

// A settled walk knows nothing, which it shows by having told every site already.
static bool arrive(Walk *walk, bool is_directory) {
    walk->known = (Facts){.is_directory = is_directory, .askers = walk->is_settled ? ~0U : 0};
    walk->has_entry = true;
    if (++walk->given_count == SAMPLE) {
        if (!walk->is_settled && (walk->kind & WALK_FILES) &&
            (walk->fetched_count >= NEARLY_ALL || walk->queue.fetches_ahead))
            urt_queue_fetch_ahead(&walk->queue, walk->fetched_count >= NEARLY_ALL);
        walk->given_count = walk->fetched_count = 0;
    }
    return true;
}

static bool advance(Context *context, Walk *walk) {
    leave_entry(walk);
    while (!walk->directory || walk->position == walk->directory->listing.count) {
        if (!enter_directory(context, walk))
            return false;
        if (gives_entered(walk) && walk->path.length) {
            walk->path.length--;
            return arrive(walk, true);
        }
    }
    const Listing *listing = &walk->directory->listing;
    const Listed *entry = &listing->entries[walk->position++];
    Text name = listed_name(listing, entry);
    if (walk->files->prints_to_terminal)
        urt_odd_names_note(walk->files, name);
    walk->path = text_append_bytes(context, text_slice(walk->path, 0, walk->directory->length),
                                   name.bytes, name.length);
    return arrive(walk, entry->is_directory);
}

Walk *urt_walk_at(const Files *files, Text path) {
    Walk *walk = files->walks;
    while (walk && !(walk->has_entry && walk->place == files->here->identity &&
                     text_equal(walk->path, path)))
        walk = walk->older;
    return walk;
}

Facts *urt_walk_known(Walk *walk) {
    return &walk->known;
}

int urt_walk_fetch(Walk *walk) {
    walk->fetched_count += !walk->known.is_fetched;
    const WalkScope *scope = &walk->queue.scope;
    if (scope->plan)
        return urt_planned_facts(scope->plan, scope->root.planned, walk->path, &walk->known);
    // A command may have put another directory where the open one was.
    if (gives_entered(walk) || walk->is_settled)
        return urt_facts_of_path(scope->root.descriptor, walk->path, &walk->known);
    return urt_queue_facts(&walk->queue, walk->position - 1, &walk->known);
}

void urt_walks_settle(Files *files) {
    for (Walk *walk = files->walks; walk; walk = walk->older) {
        if (!walk->is_settled)
            urt_queue_read_all(&walk->queue, &files->context->interrupt);
        walk->is_settled = true;
        walk->known = (Facts){.askers = ~0U};
    }
}

int64_t urt_walk_total_size(Context *context, Text directory) {
    OpenDirectory root;
    int failure = urt_open_directory(urt_files_state(context), directory, &root);
    if (failure)
        urt_files_fail(context, "get the size of", directory, failure);
    Walk *walk = open_walk(context->files, root, WALK_FILES | WALK_RECURSIVE, NULL);
    walk->measured = directory;
    int64_t total = 0;
    while (advance(context, walk)) {
        int error = urt_walk_fetch(walk);
        if (!error && __builtin_add_overflow(total, walk->known.size, &total))
            error = EOVERFLOW;
        if (error && error != ENOENT)
            urt_files_fail(context, "get the size of all in", directory, error);
    }
    close_walk(context, walk);
    return total;
}

static List *collect(Context *context, unsigned kind, const List *skipped) {
    List *list = urt_list_new(context, 0, &urt_text_shape);
    Walk *walk = open_here(context, kind, skipped);
    walk->remembers_kinds = true;
    while (advance(context, walk))
        list = list_push_text(context, list,
                              urt_text_from_bytes(context, walk->path.bytes, walk->path.length));
    close_walk(context, walk);
    return list;
}

static bool lend_next(Context *context, Walk *walk, Text *element) {
    bool has_next = advance(context, walk);
    *element = walk->path;
    return has_next;
}

#define DEFINE_LIST(symbol, kind, globs, ...)                                                      \
    List *symbol(Context *context __VA_OPT__(, ) __VA_ARGS__) {                                    \
        return collect(context, kind, globs);                                                      \
    }                                                                                              \
    void symbol##_open(Context *context, Cursor *cursor __VA_OPT__(, ) __VA_ARGS__) {              \
        *(Walk **)cursor = open_here(context, kind, globs);                                        \
    }                                                                                              \
    bool symbol##_next(Context *context, Cursor *cursor, Text *element) {                          \
        return lend_next(context, *(Walk **)cursor, element);                                      \
    }                                                                                              \
    void symbol##_close(Context *context, Cursor *cursor) {                                        \
        close_walk(context, *(Walk **)cursor);                                                     \
    }

DEFINE_LIST(urt_list_files, WALK_FILES, NULL)
DEFINE_LIST(urt_list_directories, WALK_DIRECTORIES, NULL)
DEFINE_LIST(urt_list_everything, WALK_FILES | WALK_DIRECTORIES, NULL)
DEFINE_LIST(urt_list_recursive_files, WALK_FILES | WALK_RECURSIVE, NULL)
DEFINE_LIST(urt_list_recursive_directories, WALK_DIRECTORIES | WALK_RECURSIVE, NULL)
DEFINE_LIST(urt_list_files_skipping, WALK_FILES | WALK_RECURSIVE, globs, List *globs)
DEFINE_LIST(urt_list_directories_skipping, WALK_DIRECTORIES | WALK_RECURSIVE, globs, List *globs)
