#include <stdio.h>
#include <stdlib.h>

int main(void) {
    const size_t size = 250;
    double *heat = calloc(size * size, sizeof *heat);
    double *next = calloc(size * size, sizeof *next);
    for (size_t x = 0; x < size; x++)
        heat[x] = next[x] = 100;
    for (int step = 0; step < 15000; step++) {
        for (size_t y = 1; y < size - 1; y++) {
            for (size_t x = 1; x < size - 1; x++) {
                size_t i = y * size + x;
                next[i] = 0.25 * (heat[i - 1] + heat[i + 1] + heat[i - size] + heat[i + size]);
            }
        }
        double *old = heat;
        heat = next;
        next = old;
    }
    double total = 0;
    for (size_t i = 0; i < size * size; i++)
        total += heat[i];
    printf("%.3f\n", total);
    free(heat);
    free(next);
    return 0;
}
