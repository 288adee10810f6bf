from typing import Any

import polars
from polars import col

KEPT = ["l_orderkey", "l_partkey", "l_quantity", "l_extendedprice", "l_shipdate", "l_shipinstruct"]


def query(path: str) -> Any:
    return (
        polars.scan_csv(path)
        .select(KEPT)
        .top_k(10, by=["l_extendedprice", "l_orderkey"], reverse=[False, True])
        .sort("l_extendedprice", "l_orderkey", descending=[True, False])
        .with_columns(col("l_extendedprice").cast(polars.Decimal(15, 2)))
    )
