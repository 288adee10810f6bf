"""Applies a rule to a Spark DataFrame, through `mapInArrow`.

Native code does not travel: the rule is pickled, and each task compiles it again. It first runs
here on a batch without rows, so that a mistake is reported before any task starts.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

from . import _frames
from ._frames import Project, is_a


def is_frame(value: object) -> bool:
    modules = "pyspark.sql", "pyspark.sql.connect.dataframe"
    return any(is_a(value, module, "DataFrame") for module in modules)


def is_schema(value: object) -> bool:
    return is_a(value, "pyspark.sql.types", "StructType")


def arrow_schema(schema: Any) -> Any:
    from pyspark.sql.pandas.types import to_arrow_schema

    try:
        return to_arrow_schema(schema, timezone="UTC")
    except TypeError:  # Older versions take no zone, and always use UTC.
        return to_arrow_schema(schema)


def _rehearse(frame: Any, change: Callable[[Any], Any]) -> Any:
    import pyarrow

    return change(pyarrow.RecordBatch.from_pylist([], schema=arrow_schema(frame.schema)))


def _map(frame: Any, change: Callable[[Any], Any], schema: Any) -> Any:
    """`mapInArrow` takes a dot in a title for a field's, so the columns travel under numbers."""
    titles = frame.columns
    numbered = frame.toDF(*(f"_{place}" for place in range(len(titles))))
    return numbered.mapInArrow(
        lambda batches: (change(batch.rename_columns(titles)) for batch in batches), schema
    )


def where(frame: Any, project: Project) -> Any:
    change = partial(_frames.where, project=project)
    _rehearse(frame, change)
    return _map(frame, change, frame.schema)


def _with_column(batch: Any, name: str, project: Project) -> Any:
    """Spark counts times and durations only in microseconds."""
    import pyarrow

    values = pyarrow.array(project(batch))
    if pyarrow.types.is_timestamp(values.type):
        values = values.cast(pyarrow.timestamp("us", values.type.tz))
    elif pyarrow.types.is_duration(values.type):
        values = values.cast(pyarrow.duration("us"))
    return _frames.with_arrow_column(batch, name, values)


def with_column(frame: Any, name: str, project: Project) -> Any:
    from pyspark.sql.pandas.types import from_arrow_type
    from pyspark.sql.types import StructField, StructType

    change = partial(_with_column, name=name, project=project)
    result = _rehearse(frame, change).schema
    place = result.names.index(name)
    fields = list(frame.schema.fields)
    kind = from_arrow_type(result.field(place).type, prefer_timestamp_ntz=True)
    fields[place : place + 1] = [StructField(name, kind)]
    return _map(frame, change, StructType(fields))
