// The lock guards the queue's links and each directory's flags, and is never held over a system
// call. Facts need no lock: a thread claims a file with one atomic step. Fetching ahead starts from
// a directory's last file, so two threads share a large one and meet somewhere in the middle.
#include "runtime/files/walk_queue.h"

#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "runtime/collections/list.h"
#include "runtime/core/thread.h"
#include "runtime/core/watched.h"
#include "runtime/text/glob.h"

// A walk that stops early should not have done much for nothing, so the distance that is read ahead
// grows with the distance gone.
enum { DIRECTORIES_BEFORE_WORKER = 16, MOST_AHEAD = 64, PASSED_BETWEEN_WAKINGS = 8 };

enum { UNCLAIMED, CLAIMED, READY, SPENT };

typedef struct Fetched {
    Facts facts;
    _Atomic int state;
} Fetched;

static Directory *new_directory(const Directory *parent, Text name) {
    size_t length = parent ? parent->length + name.length + 1 : 0;
    Directory *directory = malloc(sizeof *directory + length);
    if (!directory)
        return NULL;
    *directory = (Directory){.length = length};
    if (parent) {
        memcpy(mempcpy(directory->path, parent->path, parent->length), name.bytes, name.length);
        directory->path[length - 1] = '/';
    }
    return directory;
}

static void free_directory(Directory *directory) {
    urt_listing_free(&directory->listing);
    free(directory->ahead);
    free(directory);
}

static Text path_from_root(const Directory *directory) {
    return directory->length ? text_view(directory->path, directory->length - 1)
                             : TEXT_LITERAL(".");
}

static int open_directory(const WalkQueue *queue, const Directory *directory, int flags) {
    return urt_path_open(queue->scope.root.descriptor, path_from_root(directory),
                         flags | O_DIRECTORY | O_NOFOLLOW);
}

// Returns the directory's descriptor, or -1.
static int list_directory(const WalkQueue *queue, Directory *directory) {
    const WalkScope *scope = &queue->scope;
    if (scope->plan) {
        Planned *found;
        int error =
            urt_plan_resolve(scope->plan, scope->root.planned, path_from_root(directory), &found);
        directory->error =
            error ? error : urt_plan_list(found, &directory->listing, scope->with_files);
        return -1;
    }
    int descriptor = open_directory(queue, directory, O_RDONLY);
    directory->error = descriptor < 0
                           ? errno
                           : urt_listing_read(&directory->listing, descriptor, scope->with_files);
    return descriptor;
}

// A glob with a slash in it could match no name, so it is held against the path.
static bool is_skipped(const List *globs, const Directory *directory, Text name) {
    for (int64_t i = 0; globs && i < globs->count; i++) {
        Text glob = ((const Text *)list_elements(globs))[i];
        while (glob.length && text_end(glob)[-1] == '/')
            glob.length--;
        bool is_path = glob.length && memchr(glob.bytes, '/', glob.length);
        if (is_path && memcmp(glob.bytes, "./", 2) == 0)
            glob = text_slice(glob, 2, glob.length);
        bool matches; // a directory that is half read must not be left
        UNWATCHED(matches = urt_glob_matches(is_path ? path_from_root(directory) : name, glob));
        if (matches)
            return true;
    }
    return false;
}

// Reads the directory and queues its subdirectories. Returns its descriptor, or -1.
static int read_directory(WalkQueue *queue, Directory *directory) {
    const Listing *listing = &directory->listing;
    int descriptor = list_directory(queue, directory);
    Directory *children = NULL, **end = &children;
    for (size_t index = 0; queue->scope.is_recursive && index < listing->directory_count; index++) {
        Text name = listed_name(listing, &listing->entries[index]);
        Directory *child = new_directory(directory, name);
        if (!child) {
            directory->error = ENOMEM;
        } else if (is_skipped(queue->scope.skipped, child, name)) {
            free(child);
        } else {
            *end = child;
            end = &child->next;
        }
    }
    pthread_mutex_lock(&queue->lock);
    *end = directory->next;
    directory->next = children;
    directory->is_read = true;
    pthread_cond_signal(&queue->has_read);
    pthread_mutex_unlock(&queue->lock);
    return descriptor;
}

