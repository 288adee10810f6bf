from typing import Any

import polars
from polars import col

KEPT = ["l_orderkey", "l_partkey", "l_quantity", "l_extendedprice", "l_shipdate", "l_shipinstruct"]


def query(path: str) -> Any:
    return (
        polars.scan_csv(path, schema_overrides={"l_extendedprice": polars.String})
        .filter(col("l_shipmode") == "AIR", col("l_quantity") > 25)
        .select(KEPT)
    )
