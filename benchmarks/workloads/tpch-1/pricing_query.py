from typing import Any

import polars
from polars import col


def query(path: str) -> Any:
    discounted = col("l_extendedprice") * (1 - col("l_discount"))
    return (
        polars.scan_csv(path)
        .filter(col("l_shipdate") <= "1998-09-02")
        .group_by("l_returnflag", "l_linestatus")
        .agg(
            sum_qty=col("l_quantity").sum(),
            sum_base_price=col("l_extendedprice").sum(),
            sum_disc_price=discounted.sum(),
            sum_charge=(discounted * (1 + col("l_tax"))).sum(),
            avg_qty=col("l_quantity").mean(),
            avg_price=col("l_extendedprice").mean(),
            avg_disc=col("l_discount").mean(),
            count_order=polars.len(),
        )
        .with_columns(
            col("^sum_.*$").cast(polars.Decimal(18, 0)), col("^avg_.*$").cast(polars.Decimal(18, 4))
        )
        .sort("l_returnflag", "l_linestatus")
    )
