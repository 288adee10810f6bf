// Each directory of the model has a search tree of the names that are known. A name that is not
// among them is looked up on disk, under the path that the directory came from.
#include "runtime/files/plan.h"

#include <errno.h>
#include <fcntl.h>
#include <search.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/files/action.h"
#include "runtime/files/location.h"

enum { MAX_LINKS = 40 }; // as in Linux

struct Plan {
    Resource resource;
    Planned *root, *location, *newest;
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
        entry->older = plan->newest;
        plan->newest = entry;
    }
    return entry;
}

int urt_plan_set(Planned *directory, const char *name, Planned *entry) {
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
    return error ? error : urt_plan_set(directory, name, *found);
}

static int resolve(Plan *plan, Planned **at, Text path, int *links);

static int follow(Plan *plan, Planned **at, int *links) {
    if (++*links > MAX_LINKS)
        return ELOOP;
    char target[PATH_MAX];
    Parent parent;
    int error = urt_parent_open(AT_FDCWD, string_view((*at)->origin), &parent);
    if (error)
        return error;
    ssize_t length = readlinkat(parent.directory, parent.name, target, sizeof target);
    error = errno;
    urt_parent_close(&parent);
    *at = (*at)->parent;
    return length < 0 ? error : resolve(plan, at, text_view(target, (size_t)length), links);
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
    return resolve(plan, found, path, &links);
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
    if ((child->entry && !entry) || urt_plan_set(copying->copy, child->name, entry))
        copying->copy = NULL;
}

Planned *urt_plan_copy(Plan *plan, const Planned *original) {
    Copying copying = {plan, urt_plan_new(plan, original->status.st_mode)};
    if (copying.copy && original->origin && !(copying.copy->origin = strdup(original->origin)))
        return NULL;
    twalk_r(original->children, copy_child, &copying);
    return copying.copy;
}

static void close_plan(Resource *resource) {
    Plan *plan = (Plan *)resource;
    for (Planned *entry = plan->newest, *older; entry; entry = older) {
        older = entry->older;
        tdestroy(entry->children, free);
        free(entry->origin);
        free(entry);
    }
    free(plan);
}

static Plan *plan_of(Context *context) {
    for (Resource *resource = context->resources; resource; resource = resource->next)
        if (resource->close == close_plan)
            return (Plan *)resource;
    Plan *plan = calloc(1, sizeof *plan);
    if (!plan)
        urt_fail_out_of_memory(context);
    plan->resource.close = close_plan;
    urt_resource_register(context, &plan->resource);
    char *root = strdup("/");
    if (!root || load(plan, root, &plan->root))
        urt_fail_out_of_memory(context);
    plan->root->parent = plan->root;
    return plan;
}

Plan *urt_plan_resume(Context *context) {
    Plan *plan = plan_of(context);
    Text location = urt_whole_location(context);
    int error = urt_plan_resolve(plan, plan->root, location, &plan->location);
    text_release(context, location);
    if (error && !(plan->location = urt_plan_new(plan, S_IFDIR)))
        urt_fail_out_of_memory(context);
    if (error) // an earlier command would have taken it away
        plan->location->parent = plan->root;
    return plan;
}

Planned *urt_plan_location(const Plan *plan) {
    return plan->location;
}
