// Opens the tables one after another, and says how the chunks of each are to be read.
#include "runtime/tables/rows.h"

#include <inttypes.h>

#include "runtime/core/heap.h"
#include "runtime/io/output.h"
#include "runtime/query/query.h"
#include "runtime/tables/limits.h"
#include "runtime/tables/reader.h"
#include "runtime/tables/state.h"
#include "runtime/text/utf8.h"

typedef struct {
    Feed feed;
    const List *paths; // NULL for standard input
    const List *options, *plan;
    int64_t opened;

    Table *table; // NULL if none is open
    Binding binding;
    DividedFile file;
    ChunkStream stream;
    Text unread; // of the sample
} TableFeed;

static TableFeed *feed_of_stream(ChunkStream *stream) {
    return (TableFeed *)((char *)stream - offsetof(TableFeed, stream));
}

static size_t read_stream(Context *context, ChunkStream *stream, char *to, size_t room) {
    TableFeed *tables = feed_of_stream(stream);
    ChunkStream *rest = &tables->table->input.stream;
    size_t count = tables->unread.length < room ? tables->unread.length : room;
    if (!count)
        return rest->has_ended ? 0 : rest->read(context, rest, to, room);
    memcpy(to, tables->unread.bytes, count);
    tables->unread = text_slice(tables->unread, count, tables->unread.length);
    return count;
}

static bool is_stream_ready(Context *context, ChunkStream *stream, int milliseconds) {
    TableFeed *tables = feed_of_stream(stream);
    ChunkStream *rest = &tables->table->input.stream;
    return tables->unread.length || rest->has_ended || rest->is_ready(context, rest, milliseconds);
}

static void close_table(Context *context, TableFeed *tables) {
    if (tables->table)
        urt_table_close(context, tables->table);
    tables->table = NULL;
}

static void claim_input(Context *context) {
    if (tables_of(context)->has_read_input || context->run.input)
        urt_fail(context,
                 "standard input has been read already; to use its rows twice, keep them in a "
                 "variable, as in `table = rows`");
    tables_of(context)->has_read_input = true;
}

static void warn_of_guesses(Context *context, const Table *table) {
    if (table->input.has_guessed_encoding)
        urt_warn(context, context->site,
                 "%s is not UTF-8, and is read as Windows-1252; name its encoding, as in "
                 "`encoding = \"windows-1252\"`",
                 table->input.name.bytes);
    if (*table->doubt)
        urt_warn(context, context->site, "%s", table->doubt);
}

static void choose_reading(TableFeed *tables) {
    const Table *table = tables->table;
    const Input *input = &table->input;
    int64_t start = input->start + table->start;
    bool is_divided = input->is_plain && input->end - start > 2 * urt_chunk_size();
    tables->file = (DividedFile){.descriptor = input->decoder.descriptor,
                                 .name = input->name.bytes,
                                 .start = start,
                                 .end = input->end,
                                 .rows_are_lines = table->format != FORMAT_JSON};
    tables->feed.file = is_divided ? &tables->file : NULL;
    tables->feed.ticket_count = is_divided ? urt_divide_file(&tables->file, table->line) : 0;
    tables->stream = (ChunkStream){read_stream, is_stream_ready, false};
    tables->unread = text_slice(input->sample, table->start, input->sample.length);
}

static bool open_part(Context *context, Feed *feed) {
    TableFeed *tables = (TableFeed *)feed;
    do {
        close_table(context, tables);
        if (tables->opened == (tables->paths ? tables->paths->count : 1))
            return false;
        if (!tables->paths)
            claim_input(context);
        const Text *path =
            tables->paths ? list_at(tables->paths, tables->opened, &urt_text_shape) : NULL;
        tables->opened++;
        tables->table = urt_table_open(context, path, list_elements(tables->options), NULL);
    } while (tables->table->format == FORMAT_EMPTY);
    warn_of_guesses(context, tables->table);
    urt_bind_table(context, &tables->binding, tables->table, feed->shape, tables->plan);
    choose_reading(tables);
    return true;
}

