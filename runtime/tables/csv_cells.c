// Parses a column of a batch, straight into the fields of its rows. Each kind has a loop of its own
// for the usual cell, and leaves any other to `read_any_cell`.
#include "runtime/tables/reader.h"

#include "runtime/number/number_scale.h"
#include "runtime/tables/origin.h"
#include "runtime/tables/quick_four.h"

// What the loops need of a target, to be kept in registers.
typedef struct {
    char mark;
    uint64_t doubtful_scale; // at which the mark might group thousands instead
    uint64_t places;
    bool has_pattern;
    KnownMonth *months;
} Habit;

static Habit habit_of(TableReader *reader, const Target *target) {
    Spelling spelling = target->survey->numbers;
    bool is_open = (spelling.ways & 3) == 3;
    return (Habit){spelling.ways >> WAY_POINT & 1 ? '.' : ',',
                   is_open && !spelling.follows_custom ? 3 : UINT64_MAX,
                   (uint64_t)target->survey->places,
                   reader->binding->table->options[OPTION_DATES].length > 0, reader->months};
}

typedef bool Quick(Text cell, Habit habit, void *value);

// Neither a quote nor any kind of space is at either end.
ALWAYS_INLINE bool quick_text(Text cell, Habit habit, void *value) {
    (void)habit;
    *(Text *)value = cell;
    return ((signed char)cell.bytes[0] > '"') & ((signed char)text_end(cell)[-1] > ' ') &
           (cell.length > 0);
}

// With one scale in all its rows, the arithmetic on a column takes a way that can be predicted.
ALWAYS_INLINE bool quick_padded(Text cell, Habit habit, void *value) {
    enum { MOST_PADDED = 12 }; // bytes, so that six more digits fit
    Number number;
    if (!quick_number(cell.bytes, text_end(cell), habit.mark, &number) ||
        number.scale == habit.doubtful_scale)
        return false;
    uint64_t scale = ((number.scale < habit.places) & (cell.length <= MOST_PADDED)) ? habit.places
                                                                                    : number.scale;
    *(Number *)value = (Number){number.coefficient * small_powers[scale - number.scale], scale};
    return true;
}

ALWAYS_INLINE bool quick_iso(Text cell, Habit habit, void *value) {
    return !habit.has_pattern && quick_time(cell.bytes, cell.length, habit.months, value);
}

ALWAYS_INLINE bool quick_utc(Text cell, Habit habit, void *value) {
    return quick_instant(cell, habit.months, value);
}

ALWAYS_INLINE bool quick_integer(Text cell, Habit habit, void *value) {
    Number number;
    if (!quick_number(cell.bytes, text_end(cell), habit.mark, &number) || number.scale)
        return false;
    *(int64_t *)value = number.coefficient;
    return true;
}

ALWAYS_INLINE bool quick_nothing(Text cell, Habit habit, void *value) {
    (void)cell, (void)habit, (void)value;
    return false;
}

static Text hold_undoubled(Context *context, TableReader *reader, Text text) {
    Text plain = urt_csv_undouble(context, text);
    reader->held = list_push_text(context, reader->held, plain);
    return plain;
}

// An optional Text is missing if its cell has not even quotes.
static __attribute__((noinline)) bool read_any_cell(Context *context, TableReader *reader,
                                                    const Target *target, RowPlace row, char *field,
                                                    Quick *quick) {
    const Binding *binding = reader->binding;
    Cell cell = target->column < 0 ? (Cell){0}
                                   : urt_csv_open_cell(written_cell(reader, row, target->column));
    int64_t line = reader->chunk.line + row.line;
    bool is_text = target->kind == TARGET_TEXT;
    if (is_text ? target->is_optional && !cell.text.length && !cell.is_quoted
                : urt_is_missing_mark(cell.text)) {
        if (target->is_optional)
            *(Missing *)field = missing_at(target->origin, line);
        else
            urt_describe_misfit(reader->message, binding, target, line, NULL, NEEDS_VALUE);
        return target->is_optional;
    }
    void *value = make_present(field, target->is_optional);
    if (is_text) {
        *(Text *)value =
            cell.has_doubled_quotes ? hold_undoubled(context, reader, cell.text) : cell.text;
        return true;
    }
    if (quick(cell.text, habit_of(reader, target), value))
        return true;
    bool has_fraction = false;
    const char *complaint =
        urt_convert_cell(context, binding, target, cell.text, value, &has_fraction);
    if (complaint)
        urt_describe_misfit(reader->message, binding, target, line, &cell.text, complaint);
    if (has_fraction && binding->is_whole)
        notice_once(reader, (Notice){NOTICE_OF_FRACTION, line});
    return !complaint;
}

