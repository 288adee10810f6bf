from typing import Any

import pyarrow
from batches import Job, draw, in_duckdb, in_pyarrow, money

import uro

FORMULA = "price * quantity - discount"


def make_table() -> Any:
    return pyarrow.table(
        {
            "price": money(draw(1, 1, 100_000)),
            "quantity": draw(2, 1, 50).astype("int32"),
            "discount": money(draw(3, 0, 1000)),
        }
    )


def with_uro(table: Any, threads: int) -> Job:
    formula = uro.compile(FORMULA, {"price": "Number", "quantity": "Integer", "discount": "Number"})
    return lambda: formula.project(table, threads=threads)


def with_pyarrow(data: Any) -> Job:
    from pyarrow.compute import field

    return lambda: in_pyarrow(data, field("price") * field("quantity") - field("discount"))


def with_polars(frame: Any) -> Job:
    from polars import col

    total = col("price") * col("quantity") - col("discount")
    return lambda: frame.lazy().select(total).collect().to_series()


def with_duckdb(connection: Any) -> Job:
    return lambda: in_duckdb(connection, f"select {FORMULA} from data")
