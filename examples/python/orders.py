"""Runs one rule, compiled once, on a single order and on pyarrow, Polars and DuckDB tables."""

from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

import duckdb
import polars
import pyarrow

import uro

RULE = 'sku like "A###%" and price * quantity > 1k and ordered is after 30 days before now'
INPUTS = {"sku": "Text", "price": "Number", "quantity": "Integer", "ordered": "Time"}


def make_orders() -> list[dict[str, Any]]:
    now = datetime.now().replace(microsecond=0)
    rows = [
        ("A100-red", "250.00", 5, 2),
        ("A100-blue", "250.00", 4, 2),
        ("B200", "999.99", 9, 1),
        ("A731", "0.10", 10_001, 29),
        ("A732", "800.00", 2, 45),
    ]
    return [
        {"sku": sku, "price": Decimal(price), "quantity": count, "ordered": now - timedelta(age)}
        for sku, price, count, age in rows
    ]


def main() -> None:
    rule = uro.compile(RULE, INPUTS)
    orders = make_orders()
    print("Python:", [order["sku"] for order in orders if rule(**order)])

    table = pyarrow.Table.from_pylist(orders)
    print("pyarrow:", rule.where(table)["sku"].to_pylist())

    frame = polars.DataFrame(orders)
    print("Polars:", rule.where(frame)["sku"].to_list())

    relation = duckdb.from_arrow(table).order("sku")
    print("DuckDB:", rule.where(pyarrow.table(relation))["sku"].to_pylist())


if __name__ == "__main__":
    main()
