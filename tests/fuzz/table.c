// Takes the compiler's part: makes a type of rows from the sample, and reads the table through a
// query. The sample holds all of so small a table, so the settings may also ask for wrong types.
#include "tests/fuzz/table.h"

#include <sys/mman.h>
#include <unistd.h>

#include "runtime/collections/optional.h"
#include "runtime/number/real.h"
#include "runtime/query/query.h"
#include "runtime/tables/rows.h"
#include "runtime/tables/writer.h"
#include "runtime/time/instant.h"

enum { WORD = sizeof(int64_t), MOST_CHUNKS = 100 };

typedef struct {
    Text bytes;
    const Text *options;
    bool wants_csv, is_wanted;
    bool is_declared;
    unsigned types;

    int sample, input; // descriptors
    FILE *transcript;
    Context *context;
    Table *table;
} Subject;

Text table_of_input(const uint8_t *data, size_t size) {
    Text content = text_view((const char *)data + SETTING_COUNT, size - SETTING_COUNT);
    const char *first_end = memchr(content.bytes, '\n', content.length);
    size_t rest = first_end ? (size_t)(text_end(content) - first_end - 1) : 0;
    // The longest go past the stretch that the scanner takes at once, and a thread's look back.
    size_t more = data[SETTING_OF_COPIES] == UINT8_MAX ? 4500
                  : data[SETTING_OF_COPIES] % 8 == 7   ? 200
                                                       : 0;
    size_t copies = rest ? more / rest : 0;
    char *bytes = malloc(content.length + copies * rest + 1);
    REQUIRE(bytes);
    char *end = mempcpy(bytes, content.bytes, content.length);
    for (size_t copy = 0; copy < copies; copy++)
        end = mempcpy(end, first_end + 1, rest);
    return text_view(bytes, (size_t)(end - bytes));
}

// ---- The type of the rows

static int64_t whole_words(int64_t size) {
    return size ? (size + WORD - 1) / WORD * WORD : WORD;
}

static const Shape *new_shape(Subject *subject, Shape shape) {
    size_t size = (size_t)shape.part_count * sizeof(ShapePart);
    Shape *kept = urt_table_allocate(subject->context, subject->table, sizeof shape + size);
    *kept = shape;
    kept->parts = memcpy(kept + 1, shape.parts, size);
    return kept;
}

static const Shape *field_shape(Subject *subject, const Survey *column);

static const Shape *record_shape(Subject *subject, const Survey *record, bool has_source) {
    ShapePart *parts = urt_table_allocate(subject->context, subject->table,
                                          ((size_t)record->count + 1) * sizeof *parts);
    bool is_by_title = !subject->wants_csv && !subject->is_declared;
    int64_t count = 0, size = 0;
    for (int i = 0; i < record->count; i++) {
        // A key that no field wants is passed over by other code than reads one.
        if (!subject->wants_csv && subject->types & 2 && i % 2)
            continue;
        const Survey *column = record->columns[i];
        parts[count] = (ShapePart){field_shape(subject, column),
                                   (is_by_title ? column->title : column->name).bytes, size};
        size += whole_words(parts[count++].shape->size);
    }
    if (has_source) {
        parts[count++] = (ShapePart){&urt_source_shape, NULL, size};
        size += urt_source_shape.size;
    }
    return new_shape(subject,
                     (Shape){&urt_record_operations, whole_words(size), "Row", count, parts});
}

static const Shape *value_shape(Subject *subject, const Survey *column) {
    static const Shape *const scalars[] = {
        [COLUMN_BLANK] = &urt_text_shape,  [COLUMN_NUMBER] = &urt_number_shape,
        [COLUMN_TIME] = &urt_time_shape,   [COLUMN_INSTANT] = &urt_instant_shape,
        [COLUMN_LOGIC] = &urt_logic_shape, [COLUMN_TEXT] = &urt_text_shape};
    unsigned choice = subject->types >> 3 & 7;
    ColumnKind kind = choice == 4 ? COLUMN_TEXT : choice > 4 ? column->first_kind : column->kind;
    if (kind == COLUMN_RECORD)
        return record_shape(subject, column, false);
    if (kind == COLUMN_LIST && column->element) {
        ShapePart element = {field_shape(subject, column->element), NULL, 0};
        return new_shape(subject, (Shape){&urt_list_operations, WORD, "List", 1, &element});
    }
    if (kind == COLUMN_NUMBER && choice > 5)
        return choice == 6 ? &urt_integer_shape : &urt_real_shape;
    return kind == COLUMN_LIST ? &urt_text_shape : scalars[kind];
}

static const Shape *field_shape(Subject *subject, const Survey *column) {
    const Shape *value = value_shape(subject, column);
    if (subject->types & 4)
        return value;
    ShapePart members[] = {[OPTIONAL_PRESENT] = {value, NULL, WORD},
                           [OPTIONAL_MISSING] = {&urt_none_shape, NULL, WORD}};
    return new_shape(subject, (Shape){&urt_variant_operations, WORD + whole_words(value->size),
                                      "Optional", 2, members});
}

