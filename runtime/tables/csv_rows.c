// Makes batches of the rows of CSV: finds where they lie, then parses a column at a time.
#include "runtime/tables/reader.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/core/ascii.h"
#include "runtime/query/summary.h"
#include "runtime/tables/limits.h"

Cut urt_csv_cut(Context *context, Chunk *chunk, Text bytes, bool is_last) {
    TableReader *reader = reader_of(chunk);
    return urt_csv_scan(context, &reader->index, bytes, reader->binding->table->separator, is_last);
}

void urt_csv_begin(TableReader *reader) {
    const CsvIndex *index = &reader->index;
    uint32_t width = (uint32_t)reader->binding->table->width;
    bool is_regular =
        !index->has_inner_breaks && index->cell_count == (uint64_t)index->row_count * width;
    const char *bytes = reader->chunk.rows.bytes;
    for (uint32_t cell = width - 1; is_regular && cell < index->cell_count; cell += width)
        is_regular = csv_is_break(bytes[index->ends[cell]]);
    reader->is_regular = is_regular;
    reader->next = (RowPlace){0};
}

static bool are_empty(const TableReader *reader, RowPlace row, int from, int to) {
    for (int column = from; column < to; column++) {
        Cell cell = urt_csv_open_cell(written_cell(reader, row, column));
        if (cell.text.length || (cell.is_quoted && !from))
            return false;
    }
    return true;
}

// Moves on past the next row, and returns its width.
static int pass_row(TableReader *reader) {
    const char *bytes = reader->chunk.rows.bytes;
    const uint32_t *ends = reader->index.ends;
    RowPlace row = reader->next;
    uint32_t last = row.first_cell;
    while (!csv_is_break(bytes[ends[last]]))
        last++;
    uint32_t start = csv_next_row(bytes, ends[last]);
    int64_t lines =
        reader->index.has_inner_breaks ? urt_count_lines(bytes + row.start, start - row.start) : 1;
    reader->next = (RowPlace){start, last + 1, row.line + (uint32_t)lines};
    return (int)(last + 1 - row.first_cell);
}

static __attribute__((noreturn)) void fail_for_width(Context *context, const TableReader *reader,
                                                     RowPlace row, int width) {
    const Table *table = reader->binding->table;
    int count = table->columns.count;
    urt_fail(
        context,
        "line %" PRId64 " of %s, column %d: the row has %d cell%s, but the table has %d column%s%s",
        reader->chunk.line + row.line, table->input.name.bytes, (width < count ? width : count) + 1,
        width, width == 1 ? "" : "s", count, count == 1 ? "" : "s",
        width < count ? "" : "; a cell that holds the separator needs quotes");
}

// As when files are put together with `cat`.
static bool repeats_header(const TableReader *reader, RowPlace row) {
    const Table *table = reader->binding->table;
    for (int i = 0; table->header_mask && i < table->columns.count; i++)
        if (!text_equal(urt_csv_open_cell(written_cell(reader, row, i)).text,
                        table->columns.columns[i]->title))
            return false;
    return table->header_mask != 0;
}

// Takes the next row, if it is not empty. False if it has a fault or repeats the header: it then
// waits for the next batch.
static bool place_any_row(Context *context, TableReader *reader, int64_t *count) {
    RowPlace row = reader->next;
    int width = pass_row(reader), columns = reader->binding->table->columns.count;
    if (are_empty(reader, row, 0, width))
        return true;
    if (width >= columns && are_empty(reader, row, columns, width) &&
        (!*count || !repeats_header(reader, row))) {
        reader->places[(*count)++] = row;
        return true;
    }
    if (!*count)
        fail_for_width(context, reader, row, width);
    reader->next = row;
    return false;
}

// Stops before a row that may be empty or the header, or that has something after its last column.
static int64_t place_regular_rows(TableReader *reader, int64_t count) {
    const Table *table = reader->binding->table;
    const char *bytes = reader->chunk.rows.bytes;
    const uint32_t width = (uint32_t)table->width, spare = width - (uint32_t)table->columns.count;
    const uint32_t *last_ends = reader->index.ends + width - 1,
                   cell_count = reader->index.cell_count;
    const int64_t capacity = reader->batch->capacity;
    const char separator = table->separator;
    const uint64_t mask = table->header_mask, header = mask ? table->header_start : 1;
    RowPlace *places = reader->places, row = reader->next;
    for (; count < capacity && row.first_cell < cell_count; count++) {
        const uint32_t *end = last_ends + row.first_cell;
        char first = bytes[row.start];
        if (UNLIKELY((signed char)first <= ' ' || first == separator ||
                     (bytes_load_64(bytes + row.start) & mask) == header ||
                     *end - *(end - spare) != spare))
            break;
        places[count] = row;
        row = (RowPlace){csv_next_row(bytes, *end), row.first_cell + width, row.line + 1};
    }
    reader->next = row;
    return count;
}

