from typing import Any

import polars
from polars import col

KEPT = ["l_orderkey", "l_partkey", "l_quantity", "l_extendedprice", "l_shipdate", "l_shipinstruct"]


def query(path: str) -> Any:
    return (
        polars.scan_csv(path)
        .select(KEPT)
        .sort("l_extendedprice", "l_orderkey", descending=[True, False])
        .head(10)
        .with_columns(col("l_extendedprice").cast(polars.Decimal(15, 2)))
    )
