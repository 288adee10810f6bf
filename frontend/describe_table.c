// Writes the columns of a table as declarations that `rows(...) as Row` can use.
#include "frontend/sample.h"

#include <ctype.h>

typedef struct {
    const char *name;
    const SampledColumn *row;
} Record;

typedef struct {
    Arena *arena;
    ARRAY(Record) records;
    ARRAY(char) text;
} Describer;

static void put(Describer *describer, const char *text) {
    for (; *text; text++)
        APPEND(describer->arena, describer->text, *text);
}

// `_` plays no part when a field is matched with its column.
static const char *field_name(Arena *arena, const char *name) {
    static const char *const reserved[] = {
        "and", "or",   "xor",   "not", "is",       "in",     "like",  "true",     "false",
        "if",  "else", "while", "for", "function", "return", "break", "continue", "print"};
    for (int i = 0; i < COUNT_OF(reserved); i++)
        if (strcmp(name, reserved[i]) == 0)
            return arena_format(arena, "%s_", name);
    return isdigit((unsigned char)*name) ? arena_format(arena, "_%s", name) : name;
}

static const char *type_name(Describer *describer, const SampledColumn *column,
                             const char *record_name) {
    static const char *const scalars[] = {[COLUMN_NUMBER] = "Number",
                                          [COLUMN_TIME] = "Time",
                                          [COLUMN_INSTANT] = "Instant",
                                          [COLUMN_LOGIC] = "Logic",
                                          [COLUMN_TEXT] = "Text"};
    const char *name = scalars[column->kind];
    if (column->kind == COLUMN_LIST)
        name = arena_format(describer->arena, "List<%s>",
                            type_name(describer, column->element, record_name));
    else if (column->kind == COLUMN_RECORD)
        name = column->columns.count ? record_name : "Text";
    if (name == record_name)
        APPEND(describer->arena, describer->records, (Record){name, column});
    return column->has_missing ? arena_format(describer->arena, "%s?", name) : name;
}

static void put_field(Describer *describer, Record record, const SampledColumn *column) {
    Arena *arena = describer->arena;
    const char *inner = arena_format(arena, "%s_%s", record.name, column->name);
    put(describer, arena_format(arena, "    %s: %s", field_name(arena, column->name),
                                type_name(describer, column, inner)));
    if (column->is_ambiguous || column->is_spoilt)
        put(describer, arena_format(arena, " // %s", column->why));
    else if (strcmp(column->title, column->name) != 0 && *column->title)
        put(describer,
            arena_format(arena, " // %s",
                         urt_quote_cell(text_view(column->title, strlen(column->title))).text));
    put(describer, "\n");
}

const char *describe_table(Unit *unit, const SampledTable *table) {
    Describer describer = {.arena = &unit->arena};
    APPEND(describer.arena, describer.records, (Record){"Row", &table->row});
    for (int i = 0; i < describer.records.count; i++) {
        Record record = describer.records.items[i];
        put(&describer,
            arena_format(describer.arena, "%srecord %s {\n", i ? "\n" : "", record.name));
        FOR_EACH (column, record.row->columns)
            put_field(&describer, record, *column);
        put(&describer, "}\n");
    }
    APPEND(describer.arena, describer.text, '\0');
    return describer.text.items;
}
