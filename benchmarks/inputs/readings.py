"""readings.py ROWS KEYS: prints a CSV of stations and temperatures, the same one every time.

Names have 4 to 16 letters. A temperature has one decimal and is within 30 degrees of its station's
mean, which is at least 15: a mean near zero could be printed as -0 from floats.
"""

import random
import sys

import polars

SYLLABLES = [first + second for first in "bcdfghjklmnprstvwz" for second in "aeiou"]
BATCH = 1_000_000


def make_names(count: int) -> list[str]:
    chance = random.Random(1)
    names: dict[str, None] = {}
    while len(names) < count:
        names["".join(chance.choices(SYLLABLES, k=chance.randint(2, 8))).capitalize()] = None
    return list(names)


def main() -> None:
    rows, keys = map(int, sys.argv[1:])
    names = polars.Series(make_names(keys))
    temperatures = polars.Series([f"{tenths / 10:.1f}" for tenths in range(-150, 651)])
    for start in range(0, rows, BATCH):
        numbers = polars.int_range(start, min(start + BATCH, rows), eager=True)
        noise = numbers.hash(1)
        station = noise % keys
        tenths = station % 201 + noise // 2**32 % 301 + noise // 2**48 % 301
        batch = polars.DataFrame({"station": names[station], "temperature": temperatures[tenths]})
        batch.write_csv(sys.stdout.buffer, include_header=start == 0)


if __name__ == "__main__":
    main()
