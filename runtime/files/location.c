// The stack of working directories: `location` at the bottom, and above it one for each `inside` in
// progress.
#include "runtime/files/location.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/heap.h"
#include "runtime/core/system.h"
#include "runtime/files/dry_run.h"
#include "runtime/files/escape.h"
#include "runtime/files/state.h"
#include "runtime/files/walk.h"
#include "runtime/io/output.h"
#include "runtime/text/text.h"
#include "runtime/undo/journal.h"

typedef struct {
    List *directories;
    int64_t position;
    bool has_entered;
    bool is_written; // the script names the directories, so a missing one may be misspelt
    int64_t missing_count;
} InsideCursor;

static Text view_of(const char *string) {
    return text_view(string, strlen(string));
}

// The path that `way` leads to from `base`, without the parts that are empty or `.`.
static Text join(Context *context, const char *base, Text way) {
    Text joined = text_append_string(context, urt_text_reserve(context, 64),
                                     way.length && way.bytes[0] == '/' ? "/" : base);
    for (size_t start = 0, end = 0; start < way.length; start = ++end) {
        while (end < way.length && way.bytes[end] != '/')
            end++;
        Text part = text_slice(way, start, end);
        if (!part.length || text_equal(part, TEXT_LITERAL(".")))
            continue;
        if (joined.length && text_end(joined)[-1] != '/')
            joined = text_append_string(context, joined, "/");
        joined = urt_text_append(context, joined, part);
    }
    return joined;
}

static void leave(Files *files) {
    WorkingDirectory *here = files->here;
    files->here = here->outer;
    if (here->descriptor >= 0)
        close(here->descriptor);
    free(here);
    urt_memory_clear(&files->memory);
}

// Takes the descriptor over.
static void enter(Files *files, OpenDirectory opened, Text path) {
    WorkingDirectory *here = calloc(1, sizeof *here + path.length + 1);
    if (!here) {
        if (opened.descriptor >= 0)
            close(opened.descriptor);
        urt_fail_out_of_memory(files->context);
    }
    *here =
        (WorkingDirectory){files->here, opened.descriptor, opened.planned, ++files->entered_count};
    bytes_copy(here->path, path.bytes, path.length);
    files->here = here;
    urt_memory_clear(&files->memory);
}

static void close_state(Resource *resource) {
    Files *files = (Files *)resource;
    while (files->here)
        leave(files);
    urt_journal_close(files);
    urt_plan_close(files->plan);
    urt_odd_names_free(files->odd_names);
    free(files->first_location);
    free(files->location);
    files->context->files = NULL;
    free(files);
}

static void move_location(Files *files, Text way) {
    Context *context = files->context;
    Text whole = join(context, files->location, way);
    OpenDirectory opened;
    int error = urt_open_directory(files, way, &opened);
    if (error)
        urt_files_fail(context, "go to the directory", way, error);
    leave(files);
    enter(files, opened, TEXT_LITERAL(""));
    char *location = strndup(whole.bytes, whole.length);
    text_release(context, whole);
    if (!location)
        urt_fail_out_of_memory(context);
    // Only the file system knows where `..` leads after a link.
    char *resolved = strstr(location, "/..") ? realpath(location, NULL) : NULL;
    free(files->location);
    files->location = resolved ? resolved : location;
    if (resolved)
        free(location);
}

Files *urt_files_state(Context *context) {
    if (LIKELY(context->files))
        return context->files;
    Files *files = calloc(1, sizeof *files);
    if (!files)
        urt_fail_out_of_memory(context);
    files->resource.close = close_state;
    files->context = context;
    files->prints_to_terminal =
        !context->streams.output.write && isatty(context->streams.output.descriptor);
    urt_resource_register(context, &files->resource);
    context->files = files;

    const char *start = context->file_settings.start_directory;
    bool is_absolute = start && start[0] == '/';
    // NOLINTNEXTLINE(clang-analyzer-unix.StdCLibraryFunctions): glibc allocates, at any length
    files->location = is_absolute ? strdup("/") : getcwd(NULL, 0);
    int descriptor = files->location ? open(is_absolute ? "/" : ".", O_PATH | O_CLOEXEC) : -1;
    if (descriptor < 0)
        urt_fail(context, "cannot find the working directory: %s", urt_error_text(errno));
    enter(files, (OpenDirectory){descriptor, NULL}, TEXT_LITERAL(""));
    if (start)
        move_location(files, view_of(start));
    files->first_location = strdup(files->location);
    if (!files->first_location)
        urt_fail_out_of_memory(context);
    return files;
}

