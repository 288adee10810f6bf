// Opens a table: checks the options, passes over what `skip` says, and tells JSON from CSV.
#include "runtime/tables/table.h"

#include <inttypes.h>
#include <stdio.h>

#include "runtime/collections/list.h"
#include "runtime/core/ascii.h"
#include "runtime/core/heap.h"
#include "runtime/number/number.h"
#include "runtime/tables/csv_scan.h"
#include "runtime/tables/limits.h"
#include "runtime/text/utf8.h"
#include "runtime/time/time_format.h"

void *urt_table_allocate(Context *context, Table *table, size_t size) {
    Text block = urt_text_reserve(context, (int64_t)size);
    table->pool = list_push_text(context, table->pool, block);
    return memset(text_end(block), 0, size);
}

Text urt_table_keep(Context *context, Table *table, Text text) {
    char *bytes = urt_table_allocate(context, table, (size_t)text.length + 1);
    bytes_copy(bytes, text.bytes, text.length);
    return text_view(bytes, text.length);
}

Quoted urt_quote_cell(Text cell) {
    enum { SHOWN = 60 };
    Quoted quoted;
    uint32_t length = 0;
    while (length < cell.length && length < SHOWN) {
        Character character = text_character(cell, length);
        if (character.code < ' ' || character.code >= UTF8_STRAY)
            break;
        length += character.size;
    }
    (void)snprintf(quoted.text, sizeof quoted.text, "\"%.*s%s\"", (int)length,
                   length ? cell.bytes : "", length < cell.length ? "..." : "");
    return quoted;
}

Text urt_table_sample(const Table *table, uint32_t start) {
    Text sample = table->input.sample;
    bool may_go_on = !table->input.stream.has_ended && sample.length > start;
    return text_slice(sample, start, sample.length - (may_go_on && text_end(sample)[-1] == '\r'));
}

// The sample of an input that has ended gets what its last chunk would.
static void seal_sample(Table *table) {
    Text *sample = &table->input.sample;
    if (!table->input.stream.has_ended || !sample->length)
        return;
    sample->length -= text_end(*sample)[-1] == '\x1a';
    *text_end(*sample) = '\0';
    if (sample->length && text_end(*sample)[-1] != '\n') {
        *text_end(*sample) = '\n';
        sample->length++;
    }
}

static void check_options(Context *context, Table *table) {
    Text *options = table->options, *separator = &options[OPTION_SEPARATOR];
    if (text_equal(*separator, TEXT_LITERAL("\\t")) || text_equal(*separator, TEXT_LITERAL("tab")))
        *separator = TEXT_LITERAL("\t");
    if (separator->length > 1 || (separator->length && (!utf8_is_ascii(*separator->bytes) ||
                                                        strchr("\"\r\n", *separator->bytes))))
        urt_fail(context, "`separator` must be one ASCII character other than a quote, not %s",
                 urt_quote_cell(*separator).text);
    Text header = options[OPTION_HEADER];
    if (header.length > 1 || (header.length && (*header.bytes < '0' || *header.bytes > '2')))
        urt_fail(context, "`header` must be true, false or 2, not %s", urt_quote_cell(header).text);
    Text decimal = options[OPTION_DECIMAL];
    if (decimal.length > 1 || (decimal.length && *decimal.bytes != '.' && *decimal.bytes != ','))
        urt_fail(context, "`decimal` must be \".\" or \",\", not %s", urt_quote_cell(decimal).text);
    Text dates = options[OPTION_DATES];
    if (dates.length && !memchr(dates.bytes, '%', dates.length))
        urt_fail(context, "`dates` must be a pattern such as \"%%d/%%m/%%Y\", not %s",
                 urt_quote_cell(dates).text);
    Time unused;
    if (dates.length) // which raises any fault of the pattern
        urt_time_parse_pattern(context, TEXT_LITERAL(""), dates, &unused);
}

// False if the sample does not have the whole line.
static bool pass_line(Table *table) {
    Text rest = urt_table_sample(table, table->start);
    uint32_t end = 0;
    while (end < rest.length && rest.bytes[end] != '\n' && rest.bytes[end] != '\r')
        end++;
    if (end == rest.length)
        return false;
    table->start += csv_next_row(rest.bytes, end);
    table->line++;
    return true;
}

static const char *after_space(const char *at) {
    return at + strspn(at, " \t\r\n");
}

static bool skip_lines(Context *context, Table *table) {
    Text skip = table->options[OPTION_SKIP];
    Number number = {0};
    int64_t count = 0;
    if (skip.length && (!urt_number_parse(skip.bytes, skip.length, &number) ||
                        !urt_number_to_whole(number, &count) || count < 0))
        urt_fail(context, "`skip` must be a number of lines, not %s", urt_quote_cell(skip).text);
    table->start = 0;
    table->line = 1;
    while (table->line <= count && pass_line(table))
        continue;
    // A table without a header may have no rows, and an empty file is an empty table.
    Text sample = table->input.sample;
    bool has_header = !text_equal(table->options[OPTION_HEADER], TEXT_LITERAL("0"));
    if (count && sample.length && table->input.stream.has_ended &&
        (table->line <= count ||
         (has_header && after_space(sample.bytes + table->start) >= text_end(sample))))
        urt_fail(context, "`skip = %" PRId64 "` passes over all of %s, which ends at line %" PRId64,
                 count, table->input.name.bytes, urt_count_lines(sample.bytes, sample.length));
    return table->line > count || table->input.stream.has_ended;
}

