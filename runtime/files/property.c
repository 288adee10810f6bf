// A property is answered from an open walk's current entry, or from memory, or else by one statx.
// A question of yes or no gives no for a missing file, but is an error where it cannot be told.
#include "runtime/files/property.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

#include "runtime/core/watched.h"
#include "runtime/files/dry_run.h"
#include "runtime/files/walk.h"
#include "runtime/number/number.h"
#include "runtime/text/text_functions.h"
#include "runtime/time/instant.h"
#include "runtime/time/time.h"

typedef enum { NEED_KIND, NEED_ALL } Need;

static Facts *find_known(Files *files, Walk *walk, Text path) {
    return walk ? urt_walk_known(walk) : urt_memory_find(&files->memory, path);
}

// Returns 0 or an errno value.
static int learn(Context *context, Text path, Need need, Facts *facts) {
    Files *files = urt_files_state(context);
    if (files->plan)
        return urt_planned_facts(files->plan, files->here->planned, path, facts);
    uint32_t asker = urt_memory_ask(&files->memory, context->site);
    Walk *walk = urt_walk_at(files, path);
    Facts *known = find_known(files, walk, path);
    if (!known) {
        int error = urt_facts_of_path(files->here->descriptor, path, facts);
        facts->askers = asker;
        if (!error)
            urt_memory_add(&files->memory, path, facts);
        return error;
    }
    if ((known->askers & asker) || (need == NEED_ALL && !known->is_fetched)) {
        int error =
            walk ? urt_walk_fetch(walk) : urt_facts_of_path(files->here->descriptor, path, known);
        if (error) {
            *known = (Facts){.askers = ~0U};
            return error;
        }
    }
    known->askers |= asker;
    *facts = *known;
    return 0;
}

static Facts require(Context *context, Text path, const char *action) {
    Facts facts;
    int error = learn(context, path, NEED_ALL, &facts);
    if (error)
        urt_files_fail(context, action, path, error);
    return facts;
}

static bool is_there(Context *context, Text path, Need need, Facts *facts) {
    int error = learn(context, path, need, facts);
    if (error && error != ENOENT && error != ENOTDIR && error != ENAMETOOLONG && error != ELOOP)
        urt_files_fail(context, "look at", path, error);
    return !error;
}

int64_t urt_property_size(Context *context, Text path) {
    Facts facts = require(context, path, "get the size of");
    if (!facts.is_directory || facts.has_total_size)
        return facts.size;
    int64_t total = urt_walk_total_size(context, path);
    Files *files = context->files;
    Facts *known = find_known(files, urt_walk_at(files, path), path);
    if (known) {
        known->size = total;
        known->has_total_size = true;
    }
    files->memory.last_asked = 0; // adding up was no pause
    return total;
}

static FileTime modification_of(Context *context, Text path) {
    return require(context, path, "get the modification time of").modification;
}

static FileTime access_of(Context *context, Text path) {
    return require(context, path, "get the access time of").access;
}

static FileTime creation_of(Context *context, Text path) {
    const char *action = "get the creation time of";
    Facts facts = require(context, path, action);
    if (!facts.has_creation)
        urt_files_fail(context, action, path, EOPNOTSUPP);
    return facts.creation;
}

static Time local_time(Context *context, Text path, FileTime stamp) {
    Time time;
    if (__builtin_add_overflow(stamp.seconds, urt_instant_local_offset(stamp.seconds), &time) ||
        time < TIME_FIRST || time > TIME_LAST)
        urt_files_fail(context, "get the time of", path, ERANGE);
    return time;
}

static Number exact_time(Context *context, FileTime stamp) {
    enum { PLACES = 9 };
    return urt_number_add(context, context->site, (Number){stamp.seconds, 0},
                          (Number){stamp.nanoseconds, PLACES});
}

