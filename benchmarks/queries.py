"""Times one query from a file to a CSV file: queries.py SOURCE INPUT.

SOURCE is SQL for DuckDB, in which `$input` is the path, or Python that defines `query(path)`, which
returns a LazyFrame of Polars. Either engine has a thread for each core, as Uro has. It first runs
the query on a few lines, so that loading its code is not timed. Prints the result, and the seconds
on standard error.
"""

import os
import runpy
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from itertools import islice
from pathlib import Path

THREADS = len(os.sched_getaffinity(0))
WARM_UP_LINES = 1000

# Takes the paths of the input and the output.
Job = Callable[[str, str], object]


def with_polars(source: str) -> Job:
    os.environ["POLARS_MAX_THREADS"] = str(THREADS)
    query = runpy.run_path(source)["query"]
    return lambda path, output: query(path).sink_csv(output, engine="streaming")


def with_duckdb(source: str) -> Job:
    import duckdb

    connection = duckdb.connect(config={"threads": THREADS})
    connection.execute("set enable_progress_bar = false")
    query = Path(source).read_text()
    return lambda path, output: connection.execute(
        f"copy ({query}) to '{output}' (format csv)", {"input": path}
    )


def main(source: str, path: str) -> None:
    job = with_duckdb(source) if source.endswith(".sql") else with_polars(source)
    with tempfile.TemporaryDirectory() as folder, open(path, "rb") as table:
        beginning, output = Path(folder, "beginning"), Path(folder, "output")
        beginning.write_bytes(b"".join(islice(table, WARM_UP_LINES)))
        job(str(beginning), str(output))
        output.unlink()
        start = time.perf_counter()
        job(path, str(output))
        seconds = time.perf_counter() - start
        with output.open("rb") as result:
            shutil.copyfileobj(result, sys.stdout.buffer)
    print(seconds, file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
