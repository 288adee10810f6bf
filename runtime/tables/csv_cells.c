// Parses a column of a batch, straight into the fields of its rows. Each kind has a loop of its own
// for the usual cell, and leaves any other to `read_any_cell`.
#include "runtime/tables/reader.h"

#include "runtime/number/number_scale.h"
#include "runtime/tables/origin.h"
#include "runtime/tables/quick.h"

#define ALWAYS_INLINE static inline __attribute__((always_inline))

// What the loops need of a target, to be kept in registers.
typedef struct {
    char mark;
    uint64_t doubtful_scale; // at which the mark might group thousands instead
    uint64_t places;
    bool has_pattern;
} Habit;

static Habit habit_of(const Binding *binding, const Target *target) {
    Spelling spelling = target->survey->numbers;
    bool is_open = (spelling.ways & 3) == 3;
    return (Habit){spelling.ways >> WAY_POINT & 1 ? '.' : ',',
                   is_open && !spelling.follows_custom ? 3 : UINT64_MAX,
                   (uint64_t)target->survey->places,
                   binding->table->options[OPTION_DATES].length > 0};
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
    return !habit.has_pattern && quick_time(cell.bytes, cell.length, value);
}

ALWAYS_INLINE bool quick_utc(Text cell, Habit habit, void *value) {
    (void)habit;
    ((Instant *)value)->offset = 0;
    return cell.length == ISO_TIME_LENGTH + 1 && text_end(cell)[-1] == 'Z' &&
           quick_time(cell.bytes, ISO_TIME_LENGTH, value);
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
    if (quick(cell.text, habit_of(binding, target), value))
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

ALWAYS_INLINE int64_t read_cells(Context *context, TableReader *reader, const Target *target,
                                 int64_t count, Quick *quick) {
    const Habit habit = habit_of(reader->binding, target);
    const Text rows = reader->chunk.rows;
    const RowPlace *places = reader->places;
    const int column = target->column;
    const uint32_t *ends = reader->index.ends + (column < 0 ? 0 : column);
    const bool is_optional = target->is_optional;
    const int64_t stride = reader->binding->row.shape->size;
    char *field = (char *)list_elements(reader->batch) + target->field->offset;
    for (int64_t i = 0; i < count; i++, field += stride) {
        const uint32_t *end = ends + places[i].first_cell;
        uint32_t start = column > 0 ? end[-1] + 1 : places[i].start;
        Text cell = {rows.bytes + start, *end - start, rows.offset + start};
        if (UNLIKELY(!quick(cell, habit, make_present(field, is_optional))) &&
            !read_any_cell(context, reader, target, places[i], field, quick))
            return i;
    }
    return count;
}

int64_t urt_csv_read_column(Context *context, TableReader *reader, const Target *target,
                            int64_t count) {
    switch (target->column < 0 ? TARGET_ENUM : target->kind) {
    case TARGET_TEXT:
        return read_cells(context, reader, target, count, quick_text);
    case TARGET_NUMBER:
        return read_cells(context, reader, target, count, quick_padded);
    case TARGET_INTEGER:
        return read_cells(context, reader, target, count, quick_integer);
    case TARGET_TIME:
        return read_cells(context, reader, target, count, quick_iso);
    case TARGET_INSTANT:
        return read_cells(context, reader, target, count, quick_utc);
    default:
        return read_cells(context, reader, target, count, quick_nothing);
    }
}