static bool claim(Fetched *fetched, int state) {
    return atomic_compare_exchange_strong(&fetched->state, &(int){UNCLAIMED}, state);
}

// A failure is not kept: the script meets it for itself, if it asks.
static void fetch_files(WalkQueue *queue, const Directory *directory, int descriptor) {
    const Listing *listing = &directory->listing;
    for (size_t at = listing->count; at-- > listing->directory_count;) {
        Fetched *fetched = &directory->ahead[at];
        if (queue->is_stopping || !queue->fetches_ahead || !claim(fetched, CLAIMED))
            return;
        const char *name = listing->names + listing->entries[at].offset;
        int error = urt_facts_of_name(descriptor, name, &fetched->facts);
        atomic_store_explicit(&fetched->state, error ? SPENT : READY, memory_order_release);
    }
}

// With the lock held. The script's thread alone gives the first directory its room, since it reads
// that pointer without the lock.
static bool make_room_for_facts(Directory *directory) {
    const Listing *listing = &directory->listing;
    if (!directory->ahead && listing->count > listing->directory_count)
        directory->ahead = calloc(listing->count, sizeof *directory->ahead);
    return directory->ahead != NULL;
}

// Called with the lock, which it lets go of meanwhile.
static void work_on(WalkQueue *queue, Directory *directory, bool may_fetch) {
    bool was_read = directory->is_read;
    int descriptor = -1;
    directory->is_busy = true;
    if (!was_read) {
        pthread_mutex_unlock(&queue->lock);
        descriptor = read_directory(queue, directory);
        pthread_mutex_lock(&queue->lock);
    }
    bool fetches = may_fetch && queue->fetches_ahead && !directory->is_passed;
    if (fetches) {
        directory->is_fetched = true;
        fetches =
            directory == queue->first ? directory->ahead != NULL : make_room_for_facts(directory);
    }
    pthread_mutex_unlock(&queue->lock);
    if (fetches && was_read)
        descriptor = open_directory(queue, directory, O_PATH);
    if (fetches && descriptor >= 0)
        fetch_files(queue, directory, descriptor);
    if (descriptor >= 0)
        close(descriptor);
    pthread_mutex_lock(&queue->lock);
    directory->is_busy = false;
}

// With the lock held.
static Directory *find_work(const WalkQueue *queue) {
    size_t reach = queue->passed_count / 2 + 2;
    reach = reach < MOST_AHEAD ? reach : MOST_AHEAD;
    for (Directory *at = queue->first; at && reach > 0; at = at->next, reach--) {
        bool can_be_fetched = !at->is_fetched && (at != queue->first || at->ahead);
        if (!at->is_busy && (!at->is_read || (queue->fetches_ahead && can_be_fetched)))
            return at;
    }
    return NULL;
}

static void *work_ahead(void *data) {
    WalkQueue *queue = data;
    pthread_mutex_lock(&queue->lock);
    while (!queue->is_stopping) {
        Directory *directory = find_work(queue);
        queue->is_worker_idle = !directory;
        if (!directory) {
            pthread_cond_wait(&queue->has_work, &queue->lock);
            continue;
        }
        work_on(queue, directory, true);
        if (directory->is_passed)
            free_directory(directory);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

// Without a second core or a thread, the walk is only slower.
static void start_worker(WalkQueue *queue) {
    if (queue->has_tried_worker)
        return;
    queue->has_tried_worker = true;
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) == 0 && CPU_COUNT(&cores) < 2)
        return;
    queue->has_worker = urt_start_thread(&queue->worker, 0, work_ahead, queue) == 0;
}

static void stop_worker(WalkQueue *queue) {
    queue->has_tried_worker = true;
    if (!queue->has_worker)
        return;
    pthread_mutex_lock(&queue->lock);
    queue->is_stopping = true;
    pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->lock);
    pthread_join(queue->worker, NULL);
    queue->has_worker = false;
}

