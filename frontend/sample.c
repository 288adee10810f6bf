// Looks into a table while the script is compiled, with the runtime's own reader in a Context of
// its own.
#include "frontend/sample.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "runtime/files/location.h"
#include "runtime/number/number.h"
#include "runtime/tables/table.h"

const char *const table_option_names[TABLE_OPTION_COUNT] = {
    [OPTION_SEPARATOR] = "separator", [OPTION_HEADER] = "header", [OPTION_SKIP] = "skip",
    [OPTION_DECIMAL] = "decimal",     [OPTION_DATES] = "dates",   [OPTION_ENCODING] = "encoding",
};

typedef struct {
    Unit *unit;
    Context context;
    const Text *path, *options;
    SampledTable *result;
    Text taken; // from a pipe
} Sampler;

static const char *string_of(Arena *arena, Text text) {
    return arena_copy_text(arena, text.length ? text.bytes : "", text.length);
}

// Such as `$1,200.00`, `-3,20 €` or `80%`.
static bool is_amount(Text cell) {
    static const char *const units[] = {"$", "-$", "€", "-€", "£",  "-£",
                                        "¥", "₹",  "%", " €", " %", "\u00a0€"};
    for (int i = 0; i < COUNT_OF(units); i++) {
        size_t length = strlen(units[i]);
        if (cell.length <= length)
            continue;
        size_t rest = cell.length - length;
        if ((!memcmp(cell.bytes, units[i], length) &&
             urt_read_number(text_slice(cell, length, cell.length)).ways) ||
            (!memcmp(cell.bytes + rest, units[i], length) &&
             urt_read_number(text_slice(cell, 0, rest)).ways))
            return true;
    }
    return false;
}

static const char *why_text(Arena *arena, const Table *table, const Survey *survey) {
    bool is_ambiguous = urt_is_ambiguous(survey);
    Example example = is_ambiguous ? survey->doubtful : survey->misfit;
    if (survey->kind == COLUMN_BLANK)
        return arena_format(
            arena,
            "`%s` is Text, as the first rows of %s have no value for it; `rows(...) as NAME` "
            "takes its type from a record",
            survey->name.bytes, table->input.name.bytes);
    const char *start =
        arena_format(arena, "`%s` is Text, as line %" PRId64 " of %s has %s", survey->name.bytes,
                     example.line, table->input.name.bytes, urt_quote_cell(example.cell).text);
    if (is_ambiguous)
        return arena_format(
            arena, "%s, which can be read in two ways; give `rows` the option %s", start,
            survey->kind == COLUMN_NUMBER
                ? "`decimal = \".\"` or `decimal = \",\"`"
                : "`dates`, such as `dates = \"%d/%m/%Y\"` or `dates = \"%m/%d/%Y\"`");
    if (text_equal(example.cell, survey->title))
        return arena_format(
            arena, "%s, which repeats the header; `rows([PATH, ...])` reads several files", start);
    if (is_amount(example.cell))
        return arena_format(arena,
                            "%s; take out the unit and what groups the digits, as in "
                            "`parsenumber(replace(replace(%s, \"$\", \"\"), \",\", \"\"))`",
                            start, survey->name.bytes);
    if (urt_read_number(example.cell).is_code)
        return arena_format(
            arena, "%s; compare it with a text in quotes, or convert it with `parsenumber`", start);
    Number number;
    if (table->format != FORMAT_CSV &&
        urt_number_parse(example.cell.bytes, example.cell.length, &number))
        return arena_format(
            arena, "%s; in JSON a number in quotes is Text, unless a record declares it a Number",
            start);
    return arena_format(
        arena, "%s; mend the file, or convert the column with `parsenumber` or `parsetime`", start);
}

static void copy_survey(Arena *arena, const Table *table, const Survey *survey,
                        SampledColumn *column) {
    *column = (SampledColumn){
        .name = string_of(arena, survey->name),
        .title = string_of(arena, survey->title),
        .kind = survey->kind,
        .is_of_csv = table->format != FORMAT_JSON && table->format != FORMAT_JSON_LINES,
        .has_missing = survey->has_missing || (survey->has_mark && survey->kind != COLUMN_TEXT &&
                                               survey->kind != COLUMN_BLANK),
        .is_blank = survey->kind == COLUMN_BLANK,
        .is_ambiguous = urt_is_ambiguous(survey)};
    bool is_row = survey == &table->columns;
    if (!is_row && (column->is_blank || column->is_ambiguous || column->kind == COLUMN_TEXT)) {
        column->kind = COLUMN_TEXT;
        column->is_spoilt = (survey->word_count && survey->value_count >= survey->word_count) ||
                            is_amount(survey->misfit.cell);
        column->why = survey->name.length ? why_text(arena, table, survey) : NULL;
        return;
    }
    for (int i = 0; i < survey->count; i++) {
        APPEND(arena, column->columns, NEW(arena, SampledColumn));
        copy_survey(arena, table, survey->columns[i], column->columns.items[i]);
        column->columns.items[i]->has_missing |=
            survey->columns[i]->occurrences < survey->object_count;
    }
    if (survey->element)
        copy_survey(arena, table, survey->element, column->element = NEW(arena, SampledColumn));
}

