// Until a command has changed the plan, the disk says the same, and is quicker to ask.
#include "runtime/files/dry_run.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/files/action.h"
#include "runtime/files/trash_path.h"

// One that cannot be found by its path stands as an empty directory.
static Planned *find_in_plan(Plan *plan, int directory) {
    char *path = urt_trash_path_of(directory);
    Planned *found = NULL;
    int error =
        path ? urt_plan_resolve(plan, NULL, string_view(*path ? path : "/"), &found) : errno;
    free(path);
    if (error && (found = urt_plan_new(plan, S_IFDIR | ACCESSPERMS)))
        found->parent = found;
    return found;
}

Plan *urt_need_plan(Files *files) {
    if (files->plan)
        return files->plan;
    Plan *plan = urt_plan_open();
    bool is_whole = plan != NULL;
    for (WorkingDirectory *at = files->here; at && is_whole; at = at->outer)
        is_whole = (at->planned = find_in_plan(plan, at->descriptor)) != NULL;
    if (!is_whole) {
        urt_plan_close(plan);
        urt_fail_out_of_memory(files->context);
    }
    return files->plan = plan;
}

int urt_open_directory(const Files *files, Text path, OpenDirectory *opened) {
    *opened = (OpenDirectory){-1, NULL};
    if (!files->plan) {
        opened->descriptor = urt_path_open(files->here->descriptor, path, O_PATH | O_DIRECTORY);
        return opened->descriptor < 0 ? errno : 0;
    }
    int error = urt_plan_resolve(files->plan, files->here->planned, path, &opened->planned);
    return error || S_ISDIR(opened->planned->status.st_mode) ? error : ENOTDIR;
}

int urt_directory_is_empty(const Files *files, Text path, bool *is_empty) {
    if (files->plan) {
        OpenDirectory opened;
        Listing listing = {0};
        int error = urt_open_directory(files, path, &opened);
        error = error ? error : urt_plan_list(opened.planned, &listing, true);
        *is_empty = !listing.count;
        urt_listing_free(&listing);
        return error;
    }
    int descriptor = urt_path_open(files->here->descriptor, path, O_RDONLY | O_DIRECTORY);
    if (descriptor < 0)
        return errno;
    int error = urt_listing_is_empty(descriptor, is_empty);
    close(descriptor);
    return error;
}

int urt_files_open(Context *context, Text path, int flags) {
    const Files *files = urt_files_state(context);
    flags |= O_RDONLY | O_NOCTTY;
    Planned *file = NULL;
    int error = files->plan ? urt_plan_resolve(files->plan, files->here->planned, path, &file) : 0;
    // The links in /dev and /proc lead to open files, which need have no path.
    bool is_of_kernel = path.length > strlen("/proc/") && (memcmp(path.bytes, "/dev/", 5) == 0 ||
                                                           memcmp(path.bytes, "/proc/", 6) == 0);
    if (!files->plan || (error && is_of_kernel))
        return urt_path_open(files->here->descriptor, path, flags);
    errno = error;
    return error ? -1 : urt_plan_open_file(file, flags);
}

int urt_planned_facts(Plan *plan, Planned *from, Text path, Facts *facts) {
    Planned *entry;
    int error = urt_plan_look(plan, from, path, &entry);
    if (error)
        return error;
    const struct stat *status = &entry->status;
    Facts on_disk = {.creation = file_time(status->st_ctim), .has_creation = true};
    if (status->st_dev)
        urt_facts_of_path(AT_FDCWD, string_view(entry->origin), &on_disk);
    *facts = facts_of_mode(status->st_mode);
    facts->size = status->st_size;
    facts->modification = file_time(status->st_mtim);
    facts->access = file_time(status->st_atim);
    facts->creation = on_disk.creation;
    facts->has_creation = on_disk.has_creation;
    return 0;
}
