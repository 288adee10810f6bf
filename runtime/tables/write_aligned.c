// A table for people to read. Its first rows are held back to measure the columns, and a later cell
// that is wider moves the columns from there on. Numbers stand to the right.
#include "runtime/tables/writer.h"

#include <stdio.h>
#include <utf8proc.h>

#include "runtime/query/summary.h"
#include "runtime/tables/state.h"
#include "runtime/text/utf8.h"

enum { MOST_HELD = 1000, GAP = 2, MOST_PADDED = 120 }; // a longer cell does not widen its column

// A control character would move the cursor, or command the terminal.
void urt_aligned_put_cell(Context *context, TableWriter *writer, Text cell) {
    for (uint32_t at = 0; at < cell.length;) {
        Character character = text_character(cell, at);
        int32_t code = character.code;
        char escape[sizeof "\\u{110000}"] = "";
        if (code == '\n' || code == '\t' || code == '\r')
            (void)snprintf(escape, sizeof escape, "\\%c",
                           code == '\n'   ? 'n'
                           : code == '\t' ? 't'
                                          : 'r');
        else if (code < ' ' || (code >= 0x7f && code < 0xa0))
            (void)snprintf(escape, sizeof escape, "\\u{%x}", (unsigned)code);
        else if (code >= UTF8_STRAY)
            (void)snprintf(escape, sizeof escape, "\\x%02x", (unsigned)(code - UTF8_STRAY));
        writer->line =
            *escape ? text_append_string(context, writer->line, escape)
                    : text_append_bytes(context, writer->line, cell.bytes + at, character.size);
        at += character.size;
    }
    writer->line = text_append_bytes(context, writer->line, "", 1);
}

static int64_t width_of(Text cell) {
    int64_t width = 0;
    for (uint32_t at = 0; at < cell.length;) {
        Character character = text_character(cell, at);
        width += utf8proc_charwidth(character.code);
        at += character.size;
    }
    return width;
}

static Text take_cell(Text *row) {
    Text cell = text_slice(*row, 0, strlen(row->bytes));
    *row = text_slice(*row, cell.length + 1, row->length);
    return cell;
}

static void measure(Context *context, TableWriter *writer, Text row) {
    for (int64_t column = 0; row.length; column++) {
        if (column == writer->widths->count) {
            writer->widths = urt_list_grow(context, writer->widths, &urt_integer_shape);
            ((int64_t *)list_elements(writer->widths))[writer->widths->count++] = 0;
        }
        int64_t *known = (int64_t *)list_elements(writer->widths) + column,
                width = width_of(take_cell(&row));
        *known = width > *known && width <= MOST_PADDED ? width : *known;
    }
}

static void pad(Context *context, TableWriter *writer, char byte, int64_t count) {
    for (; count > 0; count--)
        writer->line = text_append_bytes(context, writer->line, &byte, 1);
}

static void end_line(Context *context, TableWriter *writer) {
    while (writer->line.length && text_end(writer->line)[-1] == ' ')
        writer->line.length--;
    urt_table_end_line(context, writer);
}

static void show_row(Context *context, TableWriter *writer, Text row) {
    const int64_t *widths = list_elements(writer->widths);
    for (int64_t column = 0; row.length; column++) {
        Text cell = take_cell(&row);
        int64_t room = widths[column] - width_of(cell);
        bool is_numeric = column < writer->column_count && writer->columns[column].is_numeric;
        pad(context, writer, ' ', is_numeric ? room : 0);
        writer->line = urt_text_append(context, writer->line, cell);
        pad(context, writer, ' ', (is_numeric || room < 0 ? 0 : room) + GAP);
    }
    end_line(context, writer);
}

static void show_rule(Context *context, TableWriter *writer) {
    for (int64_t column = 0; column < writer->widths->count; column++) {
        pad(context, writer, '-', ((const int64_t *)list_elements(writer->widths))[column]);
        pad(context, writer, ' ', GAP);
    }
    end_line(context, writer);
}

void urt_aligned_show_held(Context *context, TableWriter *writer) {
    if (tables_of(context)->shown == writer)
        tables_of(context)->shown = NULL;
    for (int64_t i = 0; i < writer->held->count; i++) {
        show_row(context, writer, *(const Text *)list_at(writer->held, i, &urt_text_shape));
        if (writer->has_header)
            show_rule(context, writer);
        writer->has_header = false;
    }
    urt_batch_clear(context, writer->held, &urt_text_shape);
    writer->is_aligned = true;
}

void urt_aligned_end_row(Context *context, TableWriter *writer) {
    Text row = urt_text_from_bytes(context, writer->line.bytes, writer->line.length);
    writer->line.length = 0;
    writer->held = list_push_text(context, writer->held, row);
    measure(context, writer, row);
    if (writer->is_aligned || writer->held->count > MOST_HELD) {
        urt_aligned_show_held(context, writer);
    } else if (!writer->is_for_file) {
        tables_of(context)->shown = writer;
        tables_of(context)->show_held_rows = urt_aligned_show_held;
    }
}
