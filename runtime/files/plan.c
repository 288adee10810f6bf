// Each directory of the model has a search tree of the names that are known. A name that is not
// among them is looked up on disk, under the path that the directory came from.
#include "runtime/files/plan.h"

#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "runtime/files/place.h"

enum { MAX_LINKS = 40 }; // as in Linux

struct Plan {
    Planned *root, *newest;
    ino_t count;
};

typedef struct {
    const char *name;
    Planned *entry; // NULL if it would be gone
} Child;

static int compare_children(const void *left, const void *right) {
    return strcmp(((const Child *)left)->name, ((const Child *)right)->name);
}

Planned *urt_plan_new(Plan *plan, mode_t mode) {
    Planned *entry = malloc(sizeof *entry);
    if (entry) {
        *entry = (Planned){.status = {.st_mode = mode, .st_ino = ++plan->count}};
        clock_gettime(CLOCK_REALTIME, &entry->status.st_ctim);
        entry->status.st_mtim = entry->status.st_atim = entry->status.st_ctim;
        entry->older = plan->newest;
        plan->newest = entry;
    }
    return entry;
}

static int attach(Planned *directory, const char *name, Planned *entry) {
    if (entry)
        entry->parent = directory;
    Child **known = tfind(&(Child){.name = name}, &directory->children, compare_children);
    if (known) {
        (*known)->entry = entry;
        return 0;
    }
    size_t size = strlen(name) + 1;
    Child *child = malloc(sizeof *child + size);
    if (!child)
        return ENOMEM;
    *child = (Child){memcpy(child + 1, name, size), entry};
    if (tsearch(child, &directory->children, compare_children))
        return 0;
    free(child);
    return ENOMEM;
}

void urt_plan_mark_changed(Planned *entry) {
    for (; entry && !entry->is_changed; entry = entry->parent)
        entry->is_changed = true;
}

int urt_plan_set(Planned *directory, const char *name, Planned *entry) {
    urt_plan_mark_changed(directory);
    clock_gettime(CLOCK_REALTIME, &directory->status.st_mtim);
    return attach(directory, name, entry);
}

// Takes `origin` over.
static int load(Plan *plan, char *origin, Planned **found) {
    Parent parent;
    struct stat status = {0};
    int error = urt_parent_open(AT_FDCWD, string_view(origin), &parent);
    if (!error && fstatat(parent.directory, parent.name, &status, AT_SYMLINK_NOFOLLOW) != 0)
        error = errno;
    *found = error ? NULL : urt_plan_new(plan, 0);
    if (*found) {
        (*found)->status = status;
        (*found)->origin = origin;
        (*found)->is_read_only = S_ISDIR(status.st_mode) &&
                                 faccessat(parent.directory, parent.name, W_OK, AT_EACCESS) != 0;
    } else {
        free(origin);
        error = error ? error : ENOMEM;
    }
    urt_parent_close(&parent);
    return error;
}

// A copy is another file than its origin, and the user's own.
static void make_copy(Plan *plan, Planned *entry) {
    entry->status.st_dev = 0;
    entry->status.st_ino = ++plan->count;
    clock_gettime(CLOCK_REALTIME, &entry->status.st_ctim);
    entry->is_read_only =
        S_ISDIR(entry->status.st_mode) && !(entry->status.st_mode & S_IWUSR) && geteuid() != 0;
}

int urt_plan_find(Plan *plan, Planned *directory, const char *name, Planned **found) {
    if (!S_ISDIR(directory->status.st_mode))
        return ENOTDIR;
    if (strcmp(name, ".") == 0 || strcmp(name, "..") == 0) {
        *found = name[1] ? directory->parent : directory;
        return 0;
    }
    Child **known = tfind(&(Child){.name = name}, &directory->children, compare_children);
    if (known) {
        *found = (*known)->entry;
        return *found ? 0 : ENOENT;
    }
    if (!directory->origin)
        return ENOENT;
    char *origin;
    if (asprintf(&origin, "%s/%s", directory->origin, name) < 0)
        return ENOMEM;
    int error = load(plan, origin, found);
    if (!error && !directory->status.st_dev)
        make_copy(plan, *found);
    return error ? error : attach(directory, name, *found);
}

static int resolve(Plan *plan, Planned **at, Text path, int *links);

ssize_t urt_plan_read_link(const Planned *link, char target[PATH_MAX]) {
    Parent parent;
    int error = urt_parent_open(AT_FDCWD, string_view(link->origin), &parent);
    ssize_t length = error ? -1 : readlinkat(parent.directory, parent.name, target, PATH_MAX);
    error = error ? error : errno;
    urt_parent_close(&parent);
    errno = error;
    return length;
}

static int follow(Plan *plan, Planned **at, int *links) {
    if (++*links > MAX_LINKS)
        return ELOOP;
    char target[PATH_MAX];
    ssize_t length = urt_plan_read_link(*at, target);
    *at = (*at)->parent;
    return length < 0 ? errno : resolve(plan, at, text_view(target, (size_t)length), links);
}

