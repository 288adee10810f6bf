def escapes(cx: float, cy: float) -> bool:
    x = y = 0.0
    for _ in range(200):
        x, y = x * x - y * y + cx, 2.0 * x * y + cy
        if x * x + y * y > 4.0:
            return True
    return False


size = 1600
members = sum(
    not escapes(2 * column / size - 1.5, 2 * row / size - 1)
    for row in range(size)
    for column in range(size)
)
print(f"{4 * members / (size * size):.4f}")
