from typing import Any

import polars
from polars import col


def query(path: str) -> Any:
    revenue = (col("l_extendedprice") * col("l_discount")).sum()
    return (
        polars.scan_csv(path)
        .filter(
            col("l_shipdate") >= "1994-01-01",
            col("l_shipdate") < "1995-01-01",
            col("l_discount").is_between(0.05, 0.07),
            col("l_quantity") < 24,
        )
        .select(revenue=revenue.cast(polars.Decimal(18, 4)))
    )
