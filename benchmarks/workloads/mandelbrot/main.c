#include <stdbool.h>
#include <stdio.h>

enum { SIZE = 1600 };

static bool escapes(double cx, double cy) {
    double x = 0, y = 0;
    for (int step = 0; step < 200; step++) {
        double next = x * x - y * y + cx;
        y = 2 * x * y + cy;
        x = next;
        if (x * x + y * y > 4)
            return true;
    }
    return false;
}

int main(void) {
    int members = 0;
    for (int row = 0; row < SIZE; row++) {
        for (int column = 0; column < SIZE; column++) {
            if (!escapes(2.0 * column / SIZE - 1.5, 2.0 * row / SIZE - 1))
                members++;
        }
    }
    printf("%.4f\n", 4.0 * members / (SIZE * SIZE));
    return 0;
}
