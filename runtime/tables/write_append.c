// Rows that are appended must fit the file: they begin on a line of their own, and take the
// separator and the order of its header.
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

// Leaves the cells of the first row in `sources`. Returns how many of them
// name a column.
static int split_header(Context *context, TableWriter *writer, Text line, char separator) {
    CsvIndex index = {0};
    urt_csv_scan(context, &index, line, separator, true);
    int known = 0;
    writer->sources->count = 0;
    for (uint32_t cell = 0, start = 0; cell < index.cell_count; start = index.ends[cell++] + 1) {
        Text title = urt_csv_open_cell(text_slice(line, start, index.ends[cell])).text;
        writer->sources = list_push_text(context, writer->sources, title);
        known += column_titled(writer, title, 0) >= 0;
        if (line.bytes[index.ends[cell]] != separator)
            break;
    }
    urt_csv_free_index(context, &index);
    return known;
}

static void follow_header(Context *context, TableWriter *writer, Text path) {
    const Text *titles = list_elements(writer->sources);
    int count = (int)writer->sources->count;
    for (int i = 0; i < count || i < writer->column_count; i++) {
        int column = i < count ? column_titled(writer, titles[i], i) : i;
        if (i >= count || column < 0)
            urt_fail(
                context, "cannot append to %s: the column %s is in %s", urt_quote_cell(path).text,
                urt_quote_cell(i < count ? titles[i] : writer->columns[i].title).text,
                i < count ? "the file, but not in these rows" : "these rows, but not in the file");
        PlannedColumn found = writer->columns[column];
        writer->columns[column] = writer->columns[i];
        writer->columns[i] = found;
        writer->passes_rows_on &= column == i;
    }
}

// A first row that names no column is taken for data.
static void fit_header(Context *context, TableWriter *writer, Text path, Text start) {
    char best = writer->separator;
    int most = split_header(context, writer, start, best);
    for (const char *separator = ",;\t|"; *separator; separator++) {
        int known = split_header(context, writer, start, *separator);
        if (known > most) {
            best = *separator;
            most = known;
        }
    }
    writer->separator = best;
    if (split_header(context, writer, start, best))
        follow_header(context, writer, path);
    writer->sources->count = 0;
}

void urt_fit_to_file(Context *context, TableWriter *writer, Text path) {
    Existing file = read_existing(context, path);
    writer->owes_header = !file.start.length;
    if (file.last != '\n' && file.last != '\r' && file.last && writer->style != STYLE_TEXTS)
        writer->content = text_append_bytes(context, writer->content, "\n", 1);
    if (file.start.length && (writer->style == STYLE_CSV || writer->style == STYLE_TSV)) {
        *text_end(file.start) = '\n';
        file.start = text_extend(file.start, 1);
        memset(text_end(file.start), 0, CHUNK_PADDING);
        size_t mark = strncmp(file.start.bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
        fit_header(context, writer, path, text_slice(file.start, mark, file.start.length));
    }
    text_release(context, file.start);
}