static void warn(Context *context, Feed *feed, Notice notice) {
    static const char *const words[] = {
        [NOTICE_OF_BYTES] =
            "is not valid UTF-8, so its bytes pass through unchanged; if the encoding "
            "is another, name it, as in `encoding = \"windows-1252\"`",
        [NOTICE_OF_TOTALS] = "looks like a row of totals, and is read as a row like any other; "
                             "`where` can leave it out",
        [NOTICE_OF_KEY] = "has a key that the first rows lack, so it is no column and is left out; "
                          "`rows(...) as NAME` takes the columns from a record",
        [NOTICE_OF_HEADER] =
            "repeats the header, and is read as a row; `rows([PATH, ...])` reads several files",
        [NOTICE_OF_FRACTION] = "has a fraction of a second, which a Time drops; a Text field of a "
                               "declared record keeps it, for `parseinstant`",
    };
    urt_warn(context, context->site, "line %" PRId64 " of %s %s", notice.place,
             ((TableFeed *)feed)->table->input.name.bytes, words[notice.kind]);
}

static void show_progress(Context *context, Feed *feed, int64_t offset) {
    urt_show_reading(context, &((TableFeed *)feed)->table->input.reading, offset);
}

static void close_feed(Context *context, Feed *feed) {
    close_table(context, (TableFeed *)feed);
    urt_free(context, feed, sizeof(TableFeed));
}

static bool is_csv(const TableReader *reader) {
    return reader->binding->table->format == FORMAT_CSV;
}

static FeedReader *open_reader(Context *context, Feed *feed) {
    const TableFeed *tables = (const TableFeed *)feed;
    TableReader *reader = urt_allocate(context, sizeof *reader);
    *reader = (TableReader){.reader.feed = feed, .binding = &tables->binding};
    reader->chunk = (Chunk){.cut = is_csv(reader) ? urt_csv_cut : urt_json_cut,
                            .longest_row = LONGEST_ROW,
                            .next_line = tables->table->line};
    reader->batch = new_batch(context, feed->shape);
    reader->places = urt_allocate(context, (size_t)reader->batch->capacity * sizeof(RowPlace));
    reader->held = urt_list_new(context, 0, &urt_text_shape);
    return &reader->reader;
}

static bool load(Context *context, FeedReader *any, int64_t ticket) {
    TableReader *reader = (TableReader *)any;
    Chunk *chunk = &reader->chunk;
    if (any->feed->file)
        urt_chunk_read(context, chunk, any->feed->file, ticket);
    else if (!urt_chunk_read_next(context, chunk, &((TableFeed *)any->feed)->stream))
        return false;
    if (chunk->is_too_long)
        urt_fail(context,
                 "line %" PRId64 " of %s: a row is longer than %d MB, which is the limit, or has a "
                 "quote or a bracket that is never closed",
                 chunk->line, reader->binding->table->input.name.bytes, LONGEST_ROW >> 20);
    size_t valid = urt_utf8_valid_length(chunk->rows.bytes, chunk->rows.length);
    if (valid < chunk->rows.length)
        notice_once(reader, (Notice){NOTICE_OF_BYTES,
                                     chunk->line + urt_count_lines(chunk->rows.bytes, valid)});
    (is_csv(reader) ? urt_csv_begin : urt_json_begin)(reader);
    return true;
}

static List *next_batch(Context *context, FeedReader *any) {
    TableReader *reader = (TableReader *)any;
    return (is_csv(reader) ? urt_csv_next_batch : urt_json_next_batch)(context, reader);
}

static void close_reader(Context *context, FeedReader *any) {
    TableReader *reader = (TableReader *)any;
    if (!is_csv(reader))
        urt_batch_clear(context, reader->batch, any->feed->shape);
    urt_free(context, reader->places, (size_t)reader->batch->capacity * sizeof(RowPlace));
    free_batch(context, reader->batch, any->feed->shape);
    list_release(context, reader->held, &urt_text_shape);
    urt_csv_free_index(context, &reader->index);
    urt_chunk_close(context, &reader->chunk);
    urt_free(context, reader, sizeof *reader);
}

void urt_rows_open(Context *context, Cursor *cursor, List *paths, List *options, List *plan,
                   const Shape *row) {
    TableFeed *tables = urt_allocate(context, sizeof *tables);
    *tables = (TableFeed){.feed = {.shape = row,
                                   .open_part = open_part,
                                   .warn = warn,
                                   .show_progress = show_progress,
                                   .close = close_feed,
                                   .open_reader = open_reader,
                                   .load = load,
                                   .next_batch = next_batch,
                                   .close_reader = close_reader},
                          .paths = paths,
                          .options = options,
                          .plan = plan};
    urt_query_open(context, cursor, &tables->feed);
}

void urt_input_rows_open(Context *context, Cursor *cursor, List *options, List *plan,
                         const Shape *row) {
    urt_rows_open(context, cursor, NULL, options, plan, row);
}
