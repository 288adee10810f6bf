// Runs one function of a script for a host. Unlike a run, a call that succeeds leaves the heap as
// it is, with the script's constants and the result in it. A call that fails empties it.
#include "runtime/host/entry_point.h"

#include <setjmp.h>
#include <stdatomic.h>

#include "runtime/core/heap.h"
#include "runtime/core/stack.h"
#include "runtime/core/watchdog.h"
#include "runtime/core/watched.h"
#include "runtime/files/location.h"
#include "runtime/host/call_state.h"
#include "runtime/io/output.h"
#include "runtime/text/bookmark.h"
#include "runtime/text/text.h"

// Each module lays its globals out in its own way, so each has its own.
typedef struct Constants Constants;
struct Constants {
    void (*start)(Context *context);
    void *globals;
    Constants *next;
};

typedef struct Call {
    const EntryPoint *entry_point;
    const Argument *arguments;
    void *result;
} Call;

void urt_begin_call(Context *context) {
    if (calls_of(context)->depth++ > 0)
        return;
    calls_of(context)->thread = __builtin_thread_pointer();
    atomic_store_explicit(&context->interrupt, 0, memory_order_relaxed);
    if (context->watchdog)
        urt_watchdog_begin_call(context->watchdog);
}

void urt_end_call(Context *context) {
    if (--calls_of(context)->depth == 0 && context->watchdog)
        urt_watchdog_end_call(context->watchdog);
}

void urt_renew_after_fork(Context *context) {
    const Calls *calls = calls_of(context);
    if (calls->depth && calls->thread != __builtin_thread_pointer())
        urt_context_abandon(context);
    if (context->watchdog)
        urt_watchdog_forget_thread(context->watchdog);
    context->random_state = 0; // or all children would draw the same numbers
}

static void need_constants(Context *context, void (*start)(Context *)) {
    Kept *kept = kept_of(context);
    Constants *known = kept->constants;
    while (known && known->start != start)
        known = known->next;
    if (!known) {
        start(context);
        known = urt_allocate(context, sizeof *known);
        *known = (Constants){start, context->globals, kept->constants};
        kept->constants = known;
        kept->constants_size = context->heap.used;
    }
    context->globals = known->globals;
}

static void drop_result(Context *context) {
    Kept *kept = kept_of(context);
    shape_release(context, kept->result, kept->result_shape);
    urt_free(context, kept->result, (size_t)kept->result_shape->size);
    kept->result = NULL;
}

static void keep_result(Context *context, const void *result, const Shape *shape) {
    Kept *kept = kept_of(context);
    kept->result = urt_allocate(context, (size_t)shape->size);
    kept->result_shape = shape;
    bytes_copy(kept->result, result, (size_t)shape->size);
}

// The chunks that earlier calls cut up count against the limit, and are of no use for a big block.
static void reclaim_chunks(Context *context) {
    const Heap *heap = &context->heap;
    if (heap->used > kept_of(context)->constants_size + heap->limit / 8 &&
        calls_of(context)->depth == 1 && !context->run.input)
        urt_context_clear(context);
}

static inline void perform(Context *context, const Call *call) {
    const EntryPoint *entry_point = call->entry_point;
    if (kept_of(context)->result)
        drop_result(context);
    if (UNLIKELY(context->files))
        urt_files_forget(context);
    if (context->heap.limit)
        reclaim_chunks(context);
    if (entry_point->start)
        need_constants(context, entry_point->start);
    entry_point->body(context, call->arguments, call->result);
    if (entry_point->result && entry_point->result->operations->release)
        keep_result(context, call->result, entry_point->result);
    // The host may put another text where this one was.
    for (int i = 0; i < BOOKMARK_COUNT; i++)
        if (UNLIKELY(bookmarks_of(context)[i].text.bytes))
            urt_text_drop_bookmarks(context, NULL);
    if (UNLIKELY(context->files))
        urt_files_end_run(context);
    if (context->pending.length)
        urt_flush(context);
}

static void perform_pending(Context *context) {
    perform(context, calls_of(context)->pending);
}

static __attribute__((cold)) int recover(Context *context) {
    (void)urt_try_flush(context);
    if (!context->error_message)
        urt_set_error(
            context, context->site,
            "the call ended without a result, by `exit` or because its output was closed");
    urt_context_clear(context);
    context->escape = NULL;
    urt_end_call(context);
    return context->status = RUN_ERROR;
}

int urt_call(Context *context, const EntryPoint *entry_point, const Argument *arguments,
             void *result) {
    if (UNLIKELY(context->escape)) {
        urt_set_error(context, 0, "this context is already in a call");
        return RUN_ERROR;
    }
    if (UNLIKELY(context->error_message))
        urt_set_error(context, 0, NULL);
    context->status = RUN_SUCCESS;
    context->site = 0;
    urt_begin_call(context);
    jmp_buf escape;
    context->escape = &escape;
    Context **watched = urt_watched(), *outer = *watched;
    if (_setjmp(escape)) {
        *watched = outer;
        return recover(context);
    }
    *watched = context;
    Call call = {entry_point, arguments, result};
    if (entry_point->flags & ~ENTRY_POINT_CANNOT_FAIL) {
        calls_of(context)->pending = &call;
        urt_with_stack(context, perform_pending, entry_point->flags >> ENTRY_POINT_STACK_SHIFT,
                       entry_point->flags & ENTRY_POINT_RECURSES);
        calls_of(context)->pending = NULL;
    } else {
        perform(context, &call);
    }
    *watched = outer;
    context->escape = NULL;
    urt_end_call(context);
    return RUN_SUCCESS;
}

int urt_refuse_long_text(Context *context) {
    if (context) // an exported function may be called without one
        urt_set_error(context, 0, "a text that was passed in is longer than 2147483647 bytes");
    return RUN_ERROR;
}
