// Runs an expression on a batch of Arrow arrays that are built by hand, and compares the result.
#ifndef URO_TESTS_API_BATCH_SUPPORT_H
#define URO_TESTS_API_BATCH_SUPPORT_H

#include "include/uro.h"

#include <criterion/criterion.h>
#include <stdio.h>
#include <stdlib.h>

typedef __int128 Wide;
typedef struct ArrowArray Array;

enum { MAX_COLUMNS = 4, MANY = 300001 };

typedef struct Column Column;
struct Column {
    const char *name, *format;
    const void *buffers[4];
    int64_t offset;
    Column *dictionary;
    int64_t length; // of a dictionary
};

typedef struct {
    const char *inputs, *source;
    int64_t length;
    Column columns[MAX_COLUMNS];
    int64_t offset;
    const void *validity;
    uro_batch_options options;
    bool filters;
    double seconds;
    size_t memory;
    uro_options compiling;
    uro_context *context; // if set, it stands for the inputs and the source
    bool widens;
} Job;

// It is read after its script has been freed.
typedef struct {
    uro_status status;
    char format[16], message[256];
    int64_t row;
    Array array;
} Result;

#define VALUES(type, ...) ((const type[]){__VA_ARGS__})
#define BITS(...) VALUES(uint8_t, __VA_ARGS__)
#define RUN(in, code, ...) run((Job){.inputs = in, .source = code, .length = __VA_ARGS__})
#define COLUMN(called, as, ...)                                                                    \
    {                                                                                              \
        .name = called, .format = as, .buffers = { __VA_ARGS__ }                                   \
    }
#define ONE(...) .columns = {COLUMN("x", __VA_ARGS__)}
#define DICTIONARY(count, as, ...)                                                                 \
    (&(Column){.format = as, .buffers = {__VA_ARGS__}, .length = count})
#define CODED(called, values, as, ...)                                                             \
    {.name = called, .format = as, .buffers = {__VA_ARGS__}, .dictionary = values}

static inline void keep_schema(struct ArrowSchema *schema) {
    cr_assert_fail("the borrowed schema %s was released", schema->format);
}

static inline void keep_array(Array *array) {
    cr_assert_fail("the borrowed array %p was released", (void *)array);
}

static inline void describe(Column *column, int64_t length, struct ArrowSchema *field,
                            Array *array) {
    bool is_text = strpbrk(column->format, "uU") && *column->format != 't';
    *field = (struct ArrowSchema){.format = column->format, .name = column->name};
    *array = (Array){.length = length, .null_count = -1, .offset = column->offset};
    if (*column->format != 'n') {
        array->n_buffers = 2 + is_text + !!column->buffers[3];
        array->buffers = column->buffers;
    }
}

static inline Result run(Job job) {
    struct ArrowSchema fields[2 * MAX_COLUMNS], *field_list[MAX_COLUMNS], out_schema;
    Array arrays[2 * MAX_COLUMNS], *array_list[MAX_COLUMNS];
    int count = 0;
    for (Column *column = job.columns; count < MAX_COLUMNS && column->name; column++, count++) {
        describe(column, job.offset + job.length, &fields[count], &arrays[count]);
        if (column->dictionary) {
            fields[count].dictionary = &fields[MAX_COLUMNS + count];
            arrays[count].dictionary = &arrays[MAX_COLUMNS + count];
            describe(column->dictionary, column->dictionary->length, fields[count].dictionary,
                     arrays[count].dictionary);
        }
        field_list[count] = &fields[count];
        array_list[count] = &arrays[count];
    }
    struct ArrowSchema schema = {
        .format = "+s", .n_children = count, .children = field_list, .release = keep_schema};
    Array batch = {.length = job.length,
                   .null_count = -1,
                   .offset = job.offset,
                   .n_buffers = 1,
                   .n_children = count,
                   .buffers = &job.validity,
                   .children = array_list,
                   .release = keep_array};
    job.compiling.verify = true;
    uro_script *script =
        job.context ? NULL : uro_compile_expression(job.inputs, job.source, &job.compiling);
    uro_context *context = job.context ? job.context : uro_context_new(script);
    uro_limit_time(context, job.seconds);
    uro_limit_memory(context, job.memory);
    Result result = {0};
    result.status = (job.filters ? uro_filter : uro_project)(context, &schema, &batch, &job.options,
                                                             &out_schema, &result.array);
    result.row = uro_failed_row(context);
    if (result.status == URO_OK) {
        if (job.widens)
            cr_assert_eq(uro_widen_texts(&out_schema, &result.array), URO_OK);
        (void)snprintf(result.format, sizeof result.format, "%s", out_schema.format);
        out_schema.release(&out_schema);
    } else {
        (void)snprintf(result.message, sizeof result.message, "%s", uro_error(context)->message);
    }
    uro_context_free(job.context ? NULL : context);
    uro_free(script);
    return result;
}

static inline bool bit_at(const void *bits, int64_t row) {
    return ((const uint8_t *)bits)[row / 8] >> row % 8 & 1;
}

static inline void write_wide(FILE *text, Wide value) {
    if (value <= -10 || value >= 10)
        write_wide(text, value / 10);
    else if (value < 0)
        (void)fputc('-', text);
    (void)fputc('0' + abs((int)(value % 10)), text);
}

static inline void write_row(FILE *text, const Result *result, int64_t row) {
    const void **buffers = result->array.buffers;
    const int32_t *offsets = buffers[1];
    const int64_t *large = buffers[1];
    if (buffers[0] && !bit_at(buffers[0], row))
        (void)fputs("null", text);
    else if (*result->format == 'b')
        (void)fprintf(text, "%d", bit_at(buffers[1], row));
    else if (*result->format == 'g')
        (void)fprintf(text, "%g", ((const double *)buffers[1])[row]);
    else if (*result->format == 'd')
        write_wide(text, ((const Wide *)buffers[1])[row]);
    else if (*result->format == 'u')
        (void)fprintf(text, "%.*s", offsets[row + 1] - offsets[row],
                      (const char *)buffers[2] + offsets[row]);
    else if (*result->format == 'U')
        (void)fprintf(text, "%.*s", (int)(large[row + 1] - large[row]),
                      (const char *)buffers[2] + large[row]);
    else
        (void)fprintf(text, "%ld", ((const int64_t *)buffers[1])[row]);
}

// `expected` is the format and then each row, with a decimal as its coefficient.
static inline void expect(Result result, const char *expected) {
    cr_assert_eq(result.status, URO_OK, "%s, for %s", result.message, expected);
    char written[512] = "";
    FILE *text = fmemopen(written, sizeof written, "w");
    (void)fputs(result.format, text);
    int64_t nulls = 0;
    for (int64_t row = 0; row < result.array.length; row++) {
        (void)fputc(' ', text);
        write_row(text, &result, row);
        nulls += result.array.buffers[0] && !bit_at(result.array.buffers[0], row);
    }
    (void)fclose(text);
    cr_expect_str_eq(written, expected, "%s is not %s", written, expected);
    cr_expect_eq(result.array.null_count, nulls);
    result.array.release(&result.array);
    cr_expect_null(result.array.release);
}

static inline void expect_error(Result result, uro_status status, int64_t row, const char *part) {
    cr_expect_eq(result.status, status, "for %s", part);
    cr_expect_eq(result.row, row, "row %ld, for %s", result.row, part);
    cr_expect(strstr(result.message, part), "\"%s\" lacks \"%s\"", result.message, part);
    cr_expect_null(result.array.release);
}

#endif
