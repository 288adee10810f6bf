"""flat_folder.py FILES DIRECTORY: fills the directory with empty files, from a0.txt on."""

import os
import sys
from pathlib import Path


def main() -> None:
    for number in range(int(sys.argv[1])):
        Path(sys.argv[2], f"a{number}.txt").touch()
    # Otherwise the disk would catch up while the first programs are timed.
    os.sync()


if __name__ == "__main__":
    main()
