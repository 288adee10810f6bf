#include "runtime/tables/target.h"

#include <stdio.h>

#include "runtime/io/output.h"
#include "runtime/number/real.h"
#include "runtime/tables/origin.h"
#include "runtime/time/duration.h"
#include "runtime/time/instant.h"

static TargetKind kind_of(const Shape *shape) {
    const Shape *const scalars[] = {
        [TARGET_TEXT] = &urt_text_shape,       [TARGET_NUMBER] = &urt_number_shape,
        [TARGET_INTEGER] = &urt_integer_shape, [TARGET_REAL] = &urt_real_shape,
        [TARGET_LOGIC] = &urt_logic_shape,     [TARGET_TIME] = &urt_time_shape,
        [TARGET_INSTANT] = &urt_instant_shape, [TARGET_DURATION] = &urt_duration_shape,
    };
    for (TargetKind kind = 0; kind < TARGET_ENUM; kind++)
        if (shape == scalars[kind])
            return kind;
    return shape->operations == &urt_enum_operations   ? TARGET_ENUM
           : shape->operations == &urt_list_operations ? TARGET_LIST
                                                       : TARGET_RECORD;
}

static Text name_of(const ShapePart *field) {
    return text_view(field->name, strlen(field->name));
}

static void start_target(Context *context, Table *table, Target *target, const ShapePart *field,
                         const Survey *survey, const char *label) {
    target->field = field;
    target->shape = shape_inside(field->shape);
    target->is_optional = target->shape != field->shape;
    target->kind = kind_of(target->shape);
    target->survey = survey ? survey : urt_new_column(context, table);
    target->label = urt_table_keep(context, table, text_view(label, strlen(label))).bytes;
    char place[LONGEST_MESSAGE];
    (void)snprintf(place, sizeof place, "of %s, %s", table->input.name.bytes, label);
    target->origin = target->is_optional ? urt_new_origin(context, place) : 0;
}

static __attribute__((noreturn)) void fail_for_column(Context *context, const Table *table,
                                                      Text wanted) {
    enum { SHOWN = 12 };
    Text names = TEXT_LITERAL("");
    for (int i = 0; i < table->columns.count && i <= SHOWN; i++) {
        names = text_append_string(context, names, i ? ", " : "");
        names = urt_text_append(context, names,
                                i < SHOWN ? table->columns.columns[i]->name : TEXT_LITERAL("..."));
    }
    urt_fail(context, "%s has no column `%.*s`; it has %.*s", table->input.name.bytes,
             (int)wanted.length, wanted.bytes, (int)names.length, names.bytes);
}

// ---- JSON

static void bind_parts(Context *context, const Binding *binding, Target *target, const char *path);

static void bind_key(Context *context, const Binding *binding, Target *record, Target *target,
                     const ShapePart *field, const char *outer_path) {
    const Survey *keys = record->survey;
    int column = binding->is_declared ? urt_find_column(keys, name_of(field))
                                      : urt_find_title(keys, name_of(field), 0);
    char path[LONGEST_MESSAGE / 4], label[sizeof path + sizeof "key "];
    (void)snprintf(path, sizeof path, "%s%s%s", outer_path, *outer_path ? "." : "",
                   column < 0 ? field->name : keys->columns[column]->title.bytes);
    (void)snprintf(label, sizeof label, "key %s", path);
    start_target(context, binding->table, target, field, column < 0 ? NULL : keys->columns[column],
                 label);
    target->column = column;
    if (column >= 0 && record->by_column[column])
        urt_fail(context, "the fields `%s` and `%s` both name one key of %s",
                 record->by_column[column]->field->name, field->name,
                 binding->table->input.name.bytes);
    if (column >= 0)
        record->by_column[column] = target;
    bind_parts(context, binding, target, path);
}

static void bind_parts(Context *context, const Binding *binding, Target *target, const char *path) {
    Table *table = binding->table;
    if (target->kind != TARGET_RECORD && target->kind != TARGET_LIST)
        return;
    target->part_count = (int)target->shape->part_count -
                         (target->kind == TARGET_RECORD && source_part(target->shape));
    target->parts = urt_table_allocate(context, table, (size_t)target->part_count * sizeof(Target));
    if (target->kind == TARGET_LIST) {
        start_target(context, table, target->parts, target->shape->parts, target->survey->element,
                     target->label);
        bind_parts(context, binding, target->parts, path);
        return;
    }
    target->by_column = (const Target **)urt_table_allocate(
        context, table, (size_t)target->survey->count * sizeof(Target *));
    for (int i = 0; i < target->part_count; i++)
        bind_key(context, binding, target, &target->parts[i], &target->shape->parts[i], path);
}

