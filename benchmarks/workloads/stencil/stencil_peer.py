def main() -> None:
    size = 250
    heat = [100.0] * size + [0.0] * (size * size - size)
    following = heat.copy()
    for _ in range(15_000):
        for y in range(1, size - 1):
            for i in range(y * size + 1, y * size + size - 1):
                following[i] = 0.25 * (heat[i - 1] + heat[i + 1] + heat[i - size] + heat[i + size])
        heat, following = following, heat
    print(f"{sum(heat):.3f}")


main()
