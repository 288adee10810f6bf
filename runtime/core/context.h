// The Context holds all the state of a run: its heap, its output, its clock and its error.
// An error jumps straight back to `urt_run`, which then frees the heap as a whole. So no code needs
// to clean up after one, provided that all it holds is heap memory or a registered resource.
#ifndef URO_RUNTIME_CORE_CONTEXT_H
#define URO_RUNTIME_CORE_CONTEXT_H

#include "runtime/core/status.h"
#include "runtime/core/value.h"

enum { HEAP_GRAIN = 16, HEAP_SMALL_LIMIT = 512, HEAP_CLASSES = HEAP_SMALL_LIMIT / HEAP_GRAIN + 1 };

typedef struct Files Files;
typedef struct HeapRegion HeapRegion;
typedef struct LineReader LineReader;

// See heap.h. Only `limit` is for the host to set.
typedef struct {
    void *free_lists[HEAP_CLASSES];
    char *chunk_rest; // the part of the newest chunk that no block has been cut from
    size_t chunk_rest_size;
    HeapRegion *regions;
    size_t used;       // bytes taken from malloc
    size_t handed_out; // bytes of blocks that are live or on a free list
    size_t limit;      // the most that `used` may reach, or 0 for no limit
} Heap;

// Where bytes go: to `write` if it is set, or else to the descriptor. `write` takes all of the
// bytes and returns 0, or returns an errno value.
typedef struct {
    int (*write)(void *data, const char *bytes, size_t length);
    void *data;
    int descriptor;
} Sink;

// What has been printed and not yet written. See output.h.
typedef struct {
    char *buffer;
    size_t length;
    size_t capacity; // 0 before the first print, and on a terminal, so both take the slow path
    bool is_terminal;
} PendingOutput;

// Something outside the heap, such as an open file, to be given back if the run stops early.
// It must not live on the stack, which is gone by then.
typedef struct Resource Resource;
struct Resource {
    void (*close)(Resource *resource); // must not fail
    Resource *next;
};

// The lists and maps that are being freed, and those that wait for it. See nested.h.
typedef struct {
    int64_t depth;
    void *lists;
    void *maps;
    struct Closure *closure; // the one being freed; see closure.c
} Freeing;

// The place last reached in a long text. See text_character.h.
typedef struct {
    Text text;        // a reference, or all zeros
    int64_t ascii;    // how many bytes from the start are ASCII
    int64_t count;    // of characters, or -1 until they have been counted
    int64_t position; // of the character that begins at `byte`
    int64_t byte;
} Bookmark;

enum { BOOKMARK_COUNT = 4 };

// Why a run is to stop: the bits of a Context's `interrupt`.
enum { INTERRUPT_CANCELLED = 1 << 0, INTERRUPT_TIMED_OUT = 1 << 1 };

// What lasts from one of a host's calls to the next. See entry_point.h.
typedef struct {
    struct Constants *constants;
    size_t constants_size; // what the heap had taken when they were last computed
    void *result;          // on the heap, or NULL
    const struct Shape *result_shape;
} Kept;

struct Context {
    Site site;             // of the call in progress, for an error that has no position of its own
    uintptr_t stack_limit; // a call that would reach below this address is runaway recursion
    void *globals;         // the script's top-level variables
    _Atomic int interrupt; // set from another thread to stop the run; says why
    bool has_fixed_now;    // URO_NOW was set
    Time fixed_now;

    // Settings, which the host may change after `urt_context_open`. Pointers are borrowed.
    const char *script_path;
    int argument_count;
    char *const *arguments;
    const char *start_directory; // the first `location`, or NULL for the working directory
    bool is_dry_run;             // file commands are logged and change nothing
    bool ends_with_nul;          // printed elements end with NUL, not with a line end
    int input_descriptor;
    Sink output;
    Sink log; // warnings and logs
    // If set, it is given each warning, and each error that the run outlives, in place of `log`.
    void (*warn)(void *data, Site site, const char *message, bool is_error);
    void *warn_data;
    bool can_be_interrupted; // so a wait for input must look up now and then
    bool checks_leaks;       // on under AddressSanitizer

    // The outcome of the last run.
    int status;
    const char *error_message; // NULL if there was no error
    Site error_site;           // 0 if the error has no position

    Heap heap;
    PendingOutput pending;
    Resource *resources;
    LineReader *input;       // opened by the first `lines`
    Files *files;            // made by the first use of a file; see files/location.h
    bool has_command_failed; // the opposite of `success`
    bool is_log_off;
    uint64_t hash_seed;
    void *escape; // the jmp_buf of the run in progress
    Freeing freeing;
    Bookmark bookmarks[BOOKMARK_COUNT]; // the most recently used first

    Kept kept;
    const struct Call *pending_call; // while it moves to the deep stack
    int call_depth;                  // see `urt_begin_call`
    struct Watchdog *watchdog;       // NULL if there is no time limit
    void *deep_stack;                // see stack.h; NULL until it is needed
    size_t deep_stack_size;
};

// Prepares a context that uses the three standard descriptors. This allocates nothing.
void urt_context_open(Context *context);
void urt_context_close(Context *context);
// Closes all resources and empties the heap, which leaves the context ready for another run.
void urt_context_clear(Context *context);

// Raise a run-time error, at `context->site` or at the given one.
__attribute__((noreturn, cold, format(printf, 2, 3))) void urt_fail(Context *context,
                                                                    const char *format, ...);
__attribute__((noreturn, cold, format(printf, 3, 4))) void urt_fail_at(Context *context, Site site,
                                                                       const char *format, ...);

// Compiled code looks at the Context's `interrupt` in each turn of a loop and before each call.
__attribute__((noreturn, cold)) void urt_fail_interrupted(Context *context, Site site);

// The same, for the runtime's own long work.
static inline void check_interrupt(Context *context) {
    if (UNLIKELY(__c11_atomic_load(&context->interrupt, __ATOMIC_RELAXED)))
        urt_fail_interrupted(context, context->site);
}

// Ends the run without an error.
__attribute__((noreturn)) void urt_exit(Context *context, int64_t status);

// Replaces the outcome's error without ending the run. `message` is copied; NULL clears the error.
void urt_set_error(Context *context, Site site, const char *message);

void urt_resource_register(Context *context, Resource *resource);
// Calls its `close` and forgets it.
void urt_resource_close(Context *context, Resource *resource);

// Zeroed room for the script's top-level variables, which also becomes `context->globals`.
void *urt_globals_open(Context *context, int64_t size);
void urt_globals_close(Context *context, int64_t size);

#endif
