import re


def main() -> None:
    pattern = re.compile(r"item-.*7-[0-9]")
    matches = 0
    for i in range(1, 4_000_001):
        if pattern.fullmatch(f"item-{i}-{i % 97}"):
            matches += 1
    print(matches)


main()
