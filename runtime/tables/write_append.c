// Rows that are appended must fit the file: they begin on a line of their own, and take the
// separator and the order of its header, as the reader finds those.
#include "runtime/tables/writer.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/files/location.h"
#include "runtime/tables/survey.h"
#include "runtime/tables/table.h"

enum { LONGEST_HEADER = 1 << 16 };

typedef struct {
    Text start; // owned, and empty if the file is
    char last;
} Existing;

static Existing read_existing(Context *context, Text path) {
    Existing file = {urt_text_reserve(context, LONGEST_HEADER + 1 + CHUNK_PADDING), '\n'};
    int descriptor = urt_files_open(context, path, O_NONBLOCK);
    struct stat status;
    if (descriptor < 0)
        return file;
    if (fstat(descriptor, &status) == 0 && status.st_size > 0 &&
        pread(descriptor, &file.last, 1, status.st_size - 1) == 1) {
        ssize_t count = pread(descriptor, text_end(file.start), LONGEST_HEADER, 0);
        file.start = text_extend(file.start, count > 0 ? (size_t)count : 0);
    }
    close(descriptor);
    return file;
}

static int column_titled(const TableWriter *writer, Text title, int from) {
    for (int i = from; i < writer->column_count; i++)
        if (text_equal(writer->columns[i].title, title))
            return i;
    for (int i = from; i < writer->column_count; i++)
        if (urt_names_are_alike(writer->columns[i].title, title))
            return i;
    return -1;
}

static bool names_a_column(const TableWriter *writer, const Survey *header) {
    for (int i = 0; i < header->count; i++)
        if (column_titled(writer, header->columns[i]->title, 0) >= 0)
            return true;
    return false;
}

static void follow_header(Context *context, TableWriter *writer, const Table *table) {
    Survey *const *titled = table->columns.columns;
    int count = table->columns.count;
    for (int i = 0; i < count || i < writer->column_count; i++) {
        int column = i < count ? column_titled(writer, titled[i]->title, i) : i;
        if (i >= count || column < 0)
            urt_fail(
                context, "cannot append to %s: the column %s is in %s", table->input.name.bytes,
                urt_quote_cell(i < count ? titled[i]->title : writer->columns[i].title).text,
                i < count ? "the file, but not in these rows" : "these rows, but not in the file");
        PlannedColumn found = writer->columns[column];
        writer->columns[column] = writer->columns[i];
        writer->columns[i] = found;
        writer->passes_rows_on &= column == i;
    }
}

// A first row that names no column is taken for data.
static void fit_header(Context *context, TableWriter *writer, Text path, Text start) {
    Quoted name = urt_quote_cell(path);
    Table table = {.input = {.name = text_view(name.text, strlen(name.text)), .sample = start}};
    urt_find_header_of_sample(context, &table);
    if (table.width > 1)
        writer->separator = table.separator;
    if (names_a_column(writer, &table.columns))
        follow_header(context, writer, &table);
    list_release(context, table.pool, &urt_text_shape);
}

void urt_fit_to_file(Context *context, TableWriter *writer, Text path) {
    Existing file = read_existing(context, path);
    writer->owes_header = !file.start.length;
    if (file.last != '\n' && file.last != '\r' && file.last && writer->style != STYLE_TEXTS)
        writer->content = text_append_bytes(context, writer->content, "\n", 1);
    if (file.start.length && (writer->style == STYLE_CSV || writer->style == STYLE_TSV)) {
        memset(text_end(file.start), 0, 1 + CHUNK_PADDING);
        size_t mark = strncmp(file.start.bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
        fit_header(context, writer, path, text_slice(file.start, mark, file.start.length));
    }
    text_release(context, file.start);
}
