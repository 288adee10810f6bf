"""lineitem.py SCALE: prints TPC-H's table of that name as CSV, six million rows at scale 1."""

import os
import sys
from pathlib import Path


def main() -> None:
    generator = Path(sys.executable).with_name("tpchgen-cli")
    os.execl(generator, generator, "csv", "--stdout", "--tables=lineitem", "-s", sys.argv[1])


if __name__ == "__main__":
    main()
