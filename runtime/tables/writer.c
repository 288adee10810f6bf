// Takes a row apart into its cells, and hands those to its style. A cell comes from the row's
// source where that has it, so that what is only passed through stays as it was read.
#include "runtime/tables/writer.h"

#include <unistd.h>

#include "runtime/collections/optional.h"
#include "runtime/core/heap.h"
#include "runtime/io/output.h"
#include "runtime/query/summary.h"
#include "runtime/tables/state.h"
#include "runtime/tables/survey.h"

static Text emptied(Text text) {
    return text_slice(text, 0, 0);
}

static void put_line(Context *context, TableWriter *writer, Text line) {
    if (!writer->is_for_file) {
        urt_print(context, line);
        return;
    }
    writer->content = urt_text_append(context, writer->content, line);
    writer->content =
        text_append_bytes(context, writer->content, context->streams.ends_with_nul ? "" : "\n", 1);
}

void urt_table_end_line(Context *context, TableWriter *writer) {
    put_line(context, writer, writer->line);
    writer->line = emptied(writer->line);
}

static void put_cell(Context *context, TableWriter *writer, Text cell, bool is_text) {
    if (writer->style == STYLE_ALIGNED)
        urt_aligned_put_cell(context, writer, cell);
    else
        urt_csv_put_cell(context, writer, cell, is_text);
}

// Each cell has left a separator after it. A row without any value gets quotes, or it would be read
// as an empty one.
static void end_row(Context *context, TableWriter *writer, int64_t cell_count) {
    if (writer->style == STYLE_ALIGNED) {
        urt_aligned_end_row(context, writer);
        return;
    }
    if (cell_count && writer->line.length == cell_count) {
        writer->line = text_append_string(context, emptied(writer->line), "\"\"");
        for (int64_t i = 0; i < cell_count; i++)
            writer->line = text_append_bytes(context, writer->line, &writer->separator, 1);
    }
    writer->line.length -= cell_count > 0;
    urt_table_end_line(context, writer);
}

static void put_header(Context *context, TableWriter *writer) {
    if (!writer->column_count || writer->style == STYLE_JSON || writer->style == STYLE_TEXTS)
        return;
    writer->has_header = true;
    for (int i = 0; i < writer->column_count; i++)
        put_cell(context, writer, writer->columns[i].title, true);
    end_row(context, writer, writer->column_count);
}

static TableWriter *new_writer(Context *context, int64_t style, TableStyle chosen, List *plan) {
    TableWriter *writer = urt_allocate(context, sizeof *writer);
    *writer = (TableWriter){.style = chosen,
                            .is_exact = style & STYLE_IS_EXACT,
                            .is_single = style & STYLE_IS_SINGLE,
                            .separator = chosen == STYLE_TSV ? '\t' : ',',
                            .plan = list_retained(plan),
                            .column_count = planned_count(plan),
                            .passes_rows_on = planned_count(plan) && chosen != STYLE_ALIGNED &&
                                              plan_has_trait(plan, TRAIT_WHOLE)};
    writer->columns = urt_allocate(context, (size_t)writer->column_count * sizeof(PlannedColumn));
    for (int i = 0; i < writer->column_count; i++) {
        writer->columns[i] = planned_column(plan, i);
        writer->passes_rows_on &= writer->columns[i].cell == i;
    }
    writer->sources = urt_list_new(context, 0, &urt_text_shape);
    writer->held = urt_list_new(context, 0, &urt_text_shape);
    writer->widths = urt_list_new(context, 0, &urt_integer_shape);
    return writer;
}

static uint64_t hash_of_header(const TableWriter *writer) {
    uint64_t hash = writer->style + 1;
    for (int i = 0; i < writer->column_count; i++)
        hash = hash * 0x100000001b3 + urt_title_hash(writer->columns[i].title);
    return hash;
}

// Rows that a loop prints one by one have one header, and on a terminal they are not aligned.
TableWriter *urt_table_print_open(Context *context, int64_t style, List *plan) {
    TableStyle chosen = (TableStyle)(style & STYLE_MASK);
    if (chosen == STYLE_PRINTED) {
        const Sink *output = &context->streams.output;
        bool is_terminal = context->pending.buffer ? context->pending.is_terminal
                                                   : !output->write && isatty(output->descriptor);
        chosen = is_terminal && !(style & STYLE_IS_SINGLE) ? STYLE_ALIGNED : STYLE_CSV;
    }
    TableWriter *writer = new_writer(context, style, chosen, plan);
    TablesState *tables = tables_of(context);
    uint64_t header = writer->is_single && chosen != STYLE_ALIGNED ? hash_of_header(writer) : 0;
    writer->owes_header = !header || header != tables->last_header;
    tables->last_header = header;
    return writer;
}