// Where a column lies in a chunk, and where it goes in a batch.
typedef struct {
    Text rows;
    const RowPlace *places;
    const uint32_t *ends;
    bool is_first, is_optional;
    char *fields;
    int64_t stride;
} Lines;

ALWAYS_INLINE Lines lines_of(const TableReader *reader, const Target *target) {
    return (Lines){reader->chunk.rows,
                   reader->places,
                   reader->index.ends + (target->column < 0 ? 0 : target->column),
                   target->column <= 0,
                   target->is_optional,
                   (char *)list_elements(reader->batch) + target->field->offset,
                   reader->binding->row.shape->size};
}

ALWAYS_INLINE Text cell_in(const Lines *lines, int64_t row) {
    const uint32_t *end = lines->ends + lines->places[row].first_cell;
    uint32_t start = lines->is_first ? lines->places[row].start : end[-1] + 1;
    return (Text){lines->rows.bytes + start, *end - start, lines->rows.offset + start};
}

// These two return the row at which they stopped, which is `to` unless a cell does not fit.
ALWAYS_INLINE int64_t read_cells(Context *context, TableReader *reader, const Target *target,
                                 int64_t from, int64_t to, Quick *quick) {
    const Habit habit = habit_of(reader, target);
    const Lines lines = lines_of(reader, target);
    for (int64_t i = from; i < to; i++) {
        char *field = lines.fields + i * lines.stride;
        if (UNLIKELY(!quick(cell_in(&lines, i), habit, make_present(field, lines.is_optional))) &&
            !read_any_cell(context, reader, target, lines.places[i], field, quick))
            return i;
    }
    return to;
}

static __attribute__((noinline)) int64_t read_numbers(Context *context, TableReader *reader,
                                                      const Target *target, int64_t from,
                                                      int64_t to) {
    return read_cells(context, reader, target, from, to, quick_padded);
}

// Stops at the first four of which one is refused.
WITH_AVX2 static int64_t read_fours(const Lines *shared, Habit habit, int64_t from, int64_t to) {
    const Lines lines = *shared;
    for (; from + 4 <= to; from += 4) {
        Words words, lengths, refused;
#pragma clang loop unroll(full)
        for (int i = 0; i < 4; i++) {
            Text cell = cell_in(&lines, from + i);
            words[i] = bytes_load_64(text_end(cell) - 8);
            lengths[i] = cell.length;
        }
        Words values = quick_four_numbers(words, lengths, habit.mark, habit.places,
                                          habit.doubtful_scale, &refused);
        if (UNLIKELY(!_mm256_testz_si256(refused, refused)))
            break;
#pragma clang loop unroll(full)
        for (int i = 0; i < 4; i++) {
            char *field = lines.fields + (from + i) * lines.stride;
            *(int64_t *)field = OPTIONAL_PRESENT;
            *(Number *)(field + lines.is_optional * sizeof(int64_t)) =
                (Number){(int64_t)values[i], habit.places};
        }
    }
    return from;
}

// A column that is refused again and again is read one by one, in longer and longer stretches.
static int64_t read_numbers_widely(Context *context, TableReader *reader, const Target *target,
                                   int64_t count) {
    const Habit habit = habit_of(reader, target);
    const Lines lines = lines_of(reader, target);
    for (int64_t at = 0, stretch = 4; at < count;) {
        int64_t from = read_fours(&lines, habit, at, count);
        stretch = from == at ? 2 * stretch : 4;
        int64_t to = from + stretch < count ? from + stretch : count;
        if ((at = read_numbers(context, reader, target, from, to)) < to)
            return at;
    }
    return count;
}

int64_t urt_csv_read_column(Context *context, TableReader *reader, const Target *target,
                            int64_t count) {
    switch (target->column < 0 ? TARGET_ENUM : target->kind) {
    case TARGET_TEXT:
        return read_cells(context, reader, target, 0, count, quick_text);
    case TARGET_NUMBER:
        return has_avx2() ? read_numbers_widely(context, reader, target, count)
                          : read_numbers(context, reader, target, 0, count);
    case TARGET_INTEGER:
        return read_cells(context, reader, target, 0, count, quick_integer);
    case TARGET_TIME:
        return read_cells(context, reader, target, 0, count, quick_iso);
    case TARGET_INSTANT:
        return read_cells(context, reader, target, 0, count, quick_utc);
    default:
        return read_cells(context, reader, target, 0, count, quick_nothing);
    }
}
