#define FORMULA 0.5 * x * x * y + 2 * x * z - 3 * y * z + z * z - 7
