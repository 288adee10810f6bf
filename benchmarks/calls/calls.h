// What the programs that time single calls share. Each is built with a workload's formula.h, which
// defines FORMULA over x, y and z. It prints the sum of the results, and the seconds of one call.
// The first passes are not timed, as `uro_evaluate` changes to optimised code during them.
#include <stdint.h>
#include <stdio.h>
#include <time.h>

#define QUOTE(text) #text
#define TEXT_OF(macro) QUOTE(macro)

enum { ROWS = 1 << 14, WARM_PASSES = 20, PASSES = 1000 };

typedef struct {
    double x, y, z;
} Row;

static inline double read_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static inline double next_input(uint64_t *state) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return 1 + (double)(*state >> 40) / (1 << 20);
}

// Always inlined, so that `evaluate` is too and the loop holds only the call that is measured.
__attribute__((always_inline)) static inline int time_calls(double (*evaluate)(const Row *row)) {
    static Row rows[ROWS];
    static double results[ROWS];
    uint64_t state = 1;
    for (int i = 0; i < ROWS; i++) {
        rows[i].x = next_input(&state);
        rows[i].y = next_input(&state);
        rows[i].z = next_input(&state);
    }
    double start = 0;
    for (int pass = -WARM_PASSES; pass < PASSES; pass++) {
        if (pass == 0)
            start = read_clock();
        for (int i = 0; i < ROWS; i++)
            results[i] = evaluate(&rows[i]);
    }
    double seconds = read_clock() - start;
    double sum = 0;
    for (int i = 0; i < ROWS; i++)
        sum += results[i];
    printf("%.10g\n", sum);
    fprintf(stderr, "%g\n", seconds / ROWS / PASSES);
    return 0;
}
