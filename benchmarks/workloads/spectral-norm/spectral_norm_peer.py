from math import sqrt
from operator import mul


def entry(i: int, j: int) -> float:
    return 1 / ((i + j) * (i + j + 1) // 2 + i + 1)


def times(v: list[float], transposed: bool) -> list[float]:
    return [
        sum((entry(j, i) if transposed else entry(i, j)) * x for j, x in enumerate(v))
        for i in range(len(v))
    ]


u = [1.0] * 3000
for _ in range(10):
    v = times(times(u, False), True)
    u = times(times(v, False), True)
print(f"{sqrt(sum(map(mul, u, v)) / sum(map(mul, v, v))):.9f}")
