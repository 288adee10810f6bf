from decimal import ROUND_HALF_UP, Decimal


def main() -> None:
    cent, tax = Decimal("0.01"), Decimal("1.23")
    total = Decimal(0)
    for i in range(1, 10_000_001):
        price = (i % 9973 + 1) * cent
        quantity = i % 7 + 1
        total += (price * quantity * tax).quantize(cent, ROUND_HALF_UP)
    print(total)


main()
