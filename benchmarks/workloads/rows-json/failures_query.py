from typing import Any

import polars
from polars import col


def query(path: str) -> Any:
    return (
        polars.scan_ndjson(path)
        .filter(col("status") >= 400)
        .group_by(col("user").struct.field("country"))
        .agg(failures=polars.len(), sent=col("bytes").sum())
        .sort("country")
    )