TableWriter *urt_table_write_open(Context *context, Text path, int64_t style, List *plan) {
    static const char *const others[] = {".gz", ".zst", ".zip", ".xlsx", ".xls", ".parquet"};
    for (size_t i = 0; style & STYLE_FOLLOWS_PATH && i < sizeof others / sizeof *others; i++)
        if (path_ends_with(path, others[i]))
            urt_fail(context, "rows cannot be written as `%s`, only as CSV, TSV and JSON",
                     others[i]);
    TableStyle chosen = (TableStyle)(style & STYLE_MASK);
    if (style & STYLE_FOLLOWS_PATH)
        chosen = style_of_path(path, chosen);
    TableWriter *writer = new_writer(context, style, chosen, plan);
    writer->is_for_file = true;
    writer->owes_header = true;
    if (style & STYLE_APPENDS)
        urt_fit_to_file(context, writer, path);
    return writer;
}

// The header waits for the first row, so that a table which cannot be read prints nothing.
static void begin_rows(Context *context, TableWriter *writer) {
    if (writer->owes_header)
        put_header(context, writer);
    writer->owes_header = false;
}

static void put_value(Context *context, TableWriter *writer, const void *value,
                      const Shape *shape) {
    const void *inside = value_inside(value, shape_is_optional(shape));
    if (inside && shape_inside(shape) == &urt_text_shape) {
        put_cell(context, writer, *(const Text *)inside, true);
        return;
    }
    writer->cell = urt_append_cell(context, emptied(writer->cell), value, shape);
    put_cell(context, writer, writer->cell,
             shape_inside(shape)->operations == &urt_variant_operations);
}

static void put_source_cell(Context *context, TableWriter *writer, const PlannedColumn *column) {
    Cell cell =
        urt_csv_open_cell(*(const Text *)list_at(writer->sources, column->cell, &urt_text_shape));
    Text text =
        cell.has_doubled_quotes ? urt_csv_undouble(context, cell.text) : text_retained(cell.text);
    put_cell(context, writer, text, true);
    text_release(context, text);
}

static void put_record(Context *context, TableWriter *writer, const char *row, const Shape *shape) {
    const ShapePart *part = source_part(shape);
    Text source = part ? *(const Text *)(row + part->offset) : (Text){0};
    if (source.length && writer->passes_rows_on && urt_csv_is_clean(source, writer->separator)) {
        put_line(context, writer, text_slice(source, 0, source.length - 1));
        return;
    }
    urt_csv_split_source(context, writer, source);
    for (const PlannedColumn *column = writer->columns;
         column < writer->columns + writer->column_count; column++) {
        if (column->cell >= 0 && column->cell < writer->sources->count)
            put_source_cell(context, writer, column);
        else if (column->field >= 0)
            put_value(context, writer, row + shape->parts[column->field].offset,
                      shape->parts[column->field].shape);
        else
            put_cell(context, writer, TEXT_LITERAL(""), false);
    }
    writer->sources->count = 0;
    end_row(context, writer, writer->column_count);
}

// A list is a row of its elements, and any other value a row of one cell.
void urt_table_put(Context *context, TableWriter *writer, const void *row, const Shape *shape) {
    begin_rows(context, writer);
    const void *inside = value_inside(row, shape_is_optional(shape));
    bool is_record = inside && shape_inside(shape)->operations == &urt_record_operations;
    if (writer->style == STYLE_JSON && is_record) {
        writer->line =
            urt_append_json_row(context, writer->line, writer, inside, shape_inside(shape));
        urt_table_end_line(context, writer);
    } else if (writer->style == STYLE_JSON || writer->style == STYLE_TEXTS) {
        writer->line = writer->style == STYLE_JSON
                           ? urt_append_json(context, writer->line, row, shape)
                           : shape->operations->append(context, writer->line, row, shape);
        urt_table_end_line(context, writer);
    } else if (is_record) {
        put_record(context, writer, inside, shape_inside(shape));
    } else if (inside && shape_inside(shape)->operations == &urt_list_operations) {
        const List *list = *(List *const *)inside;
        const Shape *element = shape_inside(shape)->parts[0].shape;
        for (int64_t i = 0; i < list->count; i++)
            put_value(context, writer, list_at(list, i, element), element);
        end_row(context, writer, list->count);
    } else {
        int count = writer->column_count ? writer->column_count : 1;
        for (int i = 0; i < count; i++)
            put_value(context, writer, row, shape);
        end_row(context, writer, count);
    }
}

Text urt_table_finish(Context *context, TableWriter *writer) {
    begin_rows(context, writer);
    if (writer->style == STYLE_ALIGNED)
        urt_aligned_show_held(context, writer);
    Text content = writer->content;
    text_release(context, writer->line);
    text_release(context, writer->cell);
    if (writer->keys)
        list_release(context, writer->keys, &urt_text_shape);
    list_release(context, writer->plan, &urt_text_shape);
    list_release(context, writer->sources, &urt_text_shape);
    list_release(context, writer->held, &urt_text_shape);
    list_release(context, writer->widths, &urt_integer_shape);
    urt_free(context, writer->columns, (size_t)writer->column_count * sizeof(PlannedColumn));
    urt_free(context, writer, sizeof *writer);
    return content;
}
