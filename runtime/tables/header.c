// Finds the separator and the header of CSV.
//
// The separator is the one under which most of the first lines are in rows of one width. The header
// is the first row that is no title, and titles are passed over only if a row of that width, with
// words in it and more such rows after it, comes next.
#include "runtime/tables/table.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/tables/csv_scan.h"
#include "runtime/tables/limits.h"
#include "runtime/tables/spelling.h"
#include "runtime/text/scanner.h"

enum { FIRST_ROWS = 100, FIRST_BYTES = 64 << 10, MOST_TITLES = 40 };

typedef struct {
    uint32_t start, next; // in the bytes
    uint32_t first_cell;
    int width;
    int filled, values; // of its cells; values are numbers and times
    int reach;          // the cells up to the last that is filled
} Row;

// The first rows under one separator.
typedef struct {
    Text bytes;
    CsvIndex index;
    Row rows[FIRST_ROWS];
    int count;
    int width; // the usual one above 1
} Trial;

static Cell cell_of(const Trial *trial, const Row *row, int column) {
    return urt_csv_open_cell(
        csv_cell(trial->bytes, trial->index.ends + row->first_cell, row->start, column));
}

static bool is_value(Text cell) {
    return urt_read_number(cell).ways || urt_read_time(cell).ways;
}

static void describe_row(const Trial *trial, Row *row) {
    for (int column = 0; column < row->width; column++) {
        Text cell = cell_of(trial, row, column).text;
        row->filled += cell.length > 0;
        row->values += is_value(cell);
        row->reach = cell.length ? column + 1 : row->reach;
    }
}

static void find_usual_width(Trial *trial) {
    trial->width = 1;
    int most = 0;
    for (const Row *row = trial->rows; row < trial->rows + trial->count; row++) {
        int matches = 0;
        for (const Row *other = row; row->width > 1 && other < trial->rows + trial->count; other++)
            matches += other->width == row->width;
        if (matches > most) {
            trial->width = row->width;
            most = matches;
        }
    }
}

// Long rows make it look at the whole sample.
static void try_separator(Context *context, const Table *table, Trial *trial, char separator) {
    Text all = urt_table_sample(table, table->start);
    trial->bytes = text_slice(all, 0, all.length < FIRST_BYTES ? all.length : FIRST_BYTES);
    urt_csv_scan(context, &trial->index, trial->bytes, separator, false);
    if (trial->index.row_count < MOST_TITLES)
        urt_csv_scan(context, &trial->index, trial->bytes = all, separator,
                     table->input.stream.has_ended);
    const char *bytes = trial->bytes.bytes;
    Row row = {0};
    trial->count = 0;
    for (uint32_t cell = 0; cell < trial->index.cell_count && trial->count < FIRST_ROWS; cell++) {
        uint32_t end = trial->index.ends[cell];
        row.width++;
        if (bytes[end] != '\n' && bytes[end] != '\r')
            continue;
        row.next = csv_next_row(bytes, end);
        trial->rows[trial->count++] = row;
        row = (Row){.start = row.next, .first_cell = cell + 1};
    }
    find_usual_width(trial);
}

// How many of the first lines lie in rows of the usual width. Rows would not compare, since a wrong
// separator makes one of each line of a quoted cell.
static int64_t count_fitting_lines(const Trial *trial) {
    int64_t line = 0, fitting = 0;
    for (const Row *row = trial->rows; row < trial->rows + trial->count; row++) {
        int64_t lines = urt_count_lines(trial->bytes.bytes + row->start, row->next - row->start);
        lines = lines < FIRST_ROWS - line ? lines : FIRST_ROWS - line;
        fitting += row->width > 1 && row->width == trial->width ? lines : 0;
        line += lines;
    }
    return fitting;
}

typedef struct {
    int stray_quotes, values; // counts of cells
} Evidence;

