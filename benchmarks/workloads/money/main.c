#include <inttypes.h>
#include <stdio.h>

int main(void) {
    int64_t total = 0;
    for (int64_t i = 1; i <= 500000000; i++) {
        int64_t price = i % 9973 + 1;
        int64_t quantity = i % 7 + 1;
        total += (price * quantity * 123 + 50) / 100;
    }
    printf("%" PRId64 ".%02" PRId64 "\n", total / 100, total % 100);
    return 0;
}
