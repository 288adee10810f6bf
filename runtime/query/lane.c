// The work of one lane. An error comes back here, and not to the run, since a chunk before it may
// fail too, or the script may stop reading before it.
#include "runtime/query/crew.h"

#include <setjmp.h>
#include <stdlib.h>

#include "runtime/collections/copy.h"
#include "runtime/core/watched.h"

enum { POSITIONS_IN_A_CHUNK = 1 << 27 };

typedef struct {
    Lane *lane;
    int64_t ticket;
    bool is_loaded;
    Parcel *parcel;
} Job;

// What the failed code held stays on the heap, until that is cleared.
static bool attempt(void (*work)(const Job *job), const Job *job) {
    Context *context = job->lane->context;
    void *outer = context->escape;
    int status = context->status;
    jmp_buf escape;
    context->escape = &escape;
    context->held_warnings = &job->lane->warnings;
    Context *watched = *urt_watched();
    if (_setjmp(escape) == 0) {
        *urt_watched() = context;
        work(job);
        *urt_watched() = watched;
        context->escape = outer;
        context->held_warnings = NULL;
        return true;
    }
    *urt_watched() = watched;
    context->escape = outer;
    context->held_warnings = NULL;
    context->status = status;
    context->checks_leaks = false;
    free(job->parcel->message);
    job->parcel->message = strdup(context->error_message);
    job->parcel->site = context->error_site;
    job->parcel->has_failed = true;
    urt_set_error(context, 0, NULL);
    return false;
}

static List *run_kernel(Lane *lane, List *batch) {
    typedef List *Kernel(Context * context, int64_t depth, List *batch, Closure *closure);
    lane->batch = batch;
    lane->earlier_warnings = lane->warnings;
    List *elements = ((Kernel *)lane->kernel->code)(lane->context, 0, batch, lane->kernel);
    lane->batch = NULL;
    lane->context->site = lane->crew->site;
    return elements;
}

// Takes `more` over.
static void add_to_parcel(Context *context, Parcel *parcel, List *more, const Shape *shape) {
    if (!parcel->elements) {
        parcel->elements = more;
        return;
    }
    List *all = parcel->elements =
        urt_list_make_room(context, parcel->elements, more->count, shape);
    memcpy(list_at(all, all->count, shape), list_elements(more),
           (size_t)(more->count * shape->size));
    all->count += more->count;
    more->count = 0;
    list_release(context, more, shape);
}

static void add_tiding(Parcel *parcel, Tiding tiding) {
    tiding.before = parcel->elements ? parcel->elements->count : 0;
    parcel->notices[parcel->notice_count++] = tiding;
}

static void add_notice(Parcel *parcel, FeedReader *reader) {
    Notice notice = reader->notice;
    reader->notice.kind = 0;
    for (int i = 0; i < parcel->notice_count; i++)
        if (parcel->notices[i].notice.kind == notice.kind)
            return;
    add_tiding(parcel, (Tiding){.notice = notice});
}

// Those that are newer than `known`, the oldest first.
static void add_warnings(Parcel *parcel, const PlacedWarning *warning, const PlacedWarning *known) {
    if (warning == known)
        return;
    add_warnings(parcel, warning->next, known);
    if (parcel->notice_count < MOST_KERNEL_WARNINGS)
        add_tiding(parcel, (Tiding){.warning = warning});
}

// Finds the element that a warning or an error belongs to, as the script may stop reading before
// it. A kernel has no effects, so it can run again.
static void repeat_one_by_one(const Job *job) {
    Lane *lane = job->lane;
    const Shape *shape = lane->crew->feed->shape;
    const List *batch = lane->batch;
    urt_forget_warnings(&lane->warnings, lane->earlier_warnings);
    List *single = urt_list_new(lane->context, 1, shape);
    single->references = 0;
    single->count = 1;
    for (int64_t i = 0; i < batch->count; i++) {
        memcpy(list_elements(single), list_at(batch, i, shape), (size_t)shape->size);
        List *elements = run_kernel(lane, single);
        add_warnings(job->parcel, lane->warnings, lane->earlier_warnings);
        add_to_parcel(lane->context, job->parcel, elements, lane->crew->shape);
    }
    free_batch(lane->context, single, shape);
}