// A header may begin with a bracket too, as in `[Date],Amount`.
static bool begins_json(const char *at) {
    const char *next = after_space(at + (*at != '\0'));
    if (*at == '{')
        return *next == '"' || *next == '}' || *next == '\'' || next[-1] == '\n';
    if (*at != '[')
        return false;
    const char *line_end = at + strcspn(at, "\r\n");
    bool has_one_pair = !memchr(at, ']', (size_t)(line_end - at - 1)) && line_end[-1] == ']';
    return *next == '{' || *next == '[' || next > line_end || has_one_pair;
}

static void refuse_json_after_comments(Context *context, Table *table) {
    const char *first = after_space(table->input.sample.bytes + table->start), *at = first;
    int count = 0;
    for (; !strncmp(at, "//", 2) || !strncmp(at, "```", 3) || *at == '#'; count++)
        at = after_space(at + strcspn(at, "\r\n"));
    if (count && begins_json(at))
        urt_fail(context,
                 "line %" PRId64 " of %s: JSON has no comments or fences such as %s; take it out, "
                 "or pass over it with `skip = %d`",
                 table->line, table->input.name.bytes,
                 urt_quote_cell(text_view(first, strcspn(first, "\r\n"))).text, count);
}

static void refuse_other_text(Context *context, const Table *table, Text sample) {
    static const char *const tags[] = {"<!doctype ", "<html", "<?xml ", "<table"};
    const char *name = table->input.name.bytes, *first = after_space(sample.bytes);
    const char *zero = memchr(sample.bytes, '\0',
                              sample.length < PREFILTER_SAMPLE ? sample.length : PREFILTER_SAMPLE);
    if (zero)
        urt_fail(context,
                 "line %" PRId64 " of %s has a zero byte, so it is no table; if it is text, name "
                 "its `encoding`, or take the byte out",
                 table->line + urt_count_lines(sample.bytes, (size_t)(zero - sample.bytes)), name);
    for (size_t i = 0; i < sizeof tags / sizeof *tags; i++)
        if (ascii_are_alike(first, tags[i], strlen(tags[i])))
            urt_fail(context, "%s is HTML or XML, not CSV or JSON", name);
    if (!strncmp(first, "```", 3))
        urt_fail(context, "%s stands in a Markdown fence; take out the lines with ```", name);
}

// Excel takes a first line such as `sep=;` to name the separator.
static void read_separator_line(Table *table) {
    const char *at = table->input.sample.bytes + table->start;
    at += *at == '"';
    Text *separator = &table->options[OPTION_SEPARATOR];
    size_t length = strlen("sep=");
    if (!ascii_are_alike(at, "sep=", length) || !at[length] || strchr("\"\r\n", at[length]))
        return;
    const char *rest = at + length + 1;
    while (*rest == '"' || *rest == ' ' || *rest == at[length])
        rest++;
    if ((*rest == '\n' || *rest == '\r') && utf8_is_ascii(at[length]) && pass_line(table) &&
        !separator->length)
        table->separator = at[length];
}

// False if the sample is too short.
static bool find_form(Context *context, Table *table) {
    seal_sample(table);
    table->columns = (Survey){0};
    if (!skip_lines(context, table))
        return false;
    Text sample = urt_table_sample(table, table->start);
    const char *first = after_space(sample.bytes);
    table->format = FORMAT_EMPTY;
    if (first >= text_end(sample))
        return table->input.stream.has_ended;
    Text separator = table->options[OPTION_SEPARATOR];
    if (!separator.length && begins_json(first)) {
        table->is_array = *first == '[';
        table->format = FORMAT_JSON;
        return urt_survey_json(context, table);
    }
    refuse_json_after_comments(context, table);
    refuse_other_text(context, table, sample);
    table->format = FORMAT_CSV;
    table->separator = separator.length ? *separator.bytes : '\0';
    read_separator_line(table);
    return urt_find_header(context, table);
}

Table *urt_table_open(Context *context, const Text *path, const Text *options, Text *record) {
    Table *table = memset(urt_allocate(context, sizeof *table), 0, sizeof *table);
    table->pool = urt_list_new(context, 0, &urt_text_shape);
    memcpy(table->options, options, sizeof table->options);
    check_options(context, table);
    table->input.record = record;
    urt_input_open(context, &table->input, path, options[OPTION_ENCODING]);
    while (!find_form(context, table)) {
        if (table->input.sample.length >= LONGEST_ROW)
            urt_fail(context,
                     "line %" PRId64 " of %s: a row is longer than %d MB, which is the limit, or "
                     "has a quote or a bracket that is never closed",
                     table->line, table->input.name.bytes, LONGEST_ROW >> 20);
        urt_input_extend_sample(context, &table->input);
    }
    return table;
}

void urt_find_header_of_sample(Context *context, Table *table) {
    table->pool = urt_list_new(context, 0, &urt_text_shape);
    table->options[OPTION_HEADER] = TEXT_LITERAL("1");
    table->input.stream.has_ended = true;
    table->line = 1;
    seal_sample(table);
    read_separator_line(table);
    urt_find_header(context, table);
}

void urt_table_close(Context *context, Table *table) {
    urt_input_close(context, &table->input);
    list_release(context, table->pool, &urt_text_shape);
    urt_free(context, table, sizeof *table);
}
