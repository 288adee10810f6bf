"""Runs the rule of orders.py on Spark, in local mode. On a cluster, each worker needs the wheel."""

import os
import sys
from pathlib import Path
from typing import Any

from pyspark.sql import SparkSession

import orders
import uro


def start_spark() -> Any:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    # Local workers then find the package even in a checkout, where it is not installed.
    os.environ["PYTHONPATH"] = str(Path(uro.__path__[0]).parent)
    return (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )


def where(frame: Any, source: str, inputs: dict[str, str]) -> Any:
    """The rows of a Spark DataFrame that pass a rule."""
    return uro.compile(source, inputs).where(frame)


def main() -> None:
    # Uro's Time is a wall clock, like Spark's timestamp without a zone.
    schema = "sku string, price decimal(12, 2), quantity int, ordered timestamp_ntz"
    with start_spark() as spark:
        frame = spark.createDataFrame(orders.make_orders(), schema)
        print("Spark:", [row.sku for row in where(frame, orders.RULE, orders.INPUTS).collect()])


if __name__ == "__main__":
    main()
