// Reads the rows of a benchmark from the lines of a file. Texts stay in the file's buffer, and the
// other fields are read by Uro's own `parsenumber` and its kin, so they follow the language's
// rules.
#include "cli/bench/bench.h"
#include "cli/file.h"
#include "cli/report.h"

#include <strings.h>

enum { LONGEST_QUOTE = 60 };

typedef struct {
    char *start;
    char *end;
} Span;

typedef struct {
    const char *path;
    size_t line;
    char separator;
    uro_script *parsers[URO_TEXT]; // by type, once they are needed
    uro_context *contexts[URO_TEXT];
} Reader;

static bool is_word(uro_string field, const char *word) {
    return field.length == strlen(word) && strncasecmp(field.bytes, word, field.length) == 0;
}

// Gives none for a field that is not of the type.
static uro_value parse_field(Reader *reader, uro_type type, uro_value field) {
    static const char *const sources[URO_TEXT] = {
        [URO_INTEGER] = "parseinteger(field)",   [URO_NUMBER] = "parsenumber(field)",
        [URO_REAL] = "parsereal(field)",         [URO_TIME] = "parsetime(field)",
        [URO_DURATION] = "parseduration(field)", [URO_INSTANT] = "parseinteger(field)",
    };
    if (type == URO_TEXT)
        return field;
    if (type == URO_LOGIC) {
        bool is_true = is_word(field.as.text, "true") || is_word(field.as.text, "1");
        bool is_false = is_word(field.as.text, "false") || is_word(field.as.text, "0");
        return is_true || is_false ? uro_logic(is_true) : uro_none();
    }
    if (!reader->parsers[type]) {
        reader->parsers[type] = uro_compile_expression("field: Text", sources[type], NULL);
        reader->contexts[type] = uro_context_new(reader->parsers[type]);
    }
    uro_value value;
    if (!reader->contexts[type] || uro_evaluate(reader->contexts[type], &field, &value) != URO_OK)
        return uro_none();
    return type == URO_INSTANT && value.type != URO_NONE ? uro_instant(value.as.integer, 0) : value;
}

static bool read_field(Reader *reader, const uro_parameter *input, Span span, uro_value *value) {
    size_t length = (size_t)(span.end - span.start);
    uro_value field = uro_text_of_length(span.start, length);
    *value = uro_none();
    if (input->type == URO_VARIANT && (length == 0 || is_word(field.as.text, "none")))
        return true;
    *value = parse_field(reader, single_type(input), field);
    return value->type != URO_NONE ||
           report_failure("%s:%zu: `%.*s` is no %s, which `%s` needs", reader->path, reader->line,
                          (int)(length < LONGEST_QUOTE ? length : LONGEST_QUOTE), span.start,
                          input->type_name, input->name);
}

// Takes a field and its separator from `rest`, whose start is NULL after the last one. Between
// commas a field may be quoted, with `""` for a quote; it is unquoted in place.
static Span take_field(Span *rest, char separator) {
    Span field = {rest->start, rest->start};
    char *next = rest->start;
    bool is_quoted = separator == ',' && next < rest->end && *next == '"';
    for (next += is_quoted; next < rest->end && (is_quoted || *next != separator); next++) {
        if (is_quoted && *next == '"') {
            is_quoted = next + 1 < rest->end && next[1] == '"';
            if (!is_quoted)
                continue;
            next++;
        }
        *field.end++ = *next;
    }
    rest->start = next < rest->end ? next + 1 : NULL;
    return field;
}

static bool read_row(Reader *reader, const Rows *rows, Span line, uro_value *row) {
    if (rows->width == 1)
        return read_field(reader, uro_input_at(rows->function, 0), line, row);
    if (!reader->separator)
        reader->separator = memchr(line.start, '\t', (size_t)(line.end - line.start)) ? '\t' : ',';
    size_t count = 0;
    for (; line.start; count++) {
        Span field = take_field(&line, reader->separator);
        if (count < rows->width &&
            !read_field(reader, uro_input_at(rows->function, count), field, &row[count]))
            return false;
    }
    return count == rows->width ||
           report_failure("%s:%zu: expected %zu fields separated by %s, but found %zu",
                          reader->path, reader->line, rows->width,
                          reader->separator == ',' ? "commas" : "tabs", count);
}

// A line ends with LF, CRLF or a lone CR.
static Span take_line(Span *rest) {
    Span line = {rest->start, rest->start};
    while (line.end < rest->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    rest->start = line.end;
    if (rest->start < rest->end && *rest->start == '\r')
        rest->start++;
    if (rest->start < rest->end && *rest->start == '\n')
        rest->start++;
    return line;
}

static bool read_lines(Reader *reader, Rows *rows, Span text, size_t most) {
    if (text.end - text.start >= 3 && memcmp(text.start, "\xef\xbb\xbf", 3) == 0)
        text.start += 3;
    for (Span rest = text; rest.start < rest.end && rows->count < most; rows->count++)
        take_line(&rest);
    if (rows->count == 0)
        return report_failure("`%s` has no lines", reader->path);
    rows->values = allocate(&rows->blocks, rows->count * rows->width, sizeof(uro_value));
    for (size_t i = 0; i < rows->count; i++) {
        reader->line = i + 1;
        if (!read_row(reader, rows, take_line(&text), &rows->values[i * rows->width]))
            return false;
    }
    return true;
}

bool read_rows(Rows *rows, const BenchOptions *options) {
    for (size_t i = 0; i < rows->width; i++) {
        const uro_parameter *input = uro_input_at(rows->function, i);
        if (single_type(input) == URO_NONE)
            return report_failure("cannot read `%s`, a %s, from a field of a file", input->name,
                                  input->type_name);
    }
    size_t length = 0;
    const char *path = strcmp(options->input, "-") == 0 ? "/dev/stdin" : options->input;
    int error = read_file(path, &rows->file, &length);
    if (error)
        return report_failure("cannot read `%s`: %s", options->input, strerror(error));
    Reader reader = {.path = options->input};
    bool done = read_lines(&reader, rows, (Span){rows->file, rows->file + length},
                           options->rows ? options->rows : SIZE_MAX);
    for (int type = 0; type < URO_TEXT; type++) {
        uro_context_free(reader.contexts[type]);
        uro_free(reader.parsers[type]);
    }
    return done;
}
