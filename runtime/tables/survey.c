// Tells the kind of a column from its cells. The first cell that can be read in only some ways
// closes the others, and a cell that then fits none makes the column Text.
#include "runtime/tables/table.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/number/number.h"
#include "runtime/tables/csv_scan.h"
#include "runtime/tables/quick.h"
#include "runtime/time/time_format.h"

enum { LONGEST_EXAMPLE = 80, MOST_PLACES = 6 };

// `dates` also says the order of the dates that it does not match itself.
static unsigned ways_of_dates(Text pattern) {
    bool has_month = pattern.length && memmem(pattern.bytes, pattern.length, "%m", 2);
    for (uint32_t at = 0; has_month && at + 1 < pattern.length; at++) {
        if (pattern.bytes[at] != '%')
            continue;
        char letter = pattern.bytes[++at];
        if (letter == 'd' || letter == 'e')
            return 1U << WAY_DAY_FIRST;
        if (letter == 'm')
            return 1U << WAY_MONTH_FIRST;
        if (letter == 'y' || letter == 'Y')
            return 1U << WAY_YEAR_FIRST;
    }
    return ALL_WAYS;
}

Survey *urt_new_column(Context *context, Table *table) {
    Survey *column = urt_table_allocate(context, table, sizeof *column);
    Text decimal = table->options[OPTION_DECIMAL];
    unsigned marks =
        !decimal.length ? ALL_WAYS : 1U << (*decimal.bytes == ',' ? WAY_COMMA : WAY_POINT);
    column->numbers = (Spelling){marks, true};
    column->times = (Spelling){ways_of_dates(table->options[OPTION_DATES]), true};
    column->is_doubt_of_custom = true;
    return column;
}

static Example kept(Context *context, Table *table, Example example) {
    example.cell.length =
        example.cell.length < LONGEST_EXAMPLE ? example.cell.length : LONGEST_EXAMPLE;
    return (Example){urt_table_keep(context, table, example.cell), example.line};
}

void urt_survey_kind(Context *context, Table *table, Survey *column, ColumnKind kind,
                     Example cell) {
    if (column->kind == COLUMN_BLANK)
        column->kind = column->first_kind = kind;
    if ((kind != column->kind || kind == COLUMN_TEXT) && !column->misfit.line) {
        column->kind = COLUMN_TEXT;
        column->misfit = kept(context, table, cell);
    }
}

// Returns whether the cell fits.
static bool narrow(Context *context, Table *table, Survey *column, Spelling *spelling,
                   const Readings *readings, Example cell) {
    unsigned ways = spelling->ways & readings->ways;
    if (!ways)
        return false;
    spelling->ways = ways;
    if (!urt_readings_agree(readings, ways)) {
        column->is_doubt_of_custom &= readings->leans_to_first;
        if (!column->doubtful.line)
            column->doubtful = kept(context, table, cell);
    }
    return true;
}

// Where commas separate, `192.168.100.200` is no number.
static ColumnKind kind_of_number(Context *context, Table *table, Survey *column, Example cell) {
    Readings number = urt_read_number(cell.cell);
    bool has_only_dots = number.ways == 1 << WAY_COMMA && number.leans_to_first;
    if (has_only_dots && table->separator == ',' && column->numbers.ways != number.ways)
        return COLUMN_TEXT;
    if (!narrow(context, table, column, &column->numbers, &number, cell) || number.is_code)
        return COLUMN_TEXT;
    uint64_t scale = number.values[__builtin_ctz(column->numbers.ways)].number.scale;
    if (scale <= MOST_PLACES && (int)scale > column->places)
        column->places = (int)scale;
    return COLUMN_NUMBER;
}

static ColumnKind kind_of_cell(Context *context, Table *table, Survey *column, Example cell) {
    Text pattern = table->options[OPTION_DATES];
    Time time;
    if (pattern.length && urt_time_parse_pattern(context, cell.cell, pattern, &time))
        return COLUMN_TIME;
    bool is_csv = table->format == FORMAT_CSV;
    if (is_csv && kind_of_number(context, table, column, cell) == COLUMN_NUMBER)
        return COLUMN_NUMBER;
    Readings readings = urt_read_time(cell.cell);
    if (!narrow(context, table, column, &column->times, &readings, cell))
        return is_csv && urt_read_logic(cell.cell) >= 0 ? COLUMN_LOGIC : COLUMN_TEXT;
    if (readings.is_code && !pattern.length && !column->needs_pattern) {
        column->needs_pattern = true;
        column->doubtful = kept(context, table, cell);
    }
    return readings.has_zone ? COLUMN_INSTANT : COLUMN_TIME;
}

// Whether it is a plain number or an ISO time, in a column whose spelling it can tell nothing new
// of.
static bool is_as_before(const Table *table, const Survey *column, Text cell) {
    if (table->format != FORMAT_CSV || table->options[OPTION_DATES].length)
        return false;
    Time time;
    if (column->kind == COLUMN_TIME)
        return quick_time(cell.bytes, cell.length, table->months, &time);
    Number number;
    return column->kind == COLUMN_NUMBER && cell.length <= 8 && cell.offset >= 8 &&
           quick_number(cell.bytes, text_end(cell), '.', &number) && text_end(cell)[-1] != '.' &&
           number.scale <= (uint64_t)column->places &&
           (!number.scale || column->numbers.ways == 1 << WAY_POINT);
}

