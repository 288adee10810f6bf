// The lines of a file as a feed. A large plain file in UTF-8 is divided. Any other is left to the
// cursor that opened it.
#include "runtime/query/query.h"

#include <unistd.h>

#include "runtime/core/heap.h"
#include "runtime/io/lines.h"
#include "runtime/text/utf8.h"

enum {
    LEAST_CHUNKS = 4,
    STOP_COST = 4, // in lines, as in io/lines.c
    MOST_CREDIT = 64,
    NOTICE_OF_BYTES = 1,
};

typedef struct {
    Feed feed;
    Cursor *source;
    List *parts;
    Prefilter prefilter;
    DividedFile file;
    bool is_open;
} LineFeed;

typedef struct {
    FeedReader reader;
    Chunk chunk;
    List *batch;
    uint32_t position;
    int64_t credit; // in lines: what skipping has saved of late, less what it has cost
    bool has_warned;
    bool is_pending; // the batch of a stream has yet to be given
} Reader;

static LineReader *source_of(const Feed *feed) {
    return ((LineCursor *)((const LineFeed *)feed)->source)->reader;
}

// Also chooses the prefilter, by the first bytes.
static bool can_divide(LineFeed *lines) {
    const LineReader *reader = source_of(&lines->feed);
    char start[PREFILTER_SAMPLE] = {0};
    if (reader->decoder.converter || reader->reading.size < LEAST_CHUNKS * urt_chunk_size())
        return false;
    ssize_t length = pread(reader->decoder.descriptor, start, sizeof start, 0);
    if (length < 2 || !memcmp(start, "\xff\xfe", 2) || !memcmp(start, "\xfe\xff", 2) ||
        memchr(start, 0, (size_t)length) ||
        (length < PREFILTER_SAMPLE && length != reader->reading.size))
        return false;
    lines->file = (DividedFile){.descriptor = reader->decoder.descriptor,
                                .name = reader->decoder.name,
                                .start = memcmp(start, "\xef\xbb\xbf", 3) == 0 ? 3 : 0,
                                .end = reader->reading.size,
                                .rows_are_lines = true};
    if (lines->parts->count)
        lines->prefilter =
            urt_prefilter_choose(list_elements(lines->parts), lines->parts->count, start);
    return true;
}

static bool open_part(Context *context, Feed *feed) {
    (void)context;
    LineFeed *lines = (LineFeed *)feed;
    if (lines->is_open)
        return false;
    lines->is_open = true;
    if (can_divide(lines)) {
        feed->file = &lines->file;
        feed->ticket_count = urt_divide_file(feed->file, 1);
    } else if (lines->parts->count) {
        urt_lines_require(lines->source, list_elements(lines->parts), lines->parts->count);
    }
    return true;
}

// Lines are counted only now, as most files never need it.
static void warn(Context *context, Feed *feed, Notice notice) {
    char bytes[PREFILTER_SAMPLE];
    int64_t line = 1;
    for (int64_t at = 0; at < notice.place;) {
        check_interrupt(context);
        int64_t rest = notice.place - at;
        ssize_t count = pread(feed->file->descriptor, bytes,
                              rest < PREFILTER_SAMPLE ? (size_t)rest : sizeof bytes, at);
        if (count <= 0)
            break;
        count -= count > 1 && count < rest && bytes[count - 1] == '\r';
        line += urt_count_lines(bytes, (size_t)count);
        at += count;
    }
    urt_lines_warn_of_bytes(context, source_of(feed), line);
}

static void show_progress(Context *context, Feed *feed, int64_t offset) {
    urt_show_reading(context, &source_of(feed)->reading, offset);
}

static void close_feed(Context *context, Feed *feed) {
    list_release(context, ((LineFeed *)feed)->parts, &urt_text_shape);
    urt_free(context, feed, sizeof(LineFeed));
}

static Cut cut_lines(Context *context, Chunk *chunk, Text bytes, bool is_last) {
    (void)context, (void)chunk, (void)is_last;
    return (Cut){.length = urt_whole_lines(bytes)};
}

static FeedReader *open_reader(Context *context, Feed *feed) {
    Reader *reader = urt_allocate(context, sizeof *reader);
    *reader = (Reader){.reader.feed = feed,
                       .chunk = {.cut = cut_lines, .longest_row = TEXT_MAX_LENGTH - (1 << 20)}};
    reader->batch = new_batch(context, &urt_text_shape);
    return &reader->reader;
}

// The batch ends where the cursor would have to read again.
static bool load_from_cursor(Context *context, Reader *reader) {
    Cursor *source = ((LineFeed *)reader->reader.feed)->source;
    const LineReader *lines = source_of(reader->reader.feed);
    List *batch = reader->batch;
    batch->count = 0;
    Text *texts = list_elements(batch);
    do {
        if ((lines->next_end == lines->end_count ||
             ((LineCursor *)source)->held.bytes != lines->buffer.bytes) &&
            !urt_lines_refill(context, (LineCursor *)source))
            return false;
        texts[batch->count++] = take_line(source_of(reader->reader.feed));
    } while (lines->next_end < lines->end_count && batch->count < batch->capacity);
    return reader->is_pending = true;
}

