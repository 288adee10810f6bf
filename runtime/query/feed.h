// A feed is the input of a query: the rows of a table or the lines of a file, in batches. It has
// one part for each file. Threads share a part by tickets, each with a reader of its own.
#ifndef URO_RUNTIME_QUERY_FEED_H
#define URO_RUNTIME_QUERY_FEED_H

#include "runtime/collections/list.h"
#include "runtime/io/chunks.h"

// Something to warn of. Only the first of each kind in a part counts, and only the calling thread
// can know which that is.
enum { NOTICE_KINDS = 5 };
typedef struct {
    int kind; // from 1; 0 for none
    int64_t place;
} Notice;

typedef struct Feed Feed;

typedef struct {
    Feed *feed;
    Notice notice; // about the first element of the latest batch
} FeedReader;

// All that takes a Feed is for the calling thread, and a reader's Context is its thread's own.
struct Feed {
    const Shape *shape; // of an element
    // Of the open part. Without a file it is a stream, for one reader and tickets without end.
    DividedFile *file;
    int64_t ticket_count;

    // False if there is none left. All readers of the one before are closed.
    bool (*open_part)(Context *context, Feed *feed);
    void (*warn)(Context *context, Feed *feed, Notice notice);
    void (*show_progress)(Context *context, Feed *feed, int64_t offset);
    void (*close)(Context *context, Feed *feed);

    FeedReader *(*open_reader)(Context *context, Feed *feed);
    // False at the end of a stream.
    bool (*load)(Context *context, FeedReader *reader, int64_t ticket);
    // NULL at the end of the chunk. The list has no count of references, and is lent with all that
    // it holds until the next call. A fault is raised after the elements before it have been given.
    List *(*next_batch)(Context *context, FeedReader *reader);
    void (*close_reader)(Context *context, FeedReader *reader);
};

// How many elements a batch should have at most, to stay in the nearest cache.
static inline int64_t batch_capacity(const Shape *element) {
    enum { BYTES = 24 << 10, LEAST = 8, MOST = 1024 };
    int64_t count = BYTES / (element->size + 1);
    return count < LEAST ? LEAST : count > MOST ? MOST : count;
}

static inline List *new_batch(Context *context, const Shape *element) {
    List *batch = urt_list_new(context, batch_capacity(element), element);
    memset(list_elements(batch), 0, (size_t)(batch->capacity * element->size));
    batch->references = 0;
    return batch;
}

static inline void free_batch(Context *context, List *batch, const Shape *element) {
    batch->count = 0;
    urt_list_free(context, batch, element);
}

#endif
