#define FORMULA sqrt(x * x + y * y + z * z) / (1 + abs(x - y))
