// Makes up the rows of a benchmark from a seed, by the names of the inputs' types. Numbers are
// positive and moderate, so that most formulas are defined on them.
#include "cli/bench/bench.h"
#include "cli/report.h"

#include <stdio.h>
#include <stdlib.h>

enum { MAX_TEXT = 48, MAX_ELEMENTS = 8, DAY = 86400, YEAR_2000 = 946684800, DAYS = 30 * 365 };

struct Block {
    struct Block *previous;
    max_align_t bytes[];
};

void *allocate(Blocks *blocks, size_t count, size_t size) {
    struct Block *block = calloc(1, sizeof *block + count * size);
    if (!block) {
        report_failure("out of memory");
        _Exit(URO_RUN_ERROR);
    }
    block->previous = *blocks;
    *blocks = block;
    return block->bytes;
}

void free_rows(Rows *rows) {
    while (rows->blocks) {
        struct Block *block = rows->blocks;
        rows->blocks = block->previous;
        free(block);
    }
    free(rows->file);
}

static uro_type type_named(const char *name, size_t length) {
    static const char *const names[] = {
        [URO_LOGIC] = "Logic",     [URO_INTEGER] = "Integer", [URO_NUMBER] = "Number",
        [URO_REAL] = "Real",       [URO_TIME] = "Time",       [URO_DURATION] = "Duration",
        [URO_INSTANT] = "Instant", [URO_TEXT] = "Text",
    };
    for (uro_type type = URO_LOGIC; type <= URO_TEXT; type++)
        if (strlen(names[type]) == length && memcmp(names[type], name, length) == 0)
            return type;
    return URO_NONE;
}

uro_type single_type(const uro_parameter *input) {
    size_t length = strlen(input->type_name);
    return type_named(input->type_name, length - (input->type_name[length - 1] == '?'));
}

typedef struct {
    uint64_t state;
    Blocks *blocks;
    bool is_stuck; // on a type that it cannot make
} Maker;

// From 0 to `count` - 1, by SplitMix64.
static int64_t pick(Maker *maker, int64_t count) {
    uint64_t bits = maker->state += 0x9e3779b97f4a7c15;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (int64_t)((bits ^ bits >> 31) % (uint64_t)count);
}

// A code and up to three words, such as "B417-red lamp".
static uro_value make_text(Maker *maker) {
    static const char *const words[] = {"red", "lamp", "error", "table", "ok",   "north",
                                        "42",  "blue", "Smith", "order", "café", "warning"};
    char text[MAX_TEXT];
    int letter = 'A' + (int)pick(maker, 4);
    int length = snprintf(text, sizeof text, "%c%d", letter, (int)pick(maker, 1000));
    for (int64_t i = 0, count = pick(maker, 4); i < count; i++)
        length += snprintf(text + length, sizeof text - (size_t)length, i ? " %s" : "-%s",
                           words[pick(maker, sizeof words / sizeof *words)]);
    char *copy = allocate(maker->blocks, (size_t)length, 1);
    return uro_text_of_length(memcpy(copy, text, (size_t)length), (size_t)length);
}

static uro_value make_single(Maker *maker, uro_type type) {
    switch (type) {
    case URO_LOGIC:
        return uro_logic(pick(maker, 2));
    case URO_INTEGER:
        return uro_integer(1 + pick(maker, 1000));
    case URO_NUMBER:
        return uro_decimal(1 + pick(maker, 100000), 2);
    case URO_REAL:
        return uro_real((double)(1 + pick(maker, INT64_C(1) << 53)) * 0x1p-53 * 100);
    case URO_TIME:
        return uro_time(YEAR_2000 + pick(maker, (int64_t)DAYS * DAY));
    case URO_DURATION:
        return uro_duration((1 + pick(maker, DAY)) * 1000);
    case URO_INSTANT:
        return uro_instant(YEAR_2000 + pick(maker, (int64_t)DAYS * DAY), 0);
    case URO_TEXT:
        return make_text(maker);
    default:
        maker->is_stuck = true;
        return uro_none();
    }
}

static uro_value make_value(Maker *maker, const char *type, size_t length);

static uro_value make_list(Maker *maker, const char *element, size_t length) {
    size_t count = 1 + (size_t)pick(maker, MAX_ELEMENTS);
    uro_value *items = allocate(maker->blocks, count, sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = make_value(maker, element, length);
    return uro_list(items, count);
}

static uro_value make_value(Maker *maker, const char *type, size_t length) {
    if (type[length - 1] == '?') {
        uro_value value = make_value(maker, type, length - 1);
        return pick(maker, 10) ? value : uro_none();
    }
    size_t prefix = strlen("List");
    if (strncmp(type, "List", prefix) == 0 && length == prefix)
        return make_list(maker, "Text", strlen("Text"));
    if (strncmp(type, "List<", prefix + 1) == 0 && type[length - 1] == '>')
        return make_list(maker, type + prefix + 1, length - prefix - 2);
    return make_single(maker, type_named(type, length));
}

bool generate_rows(Rows *rows, const BenchOptions *options) {
    rows->count = options->rows ? options->rows : DEFAULT_ROWS;
    rows->values = allocate(&rows->blocks, rows->count * rows->width, sizeof(uro_value));
    Maker maker = {.state = options->seed, .blocks = &rows->blocks};
    for (size_t i = 0; i < rows->count * rows->width; i++) {
        const uro_parameter *input = uro_input_at(rows->function, i % rows->width);
        rows->values[i] = make_value(&maker, input->type_name, strlen(input->type_name));
        if (maker.is_stuck)
            return report_failure("cannot make up values for `%s`, a %s: `bench` makes Logic, "
                                  "Integer, Number, Real, Text, Time, Duration and Instant, and "
                                  "lists and optionals of them",
                                  input->name, input->type_name);
    }
    return true;
}
