from typing import Any

import pyarrow
from batches import Job, draw, in_duckdb, in_pyarrow, product_titles, texts

import uro

RULE = 'country == "PL" and title like "%red%box%" and quantity > 5'
INPUTS = {"country": "Text", "title": "Text", "quantity": "Integer"}

COUNTRIES = ["AT", "BE", "CZ", "DE", "DK", "ES", "FR", "IT", "NL", "PL", "PT", "SE"]


def make_table() -> Any:
    return pyarrow.table(
        {
            "country": texts(1, COUNTRIES).dictionary_encode(),
            "title": product_titles(2).dictionary_encode(),
            "quantity": draw(3, 1, 20).astype("int32"),
        }
    )


def with_uro(table: Any, threads: int) -> Job:
    rule = uro.compile(RULE, INPUTS)
    return lambda: rule.filter(table, threads=threads)


def with_pyarrow(data: Any) -> Job:
    from pyarrow.compute import field, indices_nonzero, match_like

    rule = (
        (field("country") == "PL")
        & match_like(field("title").cast(pyarrow.string()), "%red%box%")
        & (field("quantity") > 5)
    )
    return lambda: pyarrow.chunked_array([indices_nonzero(in_pyarrow(data, rule))])


def with_polars(frame: Any) -> Job:
    from polars import String, col

    rule = (
        (col("country") == "PL")
        & col("title").cast(String).str.contains("red.*box")
        & (col("quantity") > 5)
    )
    return lambda: frame.lazy().select(rule.arg_true()).collect().to_series()


def with_duckdb(connection: Any) -> Job:
    for name in ("country", "title"):
        connection.execute(f"create type {name}_kind as enum (select distinct {name} from data)")
        connection.execute(f"alter table data alter {name} type {name}_kind")
    query = """select rowid from data
        where country = 'PL'::country_kind and title like '%red%box%' and quantity > 5"""
    return lambda: in_duckdb(connection, query)
