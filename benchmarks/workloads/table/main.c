#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    int64_t target = 20000;
    int64_t *ways = calloc(target + 1, sizeof *ways);
    ways[0] = 1;
    for (int64_t part = 1; part <= target; part++) {
        for (int64_t amount = part; amount <= target; amount++)
            ways[amount] = (ways[amount] + ways[amount - part]) % 1000000007;
    }
    printf("%" PRId64 "\n", ways[target]);
    free(ways);
    return 0;
}
