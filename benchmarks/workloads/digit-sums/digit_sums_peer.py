def main() -> None:
    total = 0
    for n in range(1, 30_000_000 + 1):
        while n > 0:
            total += n % 10
            n //= 10
    print(total)


main()
