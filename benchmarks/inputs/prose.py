"""prose.py LINES: prints lines of ten made-up words, drawn from 50,000 by Zipf's law."""

import random
import sys
from itertools import accumulate
from string import ascii_lowercase


def main() -> None:
    chance = random.Random(1)
    ranks = range(1, 50_001)
    words = ["".join(chance.choices(ascii_lowercase, k=chance.randint(2, 10))) for _ in ranks]
    weights = list(accumulate(1 / rank for rank in ranks))
    pool = chance.choices(words, cum_weights=weights, k=1_000_000)
    for _ in range(int(sys.argv[1])):
        start = chance.randrange(len(pool) - 10)
        sys.stdout.write(" ".join(pool[start : start + 10]) + "\n")


if __name__ == "__main__":
    main()
