def main() -> None:
    total = 0
    for n in range(1, 2_000_000 + 1):
        while n != 1:
            n = n // 2 if n % 2 == 0 else 3 * n + 1
            total += 1
    print(total)


main()