// ---- CSV

static void add_csv_target(Context *context, Binding *binding, const ShapePart *field, int column) {
    Table *table = binding->table;
    const Survey *survey = column < 0 ? NULL : table->columns.columns[column];
    char label[LONGEST_MESSAGE / 4];
    (void)snprintf(label, sizeof label, "column %d (%.80s)", column + 1,
                   survey ? survey->name.bytes : field->name);
    // They stand in the order of their columns, so the first fault of a row is met first.
    Target *target = binding->row.parts + binding->row.part_count++;
    for (; target > binding->row.parts && target[-1].column > column; target--)
        target[0] = target[-1];
    *target = (Target){.column = column};
    start_target(context, table, target, field, survey, label);
    if (target->kind == TARGET_RECORD || target->kind == TARGET_LIST)
        urt_fail(context, "the field `%s` is a %s, which JSON can hold, but %s is CSV", field->name,
                 target->shape->name, table->input.name.bytes);
}

// A table without a header has its columns in the order of the fields, unless those name them.
static void bind_declared(Context *context, Binding *binding, const Shape *row) {
    const Table *table = binding->table;
    bool is_by_position = text_equal(table->options[OPTION_HEADER], TEXT_LITERAL("0"));
    for (int64_t i = 0; i < row->part_count; i++)
        is_by_position &= urt_find_column(&table->columns, name_of(&row->parts[i])) < 0;
    for (const ShapePart *field = row->parts; field < row->parts + row->part_count; field++) {
        int position = (int)(field - row->parts);
        int column = is_by_position && position < table->columns.count
                         ? position
                         : urt_find_column(&table->columns, name_of(field));
        if (column < 0 && !shape_is_optional(field->shape))
            fail_for_column(context, table, name_of(field));
        if (column < 0)
            urt_warn(context, context->site,
                     "%s has no column `%s`, so that field is always missing",
                     table->input.name.bytes, field->name);
        add_csv_target(context, binding, field, column);
    }
}

static void bind_inferred(Context *context, Binding *binding, const Shape *row, const List *plan) {
    Table *table = binding->table;
    int count = planned_count(plan);
    int *order = urt_table_allocate(context, table, (size_t)count * sizeof *order);
    for (int i = 0; i < count; i++) {
        PlannedColumn planned = planned_column(plan, i);
        bool is_in_place =
            i < table->columns.count && text_equal(table->columns.columns[i]->name, planned.title);
        order[i] = is_in_place ? i : urt_find_column(&table->columns, planned.title);
        if (order[i] < 0)
            fail_for_column(context, table, planned.title);
        binding->source_order = order[i] == i ? binding->source_order : order;
        if (planned.field >= 0)
            add_csv_target(context, binding, &row->parts[planned.field], order[i]);
    }
    if (table->columns.count != count)
        urt_fail(context,
                 "%s has %d columns, but the table that the script was compiled for has %d; "
                 "to read only some, declare a record and write `rows(...) as NAME`",
                 table->input.name.bytes, table->columns.count, count);
}

static void bind_csv(Context *context, Binding *binding, const Shape *row, const List *plan) {
    Table *table = binding->table;
    binding->row.parts =
        urt_table_allocate(context, table, (size_t)row->part_count * sizeof(Target));
    if (binding->is_declared)
        bind_declared(context, binding, row);
    else
        bind_inferred(context, binding, row, plan);
    bool *wanted = urt_table_allocate(context, table, (size_t)table->columns.count);
    for (const Target *target = binding->row.parts;
         target < binding->row.parts + binding->row.part_count; target++)
        if (target->column >= 0 && target->kind != TARGET_TEXT)
            wanted[target->column] = true;
    urt_survey_csv(context, table, wanted);
}

void urt_bind_table(Context *context, Binding *binding, Table *table, const Shape *row,
                    const List *plan) {
    *binding = (Binding){
        .table = table,
        .row = {.kind = TARGET_RECORD, .shape = row, .survey = &table->columns, .label = ""},
        .source = source_part(row),
        .is_declared = plan_has_trait(plan, TRAIT_DECLARED),
        .is_whole = plan_has_trait(plan, TRAIT_WHOLE)};
    bool is_csv = table->format == FORMAT_CSV;
    if (!binding->is_declared && is_csv == plan_has_trait(plan, TRAIT_JSON))
        urt_fail(context,
                 "%s is %s, but the table that the script was compiled for is not; to read "
                 "both, declare a record and write `rows(...) as NAME`",
                 table->input.name.bytes, is_csv ? "CSV" : "JSON");
    if (is_csv)
        bind_csv(context, binding, row, plan);
    else
        bind_parts(context, binding, &binding->row, "");
}
