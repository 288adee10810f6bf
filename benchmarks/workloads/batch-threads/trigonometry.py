from typing import Any

import pyarrow
from batches import Job, reals

import uro


def make_table() -> Any:
    return pyarrow.table({"a": reals(1), "b": reals(2)})


def with_uro(table: Any, threads: int) -> Job:
    formula = uro.compile("sin(a) * cos(b) + exp(a * b)", {"a": "Real", "b": "Real"})
    return lambda: formula.project(table, threads=threads)
