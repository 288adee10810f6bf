from datetime import datetime, timedelta


def main() -> None:
    start = datetime(2000, 1, 1)
    total = 0
    for i in range(1, 10_000_000 + 1):
        t = start + timedelta(i % 1000, i * 97)
        total += t.year + t.month + t.day + t.hour + t.minute + t.second + t.isoweekday()
    print(total)


main()