static Evidence evidence_of(const Trial *trial) {
    Evidence evidence = {0};
    for (const Row *row = trial->rows; row < trial->rows + trial->count; row++) {
        for (int column = 0; column < row->width; column++) {
            Cell cell = cell_of(trial, row, column);
            evidence.values += is_value(cell.text);
            evidence.stray_quotes += !cell.is_quoted && cell.text.length &&
                                     memchr(cell.text.bytes, '"', cell.text.length);
        }
    }
    return evidence;
}

// For a tie with `rival`. The one without stray quotes wins, then the one with more numbers and
// times, but not against a tab. After that the comma loses, as it is the likeliest to stand inside
// a value.
static bool beats(Context *context, const Table *table, Trial *trial, char rival) {
    Evidence own = evidence_of(trial);
    try_separator(context, table, trial, rival);
    Evidence other = evidence_of(trial);
    if (!own.stray_quotes != !other.stray_quotes)
        return !own.stray_quotes;
    return rival != '\t' && own.values > other.values;
}

static char choose_separator(Context *context, const Table *table, Trial *trial) {
    char best = ',';
    int64_t most = 0;
    for (const char *separator = "\t;|,"; *separator; separator++) {
        try_separator(context, table, trial, *separator);
        int64_t lines =
            trial->index.fault == CSV_TOO_WIDE && !trial->count ? 1 : count_fitting_lines(trial);
        if (lines > most || (lines && lines == most && beats(context, table, trial, best))) {
            best = *separator;
            most = lines;
        }
    }
    return best;
}

static int next_filled(const Trial *trial, int row) {
    while (row < trial->count && !trial->rows[row].filled)
        row++;
    return row;
}

static bool is_comment(const Trial *trial, const Row *row) {
    const char *start = trial->bytes.bytes + row->start;
    start += *start == '"';
    return *start == '#' && (row->width != trial->width ||
                             (start[1] == ' ' && row->filled < 3 && row[1].values == 0));
}

// Lines such as `Account: 123` that an empty row sets off from a fuller one.
static bool is_in_preamble(const Trial *trial, int row) {
    int after = row, fullest = 0;
    for (; after < trial->count && trial->rows[after].filled; after++)
        fullest = trial->rows[after].filled > fullest ? trial->rows[after].filled : fullest;
    after = next_filled(trial, after);
    return after < trial->count && after < MOST_TITLES && !trial->rows[after].values &&
           trial->rows[after].filled > fullest;
}

static bool is_title(const Trial *trial, int number) {
    const Row *row = &trial->rows[number];
    if (row->filled == 1 && (row->reach == 1 || trial->width > 2))
        return true;
    return (number + 1 < trial->count && is_comment(trial, row)) || is_in_preamble(trial, number);
}

static bool can_follow_titles(const Trial *trial, int number) {
    const Row *header = &trial->rows[number];
    int fitting = 0, others = 0;
    for (const Row *row = header + 1; row < trial->rows + trial->count; row++) {
        fitting += row->filled && row->width == header->width;
        others += row->filled && row->width != header->width;
    }
    bool is_set_off = !header[-1].filled || is_comment(trial, header - 1);
    bool has_words = !header->values || (is_set_off && !is_value(cell_of(trial, header, 0).text));
    return has_words && (is_set_off ? fitting >= others : fitting > 4 * others);
}

// Whether one of its words stands above a number or a time.
static bool heads_values(const Trial *trial, const Row *header) {
    for (const Row *row = header + 1; row < trial->rows + trial->count; row++) {
        for (int i = 0; row->values && row->width == header->width && i < row->width; i++) {
            Text title = cell_of(trial, header, i).text;
            if (!urt_is_missing_mark(title) && !is_value(title) &&
                is_value(cell_of(trial, row, i).text))
                return true;
        }
    }
    return false;
}

