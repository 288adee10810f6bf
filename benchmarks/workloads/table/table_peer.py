def main() -> None:
    target = 20_000
    ways = [1] + [0] * target
    for part in range(1, target + 1):
        for amount in range(part, target + 1):
            ways[amount] = (ways[amount] + ways[amount - part]) % 1_000_000_007
    print(ways[target])


main()
