// Compiles, evaluates and frees as many different expressions as its argument says. Prints the
// resident kilobytes and the bytes in use from malloc, after a fifth of them and after all.
#include "include/uro.h"

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>

static bool cycle(long round) {
    char source[80];
    snprintf(source, sizeof source, round % 10 ? "x * %ld + 1" : "x * %ld + missing", round);
    uro_script *script = uro_compile_expression("x: Real", source, NULL);
    uro_context *context = uro_context_new(script);
    uro_value input = uro_real(2), result;
    uro_status status = uro_evaluate(context, &input, &result);
    uro_context_free(context);
    uro_free(script);
    return round % 10 ? status == URO_OK && result.as.real == 2.0 * (double)round + 1
                      : status == URO_COMPILE_ERROR;
}

static void print_memory(void) {
    char line[256];
    FILE *status = fopen("/proc/self/status", "r");
    if (!status)
        return;
    while (fgets(line, sizeof line, status))
        if (strncmp(line, "VmRSS:", 6) == 0)
            printf("%ld %zu\n", strtol(line + 6, NULL, 10), mallinfo2().uordblks);
    fclose(status);
}

int main(int argc, char **argv) {
    long count = argc > 1 ? strtol(argv[1], NULL, 10) : 10000;
    for (long round = 1; round <= count; round++) {
        if (!cycle(round))
            return 1;
        if (round == count / 5 || round == count)
            print_memory();
    }
    return 0;
}