static int64_t place_rows(Context *context, TableReader *reader) {
    int64_t count = 0;
    for (;;) {
        if (reader->is_regular && reader->index.cell_count)
            count = place_regular_rows(reader, count);
        if (count == reader->batch->capacity ||
            reader->next.first_cell == reader->index.cell_count ||
            !place_any_row(context, reader, &count))
            return count;
    }
}

static void raise_fault_of_scan(Context *context, const TableReader *reader) {
    const CsvIndex *index = &reader->index;
    const char *name = reader->binding->table->input.name.bytes;
    int64_t line = reader->chunk.line + reader->next.line;
    if (index->fault == CSV_TOO_WIDE)
        urt_fail(context, "line %" PRId64 " of %s has more than %d columns, which is the limit",
                 line, name, MOST_COLUMNS);
    line += urt_count_lines(reader->chunk.rows.bytes + index->rows_end,
                            index->fault_at - index->rows_end);
    urt_fail(context, "line %" PRId64 " of %s, column %u: %s", line, name, index->fault_column + 1,
             index->fault == CSV_UNCLOSED
                 ? "this quote is never closed"
                 : "this quote is never closed, or text follows its end; a quote "
                   "inside a cell is written twice");
}

static Text reordered_source(Context *context, TableReader *reader, RowPlace row) {
    const Binding *binding = reader->binding;
    Text source = TEXT_LITERAL("");
    for (int i = 0; i < binding->table->columns.count; i++) {
        source =
            urt_text_append(context, source, written_cell(reader, row, binding->source_order[i]));
        source = text_append_bytes(context, source, &binding->table->separator, 1);
    }
    reader->held = list_push_text(context, reader->held, source);
    return source;
}

// The line end has served, so a separator can take its place.
static void add_sources(Context *context, TableReader *reader, int64_t count) {
    const Binding *binding = reader->binding;
    const uint32_t *last_ends = reader->index.ends + binding->table->columns.count - 1;
    char *field = (char *)list_elements(reader->batch) + binding->source->offset;
    for (int64_t i = 0; i < count; i++, field += binding->row.shape->size) {
        RowPlace row = reader->places[i];
        Text source = text_slice(reader->chunk.rows, row.start, last_ends[row.first_cell] + 1);
        text_end(source)[-1] = binding->table->separator;
        *(Text *)field = binding->source_order ? reordered_source(context, reader, row) : source;
    }
}

static void notice_totals(TableReader *reader, RowPlace last) {
    static const char *const words[] = {"total", "totals", "total:", "grand total",
                                        "sum",   "summe",  "gesamt"};
    Text cell = urt_csv_open_cell(written_cell(reader, last, 0)).text;
    for (size_t i = 0; i < sizeof words / sizeof *words; i++)
        if (cell.length == strlen(words[i]) && ascii_are_alike(cell.bytes, words[i], cell.length))
            notice_once(reader, (Notice){NOTICE_OF_TOTALS, reader->chunk.line + last.line});
}

List *urt_csv_next_batch(Context *context, TableReader *reader) {
    const Binding *binding = reader->binding;
    urt_batch_clear(context, reader->held, &urt_text_shape);
    int64_t placed = place_rows(context, reader), count = placed;
    if (!placed && reader->index.fault)
        raise_fault_of_scan(context, reader);
    if (!placed)
        return NULL;
    for (int i = 0; i < binding->row.part_count; i++)
        if (!(count = urt_csv_read_column(context, reader, &binding->row.parts[i], count)))
            urt_fail(context, "%s", reader->message);
    if (count < placed)
        reader->next = reader->places[count];
    if (repeats_header(reader, reader->places[0]))
        notice_once(reader,
                    (Notice){NOTICE_OF_HEADER, reader->chunk.line + reader->places[0].line});
    if (reader->chunk.is_last && reader->next.first_cell == reader->index.cell_count)
        notice_totals(reader, reader->places[count - 1]);
    if (binding->source)
        add_sources(context, reader, count);
    reader->batch->count = count;
    return reader->batch;
}
