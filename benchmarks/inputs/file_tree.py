"""file_tree.py FILES DIRECTORY: fills the directory with sparse files, about twenty to a folder.

No two files have the same size, so the largest ones have only one order.
"""

import os
import random
import sys
from pathlib import Path
from string import ascii_lowercase

EXTENSIONS = ("c", "h", "jpg", "json", "log", "md", "o", "png", "py", "txt")
START_OF_2020, START_OF_2025 = 1577836800, 1735689600


def main() -> None:
    chance = random.Random(1)
    count, folders = int(sys.argv[1]), [Path(sys.argv[2])]

    def word(number: int) -> str:
        return "".join(chance.choices(ascii_lowercase, k=chance.randint(3, 10))) + str(number)

    for number in range(count // 20):
        folders.append(chance.choice(folders) / word(number))
        folders[-1].mkdir()
    for number, size in enumerate(chance.sample(range(10 << 20), count)):
        path = chance.choice(folders) / f"{word(number)}.{chance.choice(EXTENSIONS)}"
        with path.open("wb") as file:
            file.truncate(size)
        time = chance.randrange(START_OF_2020, START_OF_2025)
        os.utime(path, (time, time))
    # Otherwise the disk would catch up while the first programs are timed.
    os.sync()


if __name__ == "__main__":
    main()