static bool load(Context *context, FeedReader *any, int64_t ticket) {
    Reader *reader = (Reader *)any;
    if (!any->feed->file)
        return load_from_cursor(context, reader);
    urt_chunk_read(context, &reader->chunk, any->feed->file, ticket);
    if (reader->chunk.is_too_long)
        urt_fail(context, "a line of %s is too long: the limit is 2 GB", any->feed->file->name);
    *text_end(reader->chunk.rows) = '\0';
    reader->position = 0;
    reader->credit = MOST_CREDIT;
    return true;
}

// Adds lines until there are `most`.
static void add_lines(Reader *reader, int64_t most) {
    Text rows = reader->chunk.rows, *lines = list_elements(reader->batch);
    int64_t count = reader->batch->count;
    uint32_t start = reader->position;
    for (uint32_t at = start; at < rows.length && count < most; at += STRIDE) {
        uint64_t ends = stride_equal(rows.bytes + at, '\n') | stride_equal(rows.bytes + at, '\r');
        for (ends &= stride_first(rows.length - at); ends && count < most; ends &= ends - 1) {
            uint32_t end = at + (uint32_t)__builtin_ctzll(ends);
            if (end < start) // the LF of a CRLF
                continue;
            lines[count++] = text_slice(rows, start, end);
            start = end + 1 + (rows.bytes[end] == '\r' && rows.bytes[end + 1] == '\n');
        }
    }
    reader->batch->count = count;
    reader->position = start;
}

// Where most lines pass the prefilter, it runs out of credit and the batch is filled as they come.
// Returns whether all that it passed over is known to be ASCII.
static bool add_wanted_lines(Reader *reader, const Prefilter *prefilter) {
    Text rows = reader->chunk.rows;
    List *batch = reader->batch;
    bool is_ascii = true;
    while (reader->position < rows.length && batch->count < batch->capacity) {
        Skipped skipped = urt_prefilter_skip(prefilter, rows.bytes + reader->position,
                                             rows.length - reader->position);
        is_ascii &= skipped.is_ascii;
        reader->position += skipped.length;
        reader->credit += (int64_t)skipped.line_count - STOP_COST;
        bool gives_up = reader->credit < 0;
        reader->credit = gives_up                       ? (int64_t)2 * STOP_COST
                         : reader->credit < MOST_CREDIT ? reader->credit
                                                        : MOST_CREDIT;
        uint32_t start = reader->position;
        add_lines(reader, gives_up ? batch->capacity : batch->count + 1);
        is_ascii =
            is_ascii && urt_utf8_ascii_length(rows.bytes + start, reader->position - start) ==
                            reader->position - start;
    }
    return is_ascii;
}

// A line that is not UTF-8 begins a batch, so that its warning comes only if the script reads that
// far.
static void check_bytes(Reader *reader, uint32_t start) {
    Text rows = reader->chunk.rows;
    uint32_t valid =
        start + (uint32_t)urt_utf8_valid_length(rows.bytes + start, reader->position - start);
    if (valid == reader->position)
        return;
    uint32_t line = urt_whole_lines(text_slice(rows, 0, valid));
    if (line == start) {
        reader->has_warned = true;
        reader->reader.notice = (Notice){NOTICE_OF_BYTES, reader->chunk.offset + line};
        return;
    }
    const Text *lines = list_elements(reader->batch);
    while (reader->batch->count && lines[reader->batch->count - 1].bytes >= rows.bytes + line)
        reader->batch->count--;
    reader->position = line;
}

static List *next_batch(Context *context, FeedReader *any) {
    (void)context;
    Reader *reader = (Reader *)any;
    const LineFeed *lines = (const LineFeed *)any->feed;
    if (!any->feed->file) {
        bool was_pending = reader->is_pending;
        reader->is_pending = false;
        return was_pending ? reader->batch : NULL;
    }
    uint32_t start = reader->position;
    if (start == reader->chunk.rows.length)
        return NULL;
    reader->batch->count = 0;
    bool is_ascii = false;
    if (lines->prefilter.length)
        is_ascii = add_wanted_lines(reader, &lines->prefilter);
    else
        add_lines(reader, reader->batch->capacity);
    if (!is_ascii && !reader->has_warned)
        check_bytes(reader, start);
    return reader->batch;
}

static void close_reader(Context *context, FeedReader *any) {
    Reader *reader = (Reader *)any;
    urt_chunk_close(context, &reader->chunk);
    free_batch(context, reader->batch, &urt_text_shape);
    urt_free(context, reader, sizeof *reader);
}

void urt_lines_divide(Context *context, Cursor *cursor, Cursor *source, Closure *kernel,
                      const Shape *shape, List *parts) {
    LineFeed *lines = urt_allocate(context, sizeof *lines);
    *lines = (LineFeed){.feed = {.shape = &urt_text_shape,
                                 .open_part = open_part,
                                 .warn = warn,
                                 .show_progress = show_progress,
                                 .close = close_feed,
                                 .open_reader = open_reader,
                                 .load = load,
                                 .next_batch = next_batch,
                                 .close_reader = close_reader},
                        .source = source,
                        .parts = list_retained(parts)};
    context->site = ((LineCursor *)source)->site;
    Cursor plain;
    urt_query_open(context, &plain, &lines->feed);
    urt_query_divide(context, cursor, &plain, kernel, shape);
}
