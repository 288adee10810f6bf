from typing import Any

import pyarrow
from batches import Job, in_duckdb, in_pyarrow, reals

import uro

FORMULA = "a * b + 2.5 * c - a / (b + 1)"


def make_table() -> Any:
    return pyarrow.table({"a": reals(1), "b": reals(2), "c": reals(3)})


def with_uro(table: Any, threads: int) -> Job:
    formula = uro.compile(FORMULA, {"a": "Real", "b": "Real", "c": "Real"})
    return lambda: formula.project(table, threads=threads)


def with_numexpr(arrays: Any) -> Job:
    import numexpr

    return lambda: numexpr.evaluate(FORMULA, arrays)


def with_pyarrow(data: Any) -> Job:
    from pyarrow.compute import field

    a, b, c = map(field, "abc")
    return lambda: in_pyarrow(data, a * b + c * 2.5 - a / (b + 1.0))


def with_polars(frame: Any) -> Job:
    from polars import col

    a, b, c = map(col, "abc")
    return lambda: frame.lazy().select(a * b + 2.5 * c - a / (b + 1)).collect().to_series()


def with_duckdb(connection: Any) -> Job:
    return lambda: in_duckdb(connection, f"select {FORMULA} from data")
