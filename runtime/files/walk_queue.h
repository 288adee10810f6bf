// The directories that a walk has yet to go through, in the order in which it will. Reading one
// puts its subdirectories straight after it, so the order is depth first whoever reads what when.
//
// Once a walk proves long, a second thread works on the first few directories of the queue. The
// script's thread does the same whenever it would have to wait. Directories are opened by their
// path from the root and closed at once, so a walk holds at most four descriptors at any depth.
// All memory is from malloc, and nothing here raises an error.
#ifndef URO_RUNTIME_FILES_WALK_QUEUE_H
#define URO_RUNTIME_FILES_WALK_QUEUE_H

#include <pthread.h>

#include "runtime/files/dry_run.h"

typedef struct Directory Directory;
struct Directory {
    Directory *next;
    Listing listing;
    int error;             // why it could not be read
    struct Fetched *ahead; // one for each entry, or NULL
    bool is_read;          // these four are guarded by the queue's lock
    bool is_fetched;       // as far as it ever will be ahead of the script
    bool is_busy;          // a thread is reading or fetching it
    bool is_passed;        // so that thread is to free it
    size_t length;
    char path[]; // from the root, with a slash at the end; empty for the root
};

// What a walk goes through.
typedef struct {
    OpenDirectory root;
    Plan *plan; // if the root is in one; a plan is for one thread
    bool is_recursive, with_files;
    const List *skipped; // globs for the directories that it stays out of, or NULL
} WalkScope;

typedef struct {
    WalkScope scope;
    Directory *first;
    int first_descriptor; // opened for the script's first statx there, or -1
    size_t passed_count;
    pthread_mutex_t lock;
    pthread_cond_t has_work, has_read;
    pthread_t worker;
    bool has_worker, has_tried_worker, is_worker_idle;
    _Atomic bool is_stopping;
    _Atomic bool fetches_ahead;
} WalkQueue;

// Takes the descriptor over, and must be closed even if it returns false for lack of memory.
bool urt_queue_open(WalkQueue *queue, WalkScope scope);
void urt_queue_close(WalkQueue *queue);

// The first directory, once it is read, or NULL at the end.
Directory *urt_queue_first(WalkQueue *queue);
void urt_queue_pass_first(WalkQueue *queue);

// Whether to fetch the facts of every file before they are asked for.
void urt_queue_fetch_ahead(WalkQueue *queue, bool is_wanted);
// The facts of an entry of the first directory. What was fetched ahead is given only once.
// Returns 0 or an errno value.
int urt_queue_facts(WalkQueue *queue, size_t position, Facts *facts);

// Ends the second thread and reads all that is left, unless `*interrupt` is set first.
void urt_queue_read_all(WalkQueue *queue, const _Atomic int *interrupt);

#endif