// Its number, or the count if all rows are empty.
static int choose_header(Table *table, const Trial *trial) {
    int first = next_filled(trial, 0), header = first;
    if (table->options[OPTION_SKIP].length || trial->width == 1)
        return first;
    while (header < trial->count && header < MOST_TITLES && is_title(trial, header))
        header = next_filled(trial, header + 1);
    if (header == first || header >= trial->count || !can_follow_titles(trial, header))
        return first;
    const Row *before = &trial->rows[header - 1];
    bool is_set_off =
        !before->filled || (is_comment(trial, before) && before->width != trial->width);
    bool is_like_rows = trial->rows[first].filled > 1 && trial->rows[first].width == trial->width;
    if ((!is_set_off || is_like_rows) && !heads_values(trial, &trial->rows[header]))
        (void)snprintf(table->doubt, sizeof table->doubt,
                       "the header of %s is taken to be line %" PRId64 ", and what stands above it "
                       "a title; say which it is with `skip = %d` or `skip = 0`",
                       table->input.name.bytes, table->line + header,
                       (int)table->line - 1 + header);
    return header;
}

// Years or dates across the top, after a word, are a header.
static void doubt_header(Table *table, const Trial *trial, const Row *header) {
    int periods = 0;
    for (int i = 1; i < header->width; i++) {
        Text cell = cell_of(trial, header, i).text;
        bool is_year =
            cell.length == strlen("2024") && strspn(cell.bytes, "0123456789") >= cell.length;
        periods += is_year || urt_read_time(cell).ways;
    }
    bool is_series = periods > 1 && periods == header->values;
    if (header->values && !is_series && !table->options[OPTION_HEADER].length)
        (void)snprintf(table->doubt, sizeof table->doubt,
                       "the first row of %s is taken for its header, though it holds a number or a "
                       "date; say which it is with `header = false` or `header = true`",
                       table->input.name.bytes);
}

// Whether the rows from `first` on have numbers or times in the column, and nothing else.
static bool holds_values(const Trial *trial, const Row *first, int column) {
    bool has_any = false;
    for (const Row *row = first; row < trial->rows + trial->count; row++) {
        Text cell = column < row->width ? cell_of(trial, row, column).text : TEXT_LITERAL("");
        if (urt_is_missing_mark(cell))
            continue;
        if (!is_value(cell))
            return false;
        has_any = true;
    }
    return has_any;
}

static bool is_label(Text cell) {
    for (uint32_t i = 0; i < cell.length; i++)
        if (character_is_digit(cell.bytes[i]))
            return false;
    return !urt_is_missing_mark(cell);
}

// Units or further names stand above columns of values. One such word alone may be a fault in a
// row of data, unless it has brackets or the row begins with an empty cell.
static bool continues_header(const Trial *trial, const Row *row) {
    Text earlier = TEXT_LITERAL("");
    for (int i = 0; !row->values && i < row->width; i++) {
        Text cell = cell_of(trial, row, i).text;
        if (!is_label(cell) || !holds_values(trial, row + 1, i))
            continue;
        if (*cell.bytes == '(' || *cell.bytes == '[' || !cell_of(trial, row, 0).text.length ||
            (earlier.length && !text_equal(earlier, cell)))
            return true;
        earlier = cell;
    }
    return false;
}

// The last row of the header.
static const Row *end_of_header(Context *context, const Table *table, const Trial *trial,
                                const Row *header) {
    const Row *next = header + 1;
    if (text_equal(table->options[OPTION_HEADER], TEXT_LITERAL("2")))
        return next;
    if (table->options[OPTION_HEADER].length || !continues_header(trial, next))
        return header;
    int64_t line = table->line + urt_count_lines(trial->bytes.bytes, next->start);
    urt_fail(context,
             "line %" PRId64 " of %s looks like a second row of the header; give `header = 2` if "
             "it has units, `skip = %" PRId64
             "` if it has the names, or `header = true` if it is data",
             line, table->input.name.bytes, line - 1);
}

// A separator at the end of each row makes no column.
static int count_columns(const Trial *trial, const Row *header) {
    int count = 1;
    for (const Row *row = header; row < trial->rows + trial->count; row++)
        if (row->width == header->width && row->reach > count)
            count = row->reach;
    return count;
}

