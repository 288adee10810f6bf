// Times an expression as a host would use it. One untimed pass over the rows finds any error. Then
// compiling, single calls and batches are each repeated for a share of the time, which is cut into
// samples. The inputs exist only at run time, so the optimiser can fold nothing.
#include "cli/bench/bench.h"

#include "cli/help.h"
#include "cli/option.h"
#include "cli/report.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MIN_SAMPLES = 3, LONGEST_STEP = 8192, HASHED_BYTES = 256 };

typedef struct {
    BenchOptions options;
    char *inputs; // the variables as a list of parameters
    uro_context *context;
    Rows rows;
    Batch batch;
    size_t next_row;
    size_t step_length;
    volatile uint64_t sink; // takes every result
    Figures figures;
} Bench;

static double read_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

// Does some work and returns how much, or 0 after a failure.
typedef size_t Step(Bench *bench);

static int compare_doubles(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

// Measures the work done in a second. There are no samples if a step failed.
static Spread measure(Bench *bench, Step *step, double seconds) {
    double rates[MAX_SAMPLES];
    int count = 0;
    double deadline = read_clock() + seconds;
    while (count < MAX_SAMPLES && (count < MIN_SAMPLES || read_clock() < deadline)) {
        double start = read_clock();
        double elapsed;
        size_t work = 0;
        do {
            size_t done = step(bench);
            if (done == 0)
                return (Spread){0};
            work += done;
            elapsed = read_clock() - start;
        } while (elapsed < seconds / MAX_SAMPLES);
        rates[count++] = (double)work / elapsed;
    }
    qsort(rates, (size_t)count, sizeof *rates, compare_doubles);
    double median = (rates[(count - 1) / 2] + rates[count / 2]) / 2;
    return (Spread){median, rates[0], rates[count - 1], count};
}

// Goes as far as native code. Returns NULL if that fails.
static uro_script *compile(const Bench *bench, bool reports) {
    uro_options options = {.level = bench->options.level,
                           .without = bench->options.without,
                           .allow = URO_ALLOW_EXTERN,
                           .report = reports ? report_diagnostic : NULL};
    uro_script *script = uro_compile_expression(bench->inputs, bench->options.expression, &options);
    if (!script)
        report_failure("out of memory");
    else if (uro_check(script) == URO_OK && uro_prepare(uro_expression(script)) == URO_OK)
        return script;
    uro_free(script);
    return NULL;
}

static size_t compile_step(Bench *bench) {
    uro_script *script = compile(bench, false);
    size_t done = script ? 1 : report_failure("the expression could not be compiled again");
    uro_free(script);
    return done;
}

static bool report_error(Bench *bench, size_t row) {
    report_diagnostic(uro_error(bench->context), NULL);
    report_row(&bench->rows, row, &bench->options);
    return false;
}

static size_t single_step(Bench *bench) {
    const Rows rows = bench->rows;
    uro_context *context = bench->context;
    size_t length = bench->step_length;
    size_t row = bench->next_row;
    uint64_t total = 0;
    for (size_t i = 0; i < length; i++) {
        uro_value result;
        if (uro_evaluate(context, &rows.values[row * rows.width], &result) != URO_OK)
            return report_error(bench, row);
        total += result.as.words[0];
        row = row + 1 < rows.count ? row + 1 : 0;
    }
    bench->sink = total;
    bench->next_row = row;
    return length;
}

static size_t batch_step(Bench *bench) {
    uro_batch_options options = {.threads = (int)bench->options.threads};
    struct ArrowSchema schema;
    struct ArrowArray array;
    if (uro_project(bench->context, &bench->batch.schema, &bench->batch.array, &options, &schema,
                    &array) != URO_OK)
        return 0;
    size_t length = (size_t)array.length;
    array.release(&array);
    schema.release(&schema);
    return length;
}

// FNV-1a, over the start of the result's text and a line end.
static void add_to_checksum(uint64_t *checksum, uro_value result) {
    char text[HASHED_BYTES];
    ptrdiff_t length = uro_to_text(result, text, sizeof text);
    length = length < 0 ? 0 : length < HASHED_BYTES ? length : HASHED_BYTES - 1;
    text[length] = '\n';
    for (ptrdiff_t i = 0; i <= length; i++)
        *checksum = (*checksum ^ (unsigned char)text[i]) * 0x100000001b3;
}

// A slow expression keeps only the generated rows that it had time for.
static bool try_rows(Bench *bench) {
    Rows *rows = &bench->rows;
    bool may_stop = !bench->options.input && !bench->options.rows;
    double start = read_clock();
    bench->figures.checksum = 0xcbf29ce484222325;
    for (size_t row = 0; row < rows->count; row++) {
        uro_value result;
        if (uro_evaluate(bench->context, &rows->values[row * rows->width], &result) != URO_OK)
            return report_error(bench, row);
        add_to_checksum(&bench->figures.checksum, result);
        bench->figures.true_count += result.type == URO_LOGIC && result.as.logic;
        if (may_stop && read_clock() - start > (1 + bench->options.seconds) / 2)
            rows->count = row + 1;
    }
    // A step is long beside a reading of the clock, and short beside a sample.
    double in_a_millisecond = (double)rows->count / (read_clock() - start) / 1000;
    bench->step_length =
        in_a_millisecond < LONGEST_STEP ? 1 + (size_t)in_a_millisecond : LONGEST_STEP;
    return true;
}

static void measure_batches(Bench *bench, double seconds) {
    Figures *figures = &bench->figures;
    // A batch of a few rows would measure only the cost of starting one.
    size_t length = bench->rows.count;
    while (!bench->options.rows && length * 2 <= DEFAULT_ROWS &&
           (double)length * 2 * MAX_SAMPLES < figures->single.median * seconds)
        length *= 2;
    figures->batch_rows = length;
    const uro_parameter *unfit = make_batch(&bench->batch, &bench->rows, length);
    if (unfit) {
        snprintf(figures->batch_skipped, sizeof figures->batch_skipped,
                 single_type(unfit) == URO_NUMBER ? "`%s` has a %s too long for an Arrow column"
                                                  : "`%s` is a %s, which has no Arrow form",
                 unfit->name, unfit->type_name);
        return;
    }
    // The first batch compiles the loop.
    if (batch_step(bench))
        figures->batch = measure(bench, batch_step, seconds);
    if (figures->batch.samples == 0)
        snprintf(figures->batch_skipped, sizeof figures->batch_skipped, "%s",
                 uro_error(bench->context)->message);
}

static int measure_all(Bench *bench) {
    const BenchOptions *options = &bench->options;
    Figures *figures = &bench->figures;
    if (!(options->input ? read_rows : generate_rows)(&bench->rows, options))
        return URO_USAGE_ERROR;
    if (!try_rows(bench))
        return URO_RUN_ERROR;
    Spread rate = measure(bench, compile_step, options->seconds * 0.2);
    if (rate.samples == 0)
        return URO_COMPILE_ERROR;
    figures->compile = (Spread){1 / rate.median, 1 / rate.max, 1 / rate.min, rate.samples};
    figures->single = measure(bench, single_step, options->seconds * 0.4);
    if (figures->single.samples == 0)
        return URO_RUN_ERROR;
    measure_batches(bench, options->seconds * 0.4);
    return print_figures(figures, &bench->rows, options) ? URO_OK : URO_RUN_ERROR;
}

static char *join_variables(const BenchOptions *options, Blocks *blocks) {
    size_t size = 1;
    for (size_t i = 0; i < options->variable_count; i++)
        size += strlen(options->variables[i]) + strlen(", ");
    char *joined = allocate(blocks, size, 1);
    char *end = joined;
    for (size_t i = 0; i < options->variable_count; i++)
        end = stpcpy(stpcpy(end, i ? ", " : ""), options->variables[i]);
    return joined;
}

static int run(Bench *bench) {
    if (bench->options.wants_help)
        return print_help("bench") ? URO_OK : URO_RUN_ERROR;

    bench->inputs = join_variables(&bench->options, &bench->rows.blocks);
    double start = read_clock();
    uro_script *script = compile(bench, true);
    bench->figures.first_compile = read_clock() - start;
    bench->context = uro_context_new(script);
    int status = URO_COMPILE_ERROR;
    if (bench->context) {
        bench->rows.function = uro_expression(script);
        bench->rows.width = uro_input_count(bench->rows.function);
        status = measure_all(bench);
    } else if (script) {
        report_failure("out of memory");
    }
    uro_context_free(bench->context);
    uro_free(script);
    free_rows(&bench->rows);
    return status;
}

int run_bench(const char *const *words, uro_level level, const char *without) {
    Bench bench = {.options = {.seed = 1, .threads = 1, .seconds = 1, .level = level}};
    int status = URO_USAGE_ERROR;
    if ((!without || append_value(&bench.options.without, (Word){.value = without})) &&
        parse_bench_options(&bench.options, words))
        status = run(&bench);
    else
        fputs("Try `uro --help`.\n", stderr);
    free(bench.options.without);
    return status;
}
