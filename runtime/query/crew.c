// Hands out tickets and takes parcels in. The calling thread takes a ticket too whenever the next
// parcel is not ready, so a limit of two threads keeps two cores at work.
#include "runtime/query/crew.h"

#include <sched.h>
#include <stdlib.h>
#include <time.h>

#include "runtime/collections/copy.h"
#include "runtime/core/heap.h"
#include "runtime/core/thread.h"

enum {
    MOST_LANES = 256,
    TICKETS_FOR_A_LANE = 2, // at least, or it is not worth a thread
    PARCELS_FOR_A_LANE = 8,
    LEAST_BUDGET = 1 << 20,
    GLANCE = 20000000, // nanoseconds between looks at the time limit
};

// Under a limit on memory all of it must be on one heap, to be counted.
static int lane_limit(const Context *context) {
    cpu_set_t cores;
    int limit = context->thread_limit;
    if (context->heap.limit)
        return 1;
    if (limit <= 0)
        limit = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
    return limit < MOST_LANES ? limit : MOST_LANES;
}

static Parcel *parcel_of(Crew *crew, int64_t ticket) {
    return &crew->window[ticket % crew->window_size];
}

// The parcel before the next is still lent, so its place is not free.
static bool has_ticket(const Crew *crew) {
    return crew->next_ticket < crew->end_ticket &&
           crew->next_ticket < crew->next_parcel + crew->window_size - 1;
}

// Needs the lock, and lets go of it meanwhile.
static void work_on_next_ticket(Crew *crew, Lane *lane, bool is_loaded) {
    int64_t ticket = crew->next_ticket++;
    Parcel parcel = {.lane = lane};
    pthread_mutex_unlock(&crew->lock);
    urt_lane_work(lane, ticket, is_loaded, &parcel);
    pthread_mutex_lock(&crew->lock);
    parcel.is_ready = true;
    *parcel_of(crew, ticket) = parcel;
    if (parcel.has_failed && ticket < crew->end_ticket)
        crew->end_ticket = ticket + 1;
    pthread_cond_broadcast(&crew->change);
}