#define DEFINE_TIME(name)                                                                          \
    Time urt_property_##name(Context *context, Text path) {                                        \
        return local_time(context, path, name##_of(context, path));                                \
    }                                                                                              \
    Number urt_property_exact_##name(Context *context, Text path) {                                \
        return exact_time(context, name##_of(context, path));                                      \
    }

DEFINE_TIME(modification)
DEFINE_TIME(access)
DEFINE_TIME(creation)

bool urt_property_exists(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_KIND, &facts);
}

bool urt_property_exists_inside(Context *context, Text name, Text directory) {
    if (!name.length || !directory.length)
        return false;
    Text path = urt_text_append(context, text_retained(directory), TEXT_LITERAL("/"));
    path = urt_text_append(context, path, name);
    bool exists = urt_property_exists(context, path);
    text_release(context, path);
    return exists;
}

bool urt_property_empty(Context *context, Text path) {
    Facts facts;
    if (!is_there(context, path, NEED_ALL, &facts))
        return false;
    if (!facts.is_directory)
        return facts.size == 0;
    bool is_empty = false;
    int error = urt_directory_is_empty(context->files, path, &is_empty);
    if (error && error != ENOENT)
        urt_files_report(context, "cannot read the directory \"%.*s\": %s", (int)path.length,
                         path.bytes, urt_path_error(error));
    return is_empty && !error;
}

static bool is_dots(Text name) {
    return text_equal(name, TEXT_LITERAL(".")) || text_equal(name, TEXT_LITERAL(".."));
}

bool urt_property_hidden(Context *context, Text path) {
    Text name = urt_path_full_name(path);
    bool is_hidden = name.length && name.bytes[0] == '.' && !is_dots(name);
    text_release(context, name);
    return is_hidden;
}

bool urt_property_read_only(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_ALL, &facts) && facts.is_read_only;
}

bool urt_property_is_file(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_KIND, &facts) && !facts.is_directory;
}

bool urt_property_is_directory(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_KIND, &facts) && facts.is_directory;
}

bool urt_property_is_link(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_ALL, &facts) && facts.is_link;
}

bool urt_property_is_regular(Context *context, Text path) {
    Facts facts;
    return is_there(context, path, NEED_ALL, &facts) && facts.is_regular;
}

int64_t urt_property_depth(Text path) {
    int64_t parts = 0;
    for (size_t start = 0, end = 0; start < path.length; start = ++end) {
        while (end < path.length && path.bytes[end] != '/')
            notice_time_at(end++);
        notice_time_at(end);
        parts += end > start && !text_equal(text_slice(path, start, end), TEXT_LITERAL("."));
    }
    return parts ? parts - 1 : 0;
}

int urt_open_regular(Context *context, Text path) {
    Facts facts = require(context, path, "read");
    // Opening a device can have effects, so the kind is asked for first.
    int descriptor = facts.is_regular ? urt_files_open(context, path, O_NONBLOCK | O_NOFOLLOW) : -1;
    if (facts.is_regular && descriptor < 0)
        urt_files_fail(context, "read", path, errno);
    struct stat status;
    if (descriptor >= 0 && fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode))
        return descriptor;
    if (descriptor >= 0)
        close(descriptor);
    urt_files_fail(context, "read", path, NOT_REGULAR);
}

bool urt_property_is_correct(Context *context, Text name) {
    (void)context;
    return name.length && name.length <= NAME_MAX && !is_dots(name) &&
           !memchr(name.bytes, '/', name.length) && !memchr(name.bytes, '\0', name.length);
}

// A bare name gives `.`, since an empty text followed by "/x" would lead to the root.
Text urt_property_parent(Context *context, Text path) {
    (void)context;
    size_t end = path.length;
    while (end > 1 && path.bytes[end - 1] == '/')
        end--;
    while (end > 0 && path.bytes[end - 1] != '/')
        end--;
    while (end > 1 && path.bytes[end - 1] == '/')
        end--;
    return end ? text_retained(text_slice(path, 0, end)) : TEXT_LITERAL(".");
}