bool urt_queue_open(WalkQueue *queue, WalkScope scope) {
    *queue = (WalkQueue){
        .scope = scope,
        .has_tried_worker = scope.plan != NULL,
        .first = new_directory(NULL, TEXT_LITERAL("")),
        .first_descriptor = -1,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .has_work = PTHREAD_COND_INITIALIZER,
        .has_read = PTHREAD_COND_INITIALIZER,
    };
    return queue->first != NULL;
}

void urt_queue_close(WalkQueue *queue) {
    stop_worker(queue);
    while (queue->first)
        urt_queue_pass_first(queue);
    if (!queue->scope.plan)
        close(queue->scope.root.descriptor);
}

Directory *urt_queue_first(WalkQueue *queue) {
    if (queue->passed_count >= DIRECTORIES_BEFORE_WORKER)
        start_worker(queue);
    pthread_mutex_lock(&queue->lock);
    Directory *first = queue->first;
    while (first && (first->is_busy || !first->is_read)) {
        Directory *other = first->is_busy ? find_work(queue) : first;
        if (other)
            work_on(queue, other, other != first);
        else if (first->is_read)
            break;
        else
            pthread_cond_wait(&queue->has_read, &queue->lock);
    }
    bool is_large = first && first->listing.count > MOST_AHEAD;
    if (is_large && queue->fetches_ahead && !first->ahead && make_room_for_facts(first))
        first->is_fetched = false;
    if (queue->is_worker_idle && (is_large || queue->passed_count % PASSED_BETWEEN_WAKINGS == 0))
        pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->lock);
    return first;
}

void urt_queue_pass_first(WalkQueue *queue) {
    if (queue->first_descriptor >= 0)
        close(queue->first_descriptor);
    queue->first_descriptor = -1;
    pthread_mutex_lock(&queue->lock);
    Directory *first = queue->first;
    queue->first = first->next;
    queue->passed_count++;
    first->is_passed = true;
    bool is_busy = first->is_busy;
    pthread_mutex_unlock(&queue->lock);
    if (!is_busy)
        free_directory(first);
}

void urt_queue_fetch_ahead(WalkQueue *queue, bool is_wanted) {
    if (is_wanted == queue->fetches_ahead)
        return;
    start_worker(queue);
    pthread_mutex_lock(&queue->lock);
    queue->fetches_ahead = is_wanted && queue->has_worker;
    if (queue->fetches_ahead)
        make_room_for_facts(queue->first);
    pthread_cond_signal(&queue->has_work);
    pthread_mutex_unlock(&queue->lock);
}

int urt_queue_facts(WalkQueue *queue, size_t position, Facts *facts) {
    const Directory *first = queue->first;
    Fetched *fetched = first->ahead ? &first->ahead[position] : NULL;
    if (fetched && fetched->state != READY && !claim(fetched, SPENT))
        while (fetched->state == CLAIMED)
            sched_yield();
    if (fetched && fetched->state == READY) {
        atomic_store_explicit(&fetched->state, SPENT, memory_order_relaxed);
        *facts = fetched->facts;
        return 0;
    }
    if (first->length && queue->first_descriptor < 0) {
        queue->first_descriptor = open_directory(queue, first, O_PATH);
        if (queue->first_descriptor < 0)
            return errno;
    }
    const char *name = first->listing.names + first->listing.entries[position].offset;
    return urt_facts_of_name(first->length ? queue->first_descriptor : queue->scope.root.descriptor,
                             name, facts);
}

void urt_queue_read_all(WalkQueue *queue, const _Atomic int *interrupt) {
    stop_worker(queue);
    queue->fetches_ahead = false;
    pthread_mutex_lock(&queue->lock);
    for (Directory *at = queue->first; at && !*interrupt; at = at->next)
        if (!at->is_read)
            work_on(queue, at, false);
    pthread_mutex_unlock(&queue->lock);
}
