"""names.py LINES: prints texts of 5 to 20 random lower-case letters."""

import random
import sys
from string import ascii_lowercase


def main() -> None:
    chance = random.Random(1)
    for _ in range(int(sys.argv[1])):
        sys.stdout.write("".join(chance.choices(ascii_lowercase, k=chance.randint(5, 20))) + "\n")


if __name__ == "__main__":
    main()
