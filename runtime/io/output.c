// The output buffer, and diagnostics at run time. The buffer is not on the context's heap, so what
// was printed outlives an error, even one for lack of memory.
#include "runtime/io/output.h"

#include <errno.h>
#include <poll.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/bytes.h"
#include "runtime/core/heap.h"
#include "runtime/core/system.h"
#include "runtime/core/watched.h"
#include "runtime/files/escape.h"
#include "runtime/io/progress.h"
#include "runtime/text/text.h"

enum { BUFFER_SIZE = 64 * 1024 };

// Returns 0 or an errno value.
static int write_all(const Sink *sink, const char *bytes, size_t length) {
    if (sink->write) {
        int error;
        UNWATCHED(error = sink->write(sink->data, bytes, length));
        return error;
    }
    while (length > 0) {
        ssize_t written = write(sink->descriptor, bytes, length);
        if (written >= 0) {
            bytes += written;
            length -= (size_t)written;
        } else if (errno == EAGAIN) {
            poll(&(struct pollfd){.fd = sink->descriptor, .events = POLLOUT}, 1, -1);
        } else if (errno != EINTR) {
            return errno;
        }
    }
    return 0;
}

int urt_try_flush(Context *context) {
    if (context->pending.is_terminal)
        urt_hide_reading(context);
    size_t length = context->pending.length;
    context->pending.length = 0;
    return length ? write_all(&context->streams.output, context->pending.buffer, length) : 0;
}

void urt_note_write_failure(Context *context, int error) {
    if (error == EPIPE || context->error_message)
        return;
    char message[160];
    (void)snprintf(message, sizeof message, "cannot write the output: %s", urt_error_text(error));
    urt_set_error(context, context->site, message);
    context->status = RUN_ERROR;
}

static void check_write(Context *context, int error) {
    if (!error)
        return;
    if (error == EPIPE && context->run.is_changing_files)
        urt_fail(context, "the output was closed, so the script stops here with its changes to "
                          "files unfinished");
    urt_note_write_failure(context, error);
    urt_exit(context, context->status);
}

void urt_flush(Context *context) {
    check_write(context, urt_try_flush(context));
}

static void open_buffer(Context *context) {
    PendingOutput *pending = &context->pending;
    pending->buffer = malloc(BUFFER_SIZE);
    if (!pending->buffer)
        urt_fail_out_of_memory(context);
    pending->is_terminal =
        !context->streams.output.write && isatty(context->streams.output.descriptor);
    pending->capacity = pending->is_terminal ? 0 : BUFFER_SIZE;
}

static inline void add_text(Context *context, const char *bytes, size_t length, bool ends_line) {
    PendingOutput *pending = &context->pending;
    char *line = pending->buffer + pending->length;
    pending->length += length + ends_line;
    line[length] = context->streams.ends_with_nul ? '\0' : '\n';
    bytes_copy(line, bytes, length);
}

static __attribute__((noinline)) void print_without_room(Context *context, Text text,
                                                         bool ends_line) {
    if (!context->pending.buffer)
        open_buffer(context);
    urt_flush(context);
    text = context->pending.is_terminal ? urt_escape_odd_names(context, text) : text_retained(text);
    bool is_long = text.length >= BUFFER_SIZE;
    if (is_long)
        check_write(context, write_all(&context->streams.output, text.bytes, text.length));
    add_text(context, text.bytes, is_long ? 0 : text.length, ends_line);
    text_release(context, text);
    if (context->pending.is_terminal)
        urt_flush(context);
}

static inline void print(Context *context, Text text, bool ends_line) {
    if (LIKELY(context->pending.length + text.length < context->pending.capacity))
        add_text(context, text.bytes, text.length, ends_line);
    else
        print_without_room(context, text, ends_line);
}

void urt_print(Context *context, Text text) {
    print(context, text, true);
}

void urt_put(Context *context, Text text) {
    print(context, text, false);
}

void urt_print_all(Context *context, List *texts) {
    const Text *lines = list_elements(texts);
    for (int64_t i = 0; i < texts->count; i++) {
        check_interrupt(context);
        urt_print(context, lines[i]);
    }
}

// A failure to write to the log is passed over, since there is nowhere left to report it.
void urt_print_to_log(Context *context, Text text) {
    const Sink *log = &context->streams.log;
    urt_flush(context);
    urt_hide_reading(context);
    bool is_terminal = !log->write && isatty(log->descriptor);
    text = is_terminal ? urt_escape_odd_names(context, text) : text_retained(text);
    text = text_append_bytes(context, text, "\n", 1);
    write_all(log, text.bytes, text.length);
    text_release(context, text);
}

void urt_log_diagnostic(Context *context, Site site, const char *severity, const char *message) {
    char position[32] = "";
    if (site)
        (void)snprintf(position, sizeof position, ":%u:%u", (unsigned)(site >> 32), (unsigned)site);
    const char *parts[] = {context->script_path, position, ": ", severity, ": ", message, "\n"};
    for (size_t index = 0; index < sizeof parts / sizeof *parts; index++)
        write_all(&context->streams.log, parts[index], strlen(parts[index]));
}

void urt_warn(Context *context, Site site, const char *format, ...) {
    urt_flush(context);
    urt_hide_reading(context);
    char *message;
    va_list arguments;
    va_start(arguments, format);
    int length = vasprintf(&message, format, arguments);
    va_end(arguments);
    if (length < 0)
        urt_fail_out_of_memory(context);
    if (context->streams.warn)
        context->streams.warn(context->streams.warn_data, site, message, false);
    else
        urt_log_diagnostic(context, site, "warning", message);
    free(message);
}

bool urt_has_warned(const Context *context, Site site) {
    const PlacedWarning *known =
        context->held_warnings ? *context->held_warnings : context->warnings;
    while (known && known->site != site)
        known = known->next;
    return known != NULL;
}

void urt_warn_once(Context *context, Site site, const char *message) {
    if (urt_has_warned(context, site))
        return;
    PlacedWarning **list = context->held_warnings ? context->held_warnings : &context->warnings;
    size_t size = strlen(message) + 1;
    PlacedWarning *warning = malloc(sizeof *warning + size);
    if (!warning)
        urt_fail_out_of_memory(context);
    *warning = (PlacedWarning){*list, site};
    memcpy(warning->message, message, size);
    *list = warning;
    if (!context->held_warnings)
        urt_warn(context, site, "%s", message);
}
