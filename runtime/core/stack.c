// The deep stack is a mapping whose pages cost nothing until they are touched. Switching to it is a
// call with another stack pointer: a second thread would slow malloc down, and would run the host's
// callbacks where the host does not expect them.
#include "runtime/core/stack.h"

#include <pthread.h>
#include <setjmp.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include "runtime/core/heap.h"

#if HEAP_IS_SANITIZED
#include <sanitizer/common_interface_defs.h>
#endif

enum {
    LARGEST_STACK = 1 << 30,
    SMALLEST_STACK = 4 << 20,
    SMALLEST_ROOM = 64 << 10,
    MARGIN = 1 << 20,         // below the limit: for the last frame, and all that it calls in C
    GUARD = 64 << 10,         // the end of the margin, which may not be touched
    RUNTIME_ROOM = 512 << 10, // on a thread's stack, for all that compiled code calls in C
};

typedef struct {
    const void *bottom;
    size_t size;
} Stack;

typedef struct {
    Context *context;
    void (*body)(Context *);
    Stack caller;
    bool ended_early;
} DeepCall;

// AddressSanitizer must be told of each switch: first where it goes, and then that it is done,
// which gives the stack that was left. A NULL `frames` says that this one is left for good.
#if HEAP_IS_SANITIZED
#define ANNOUNCE_SWITCH(frames, to) __sanitizer_start_switch_fiber(frames, (to).bottom, (to).size)
#define CONFIRM_SWITCH(frames, from)                                                               \
    __sanitizer_finish_switch_fiber(frames, &(from).bottom, &(from).size)
#else
#define ANNOUNCE_SWITCH(frames, to) ((void)(frames), (void)(to))
#define CONFIRM_SWITCH(frames, from) ((void)(frames), (void)(from))
#endif

#define UNSANITIZED __attribute__((no_sanitize("address")))

// Leaves three quarters of a capped address space to the heap.
static size_t wanted_size(void) {
    static const int caps[] = {RLIMIT_AS, RLIMIT_DATA};
    size_t size = LARGEST_STACK;
    for (size_t index = 0; index < sizeof caps / sizeof *caps; index++) {
        struct rlimit cap;
        if (getrlimit(caps[index], &cap) == 0)
            while (size > SMALLEST_STACK && size > cap.rlim_cur / 4)
                size /= 2;
    }
    return size;
}

static Stack map_stack(Context *context) {
    if (context->deep_stack.bottom)
        return (Stack){context->deep_stack.bottom, context->deep_stack.size};
    for (size_t size = wanted_size(); size >= SMALLEST_STACK; size /= 2) {
        void *bottom = mmap(NULL, size, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
        if (bottom != MAP_FAILED) {
            (void)mprotect(bottom, GUARD, PROT_NONE);
            context->deep_stack.bottom = bottom;
            context->deep_stack.size = size;
            return (Stack){bottom, size};
        }
    }
    urt_fail_out_of_memory(context);
}

void urt_unmap_deep_stack(Context *context) {
    if (context->deep_stack.bottom)
        (void)munmap(context->deep_stack.bottom, context->deep_stack.size);
    context->deep_stack.bottom = NULL;
}

// A memory limit bounds the stack as well as the heap.
static uintptr_t lowest_frame(Context *context, Stack stack) {
    size_t frames = context->deep_stack.frames, limit = context->heap.limit;
    if (frames > (stack.size - MARGIN) / 2) {
        context->deep_stack.frames = 0;
        urt_fail(context, "out of memory: this code needs %zu MB of stack", frames >> 19);
    }
    size_t room = stack.size - MARGIN - frames;
    if (limit && limit < room - frames)
        room = frames + (limit > SMALLEST_ROOM ? limit : SMALLEST_ROOM);
    return (uintptr_t)stack.bottom + stack.size - room;
}

// Calls `function(call)` with the stack pointer at `top`, which is 16-byte aligned.
static __attribute__((naked, noinline)) void
call_on_stack(DeepCall *call, void (*function)(DeepCall *), const void *top) {
    __asm__("push %rbp\n"
            ".cfi_def_cfa_offset 16\n"
            ".cfi_offset %rbp, -16\n"
            "mov %rsp, %rbp\n"
            ".cfi_def_cfa_register %rbp\n"
            "mov %rdx, %rsp\n"
            "call *%rsi\n"
            "leave\n"
            ".cfi_def_cfa %rsp, 8\n"
            "ret\n");
}

// Catches an early end here, so that no jump crosses from one stack to the other.
static UNSANITIZED void run_body(DeepCall *call) {
    CONFIRM_SWITCH(NULL, call->caller);
    jmp_buf escape;
    call->context->escape = &escape;
    if (_setjmp(escape) == 0)
        call->body(call->context);
    else
        call->ended_early = true;
    call->context->escape = NULL;
    ANNOUNCE_SWITCH(NULL, call->caller);
}

void urt_on_deep_stack(Context *context, void (*body)(Context *)) {
    Stack stack = map_stack(context), left = {0};
    DeepCall call = {.context = context, .body = body};
    jmp_buf *escape = context->escape;
    uintptr_t limit = context->stack_limit;
    context->stack_limit = lowest_frame(context, stack);

    void *frames = NULL;
    ANNOUNCE_SWITCH(&frames, stack);
    call_on_stack(&call, run_body, (const char *)stack.bottom + stack.size);
    CONFIRM_SWITCH(frames, left);

    if (call.ended_early) // it may have touched every page
        urt_unmap_deep_stack(context);
    context->stack_limit = limit;
    context->escape = escape;
    if (call.ended_early)
        _longjmp(*escape, 1);
}

// Returns 0 if the caller is on a stack that is not its thread's, such as a coroutine's.
static size_t room_on_thread(void) {
    static _Thread_local Stack own;
    pthread_attr_t attributes;
    if (!own.bottom && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        (void)pthread_attr_getstack(&attributes, (void **)&own.bottom, &own.size);
        (void)pthread_attr_destroy(&attributes);
    }
    size_t room = (uintptr_t)__builtin_frame_address(0) - (uintptr_t)own.bottom;
    return room < own.size ? room : 0;
}

void urt_with_stack(Context *context, void (*body)(Context *), int64_t frames, bool recurses) {
    if ((size_t)frames > context->deep_stack.frames)
        context->deep_stack.frames = (size_t)frames;
    if (recurses || room_on_thread() < (size_t)frames + RUNTIME_ROOM)
        urt_on_deep_stack(context, body);
    else
        body(context);
}

// Before a jump, AddressSanitizer cleans the stack above it, and complains if that is very large.
// This stack is about to be unmapped, so it is shown only the end.
static UNSANITIZED void hide_frames_above(void) {
    const char *here = __builtin_frame_address(0);
    Stack end = {here - MARGIN, 2 * (size_t)MARGIN};
    Stack whole = {0};
    void *frames = NULL;
    ANNOUNCE_SWITCH(&frames, end);
    CONFIRM_SWITCH(frames, whole);
}

UNSANITIZED void urt_fail_recursion(Context *context, Site site) {
    hide_frames_above();
    urt_fail_at(context, site, "the recursion is too deep: these calls may never end");
}

UNSANITIZED void urt_check_nesting(Context *context) {
    if (LIKELY((uintptr_t)__builtin_frame_address(0) >= context->stack_limit))
        return;
    hide_frames_above();
    urt_fail(context, "this value is nested too deeply to be written as text");
}
