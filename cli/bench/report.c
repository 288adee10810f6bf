// Prints what `uro bench` found, for people or as JSON, and the row on which an expression failed.
#include "cli/report.h"
#include "cli/bench/bench.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>

enum { LONGEST_VALUE = 200 };

static void report_value(uro_value value) {
    if (value.type == URO_LIST) {
        fputc('[', stderr);
        for (size_t i = 0; i < value.as.list.count; i++) {
            fputs(i ? ", " : "", stderr);
            report_value(value.as.list.items[i]);
        }
        fputc(']', stderr);
        return;
    }
    char text[LONGEST_VALUE] = "none";
    ptrdiff_t length = value.type == URO_NONE ? 0 : uro_to_text(value, text, sizeof text);
    const char *quote = value.type == URO_TEXT ? "\"" : "";
    fprintf(stderr, "%s%s%s%s", quote, text, length >= LONGEST_VALUE ? "..." : "", quote);
}

void report_row(const Rows *rows, size_t row, const BenchOptions *options) {
    if (rows->width == 0)
        return;
    if (options->input)
        fprintf(stderr, "input: %s:%zu:", options->input, row + 1);
    else
        fprintf(stderr, "input: row %zu of seed %" PRIu64 ":", row + 1, options->seed);
    for (size_t i = 0; i < rows->width; i++) {
        fprintf(stderr, "%s %s = ", i ? "," : "", uro_input_at(rows->function, i)->name);
        report_value(rows->values[row * rows->width + i]);
    }
    fputc('\n', stderr);
}

static bool gives_logic(const Rows *rows) {
    return uro_result_of(rows->function)->type == URO_LOGIC;
}

static void print_rate(const char *label, Spread rate) {
    double unit = rate.median >= 1e6 ? 1e6 : 1;
    printf("%-13s %.1f%s evaluations/s (%.1f to %.1f), %.2f ns each", label, rate.median / unit,
           unit > 1 ? " million" : "", rate.min / unit, rate.max / unit, 1e9 / rate.median);
}

static void print_table(const Figures *figures, const Rows *rows, const BenchOptions *options) {
    printf("%-13s %zu from ", "rows", rows->count);
    if (options->input)
        printf("%s\n", options->input);
    else
        printf("seed %" PRIu64 "\n", options->seed);
    printf("%-13s %s, ", "result", uro_result_of(rows->function)->type_name);
    if (gives_logic(rows))
        printf("true for %zu, ", figures->true_count);
    printf("checksum %016" PRIx64 "\n", figures->checksum);
    printf("%-13s %.2f ms (%.2f to %.2f); the first took %.2f ms\n", "compile",
           figures->compile.median * 1e3, figures->compile.min * 1e3, figures->compile.max * 1e3,
           figures->first_compile * 1e3);
    print_rate("single calls", figures->single);
    putchar('\n');
    if (*figures->batch_skipped) {
        printf("%-13s skipped: %s\n", "batches", figures->batch_skipped);
        return;
    }
    print_rate("batches", figures->batch);
    printf(", %zu rows on %" PRIu64 " thread%s\n", figures->batch_rows, options->threads,
           options->threads == 1 ? "" : "s");
}

static void print_member(const char *name, const char *text) {
    printf("\"%s\": \"", name);
    for (; *text; text++) {
        if ((unsigned char)*text < ' ' || *text == '"' || *text == '\\')
            printf("\\u%04x", *text);
        else
            putchar(*text);
    }
    putchar('"');
}

static void print_spread(const char *name, const char *unit, Spread spread) {
    printf(",\n  \"%s\": {\"%s\": %.9g, \"min\": %.9g, \"max\": %.9g, \"samples\": %d", name, unit,
           spread.median, spread.min, spread.max, spread.samples);
}

static void print_json(const Figures *figures, const Rows *rows, const BenchOptions *options) {
    fputs("{\n  ", stdout);
    print_member("expression", options->expression);
    fputs(",\n  \"variables\": {", stdout);
    for (size_t i = 0; i < rows->width; i++) {
        const uro_parameter *input = uro_input_at(rows->function, i);
        fputs(i ? ", " : "", stdout);
        print_member(input->name, input->type_name);
    }
    printf("},\n  \"rows\": %zu,\n  ", rows->count);
    if (!options->input)
        printf("\"seed\": %" PRIu64 ",\n  ", options->seed);
    print_member("result", uro_result_of(rows->function)->type_name);
    if (gives_logic(rows))
        printf(",\n  \"true_rows\": %zu", figures->true_count);
    printf(",\n  \"checksum\": \"%016" PRIx64 "\"", figures->checksum);
    print_spread("compile", "seconds", figures->compile);
    printf(", \"first\": %.9g}", figures->first_compile);
    print_spread("single", "evaluations_per_second", figures->single);
    putchar('}');
    if (*figures->batch_skipped) {
        fputs(",\n  \"batch\": null,\n  ", stdout);
        print_member("batch_skipped", figures->batch_skipped);
    } else {
        print_spread("batch", "evaluations_per_second", figures->batch);
        printf(", \"rows\": %zu, \"threads\": %" PRIu64 "}", figures->batch_rows, options->threads);
    }
    puts("\n}");
}

bool print_figures(const Figures *figures, const Rows *rows, const BenchOptions *options) {
    (options->as_json ? print_json : print_table)(figures, rows, options);
    return (fflush(stdout) == 0 && !ferror(stdout)) || errno == EPIPE ||
           report_failure("cannot write the output: %s", strerror(errno));
}