bool urt_files_may_warn(Files *files) {
    for (int i = 0; i < files->warned_count; i++)
        if (files->warned_sites[i] == files->context->site)
            return false;
    if (files->warned_count == MAX_WARNED_SITES)
        return false;
    files->warned_sites[files->warned_count++] = files->context->site;
    return true;
}

void urt_files_end_run(Context *context) {
    if (context->files)
        urt_journal_close(context->files);
}

void urt_close_all_but_location(Context *context) {
    Files *files = context->files && context->files->here ? context->files : NULL;
    for (Resource *resource = context->resources, *next; resource; resource = next) {
        next = resource->next;
        if (resource != (Resource *)files)
            urt_resource_close(context, resource);
    }
    while (files && files->here->outer)
        leave(files);
}

void urt_files_forget(Context *context) {
    if (!context->files)
        return;
    urt_memory_clear(&context->files->memory);
    urt_walks_settle(context->files);
}

void urt_files_report(Context *context, const char *format, ...) {
    context->status = RUN_ERROR;
    urt_flush(context);
    char *raw;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&raw, format, arguments);
    va_end(arguments);
    if (length < 0)
        urt_fail_out_of_memory(context);
    char *message = urt_escape_controls(view_of(raw));
    free(raw);
    if (!message)
        urt_fail_out_of_memory(context);
    if (context->streams.warn)
        context->streams.warn(context->streams.warn_data, context->site, message, true);
    else
        urt_log_diagnostic(context, context->site, "error", message);
    free(message);
}

void urt_files_fail(Context *context, const char *action, Text path, int error) {
    char *escaped = urt_escape_controls(path);
    if (!escaped)
        urt_fail_out_of_memory(context);
    char shown[PATH_MAX];
    (void)snprintf(shown, sizeof shown, "%s", escaped);
    free(escaped);
    urt_fail(context, "cannot %s \"%s\": %s", action, shown, urt_path_error(error));
}

Text urt_location(Context *context) {
    return join(context, urt_files_state(context)->location, TEXT_LITERAL(""));
}

Text urt_inside_path(Context *context) {
    return join(context, urt_files_state(context)->here->path, TEXT_LITERAL(""));
}

Text urt_whole_location(Context *context) {
    const Files *files = urt_files_state(context);
    return join(context, files->location, view_of(files->here->path));
}

void urt_set_location(Context *context, Text path) {
    Files *files = urt_files_state(context);
    if (files->here->outer)
        urt_fail(context, "`location` cannot be assigned within `inside`");
    move_location(files, path);
}

void urt_inside_open(Context *context, Cursor *cursor, List *directories, int64_t is_written) {
    (void)urt_files_state(context);
    *(InsideCursor *)cursor = (InsideCursor){.directories = directories, .is_written = is_written};
}

static bool try_to_enter(Context *context, InsideCursor *inside, Text name) {
    Files *files = context->files;
    Text path = join(context, files->here->path, name);
    OpenDirectory opened;
    int error = urt_open_directory(files, name, &opened);
    if (!error) {
        enter(files, opened, path);
    } else if (error != ENOENT && error != ENOTDIR) {
        urt_files_report(context, "cannot go inside \"%.*s\": %s", (int)name.length, name.bytes,
                         urt_path_error(error));
    } else if (++inside->missing_count == inside->directories->count && inside->is_written &&
               urt_files_may_warn(files)) {
        // Where another of the list is there, they may well be candidates.
        urt_warn(context, context->site,
                 "there is no directory \"%.*s\", so `inside` does nothing; if that is "
                 "expected, write `inside (\"%.*s\" where isdirectory)`",
                 (int)path.length, path.bytes, (int)name.length, name.bytes);
    }
    text_release(context, path);
    return !error;
}

bool urt_inside_next(Context *context, Cursor *cursor, Text *element) {
    InsideCursor *inside = (InsideCursor *)cursor;
    urt_inside_close(context, cursor);
    while (!inside->has_entered && inside->position < inside->directories->count) {
        *element = ((Text *)list_elements(inside->directories))[inside->position++];
        inside->has_entered = try_to_enter(context, inside, *element);
    }
    return inside->has_entered;
}

void urt_inside_close(Context *context, Cursor *cursor) {
    InsideCursor *inside = (InsideCursor *)cursor;
    if (inside->has_entered)
        leave(context->files);
    inside->has_entered = false;
}

List *urt_inside(Context *context, List *directories, int64_t is_written) {
    List *list = urt_list_new(context, 0, &urt_text_shape);
    Cursor cursor;
    urt_inside_open(context, &cursor, directories, is_written);
    for (Text name; urt_inside_next(context, &cursor, &name);)
        list = list_push_text(context, list, text_retained(name));
    return list;
}