static void *run_lane(void *data) {
    Lane *lane = data;
    Crew *crew = lane->crew;
    pthread_mutex_lock(&crew->lock);
    while (crew->next_ticket < crew->end_ticket) {
        if (lane->returned_count) {
            List *elements = lane->returned[--lane->returned_count];
            pthread_mutex_unlock(&crew->lock);
            urt_batch_clear(lane->context, elements, crew->shape);
            list_release(lane->context, elements, crew->shape);
            pthread_mutex_lock(&crew->lock);
        } else if (has_ticket(crew)) {
            work_on_next_ticket(crew, lane, false);
        } else {
            pthread_cond_wait(&crew->change, &crew->lock);
        }
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void join_threads(Resource *resource) {
    Crew *crew = (Crew *)((char *)resource - offsetof(Crew, threads));
    pthread_mutex_lock(&crew->lock);
    crew->end_ticket = 0;
    pthread_cond_broadcast(&crew->change);
    pthread_mutex_unlock(&crew->lock);
    urt_abandon_ticket(crew->feed->file, -1);
    for (int i = 0; i < crew->running; i++)
        crew->others[i]->context->interrupt = INTERRUPT_CANCELLED;
    for (int i = 0; i < crew->running; i++) {
        pthread_join(crew->others[i]->thread, NULL);
        crew->others[i]->context->interrupt = 0;
    }
    crew->running = 0;
}

static void free_lanes(Resource *resource) {
    Crew *crew = (Crew *)resource;
    urt_forget_warnings(&crew->first.warnings, NULL);
    for (int i = 0; i < crew->other_count; i++)
        urt_lane_free(crew->others[i]);
    for (int64_t i = 0; i < crew->window_size; i++)
        free(crew->window[i].message);
}

void urt_crew_open(Context *context, Crew *crew) {
    crew->first.crew = crew;
    crew->first.context = context;
    crew->other_room = lane_limit(context) - 1;
    crew->others = (Lane **)urt_allocate(context, (size_t)crew->other_room * sizeof(Lane *));
    crew->window_size = crew->other_room ? (crew->other_room + 1) * PARCELS_FOR_A_LANE : 2;
    size_t size = (size_t)crew->window_size * sizeof(Parcel);
    crew->window = memset(urt_allocate(context, size), 0, size);
    crew->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    crew->change = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    crew->memory.close = free_lanes;
    crew->threads.close = join_threads;
    urt_resource_register(context, &crew->memory);
}

// All the copies of what the kernel reads may take about as much memory as the file has bytes.
static bool add_lane(Context *context, Crew *crew, int wanted) {
    const DividedFile *file = crew->feed->file;
    size_t budget = LEAST_BUDGET + (size_t)(file->end - file->start) / (size_t)wanted;
    Lane *lane = urt_lane_new(context, crew, budget);
    if (!lane)
        return false;
    lane->returned = (List **)malloc((size_t)crew->window_size * sizeof(List *));
    if (lane->returned)
        return (crew->others[crew->other_count++] = lane);
    urt_lane_free(lane);
    return false;
}

enum { LANE_STACK = 8 << 20 }; // besides the frames of compiled code

// If a thread cannot be had, fewer do the work.
static void start_threads(Context *context, Crew *crew, int wanted) {
    while (crew->other_count < wanted && add_lane(context, crew, wanted))
        continue;
    size_t stack_size = LANE_STACK + context->deep_stack.frames;
    for (; crew->running < wanted && crew->running < crew->other_count; crew->running++) {
        Lane *lane = crew->others[crew->running];
        lane->context->run.tables = context->run.tables;
        if (urt_start_thread(&lane->thread, stack_size, run_lane, lane) != 0)
            break;
    }
    if (crew->running)
        urt_resource_register(context, &crew->threads);
}

void urt_crew_start(Context *context, Crew *crew) {
    const Feed *feed = crew->feed;
    crew->next_ticket = crew->next_parcel = 0;
    crew->end_ticket = feed->file ? feed->ticket_count : INT64_MAX;
    int64_t wanted = feed->file ? feed->ticket_count / TICKETS_FOR_A_LANE - 1 : 0;
    if (wanted > 0 && crew->other_room)
        start_threads(context, crew, wanted < crew->other_room ? (int)wanted : crew->other_room);
}

static void clear_parcel(Crew *crew, Parcel *parcel) {
    if (parcel->elements)
        list_release(parcel->lane->context, parcel->elements, crew->shape);
    free(parcel->message);
    *parcel = (Parcel){0};
}

void urt_crew_stop(Context *context, Crew *crew) {
    if (crew->running)
        urt_resource_close(context, &crew->threads);
    crew->earlier_tickets += crew->next_ticket;
    for (int64_t i = 0; i < crew->window_size; i++)
        clear_parcel(crew, &crew->window[i]);
    for (int i = 0; i < crew->other_count; i++) {
        Lane *lane = crew->others[i];
        while (lane->returned_count)
            list_release(lane->context, lane->returned[--lane->returned_count], crew->shape);
        if (lane->reader)
            crew->feed->close_reader(lane->context, lane->reader);
        lane->reader = NULL;
    }
}

// Needs the lock.
static void wait_a_moment(Context *context, Crew *crew) {
    enum { SECOND = 1000000000 };
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_sec += (until.tv_nsec + GLANCE) / SECOND;
    until.tv_nsec = (until.tv_nsec + GLANCE) % SECOND;
    pthread_cond_timedwait(&crew->change, &crew->lock, &until);
    pthread_mutex_unlock(&crew->lock);
    check_interrupt(context);
    pthread_mutex_lock(&crew->lock);
}

static void adopt_elements(Context *context, Crew *crew, Parcel *parcel) {
    List *theirs = parcel->elements, *copy = theirs;
    const Shape list = {&urt_list_operations, sizeof(List *), "List", 1,
                        &(ShapePart){.shape = crew->shape}};
    parcel->elements = NULL;
    urt_value_adopt(context, (void *)&copy, &list);
    parcel->elements = copy;
    pthread_mutex_lock(&crew->lock);
    parcel->lane->returned[parcel->lane->returned_count++] = theirs;
    pthread_mutex_unlock(&crew->lock);
}

// Reading a stream may wait, flush the output and end the run, so it is no part of a lane's work.
Parcel *urt_crew_next(Context *context, Crew *crew) {
    Feed *feed = crew->feed;
    if (!feed->file && !feed->load(context, crew->first.reader, crew->next_ticket))
        return NULL;
    pthread_mutex_lock(&crew->lock);
    Parcel *parcel =
        crew->next_parcel < crew->end_ticket ? parcel_of(crew, crew->next_parcel) : NULL;
    while (parcel && !parcel->is_ready) {
        if (has_ticket(crew))
            work_on_next_ticket(crew, &crew->first, !feed->file);
        else
            wait_a_moment(context, crew);
    }
    if (parcel) {
        parcel->is_ready = false;
        crew->next_parcel++;
        pthread_cond_broadcast(&crew->change);
    }
    pthread_mutex_unlock(&crew->lock);
    if (parcel && parcel->elements && parcel->lane != &crew->first)
        adopt_elements(context, crew, parcel);
    return parcel;
}

void urt_crew_close(Context *context, Crew *crew) {
    urt_resource_close(context, &crew->memory);
    urt_free(context, (void *)crew->others, (size_t)crew->other_room * sizeof(Lane *));
    urt_free(context, crew->window, (size_t)crew->window_size * sizeof(Parcel));
}
