from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

import pyarrow
from batches import Job, draw, in_duckdb, in_pyarrow, money, texts

import uro

RULE = 'sku like "A###%" and price * quantity > 1k and ordered is after 1 july 2024'
INPUTS = {"sku": "Text", "price": "Number", "quantity": "Integer", "ordered": "Time"}
JULY = datetime(2024, 7, 1)


def make_table() -> Any:
    skus = [f"{a}{n}-{b}" for a in "ABCD" for n in range(1, 400) for b in ("S", "XL", "BLUE")]
    first, last = (int(datetime(year, 1, 1, tzinfo=UTC).timestamp()) for year in (2024, 2025))
    return pyarrow.table(
        {
            "sku": texts(1, skus),
            "price": money(draw(2, 1, 20_000)),
            "quantity": draw(3, 1, 20).astype("int32"),
            "ordered": pyarrow.array(draw(4, first, last) * 10**6, pyarrow.timestamp("us")),
        }
    )


def with_uro(table: Any, threads: int) -> Job:
    rule = uro.compile(RULE, INPUTS)
    return lambda: rule.filter(table, threads=threads)


def with_pyarrow(data: Any) -> Job:
    from pyarrow.compute import field, indices_nonzero, match_substring_regex

    rule = (
        match_substring_regex(field("sku"), "^A[0-9]{3}")
        & (field("price") * field("quantity") > Decimal("1000.00"))
        & (field("ordered") > JULY)
    )
    return lambda: pyarrow.chunked_array([indices_nonzero(in_pyarrow(data, rule))])


def with_polars(frame: Any) -> Job:
    from polars import col

    rule = (
        col("sku").str.contains("^A[0-9]{3}")
        & (col("price") * col("quantity") > 1000)
        & (col("ordered") > JULY)
    )
    return lambda: frame.lazy().select(rule.arg_true()).collect().to_series()


def with_duckdb(connection: Any) -> Job:
    query = """select rowid from data where sku glob 'A[0-9][0-9][0-9]*'
        and price * quantity > 1000 and ordered > timestamp '2024-07-01'"""
    return lambda: in_duckdb(connection, query)
