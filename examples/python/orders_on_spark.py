"""Runs the rule of orders.py on Spark, in local mode. On a cluster, each worker needs liburo.so."""

import os
import sys
from collections.abc import Iterable, Iterator
from typing import Any

import pyarrow
from pyspark.sql import SparkSession

import orders
import uro


def start_spark() -> Any:
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    # A worker gets a copy of uro.py, which cannot tell where the build folder is.
    os.environ["URO_LIBRARY"] = uro.find_library()
    spark = (
        SparkSession.builder.master("local[2]")
        .config("spark.driver.bindAddress", "127.0.0.1")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.ui.enabled", "false")
        .config("spark.ui.showConsoleProgress", "false")
        .getOrCreate()
    )
    spark.sparkContext.addPyFile(uro.__file__)
    return spark


def where(frame: Any, source: str, inputs: dict[str, str]) -> Any:
    """The rows of a Spark DataFrame that pass a rule."""
    # A mistake in the rule is reported here, before any task starts.
    uro.compile(source, inputs).close()

    def keep_passing(batches: Iterable[Any]) -> Iterator[Any]:
        # Native code does not travel, so each task compiles. Spark already uses every core.
        with uro.compile(source, inputs) as rule:
            for batch in batches:
                yield batch.take(pyarrow.array(rule.filter(batch, threads=1)))

    return frame.mapInArrow(keep_passing, frame.schema)


def main() -> None:
    # Uro's Time is a wall clock, like Spark's timestamp without a zone.
    schema = "sku string, price decimal(12, 2), quantity int, ordered timestamp_ntz"
    with start_spark() as spark:
        frame = spark.createDataFrame(orders.make_orders(), schema)
        print("Spark:", [row.sku for row in where(frame, orders.RULE, orders.INPUTS).collect()])


if __name__ == "__main__":
    main()