// Codes such as `007` count as neither values nor words. Numbers in the quotes of JSON count as
// values, and all together as one word, since they make their column Text.
void urt_survey_cell(Context *context, Table *table, Survey *column, Example cell) {
    if (is_as_before(table, column, cell.cell)) {
        column->value_count++;
        return;
    }
    if (urt_is_missing_mark(cell.cell)) {
        column->has_mark = true;
        return;
    }
    ColumnKind kind = kind_of_cell(context, table, column, cell);
    urt_survey_kind(context, table, column, kind, cell);
    if (kind != COLUMN_TEXT) {
        column->value_count++;
        return;
    }
    Readings number = urt_read_number(cell.cell);
    bool is_quoted_number = table->format != FORMAT_CSV && number.ways && !number.is_code;
    column->value_count += is_quoted_number;
    column->word_count += is_quoted_number ? !column->word_count : !number.is_code;
}

static Text cell_of_row(Text bytes, const uint32_t *ends, uint32_t start, int column) {
    return urt_csv_open_cell(csv_cell(bytes, ends, start, column)).text;
}

// A column that a run wants is not Text, whatever it may have shown so far.
static void survey_rows(Context *context, Table *table, const CsvIndex *index, Text bytes,
                        const bool *wanted) {
    table->months = urt_table_allocate(context, table, KNOWN_MONTHS * sizeof(KnownMonth));
    int64_t line = table->line;
    for (uint32_t first = 0, cell = 0, start = 0; cell < index->cell_count; cell++) {
        uint32_t end = index->ends[cell];
        if (!csv_is_break(bytes.bytes[end]))
            continue;
        check_interrupt(context);
        int width = (int)(cell + 1 - first);
        bool fits = width >= table->columns.count && width <= table->width;
        const uint32_t *ends = index->ends + first;
        for (int i = 0; fits && i < table->columns.count; i++) {
            Survey *column = table->columns.columns[i];
            if (wanted ? wanted[i] : !is_plainly_text(column))
                urt_survey_cell(context, table, column,
                                (Example){cell_of_row(bytes, ends, start, i), line});
        }
        uint32_t next = csv_next_row(bytes.bytes, end);
        line += index->has_inner_breaks ? urt_count_lines(bytes.bytes + start, next - start) : 1;
        start = next;
        first = cell + 1;
    }
}

// `1.250` has a decimal point, unless the file speaks against that: by another column with decimal
// commas, or by semicolons and no column with points.
static void settle_custom(Table *table) {
    Survey **columns = table->columns.columns;
    bool has_way[WAY_COUNT] = {0};
    for (int i = 0; i < table->columns.count; i++)
        for (int way = WAY_POINT; way <= WAY_COMMA; way++)
            has_way[way] |=
                columns[i]->kind == COLUMN_NUMBER && columns[i]->numbers.ways == 1U << way;
    for (int i = 0; i < table->columns.count; i++)
        columns[i]->numbers.follows_custom =
            !has_way[WAY_COMMA] && (table->separator != ';' || has_way[WAY_POINT]);
}

// Whether the other columns could have a say in how those are read.
static bool leaves_mark_open(const Table *table, const bool *wanted) {
    for (int i = 0; i < table->columns.count; i++) {
        const Survey *column = table->columns.columns[i];
        if (wanted[i] && column->doubtful.line && __builtin_popcount(column->numbers.ways) > 1)
            return true;
    }
    return false;
}

void urt_survey_csv(Context *context, Table *table, const bool *wanted) {
    CsvIndex index = {0};
    Text bytes = urt_table_sample(table, table->start);
    urt_csv_scan(context, &index, bytes, table->separator, table->input.stream.has_ended);
    survey_rows(context, table, &index, bytes, wanted);
    if (wanted && leaves_mark_open(table, wanted))
        survey_rows(context, table, &index, bytes, NULL);
    urt_csv_free_index(context, &index);
    settle_custom(table);
}

bool urt_is_ambiguous(const Survey *column) {
    bool is_number = column->kind == COLUMN_NUMBER;
    if (!column->doubtful.line ||
        (!is_number && column->kind != COLUMN_TIME && column->kind != COLUMN_INSTANT))
        return false;
    Spelling spelling = is_number ? column->numbers : column->times;
    bool is_settled = spelling.follows_custom && column->is_doubt_of_custom && spelling.ways & 1;
    return column->needs_pattern || (__builtin_popcount(spelling.ways) > 1 && !is_settled);
}

const Spelled *urt_choose_reading(const Readings *readings, Spelling spelling, bool *is_ambiguous) {
    unsigned ways = readings->ways & spelling.ways;
    *is_ambiguous = ways && !urt_readings_agree(readings, ways) &&
                    !(spelling.follows_custom && readings->leans_to_first && ways & 1);
    return ways && !*is_ambiguous ? &readings->values[__builtin_ctz(ways)] : NULL;
}
