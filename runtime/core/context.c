// A context's life, its resources, and the ways in which a run ends early.
#include "runtime/core/context.h"

#include <inttypes.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/core/system.h"
#include "runtime/core/watchdog.h"

// Stands in for a message that there is no memory for.
static const char no_memory_message[] = "out of memory";

void urt_context_open(Context *context) {
    *context = (Context){
        .script_path = "script",
        .streams = {.input_descriptor = STDIN_FILENO,
                    .output.descriptor = STDOUT_FILENO,
                    .log.descriptor = STDERR_FILENO},
        .checks_leaks = HEAP_IS_SANITIZED,
    };
}

void urt_forget_warnings(PlacedWarning **list, const PlacedWarning *kept) {
    while (*list != kept) {
        PlacedWarning *newest = *list;
        *list = newest->next;
        free(newest);
    }
}

void urt_context_close(Context *context) {
    urt_context_clear(context);
    urt_set_error(context, 0, NULL);
    urt_unmap_deep_stack(context);
    urt_watchdog_stop(context);
    urt_forget_warnings(&context->warnings, NULL);
    free(context->pending.buffer);
    context->pending = (PendingOutput){0};
}

void urt_context_clear(Context *context) {
    while (context->resources)
        urt_resource_close(context, context->resources);
    urt_heap_clear(&context->heap);
    context->globals = NULL;
    context->run = (RunState){0};
}

void urt_context_abandon(Context *context) {
    *context = (Context){.script_path = context->script_path,
                         .clock = context->clock,
                         .file_settings = context->file_settings,
                         .streams = context->streams,
                         .time_limit = context->time_limit,
                         .thread_limit = context->thread_limit,
                         .can_be_interrupted = context->can_be_interrupted,
                         .checks_leaks = context->checks_leaks,
                         .heap.limit = context->heap.limit,
                         .watchdog = context->watchdog};
}

static void adopt_error(Context *context, Site site, const char *message) {
    const char *old = context->error_message;
    context->error_message = message;
    context->error_site = site;
    atomic_signal_fence(memory_order_seq_cst); // so that a fork never sees a freed message
    if (old != no_memory_message)
        free((char *)old);
}

void urt_set_error(Context *context, Site site, const char *message) {
    const char *copy = message ? strdup(message) : NULL;
    adopt_error(context, site, message && !copy ? no_memory_message : copy);
}

static __attribute__((format(printf, 3, 0))) void
format_error(Context *context, Site site, const char *format, va_list arguments) {
    char *message;
    locale_t hosts = urt_use_plain_locale();
    bool formatted = vasprintf(&message, format, arguments) >= 0;
    uselocale(hosts);
    adopt_error(context, site, formatted ? message : no_memory_message);
}

static __attribute__((noreturn)) void end_run(Context *context, int status) {
    context->status = status;
    _longjmp(*(jmp_buf *)context->escape, 1);
}

void urt_fail(Context *context, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_error(context, context->site, format, arguments);
    va_end(arguments);
    end_run(context, RUN_ERROR);
}

void urt_fail_at(Context *context, Site site, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    format_error(context, site, format, arguments);
    va_end(arguments);
    end_run(context, RUN_ERROR);
}

void urt_fail_interrupted(Context *context, Site site) {
    if (context->interrupt & INTERRUPT_CANCELLED)
        urt_fail_at(context, site, "the run was cancelled");
    if (context->interrupt & INTERRUPT_UNWATCHED)
        urt_fail_at(context, site, "cannot start the thread that keeps the time limit");
    urt_fail_at(context, site, "out of time: the limit is %g s", context->time_limit);
}

void urt_exit(Context *context, int64_t status) {
    if (status < 0 || status > UINT8_MAX)
        urt_fail(context, "an exit status must be from 0 to 255, not %" PRId64, status);
    // An error that let the script go on is not undone by ending it.
    end_run(context, status ? (int)status : context->status);
}

void urt_resource_register(Context *context, Resource *resource) {
    resource->next = context->resources;
    context->resources = resource;
}

void urt_resource_close(Context *context, Resource *resource) {
    Resource **link = &context->resources;
    while (*link != resource)
        link = &(*link)->next;
    *link = resource->next;
    resource->close(resource);
}

void *urt_globals_open(Context *context, int64_t size) {
    context->globals = memset(urt_allocate(context, (size_t)size), 0, (size_t)size);
    return context->globals;
}

void urt_globals_close(Context *context, int64_t size) {
    urt_free(context, context->globals, (size_t)size);
    context->globals = NULL;
}
