#define FORMULA x > y ? (x - y) * z : (y - x) * 0.5 + z
