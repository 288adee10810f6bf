// Cells of CSV and TSV. One has quotes only if it would not be read back without them.
#include "runtime/tables/writer.h"

#include "runtime/io/output.h"
#include "runtime/tables/spelling.h"
#include "runtime/tables/state.h"
#include "runtime/tables/table.h"
#include "runtime/text/scanner.h"

static bool may_be_formula(char first) {
    return first == '=' || first == '+' || first == '-' || first == '@';
}

static bool is_formula(Text cell) {
    if (!cell.length || !may_be_formula(*cell.bytes))
        return false;
    uint32_t at = 1;
    while (at < cell.length && character_is_digit(cell.bytes[at]))
        at++;
    bool is_negative_whole = *cell.bytes == '-' && at > 1 && at == cell.length;
    return !is_negative_whole && !urt_read_number(cell).ways;
}

static void warn_of_formula(Context *context, const TableWriter *writer, Text cell) {
    if (!tables_of(context)->has_warned_of_formula)
        urt_warn(context, context->site,
                 "a spreadsheet would run %s as a formula, so such cells get a `'` in front; "
                 "`as exact %s` leaves them",
                 urt_quote_cell(cell).text, writer->style == STYLE_TSV ? "tsv" : "csv");
    tables_of(context)->has_warned_of_formula = true;
}

static bool needs_quotes(Text cell, char separator) {
    bool has_special = false;
    for (uint32_t at = 0; at < cell.length; at++) {
        char byte = cell.bytes[at];
        has_special |= (byte == separator) | (byte == '"') | (byte == '\n') | (byte == '\r');
    }
    if (has_special || !cell.length)
        return has_special;
    if ((signed char)*cell.bytes > ' ' && (signed char)text_end(cell)[-1] > ' ')
        return false;
    Scanner trimmed = scanner_of_trimmed(cell);
    return trimmed.end - trimmed.next < cell.length || text_end(cell)[-1] == '\x1a';
}

void urt_csv_put_cell(Context *context, TableWriter *writer, Text cell, bool is_text) {
    bool is_guarded = is_text && !writer->is_exact && is_formula(cell);
    if (is_guarded)
        warn_of_formula(context, writer, cell);
    bool is_quoted = needs_quotes(cell, writer->separator);
    Text line = text_make_room(context, writer->line,
                               (size_t)cell.length * (1 + is_quoted) + sizeof "\"'\",");
    char *to = text_end(line);
    *to = '"';
    to += is_quoted;
    *to = '\'';
    to += is_guarded;
    if (is_quoted && memchr(cell.bytes, '"', cell.length)) {
        for (uint32_t at = 0; at < cell.length; at++) {
            to[0] = to[1] = cell.bytes[at];
            to += 1 + (cell.bytes[at] == '"');
        }
    } else {
        bytes_copy(to, cell.bytes, cell.length);
        to += cell.length;
    }
    *to = '"';
    to += is_quoted;
    *to++ = writer->separator;
    writer->line = text_extend(line, (size_t)(to - text_end(line)));
}

// The reader has seen that each quote is closed.
static uint32_t end_of_cell(Text source, uint32_t at, char separator) {
    while (source.bytes[at] != separator && (source.bytes[at] == ' ' || source.bytes[at] == '\t'))
        at++;
    if (source.bytes[at] == '"') {
        do
            at = (uint32_t)((const char *)memchr(source.bytes + at + 1, '"',
                                                 source.length - at - 1) -
                            source.bytes) +
                 1;
        while (source.bytes[at] == '"');
    }
    while (source.bytes[at] != separator)
        at++;
    return at;
}

void urt_csv_split_source(Context *context, TableWriter *writer, Text source) {
    for (uint32_t at = 0; at < source.length;) {
        uint32_t end = end_of_cell(source, at, text_end(source)[-1]);
        writer->sources = list_push_text(context, writer->sources, text_slice(source, at, end));
        at = end + 1;
    }
}

Text urt_csv_cell_text(Context *context, const Text *source, int64_t place, const Shape *shape) {
    (void)shape;
    for (uint32_t at = 0; at < source->length; place--) {
        uint32_t end = end_of_cell(*source, at, text_end(*source)[-1]);
        if (!place) {
            Text cell = urt_csv_open_cell(text_slice(*source, at, end)).text;
            return text_append_bytes(context, TEXT_LITERAL(""), cell.bytes, cell.length);
        }
        at = end + 1;
    }
    return TEXT_LITERAL("");
}

// No quotes, no formula, and no space of any kind beside a separator.
bool urt_csv_is_clean(Text source, char separator) {
    const signed char *bytes = (const signed char *)source.bytes;
    if (text_end(source)[-1] != separator || bytes[0] <= '"' || may_be_formula((char)bytes[0]))
        return false;
    bool is_odd = false;
    for (uint32_t at = 1; at < source.length; at++) {
        signed char before = bytes[at - 1], byte = bytes[at];
        bool begins_oddly =
            (byte <= ' ') | (byte == '=') | (byte == '+') | (byte == '-') | (byte == '@');
        is_odd |= (byte == '"') | ((before == separator) & (byte != separator) & begins_oddly) |
                  ((byte == separator) & (before != separator) & (before <= ' '));
    }
    return !is_odd;
}