static List *make_plan(const Subject *subject) {
    Context *context = subject->context;
    Text traits = subject->is_declared ? TEXT_LITERAL("d")
                  : subject->wants_csv ? TEXT_LITERAL("w")
                                       : TEXT_LITERAL("jw");
    List *plan = list_push_text(context, urt_list_new(context, 0, &urt_text_shape), traits);
    const Survey *row = &subject->table->columns;
    for (int i = 0; subject->wants_csv && !subject->is_declared && i < row->count; i++) {
        char start[sizeof "16384 16384 t "];
        REQUIRE(snprintf(start, sizeof start, "%d %d t ", i, i) < (int)sizeof start);
        Text entry = text_append_string(context, TEXT_LITERAL(""), start);
        plan =
            list_push_text(context, plan, urt_text_append(context, entry, row->columns[i]->name));
    }
    return plan;
}

// ---- Reading

static void transcribe(const Subject *subject, const char *row, const Shape *shape) {
    Text line = urt_append_json(subject->context, TEXT_LITERAL(""), row, shape);
    const ShapePart *source = source_part(shape);
    if (source)
        line = urt_text_append(subject->context, line, *(const Text *)(row + source->offset));
    REQUIRE(fwrite(line.bytes, 1, line.length, subject->transcript) == line.length);
    text_release(subject->context, line);
}

static void read_rows(Subject *subject) {
    Context *context = subject->context;
    if (subject->wants_csv)
        urt_survey_csv(context, subject->table, NULL);
    const Shape *row = record_shape(subject, &subject->table->columns,
                                    subject->wants_csv && !subject->is_declared);
    List *plan = make_plan(subject), *options = urt_list_new(context, 0, &urt_text_shape);
    for (int i = 0; i < TABLE_OPTION_COUNT; i++)
        options = list_push_text(context, options, subject->options[i]);

    Cursor cursor;
    context->streams.input_descriptor = subject->input;
    urt_input_rows_open(context, &cursor, options, plan, row);
    for (QueryCursor *batch = (QueryCursor *)&cursor; urt_query_refill(context, &cursor);)
        for (; batch->at < batch->end; batch->at += row->size)
            transcribe(subject, batch->at, row);
    urt_query_close(context, &cursor);
    list_release(context, options, &urt_text_shape);
    list_release(context, plan, &urt_text_shape);
}

static void sample_and_read(Context *context) {
    Subject *subject = ((Trial *)context)->data;
    subject->context = context;
    context->streams.input_descriptor = subject->sample;
    subject->table = urt_table_open(context, NULL, subject->options, NULL);
    TableFormat format = subject->table->format;
    subject->is_wanted = format != FORMAT_EMPTY && (format == FORMAT_CSV) == subject->wants_csv;
    if (subject->is_wanted)
        read_rows(subject);
    urt_table_close(context, subject->table);
}

static int file_with(Text bytes) {
    int file = memfd_create("table", 0);
    REQUIRE(pwrite(file, bytes.bytes, bytes.length, 0) == bytes.length);
    return file;
}

static int pipe_with(Text bytes) {
    int ends[2];
    REQUIRE(pipe(ends) == 0 && write(ends[1], bytes.bytes, bytes.length) == bytes.length);
    close(ends[1]);
    return ends[0];
}

// Returns the rows and then any error. A `chunk_size` of 0 is the usual one.
static Text read_table(Subject *subject, int (*open_input)(Text), size_t chunk_size) {
    static char setting[64];
    (void)snprintf(setting, sizeof setting, "URO_CHUNK=%zu", chunk_size);
    REQUIRE(putenv(setting) == 0);
    char *transcript = NULL;
    size_t length = 0;
    subject->transcript = open_memstream(&transcript, &length);
    REQUIRE(subject->transcript);
    subject->sample = file_with(subject->bytes);
    subject->input = open_input(subject->bytes);
    run_reported_trial(sample_and_read, subject, subject->transcript);
    close(subject->sample);
    close(subject->input);
    REQUIRE(fclose(subject->transcript) == 0);
    return text_view(transcript, length);
}

static void require_same(Text expected, Subject *subject, int (*open_input)(Text), size_t size) {
    Text found = read_table(subject, open_input, size);
    if (!text_equal(found, expected))
        (void)fprintf(stderr, "as one chunk: %s\nin chunks of %zu: %s\n", expected.bytes, size,
                      found.bytes);
    REQUIRE(text_equal(found, expected));
    free_copy(found);
}

bool compare_readings(Text bytes, const uint8_t *settings, const Text *options, bool wants_csv) {
    Subject subject = {.bytes = bytes,
                       .options = options,
                       .wants_csv = wants_csv,
                       .is_declared = settings[SETTING_OF_TYPES] & 1,
                       .types = settings[SETTING_OF_TYPES]};
    Text expected = read_table(&subject, file_with, 0);
    size_t size = 1 + settings[SETTING_OF_CHUNKS] % 150 + bytes.length / MOST_CHUNKS / 2;
    if (subject.is_wanted) {
        require_same(expected, &subject, file_with, size);
        require_same(expected, &subject, pipe_with, size);
    }
    bool is_refused = !subject.is_wanted && expected.length;
    free_copy(expected);
    return subject.is_wanted || is_refused;
}
