// Fuzzes the scanner of CSV against a walk byte by byte, and the reader in small chunks against the
// reader in one. table.h describes an input.
#include "runtime/tables/csv_scan.h"
#include "tests/fuzz/table.h"

typedef struct {
    Text bytes; // they end with a line feed
    char separator;
} Walk;

UNGUIDED static bool is_edge(const Walk *walk, uint32_t at) {
    char byte = walk->bytes.bytes[at];
    return byte == walk->separator || byte == '\n' || byte == '\r';
}

UNGUIDED static uint32_t after_blanks(const Walk *walk, uint32_t at) {
    while (!is_edge(walk, at) && (walk->bytes.bytes[at] == ' ' || walk->bytes.bytes[at] == '\t'))
        at++;
    return at;
}

// Moves from the start of a cell to its end.
UNGUIDED static CsvFault pass_cell(const Walk *walk, uint32_t *end) {
    const char *bytes = walk->bytes.bytes;
    uint32_t at = after_blanks(walk, *end);
    bool hides_edge = false;
    if (bytes[at] == '"') {
        for (at++; at < walk->bytes.length && (bytes[at] != '"' || bytes[at + 1] == '"');
             at += 1 + (bytes[at] == '"'))
            hides_edge |= is_edge(walk, at);
        if (at == walk->bytes.length)
            return CSV_UNCLOSED;
        at = after_blanks(walk, at + 1);
    }
    if (hides_edge && !is_edge(walk, at))
        return CSV_AFTER_QUOTE;
    while (!is_edge(walk, at))
        at++;
    *end = at;
    return CSV_SOUND;
}

UNGUIDED static void compare_scans(Context *context) {
    const Walk *walk = ((Trial *)context)->data;
    const char *bytes = walk->bytes.bytes;
    CsvIndex index = {0};
    Cut cut = urt_csv_scan(context, &index, walk->bytes, walk->separator, true);
    CsvFault fault = CSV_SOUND;
    uint32_t cells = 0, cells_in_rows = 0, rows = 0;
    for (uint32_t at = 0; at < walk->bytes.length && !(fault = pass_cell(walk, &at));) {
        REQUIRE(cells >= index.cell_count || index.ends[cells] == at);
        cells++;
        if (bytes[at] == '\n' || bytes[at] == '\r') {
            cells_in_rows = cells;
            rows++;
        }
        at += 1 + (bytes[at] == '\r' && bytes[at + 1] == '\n');
    }
    REQUIRE(index.fault == fault && index.cell_count == cells_in_rows && index.row_count == rows);
    REQUIRE(index.fault_column == cells - cells_in_rows && cut.length == walk->bytes.length);
    int64_t lines = 0;
    for (uint32_t at = 0; at < index.rows_end; at++)
        lines += bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n');
    REQUIRE(cut.lines == lines);
    urt_csv_free_index(context, &index);
}

static void check_scanner(Text table, char separator) {
    char *bytes = calloc(table.length + 1 + CHUNK_PADDING, 1);
    REQUIRE(bytes);
    memcpy(bytes, table.bytes, table.length);
    bytes[table.length] = '\n';
    REQUIRE(run_trial(compare_scans, &(Walk){text_view(bytes, table.length + 1), separator}));
    free(bytes);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char separators[] = ",;\t|";
    if (size < SETTING_COUNT)
        return -1;
    unsigned choices = data[SETTING_OF_OPTIONS];
    const char *separator = &separators[choices % 4];
    Text options[TABLE_OPTION_COUNT] = {
        [OPTION_SEPARATOR] = text_view(separator, choices >> 2 & 1),
        [OPTION_HEADER] = text_view("0", choices >> 3 & 1),
        [OPTION_SKIP] = text_view("1", choices >> 4 & 1),
        [OPTION_DECIMAL] = text_view(",", choices >> 5 & 1),
        [OPTION_DATES] = choices >> 6 & 1 ? TEXT_LITERAL("%d/%m/%Y") : TEXT_LITERAL(""),
        [OPTION_ENCODING] = choices >> 7 ? TEXT_LITERAL("utf-8") : TEXT_LITERAL(""),
    };
    Text table = table_of_input(data, size);
    check_scanner(table, *separator);
    bool is_csv = compare_readings(table, data, options, true);
    free_copy(table);
    return is_csv ? 0 : -1;
}
