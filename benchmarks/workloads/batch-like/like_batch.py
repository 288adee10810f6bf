from typing import Any

import pyarrow
from batches import Job, in_duckdb, in_pyarrow, product_titles

import uro


def make_table() -> Any:
    return pyarrow.table({"title": product_titles(1)})


def with_uro(table: Any, threads: int) -> Job:
    rule = uro.compile('title like "%red%box%"', {"title": "Text"})
    return lambda: rule.project(table, threads=threads)


def with_pyarrow(data: Any) -> Job:
    from pyarrow.compute import field, match_like

    return lambda: in_pyarrow(data, match_like(field("title"), "%red%box%"))


def with_polars(frame: Any) -> Job:
    from polars import col

    return lambda: frame.lazy().select(col("title").str.contains("red.*box")).collect().to_series()


def with_duckdb(connection: Any) -> Job:
    return lambda: in_duckdb(connection, "select title like '%red%box%' from data")
