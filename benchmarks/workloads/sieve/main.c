#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static int64_t count_primes(int64_t limit) {
    bool *composite = calloc(limit + 1, sizeof *composite);
    int64_t found = 0;
    for (int64_t n = 2; n <= limit; n++) {
        if (!composite[n]) {
            found++;
            for (int64_t multiple = n * n; multiple <= limit; multiple += n)
                composite[multiple] = true;
        }
    }
    free(composite);
    return found;
}

int main(void) {
    int64_t total = 0;
    for (int pass = 0; pass < 150; pass++)
        total += count_primes(1000000 + pass);
    printf("%" PRId64 "\n", total);
    return 0;
}