static void name_columns(Context *context, Table *table, const Trial *trial, const Row *header,
                         bool has_titles) {
    table->width = header->width;
    int count = has_titles || header->reach + 1 == header->width ? count_columns(trial, header)
                                                                 : header->width;
    if (count > MOST_COLUMNS)
        urt_fail(context, "line %" PRId64 " of %s has more than %d columns, which is the limit",
                 table->line, table->input.name.bytes, MOST_COLUMNS);
    for (int i = 0; i < count; i++) {
        Cell cell = has_titles ? cell_of(trial, header, i) : (Cell){0};
        Text title = cell.has_doubled_quotes ? urt_csv_undouble(context, cell.text)
                                             : text_retained(cell.text);
        Survey *column = urt_add_column(context, table, &table->columns, title);
        column->title = has_titles ? column->title : column->name;
        text_release(context, title);
    }
}

static void remember_header(Table *table, const Trial *trial, const Row *header) {
    size_t length = trial->index.ends[header->first_cell + header->width - 1] - header->start;
    table->header_mask = length < 8 ? (UINT64_C(1) << 8 * length) - 1 : UINT64_MAX;
    table->header_start = bytes_load_64(trial->bytes.bytes + header->start) & table->header_mask;
}

static void refuse_first_row(Context *context, const Table *table, const CsvIndex *index) {
    if (index->fault == CSV_TOO_WIDE)
        urt_fail(context, "line %" PRId64 " of %s has more than %d columns, which is the limit",
                 table->line, table->input.name.bytes, MOST_COLUMNS);
    if (index->fault)
        urt_fail(context, "line %" PRId64 " of %s, column %u: this quote is never closed",
                 table->line + index->row_count, table->input.name.bytes, index->fault_column + 1);
}

static bool read_header(Context *context, Table *table, Trial *trial) {
    bool is_given = table->separator != '\0';
    if (!is_given)
        table->separator = choose_separator(context, table, trial);
    try_separator(context, table, trial, table->separator);
    for (int i = 0; i < trial->count; i++)
        describe_row(trial, &trial->rows[i]);
    bool has_titles = !text_equal(table->options[OPTION_HEADER], TEXT_LITERAL("0"));
    int number = has_titles ? choose_header(table, trial) : next_filled(trial, 0);
    if (number == trial->count)
        refuse_first_row(context, table, &trial->index);
    if (number + has_titles >= trial->count && trial->count < FIRST_ROWS && !trial->index.fault &&
        !table->input.stream.has_ended) {
        // The row that is not whole yet may prove too long.
        if (trial->count)
            table->line += urt_count_lines(trial->bytes.bytes, trial->rows[trial->count - 1].next);
        return false;
    }
    if (number == trial->count) {
        if (trial->count == FIRST_ROWS) // all empty
            urt_fail(context, "%s begins with %d empty rows; pass over them with `skip`",
                     table->input.name.bytes, FIRST_ROWS);
        table->format = FORMAT_EMPTY;
        return true;
    }
    const Row *header = &trial->rows[number], *last = header;
    if (has_titles && number + 1 < trial->count) {
        doubt_header(table, trial, header);
        last = end_of_header(context, table, trial, header);
    }
    name_columns(context, table, trial, header, has_titles);
    if (has_titles && table->columns.count > 1)
        remember_header(table, trial, header);
    if (header->width == 1 && !is_given)
        table->separator = '\n';
    uint32_t passed = has_titles ? last->next : header->start;
    table->line += urt_count_lines(trial->bytes.bytes, passed);
    table->start += passed;
    return true;
}

bool urt_find_header(Context *context, Table *table) {
    Trial *trial = urt_table_allocate(context, table, sizeof *trial);
    table->doubt[0] = '\0';
    bool is_found = read_header(context, table, trial);
    urt_csv_free_index(context, &trial->index);
    return is_found;
}
