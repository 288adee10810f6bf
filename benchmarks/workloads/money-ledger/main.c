#include <inttypes.h>
#include <stdio.h>

enum { ORDERS = 10000, ACCOUNTS = 100 };

typedef struct {
    int64_t account, price, quantity, tax;
} Order;

// Rounds half away from zero.
static int64_t share(int64_t cents, int64_t parts, int64_t whole) {
    int64_t product = cents * parts;
    return (product + (product < 0 ? -whole : whole) / 2) / whole;
}

static void print_cents(int64_t cents) {
    printf("%" PRId64 ".%02" PRId64 "\n", cents / 100, cents % 100);
}

int main(void) {
    static const int64_t rates[] = {230, 80, 55, 0};
    static Order orders[ORDERS];
    for (int64_t i = 1; i <= ORDERS; i++)
        orders[i - 1] =
            (Order){i * 31 % 100, i * 7919 % 99991 + 1, i % 9 - 1, rates[i * i % 13 % 4]};

    int64_t balances[ACCOUNTS] = {0};
    int64_t taxes = 0;
    for (int pass = 0; pass < 20000; pass++) {
        for (const Order *each = orders; each < orders + ORDERS; each++) {
            int64_t net = each->price * each->quantity;
            if (net > 249999)
                net -= share(net, 5, 100);
            int64_t tax = share(net, each->tax, 1000);
            taxes += tax;
            balances[each->account] += net + tax;
        }
    }
    print_cents(taxes);
    print_cents(balances[42]);
    return 0;
}
