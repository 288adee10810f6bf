// The threads of a query. Each works in a lane, which has a Context of its own with a copy of the
// kernel, so no count of references is shared. The first lane is the calling thread's.
//
// A lane turns a ticket into a parcel. Parcels are taken in the order of their tickets, errors and
// warnings with them, so nothing that a script can see depends on the number of lanes.
#ifndef URO_RUNTIME_QUERY_CREW_H
#define URO_RUNTIME_QUERY_CREW_H

#include "runtime/query/query.h"

typedef struct Crew Crew;
typedef struct Lane Lane;

// What the reader or the kernel has to warn of.
typedef struct {
    Notice notice;
    const PlacedWarning *warning; // the lane's, or NULL
    int64_t before;               // this element
} Tiding;

enum { MOST_KERNEL_WARNINGS = 16 }; // in a parcel

typedef struct {
    Lane *lane;
    List *elements; // NULL if there are none
    Tiding notices[NOTICE_KINDS + MOST_KERNEL_WARNINGS];
    int notice_count;
    bool has_failed; // after the elements
    char *message;   // from malloc, or NULL if that failed
    Site site;
    bool is_ready;
} Parcel;

struct Lane {
    Crew *crew;
    Context *context;
    Closure *kernel;
    Summary *summary;
    FeedReader *reader;
    List *batch;                           // while it is in the kernel
    PlacedWarning *warnings;               // that the kernel has had
    const PlacedWarning *earlier_warnings; // before that batch

    // These are for the other lanes than the first.
    pthread_t thread;
    List **returned; // the elements of parcels that have been copied, for it to free
    int64_t returned_count;
};

struct Crew {
    Resource memory;  // the lanes' Contexts, and the messages
    Resource threads; // registered while they run
    Feed *feed;
    const Shape *shape; // of what the kernel gives
    Site site;

    Lane first;
    Lane **others;
    int other_count, other_room;
    int running;             // of the others
    int64_t earlier_tickets; // of the parts before

    pthread_mutex_t lock; // for the rest
    pthread_cond_t change;
    Parcel *window; // by ticket; no lane goes further ahead than it reaches
    int64_t window_size;
    int64_t next_ticket, next_parcel, end_ticket;
};

// ---- crew.c

// Needs the feed, the shape, the site and the first lane's kernel.
void urt_crew_open(Context *context, Crew *crew);
// For each part of the feed. The first lane's reader is the caller's to open and close.
void urt_crew_start(Context *context, Crew *crew);
void urt_crew_stop(Context *context, Crew *crew);
// NULL at the end of the part. Its elements belong to the caller, and the rest is lent until the
// next call.
Parcel *urt_crew_next(Context *context, Crew *crew);
void urt_crew_close(Context *context, Crew *crew);

// ---- lane.c

// NULL if the kernel's values take more than `budget` bytes to copy.
Lane *urt_lane_new(Context *context, Crew *crew, size_t budget);
void urt_lane_free(Lane *lane);
// Raises no error: it goes into the parcel. `is_loaded` says that the reader has its chunk.
void urt_lane_work(Lane *lane, int64_t ticket, bool is_loaded, Parcel *parcel);

#endif