// Only a run that follows can go on where the compiler has stopped.
static void refuse_pipe(Sampler *sampler) {
    int descriptor = urt_files_open(&sampler->context, *sampler->path, O_PATH);
    struct stat status;
    bool is_pipe = descriptor >= 0 && fstat(descriptor, &status) == 0 && !S_ISREG(status.st_mode) &&
                   !S_ISDIR(status.st_mode);
    if (descriptor >= 0)
        close(descriptor);
    if (is_pipe)
        urt_fail(&sampler->context,
                 "%s is no regular file, so its columns cannot be known before the script runs",
                 urt_quote_cell(*sampler->path).text);
}

static void keep_pipe(Sampler *sampler, const Input *input) {
    Unit *unit = sampler->unit;
    SampledPipe pipe = {.descriptor = input->decoder.descriptor};
    pipe.start = text_view(string_of(&unit->arena, sampler->taken), sampler->taken.length);
    if (sampler->path) {
        pipe.path = *sampler->path;
        pipe.descriptor = fcntl(pipe.descriptor, F_DUPFD_CLOEXEC, 0);
    }
    APPEND(&unit->arena, unit->pipes, pipe);
}

static void look_into_table(Sampler *sampler) {
    Context *context = &sampler->context;
    if (sampler->path && sampler->unit->host.sampling != SAMPLING_FOR_RUN)
        refuse_pipe(sampler);
    Table *table = urt_table_open(context, sampler->path, sampler->options, &sampler->taken);
    if (table->format == FORMAT_CSV)
        urt_survey_csv(context, table, NULL);
    copy_survey(&sampler->unit->arena, table, &table->columns, &sampler->result->row);
    if (table->input.decoder.may_wait)
        keep_pipe(sampler, &table->input);
}

// The Context is closed before the arena's own want of memory is passed on.
static void run_sampler(Sampler *sampler) {
    Arena *arena = &sampler->unit->arena;
    Context *context = &sampler->context;
    jmp_buf escape, no_memory, *outer = arena->out_of_memory;
    urt_context_open(context);
    context->file_settings.start_directory = sampler->unit->host.start_directory;
    context->escape = &escape;
    arena->out_of_memory = &no_memory;
    if (setjmp(no_memory)) {
        urt_context_close(context);
        arena->out_of_memory = outer;
        longjmp(*outer, 1);
    }
    if (_setjmp(escape) == 0)
        look_into_table(sampler);
    else
        sampler->result->failure = arena_format(arena, "%s", context->error_message);
    urt_context_close(context);
    arena->out_of_memory = outer;
}

static bool has_been_read(const Unit *unit, const Text *path) {
    FOR_EACH (pipe, unit->pipes)
        if (text_equal(pipe->path, path ? *path : TEXT_LITERAL("")))
            return true;
    return false;
}

SampledTable *sample_table(Unit *unit, const Text *path, const Text *options) {
    Arena *arena = &unit->arena;
    const char *key =
        path ? arena_format(arena, "%u:%s", path->length, string_of(arena, *path)) : "";
    for (int i = 0; i < TABLE_OPTION_COUNT; i++)
        key = arena_format(arena, "%s,%u:%s", key, options[i].length, string_of(arena, options[i]));
    FOR_EACH (known, unit->tables)
        if (strcmp((*known)->key, key) == 0)
            return *known;
    SampledTable *table = NEW(arena, SampledTable);
    table->key = key;
    APPEND(arena, unit->tables, table);
    if (has_been_read(unit, path)) {
        table->failure =
            "a pipe can be read only once, so `rows` must have the same options each time";
        return table;
    }
    // Standard input may be a file, from which the run must read the same bytes.
    off_t position = path ? -1 : lseek(STDIN_FILENO, 0, SEEK_CUR);
    Sampler *sampler = NEW(arena, Sampler);
    *sampler = (Sampler){.unit = unit, .path = path, .options = options, .result = table};
    run_sampler(sampler);
    if (position >= 0)
        lseek(STDIN_FILENO, position, SEEK_SET);
    return table;
}
