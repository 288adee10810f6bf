// `uro bench`: how long an expression takes to compile, and how often it runs in a second.
#ifndef URO_CLI_BENCH_BENCH_H
#define URO_CLI_BENCH_BENCH_H

#include "include/uro.h"

enum { DEFAULT_ROWS = 1 << 16, MAX_VARIABLES = 256, MAX_SAMPLES = 15 };

typedef struct {
    const char *expression;
    const char *variables[MAX_VARIABLES]; // each is NAME:TYPE
    size_t variable_count;
    const char *input; // the file that gives the rows, or NULL
    uint64_t seed;
    uint64_t rows; // 0 if not given
    uint64_t threads;
    double seconds;
    uro_level level;
    char *without; // to be freed
    bool as_json;
    bool wants_help;
} BenchOptions;

// Blocks of memory that are freed together.
typedef struct Block *Blocks;

// The inputs, one row for each evaluation.
typedef struct {
    uro_function *function;
    size_t width;
    size_t count;
    uro_value *values; // row after row
    char *file;
    Blocks blocks;
} Rows;

// The same rows as Arrow columns.
typedef struct {
    struct ArrowSchema schema;
    struct ArrowArray array;
} Batch;

typedef struct {
    double median, min, max;
    int samples;
} Spread;

typedef struct {
    size_t true_count; // of the rows, if the result is Logic
    uint64_t checksum; // of the texts of the rows' results
    double first_compile;
    Spread compile; // in seconds
    Spread single;  // in evaluations a second, as is `batch`
    Spread batch;
    size_t batch_rows;
    char batch_skipped[512]; // why, or empty
} Figures;

// `words` are those after `bench`, ending in NULL. The level and `without`, which may be NULL, come
// from those before it. Returns the exit status.
int run_bench(const char *const *words, uro_level level, const char *without);

// Those below that return false have printed why.
bool parse_bench_options(BenchOptions *options, const char *const *words);

// Zeroed. Ends the process if memory runs out.
void *allocate(Blocks *blocks, size_t count, size_t size);
void free_rows(Rows *rows);

bool generate_rows(Rows *rows, const BenchOptions *options);
bool read_rows(Rows *rows, const BenchOptions *options);

// The type that an input holds once its `?` is set aside; URO_NONE unless that is a single value.
uro_type single_type(const uro_parameter *input);

// Repeats the rows to fill `length`. Returns NULL, or the input that has no Arrow form.
const uro_parameter *make_batch(Batch *batch, Rows *rows, size_t length);

void report_row(const Rows *rows, size_t row, const BenchOptions *options);
bool print_figures(const Figures *figures, const Rows *rows, const BenchOptions *options);

#endif