static void work_on_chunk(const Job *job) {
    Lane *lane = job->lane;
    Context *context = lane->context;
    const Crew *crew = lane->crew;
    Feed *feed = crew->feed;
    context->site = crew->site;
    check_interrupt(context);
    if (!lane->reader)
        lane->reader = feed->open_reader(context, feed);
    if (!job->is_loaded)
        feed->load(context, lane->reader, job->ticket);
    int64_t position = (crew->earlier_tickets + job->ticket) * POSITIONS_IN_A_CHUNK;
    for (List *batch; (batch = feed->next_batch(context, lane->reader));) {
        if (lane->reader->notice.kind)
            add_notice(job->parcel, lane->reader);
        List *elements = run_kernel(lane, batch);
        if (!lane->summary && lane->warnings != lane->earlier_warnings) {
            list_release(context, elements, crew->shape);
            lane->batch = batch;
            repeat_one_by_one(job);
            continue;
        }
        add_warnings(job->parcel, lane->warnings, lane->earlier_warnings);
        if (!lane->summary) {
            add_to_parcel(context, job->parcel, elements, crew->shape);
            continue;
        }
        lane->summary->take(context, lane->summary, elements, position);
        position += elements->count;
        urt_batch_clear(context, elements, crew->shape);
        list_release(context, elements, crew->shape);
    }
}

void urt_lane_work(Lane *lane, int64_t ticket, bool is_loaded, Parcel *parcel) {
    Job job = {lane, ticket, is_loaded, parcel};
    if (attempt(work_on_chunk, &job))
        return;
    if (lane->crew->feed->file)
        urt_abandon_ticket(lane->crew->feed->file, ticket);
    if (lane->batch && !lane->summary)
        attempt(repeat_one_by_one, &job);
    if (lane->batch)
        add_warnings(parcel, lane->warnings, lane->earlier_warnings);
    lane->batch = NULL;
}

static void copy_kernel(const Job *job) {
    Lane *lane = job->lane;
    Closure *kernel = lane->crew->first.kernel;
    lane->kernel = kernel;
    if (kernel->references) {
        lane->kernel = urt_closure_new(lane->context, kernel->code, kernel->captured);
        memcpy(lane->kernel + 1, kernel + 1, (size_t)kernel->captured->size);
        urt_value_adopt(lane->context, lane->kernel + 1, kernel->captured);
    }
    lane->context->heap.limit = 0;
    const Summary *summary = lane->crew->first.summary;
    lane->summary = summary ? summary->clone(lane->context, summary) : NULL;
}

Lane *urt_lane_new(Context *context, Crew *crew, size_t budget) {
    struct {
        Lane lane;
        Context context;
    } *both = malloc(sizeof *both);
    if (!both)
        return NULL;
    Context *own = &both->context;
    urt_context_open(own);
    own->arguments = context->arguments;
    own->run.has_dry_run_argument = context->run.has_dry_run_argument;
    own->clock = context->clock;
    own->time_limit = context->time_limit;
    own->heap.limit = budget;
    both->lane = (Lane){.crew = crew, .context = own};
    Parcel outcome = {0};
    if (attempt(copy_kernel, &(Job){.lane = &both->lane, .parcel = &outcome}))
        return &both->lane;
    free(outcome.message);
    urt_lane_free(&both->lane);
    return NULL;
}

void urt_lane_free(Lane *lane) {
    urt_forget_warnings(&lane->warnings, NULL);
    urt_context_close(lane->context);
    free((void *)lane->returned);
    free(lane);
}
