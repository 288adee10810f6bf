Matrix = list[list[float]]


def multiply(a: Matrix, b: Matrix) -> Matrix:
    c = []
    for factors in a:
        row = [0.0] * len(a)
        for factor, other in zip(factors, b, strict=True):
            row = [x + factor * y for x, y in zip(row, other, strict=True)]
        c.append(row)
    return c


size = 1100
a = [[(i + 2 * j) % 17 / 8 for j in range(size)] for i in range(size)]
b = [[(3 * i + j) % 13 / 4 for j in range(size)] for i in range(size)]
print(f"{sum(map(sum, multiply(a, b))):.5f}")
