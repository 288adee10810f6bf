#include <stdio.h>

// The C library can neither round nor print a decimal, so both go through whole cents.
static long long to_cents(_Decimal128 amount) {
    return (long long)(amount * 100.DL + 0.5DL);
}

int main(void) {
    _Decimal128 total = 0.DL;
    for (int i = 1; i <= 10000000; i++) {
        _Decimal128 price = (i % 9973 + 1) * 0.01DL;
        int quantity = i % 7 + 1;
        total += to_cents(price * quantity * 1.23DL) * 0.01DL;
    }
    long long cents = to_cents(total);
    printf("%lld.%02lld\n", cents / 100, cents % 100);
    return 0;
}
