from typing import Any

import polars
from polars import col


def query(path: str) -> Any:
    temperature = col("temperature")
    return (
        polars.scan_csv(path)
        .group_by("station")
        .agg(low=temperature.min(), mean=temperature.mean(), high=temperature.max())
        .with_columns(col("mean").cast(polars.Decimal(18, 7)))
    )
