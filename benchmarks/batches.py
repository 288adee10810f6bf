"""Times one engine on one batch workload: batches.py ENGINE SOURCE URO [THREADS].

SOURCE defines `make_table()` and, for each engine, `with_ENGINE(data)`, which returns the function
to time. The data is moved into the engine's own memory first. Prints a checksum of every value of
the result, in order, and on standard error the time of each call that follows the first.
"""

import os
import runpy
import sys
import time
import zlib
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

import numpy
import pyarrow

ROWS = 10_000_000
TIMED_CALLS = 5

Job = Callable[[], Any]


def draw(seed: int, low: int, high: int) -> Any:
    """A column of whole numbers from `low` up to, but without, `high`."""
    return numpy.random.default_rng(seed).integers(low, high, ROWS)


def reals(seed: int) -> Any:
    return numpy.random.default_rng(seed).random(ROWS)


def money(cents: Any) -> Any:
    """A decimal128(12, 2) column of amounts that are not negative."""
    words = numpy.zeros((ROWS, 2), numpy.int64)
    words[:, 0] = cents
    buffers = [None, pyarrow.py_buffer(words)]
    return pyarrow.Array.from_buffers(pyarrow.decimal128(12, 2), ROWS, buffers)


def texts(seed: int, choices: list[str]) -> Any:
    return pyarrow.array(choices).take(draw(seed, 0, len(choices)))


def product_titles(seed: int) -> Any:
    sizes = ["small", "medium", "large", "extra large", "folding"]
    colours = ["red", "green", "blue", "dark red", "white", "black", "yellow"]
    materials = ["oak", "steel", "paper", "glass", "plastic", "bamboo"]
    things = ["box", "chair", "lamp", "toolbox", "table", "shelf", "box with lid", "basket"]
    return texts(seed, [" ".join(words) for words in product(sizes, colours, materials, things)])


def in_pyarrow(data: Any, expression: Any) -> Any:
    """pyarrow.compute's functions use one thread; a dataset spreads them over the pool."""
    return data.to_table(columns={"result": expression})["result"]


def in_duckdb(connection: Any, query: str) -> Any:
    return connection.sql(query).to_arrow_table().column(0)


def load(engine: str, table: Any, threads: int) -> Any:
    """Imports the engine, gives it its threads, and returns the table in its own form."""
    if engine == "numexpr":
        import numexpr

        numexpr.set_num_threads(threads)
        return {name: table[name].to_numpy() for name in table.column_names}
    if engine == "pyarrow":
        from pyarrow import dataset

        pyarrow.set_cpu_count(threads)
        return dataset.dataset(table)
    if engine == "polars":
        os.environ["POLARS_MAX_THREADS"] = str(threads)
        import polars

        return polars.from_arrow(table)
    if engine == "duckdb":
        import duckdb

        connection = duckdb.connect(config={"threads": threads})
        connection.execute("set enable_progress_bar = false")
        connection.from_arrow(table).create("data")
        return connection
    return table


def checksum(result: Any) -> str:
    """Engines differ in the width of a position and the precision of a decimal, not in values."""
    column = pyarrow.chunked_array([result] if isinstance(result, numpy.ndarray) else result)
    if pyarrow.types.is_integer(column.type) or pyarrow.types.is_boolean(column.type):
        column = column.cast(pyarrow.int64())
    total, width = 0, column.type.byte_width
    for chunk in column.chunks:
        total = zlib.crc32(
            chunk.buffers()[1].slice(chunk.offset * width, len(chunk) * width), total
        )
    scale = getattr(column.type, "scale", 0)
    return f"{len(column)} values, {column.null_count} nulls, scale {scale}, CRC {total:08x}"


def main(engine: str, source: str, uro: str, thread_count: str = "") -> None:
    threads = int(thread_count or len(os.sched_getaffinity(0)))
    os.environ["URO_LIBRARY"] = str(Path(uro).with_name("liburo.so"))
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "python"))
    workload = runpy.run_path(source)
    data = load(engine, workload["make_table"](), threads)
    prepare = workload[f"with_{engine}"]
    job = prepare(data, threads) if engine == "uro" else prepare(data)
    print(checksum(job()))
    seconds = []
    for _ in range(TIMED_CALLS):
        start = time.perf_counter()
        result = job()
        seconds.append(time.perf_counter() - start)
        del result
    print(*seconds, sep="\n", file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
