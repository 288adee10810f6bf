#include <inttypes.h>
#include <stdio.h>

int main(void) {
    int64_t total = 0;
    for (int64_t start = 1; start <= 30000000; start++) {
        for (int64_t n = start; n > 0; n /= 10)
            total += n % 10;
    }
    printf("%" PRId64 "\n", total);
    return 0;
}
