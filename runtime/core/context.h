// The Context holds all the state of a run: its heap, its output, its clock and its error.
// An error jumps straight back to `urt_run`, which then frees the heap as a whole. So no code needs
// to clean up after one, provided that all it holds is heap memory or a registered resource.
#ifndef URO_RUNTIME_CORE_CONTEXT_H
#define URO_RUNTIME_CORE_CONTEXT_H

#include "runtime/core/heap_state.h"
#include "runtime/core/settings.h"
#include "runtime/core/stack.h"
#include "runtime/core/status.h"

typedef struct Files Files;
typedef struct LineReader LineReader;
typedef struct RegexCache RegexCache;

// What has been printed and not yet written. The context frees it; see io/output.h.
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

// A warning that is given only once for its place. A list of them has the newest first.
typedef struct PlacedWarning PlacedWarning;
struct PlacedWarning {
    PlacedWarning *next;
    Site site;
    char message[];
};

// Frees those that are newer than `kept`, which may be NULL.
void urt_forget_warnings(PlacedWarning **list, const PlacedWarning *kept);

// Why a run is to stop: the bits of a Context's `interrupt`.
enum { INTERRUPT_CANCELLED = 1 << 0, INTERRUPT_TIMED_OUT = 1 << 1, INTERRUPT_UNWATCHED = 1 << 2 };

// Room for a struct that only its feature knows. The feature's header declares that struct, with
// `may_alias`, and a function that finds it. Unlike a pointer, a room needs no load, no allocation
// and no code that a program without the feature would link. All zeros is its first state.
#define ROOM(words)                                                                                \
    struct {                                                                                       \
        uint64_t unread[words];                                                                    \
    }
#define ASSERT_FITS_ROOM(Type, room)                                                               \
    _Static_assert(sizeof(Type) <= sizeof((Context *)0)->room, #Type " must fit in its room")

// The state of features that goes with the heap: `urt_context_clear` zeroes all of it.
typedef struct {
    LineReader *input;         // opened by the first `lines`; see io/lines.h
    bool is_changing_files;    // a file command may be still to come
    bool has_dry_run_argument; // which the script does not see
    ROOM(1) commands;          // see files/commands.h
    ROOM(4) freeing;           // see collections/freeing.h
    ROOM(32) bookmarks;        // see text/bookmark.h
    ROOM(4) kept;              // see host/call_state.h
    ROOM(6) tables;            // see tables/state.h
    bool shows_reading;        // see io/progress.h

    RegexCache *regexes; // a resource, made by the first search; see text/regex_cache.h
} RunState;

struct Context {
    // Compiled code reads these four by their offsets.
    Site site;             // of the call in progress, for an error that has no position of its own
    uintptr_t stack_limit; // a call that would reach below this address is runaway recursion
    void *globals;         // the script's top-level variables
    _Atomic int interrupt; // set from another thread to stop the run; says why

    // Settings, which the host may change after `urt_context_open`. Pointers are borrowed.
    const char *script_path;
    ScriptArguments arguments;
    Clock clock;
    FileSettings file_settings;
    Streams streams;
    double time_limit;       // in seconds, or 0. It is kept by `watchdog`, or by another context's
    int thread_limit;        // for a query over a file; 0 for all cores
    bool can_be_interrupted; // so a wait for input must look up now and then
    bool checks_leaks;       // on under AddressSanitizer

    // The outcome of the last run.
    int status;
    const char *error_message; // NULL if there was no error
    Site error_site;           // 0 if the error has no position

    Heap heap;
    Resource *resources;
    void *escape; // the jmp_buf of the run in progress
    RunState run;
    Files *files; // a resource, made by the first use of a file; see files/location.h

    // These outlast a run.
    PendingOutput pending;
    DeepStack deep_stack;
    struct Watchdog *watchdog;     // NULL if there is no time limit
    uint64_t hash_seed;            // 0 until the first map is made
    uint64_t random_state;         // 0 until the first random number
    PlacedWarning *warnings;       // that have been given
    PlacedWarning **held_warnings; // if set, new ones go into this list and are not given
    ROOM(3) calls;                 // see host/call_state.h
};

// Prepares a context that uses the three standard descriptors. This allocates nothing.
void urt_context_open(Context *context);
void urt_context_close(Context *context);
// Closes all resources and empties the heap, which leaves the context ready for another run.
void urt_context_clear(Context *context);
// Keeps only the settings, and frees nothing: for a context whose call was cut off at any point.
void urt_context_abandon(Context *context);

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
