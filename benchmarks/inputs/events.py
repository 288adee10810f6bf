"""events.py ROWS: prints a made-up log of requests as JSON Lines, the same one every time."""

import sys
from datetime import datetime
from typing import Any

import polars

METHODS = ["GET"] * 7 + ["POST"] * 2 + ["DELETE"]
PATHS = ["/", "/login", "/api/orders", "/api/orders/export", "/static/site.css", "/search"]
STATUSES = [200] * 12 + [204, 301, 304, 400, 404, 404, 500, 503]
COUNTRIES = ["BR", "CA", "DE", "ES", "FI", "FR", "GB", "IN", "JP", "KE", "PL", "US"]
MESSAGES = ["answered", "answered from the cache", 'no match for "naïve café"', "retried\ntwice"]


def main() -> None:
    numbers = polars.int_range(int(sys.argv[1]), eager=True)

    def draw(seed: int, count: int) -> Any:
        return (numbers * 8 + seed).hash(1) % count

    def pick(seed: int, choices: list[Any]) -> Any:
        return polars.Series(choices)[draw(seed, len(choices))]

    moment = datetime(2024, 3, 15) + polars.duration(seconds=numbers // 20)
    polars.select(
        id=numbers,
        time=moment.dt.strftime("%Y-%m-%dT%H:%M:%SZ"),
        method=pick(0, METHODS),
        path=pick(1, PATHS),
        status=pick(2, STATUSES),
        bytes=draw(3, 100_000),
        user=polars.struct(id=draw(4, 50_000), country=pick(5, COUNTRIES)),
        message=pick(6, MESSAGES),
    ).write_ndjson(sys.stdout.buffer)


if __name__ == "__main__":
    main()
