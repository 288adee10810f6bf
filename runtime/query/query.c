// The calling thread's side of a query: it goes through the parts of the feed, and gives out the
// elements with each warning and error in its place among them.
#include "runtime/query/crew.h"

#include "runtime/core/heap.h"
#include "runtime/io/output.h"
#include "runtime/io/progress.h"

struct Query {
    Crew crew; // without a kernel, only its feed, its site and its first reader are used
    bool has_ended;
    unsigned warned; // a bit for each kind of notice
    int64_t ticket;  // of the chunk in hand

    Parcel *parcel;
    List *elements; // its own
    int64_t given;  // of those
    int next_notice;
};

void urt_query_open(Context *context, Cursor *cursor, Feed *feed) {
    Query *query = urt_allocate(context, sizeof *query);
    *query = (Query){.crew = {.feed = feed, .site = context->site}};
    *(QueryCursor *)cursor = (QueryCursor){.query = query};
}

void urt_query_divide(Context *context, Cursor *cursor, Cursor *source, Closure *kernel,
                      const Shape *shape) {
    Query *query = ((QueryCursor *)source)->query;
    ((QueryCursor *)source)->query = NULL;
    *(QueryCursor *)cursor = (QueryCursor){.query = query};
    query->crew.shape = shape;
    query->crew.first.kernel = kernel;
    urt_crew_open(context, &query->crew);
}

static void warn_once(Context *context, Query *query, Notice notice) {
    if (notice.kind && !(query->warned >> notice.kind & 1))
        query->crew.feed->warn(context, query->crew.feed, notice);
    query->warned |= 1U << notice.kind;
}

static void drop_parcel(Context *context, Query *query) {
    if (query->elements) {
        urt_batch_clear(context, query->elements, query->crew.shape);
        list_release(context, query->elements, query->crew.shape);
    }
    query->elements = NULL;
    query->parcel = NULL;
}

static void end_part(Context *context, Query *query) {
    Crew *crew = &query->crew;
    drop_parcel(context, query);
    if (crew->first.kernel && crew->first.reader)
        urt_crew_stop(context, crew);
    if (crew->first.reader)
        crew->feed->close_reader(context, crew->first.reader);
    crew->first.reader = NULL;
    urt_hide_reading(context);
}

static void next_part(Context *context, Query *query) {
    Crew *crew = &query->crew;
    end_part(context, query);
    query->has_ended = !crew->feed->open_part(context, crew->feed);
    if (query->has_ended)
        return;
    query->warned = 0;
    query->ticket = -1;
    crew->first.reader = crew->feed->open_reader(context, crew->feed);
    if (crew->first.kernel)
        urt_crew_start(context, crew);
}

static void count_chunk(Context *context, Query *query) {
    Feed *feed = query->crew.feed;
    check_interrupt(context);
    query->ticket++;
    if (feed->file)
        feed->show_progress(context, feed,
                            feed->file->start + query->ticket * feed->file->chunk_size);
}

static bool lend(QueryCursor *cursor, const List *list, int64_t from, int64_t to,
                 const Shape *shape) {
    cursor->at = list_at(list, from, shape);
    cursor->end = list_at(list, to, shape);
    return from < to;
}

// These two give false at the end of the part.
static bool lend_batch(Context *context, QueryCursor *cursor) {
    Query *query = cursor->query;
    Feed *feed = query->crew.feed;
    FeedReader *reader = query->crew.first.reader;
    for (;;) {
        const List *batch = query->ticket < 0 ? NULL : feed->next_batch(context, reader);
        warn_once(context, query, reader->notice);
        reader->notice.kind = 0;
        if (batch && lend(cursor, batch, 0, batch->count, feed->shape))
            return true;
        if (batch)
            continue;
        count_chunk(context, query);
        if ((feed->file && query->ticket == feed->ticket_count) ||
            !feed->load(context, reader, query->ticket))
            return false;
    }
}

static bool lend_from_parcel(Context *context, QueryCursor *cursor) {
    Query *query = cursor->query;
    for (;;) {
        const Parcel *parcel = query->parcel;
        int64_t from = query->given, to = query->elements ? query->elements->count : 0;
        for (; parcel && query->next_notice < parcel->notice_count; query->next_notice++) {
            if (parcel->notices[query->next_notice].before > from) {
                to = parcel->notices[query->next_notice].before;
                break;
            }
            const Tiding *tiding = &parcel->notices[query->next_notice];
            if (tiding->warning)
                urt_warn_once(context, tiding->warning->site, tiding->warning->message);
            warn_once(context, query, tiding->notice);
        }
        query->given = to;
        if (query->elements && lend(cursor, query->elements, from, to, query->crew.shape))
            return true;
        if (parcel && parcel->has_failed) {
            check_interrupt(context);
            urt_fail_at(context, parcel->site, "%s",
                        parcel->message ? parcel->message : "out of memory");
        }
        drop_parcel(context, query);
        count_chunk(context, query);
        if (!(query->parcel = urt_crew_next(context, &query->crew)))
            return false;
        query->elements = query->parcel->elements;
        query->parcel->elements = NULL;
        query->given = query->next_notice = 0;
    }
}

bool urt_query_refill(Context *context, Cursor *cursor) {
    QueryCursor *own = (QueryCursor *)cursor;
    Query *query = own->query;
    context->site = query->crew.site;
    while (!query->has_ended) {
        if (query->crew.first.reader &&
            (query->crew.first.kernel ? lend_from_parcel : lend_batch)(context, own))
            return true;
        next_part(context, query);
    }
    own->at = own->end;
    return false;
}

void urt_query_summarise(Context *context, Cursor *cursor, Summary *summary) {
    Crew *crew = &((QueryCursor *)cursor)->query->crew;
    crew->first.summary = summary;
    urt_query_refill(context, cursor);
    for (int i = 0; i < crew->other_count; i++)
        summary->merge(context, summary, crew->others[i]->summary);
}

void urt_query_close(Context *context, Cursor *cursor) {
    Query *query = ((QueryCursor *)cursor)->query;
    if (!query)
        return;
    end_part(context, query);
    Crew *crew = &query->crew;
    if (crew->first.kernel) {
        urt_crew_close(context, crew);
        urt_function_operations.release(context, (const void *)&crew->first.kernel, NULL);
    }
    crew->feed->close(context, crew->feed);
    urt_free(context, query, sizeof *query);
}
