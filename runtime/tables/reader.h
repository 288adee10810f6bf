// What one thread needs to turn the chunks of a table into batches of rows.
//
// A row that has a fault ends its batch early. The fault is raised when that row would be the first
// of the next.
#ifndef URO_RUNTIME_TABLES_READER_H
#define URO_RUNTIME_TABLES_READER_H

#include "runtime/query/feed.h"
#include "runtime/tables/csv_scan.h"
#include "runtime/tables/json_scan.h"
#include "runtime/tables/quick.h"
#include "runtime/tables/target.h"

// Each is at a line.
enum { NOTICE_OF_BYTES = 1, NOTICE_OF_TOTALS, NOTICE_OF_KEY, NOTICE_OF_FRACTION, NOTICE_OF_HEADER };

typedef struct {
    uint32_t start, first_cell;
    uint32_t line; // counted from the chunk's first
} RowPlace;

typedef struct {
    FeedReader reader;
    const Binding *binding;
    Chunk chunk;
    List *batch;
    unsigned noticed; // a bit for each kind
    char message[LONGEST_MESSAGE];
    KnownMonth months[KNOWN_MONTHS];

    // For CSV, whose batches borrow their texts from the chunk or from `held`.
    CsvIndex index;
    bool is_regular; // each row of the chunk has the usual width, and one line
    RowPlace next;
    RowPlace *places; // of the batch's rows
    List *held;

    // For JSON, whose batches own them.
    Json json;
    JsonPlace place;
} TableReader;

static inline TableReader *reader_of(Chunk *chunk) {
    return (TableReader *)((char *)chunk - offsetof(TableReader, chunk));
}

static inline void notice_once(TableReader *reader, Notice notice) {
    if (reader->noticed >> notice.kind & 1 || reader->reader.notice.kind)
        return;
    reader->noticed |= 1U << notice.kind;
    reader->reader.notice = notice;
}

// The second of each is for a chunk that has just been read, and the third is as in a Feed.
Cut urt_csv_cut(Context *context, Chunk *chunk, Text bytes, bool is_last);
void urt_csv_begin(TableReader *reader);
List *urt_csv_next_batch(Context *context, TableReader *reader);

Cut urt_json_cut(Context *context, Chunk *chunk, Text bytes, bool is_last);
void urt_json_begin(TableReader *reader);
List *urt_json_next_batch(Context *context, TableReader *reader);

// ---- csv_cells.c

// Fills one field of the first `count` rows of the batch. Returns how many rows come before the
// first whose cell does not fit, and `message` then says why.
int64_t urt_csv_read_column(Context *context, TableReader *reader, const Target *target,
                            int64_t count);

static inline Text written_cell(const TableReader *reader, RowPlace row, int column) {
    return csv_cell(reader->chunk.rows, reader->index.ends + row.first_cell, row.start, column);
}

#endif
