#include <stdio.h>
#include <time.h>

int main(void) {
    time_t start = timegm(&(struct tm){.tm_year = 100, .tm_mday = 1});
    long total = 0;
    for (long i = 1; i <= 10000000; i++) {
        time_t moved = start + i % 1000 * 86400 + i * 97;
        struct tm t;
        gmtime_r(&moved, &t);
        total += t.tm_year + 1900 + t.tm_mon + 1 + t.tm_mday + t.tm_hour + t.tm_min + t.tm_sec +
                 (t.tm_wday ? t.tm_wday : 7);
    }
    printf("%ld\n", total);
    return 0;
}