static int resolve(Plan *plan, Planned **at, Text path, int *links) {
    if (path.length && *path.bytes == '/')
        *at = plan->root;
    for (size_t start = 0, end; start < path.length; start = end + 1) {
        const char *slash = memchr(path.bytes + start, '/', path.length - start);
        end = slash ? (size_t)(slash - path.bytes) : path.length;
        if (end - start > NAME_MAX)
            return ENAMETOOLONG;
        if (end == start)
            continue;
        char name[NAME_MAX + 1] = "";
        memcpy(name, path.bytes + start, end - start);
        int error = urt_plan_find(plan, *at, name, at);
        if (!error && S_ISLNK((*at)->status.st_mode))
            error = follow(plan, at, links);
        if (error)
            return error;
    }
    return 0;
}

int urt_plan_resolve(Plan *plan, Planned *from, Text path, Planned **found) {
    int links = 0;
    *found = from;
    if (!path.length)
        return ENOENT;
    return memchr(path.bytes, '\0', path.length) ? EILSEQ : resolve(plan, found, path, &links);
}

int urt_plan_look(Plan *plan, Planned *from, Text path, Planned **found) {
    Text directory;
    char name[NAME_MAX + 1];
    int error = urt_split_object(path, &directory, name);
    if (error < 0) // it is empty, or ends in no name
        return urt_plan_resolve(plan, from, path, found);
    if (!error && directory.length)
        error = urt_plan_resolve(plan, from, directory, &from);
    return error ? error : urt_plan_find(plan, from, name, found);
}

typedef struct {
    ListingDraft draft;
    bool with_files;
} Lister;

static void list_child(const void *node, VISIT visit, void *data) {
    Lister *lister = data;
    const Child *child = *(Child *const *)node;
    if ((visit != postorder && visit != leaf) || !child->entry)
        return;
    bool is_directory = S_ISDIR(child->entry->status.st_mode);
    if (is_directory || lister->with_files)
        urt_listing_add(&lister->draft, child->name, is_directory);
}

int urt_plan_list(Planned *directory, Listing *listing, bool with_files) {
    Listing on_disk = {0};
    *listing = on_disk;
    if (directory->origin) {
        int descriptor =
            urt_path_open(AT_FDCWD, string_view(directory->origin), O_RDONLY | O_DIRECTORY);
        if (descriptor < 0)
            return errno;
        int error = urt_listing_read(&on_disk, descriptor, with_files);
        close(descriptor);
        if (error)
            return error;
    }
    Lister lister = {.with_files = with_files};
    for (size_t i = 0; i < on_disk.count; i++) {
        const char *name = on_disk.names + on_disk.entries[i].offset;
        if (!tfind(&(Child){.name = name}, &directory->children, compare_children))
            urt_listing_add(&lister.draft, name, on_disk.entries[i].is_directory);
    }
    urt_listing_free(&on_disk);
    twalk_r(directory->children, list_child, &lister);
    return urt_listing_finish(&lister.draft, listing);
}

typedef struct {
    Plan *plan;
    Planned *copy; // NULL once memory has run out
} Copying;

static void copy_child(const void *node, VISIT visit, void *data) {
    Copying *copying = data;
    const Child *child = *(Child *const *)node;
    if ((visit != postorder && visit != leaf) || !copying->copy)
        return;
    Planned *entry = child->entry ? urt_plan_copy(copying->plan, child->entry) : NULL;
    if ((child->entry && !entry) || attach(copying->copy, child->name, entry))
        copying->copy = NULL;
}

Planned *urt_plan_copy(Plan *plan, const Planned *original) {
    Planned *copy = urt_plan_new(plan, original->status.st_mode);
    if (!copy || (original->origin && !(copy->origin = strdup(original->origin))) ||
        urt_plan_append(copy, text_view(original->added, original->added_length)))
        return NULL;
    make_copy(plan, copy);
    copy->status.st_size = original->status.st_size;
    copy->status.st_mtim = original->status.st_mtim;
    copy->status.st_atim = original->status.st_atim;
    Copying copying = {plan, copy};
    twalk_r(original->children, copy_child, &copying);
    return copying.copy;
}

Plan *urt_plan_open(void) {
    Plan *plan = calloc(1, sizeof *plan);
    char *root = plan ? strdup("/") : NULL;
    if (!root || load(plan, root, &plan->root)) {
        urt_plan_close(plan);
        return NULL;
    }
    plan->root->parent = plan->root;
    return plan;
}

void urt_plan_close(Plan *plan) {
    for (Planned *entry = plan ? plan->newest : NULL, *older; entry; entry = older) {
        older = entry->older;
        tdestroy(entry->children, free);
        free(entry->origin);
        free(entry->added);
        free(entry);
    }
    free(plan);
}
