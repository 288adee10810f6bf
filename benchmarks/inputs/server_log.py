"""server_log.py LINES: prints a made-up server log, the same one every time."""

import random
import sys
from datetime import datetime, timedelta

LEVELS = ["INFO"] * 14 + ["DEBUG"] * 3 + ["WARN"] * 2 + ["ERROR"]
PATHS = ["/", "/login", "/api/orders", "/api/orders/export", "/static/site.css", "/search"]
OUTCOMES = ["answered in", "answered from the cache in", "gave up after", "was retried after"]


def main() -> None:
    chance = random.Random(1)
    for second in range(int(sys.argv[1]) // 20):
        stamp = str(datetime(2024, 3, 15) + timedelta(seconds=second))
        columns = (chance.choices(c, k=20) for c in (LEVELS, PATHS, OUTCOMES))
        sys.stdout.writelines(
            f"{stamp} {level} GET {path} {outcome} {chance.getrandbits(11)} ms\n"
            for level, path, outcome in zip(*columns, strict=True)
        )


if __name__ == "__main__":
    main()
