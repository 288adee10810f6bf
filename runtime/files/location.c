// The stack of places: `location` at the bottom, and above it one for each `inside` in progress.
#include "runtime/files/location.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/heap.h"
#include "runtime/files/escape.h"
#include "runtime/files/state.h"
#include "runtime/files/walk.h"
#include "runtime/io/output.h"
#include "runtime/text/text.h"

typedef struct {
    List *directories;
    int64_t position;
    bool has_entered;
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
    Place *place = files->place;
    files->place = place->outer;
    close(place->descriptor);
    free(place);
    urt_memory_clear(&files->memory);
}

// Takes the descriptor over.
static void enter(Files *files, int descriptor, Text path) {
    Place *place = calloc(1, sizeof *place + path.length + 1);
    if (!place) {
        close(descriptor);
        urt_fail_out_of_memory(files->context);
    }
    *place = (Place){files->place, descriptor, ++files->place_count};
    bytes_copy(place->path, path.bytes, path.length);
    files->place = place;
    urt_memory_clear(&files->memory);
}

static void close_state(Resource *resource) {
    Files *files = (Files *)resource;
    while (files->place)
        leave(files);
    urt_odd_names_free(files->odd_names);
    free(files->location);
    files->context->files = NULL;
    free(files);
}

static void move_location(Files *files, Text way) {
    Context *context = files->context;
    Text whole = join(context, files->location, way);
    int descriptor = urt_path_open(files->place->descriptor, way, O_PATH | O_DIRECTORY);
    if (descriptor < 0)
        urt_files_fail(context, "go to the directory", way, errno);
    leave(files);
    enter(files, descriptor, TEXT_LITERAL(""));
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
        urt_fail(context, "cannot find the working directory: %s", strerror(errno));
    enter(files, descriptor, TEXT_LITERAL(""));
    if (start)
        move_location(files, view_of(start));
    return files;
}

int urt_files_directory(Context *context) {
    return urt_files_state(context)->place->descriptor;
}

void urt_close_all_but_location(Context *context) {
    Files *files = context->files && context->files->place ? context->files : NULL;
    for (Resource *resource = context->resources, *next; resource; resource = next) {
        next = resource->next;
        if (resource != (Resource *)files)
            urt_resource_close(context, resource);
    }
    while (files && files->place->outer)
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
    return join(context, urt_files_state(context)->place->path, TEXT_LITERAL(""));
}

Text urt_whole_location(Context *context) {
    const Files *files = urt_files_state(context);
    return join(context, files->location, view_of(files->place->path));
}

void urt_set_location(Context *context, Text path) {
    Files *files = urt_files_state(context);
    if (files->place->outer)
        urt_fail(context, "`location` cannot be assigned within `inside`");
    move_location(files, path);
}

void urt_inside_open(Context *context, Cursor *cursor, List *directories) {
    (void)urt_files_state(context);
    *(InsideCursor *)cursor = (InsideCursor){.directories = directories};
}

static bool try_to_enter(Context *context, Text name) {
    Files *files = context->files;
    Text path = join(context, files->place->path, name);
    int descriptor = urt_path_open(files->place->descriptor, name, O_PATH | O_DIRECTORY);
    if (descriptor >= 0)
        enter(files, descriptor, path);
    else if (errno != ENOENT && errno != ENOTDIR)
        urt_files_report(context, "cannot go inside \"%.*s\": %s", (int)name.length, name.bytes,
                         urt_path_error(errno));
    text_release(context, path);
    return descriptor >= 0;
}

bool urt_inside_next(Context *context, Cursor *cursor, Text *element) {
    InsideCursor *inside = (InsideCursor *)cursor;
    urt_inside_close(context, cursor);
    while (!inside->has_entered && inside->position < inside->directories->count) {
        *element = ((Text *)list_elements(inside->directories))[inside->position++];
        inside->has_entered = try_to_enter(context, *element);
    }
    return inside->has_entered;
}

void urt_inside_close(Context *context, Cursor *cursor) {
    InsideCursor *inside = (InsideCursor *)cursor;
    if (inside->has_entered)
        leave(context->files);
    inside->has_entered = false;
}

List *urt_inside(Context *context, List *directories) {
    List *list = urt_list_new(context, 0, &urt_text_shape);
    Cursor cursor;
    urt_inside_open(context, &cursor, directories);
    for (Text name; urt_inside_next(context, &cursor, &name);)
        list = list_push_text(context, list, text_retained(name));
    return list;
}
