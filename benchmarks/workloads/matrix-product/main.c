#include <stdio.h>
#include <stdlib.h>

enum { SIZE = 1100 };

static double *multiply(const double *a, const double *b, size_t n) {
    double *c = calloc(n * n, sizeof *c);
    for (size_t i = 0; i < n; i++) {
        for (size_t k = 0; k < n; k++) {
            double factor = a[i * n + k];
            for (size_t j = 0; j < n; j++)
                c[i * n + j] += factor * b[k * n + j];
        }
    }
    return c;
}

int main(void) {
    double *a = malloc(sizeof *a * SIZE * SIZE);
    double *b = malloc(sizeof *b * SIZE * SIZE);
    for (int i = 0; i < SIZE; i++) {
        for (int j = 0; j < SIZE; j++) {
            a[i * SIZE + j] = (i + 2 * j) % 17 / 8.0;
            b[i * SIZE + j] = (3 * i + j) % 13 / 4.0;
        }
    }
    double *c = multiply(a, b, SIZE);
    double total = 0;
    for (int i = 0; i < SIZE * SIZE; i++)
        total += c[i];
    printf("%.5f\n", total);
    free(a);
    free(b);
    free(c);
    return 0;
}
