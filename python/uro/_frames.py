"""What differs between pandas, Polars and pyarrow. None is imported before it is needed."""

import sys
from collections.abc import Callable, Collection, Mapping
from contextlib import suppress
from functools import partial
from typing import Any

from ._column import Column
from ._errors import UsageError
from ._names import bound_names

# Gives a rule's value for each row of a table.
Project = Callable[[Any], Column]


def is_a(value: object, module: str, *classes: str) -> bool:
    """A module that nobody has imported has no instances."""
    loaded = sys.modules.get(module)
    return any(isinstance(value, getattr(loaded, name, ())) for name in classes)


def _pyarrow() -> Any:
    try:
        import pyarrow
    except ImportError:
        raise ImportError("Uro needs pyarrow to read a pandas frame: pip install pyarrow") from None
    return pyarrow


def _pandas_columns(frame: Any) -> list[tuple[str, Callable[[], Any]]]:
    """Each title, and what fetches its values. A level of the index counts if it has a name of its
    own.
    """
    titles = [str(title) for title in frame.columns]
    return [(title, partial(_column_at, frame, at)) for at, title in enumerate(titles)] + [
        (str(title), partial(frame.index.get_level_values, level))
        for level, title in enumerate(frame.index.names)
        if title is not None and str(title) not in titles
    ]


def _column_at(frame: Any, at: int) -> Any:
    return frame.iloc[:, at]


def _from_pandas(name: str, series: Any) -> Any:
    pyarrow = _pyarrow()
    try:
        return pyarrow.array(series, from_pandas=True)
    except (pyarrow.ArrowException, TypeError, OverflowError) as error:
        raise UsageError.of(f"column `{name}` has no Arrow type: {error}") from None


def _pandas_type(name: str, series: Any) -> Any:
    """Mixed objects, and periods, which Arrow holds as bare numbers, get a type that no rule can
    read.
    """
    with suppress(UsageError):
        kind = _from_pandas(name, series).type
        if getattr(kind, "extension_name", "") != "pandas.period":
            return kind
    return _pyarrow().struct([])


def narrow(table: Any, wanted: Collection[str], bound: Mapping[str, str]) -> Any:
    """Leaves out the other columns, where handing them over as Arrow would take work."""
    if is_a(table, "pandas", "DataFrame"):
        columns = _pandas_columns(table)
        named = zip(bound_names([title for title, _ in columns], bound), columns, strict=True)
        pairs = [(name, _from_pandas(name, get())) for name, (_, get) in named if name in wanted]
        # A table without columns would have no rows.
        names, arrays = zip(*pairs or [("_", _pyarrow().nulls(len(table)))], strict=True)
        return _pyarrow().table(list(arrays), names=list(names))
    if is_a(table, "polars", "DataFrame"):
        series = zip(bound_names(table.columns, bound), table.get_columns(), strict=True)
        kept = [column.alias(name) for name, column in series if name in wanted]
        return sys.modules["polars"].DataFrame(kept) if kept else table
    return table


def schema_of(table: Any, wanted: Collection[str] | None) -> Any:
    """Its schema, or else the table. Where types take work to find, only the wanted columns have
    theirs. Those are known by their names in lower case.
    """
    if is_a(table, "pandas", "DataFrame"):
        columns = _pandas_columns(table)
        named = zip(bound_names([title for title, _ in columns], {}), columns, strict=True)
        return _pyarrow().schema(
            (title, _pandas_type(name, get()))
            if wanted is None or name.lower() in wanted
            else (title, _pyarrow().struct([]))
            for name, (title, get) in named
        )
    if is_a(table, "polars", "DataFrame", "LazyFrame"):
        return table.collect_schema()
    return (
        table.schema
        if is_a(table, "pyarrow", "Table", "RecordBatch", "RecordBatchReader")
        else table
    )


def _refusal(table: object) -> TypeError:
    return TypeError(
        f"a {type(table).__name__} is no table of pandas, Polars, pyarrow or Spark; "
        "`project` and `filter` take any Arrow table"
    )


def _arrow_values(table: Any, project: Project) -> Any:
    is_whole = is_a(table, "pyarrow", "RecordBatch")
    return (_pyarrow().array if is_whole else _pyarrow().chunked_array)(project(table))


def _without_views(kind: Any) -> Any:
    pyarrow = _pyarrow()
    if pyarrow.types.is_struct(kind):
        return pyarrow.struct([part.with_type(_without_views(part.type)) for part in kind])
    if pyarrow.types.is_list(kind) or pyarrow.types.is_large_list(kind):
        return pyarrow.large_list(_without_views(kind.value_type))
    if pyarrow.types.is_fixed_size_list(kind):
        return pyarrow.list_(_without_views(kind.value_type), kind.list_size)
    if pyarrow.types.is_string_view(kind):
        return pyarrow.large_string()
    return pyarrow.large_binary() if pyarrow.types.is_binary_view(kind) else kind


def _filter_arrow(table: Any, mask: Any) -> Any:
    try:
        return table.filter(mask)
    except NotImplementedError:
        # pyarrow cannot filter the views in which Polars hands over its texts.
        plain = [field.with_type(_without_views(field.type)) for field in table.schema]
        return table.cast(_pyarrow().schema(plain)).filter(mask).cast(table.schema)


def _each_batch(reader: Any, change: Callable[[Any], Any]) -> Any:
    pyarrow = _pyarrow()
    empty = pyarrow.RecordBatch.from_pylist([], schema=reader.schema)
    return pyarrow.RecordBatchReader.from_batches(change(empty).schema, map(change, reader))


def _each_part(lazy: Any, change: Callable[[Any], Any]) -> Any:
    """Polars may move no step past this one, as it cannot tell which columns are read."""
    empty = sys.modules["polars"].DataFrame(schema=lazy.collect_schema())
    return lazy.map_batches(
        change,
        schema=change(empty).schema,
        streamable=True,
        predicate_pushdown=False,
        projection_pushdown=False,
        slice_pushdown=False,
    )


def where(table: Any, project: Project) -> Any:
    if is_a(table, "pandas", "DataFrame"):
        return table.loc[_arrow_values(table, project).fill_null(False).to_numpy()]
    if is_a(table, "polars", "DataFrame"):
        return table.filter(sys.modules["polars"].Series(project(table)))
    if is_a(table, "polars", "LazyFrame"):
        return _each_part(table, lambda part: where(part, project))
    if is_a(table, "pyarrow", "Table", "RecordBatch"):
        return _filter_arrow(table, _arrow_values(table, project))
    if is_a(table, "pyarrow", "RecordBatchReader"):
        return _each_batch(table, lambda batch: where(batch, project))
    raise _refusal(table)


def _to_pandas(values: Any) -> Any:
    """NumPy has no missing integer or truth value, so those take pandas' nullable types."""
    pandas, pyarrow = sys.modules["pandas"], _pyarrow()
    nullable = {pyarrow.int64(): pandas.Int64Dtype(), pyarrow.bool_(): pandas.BooleanDtype()}
    return values.to_pandas(types_mapper=nullable.get if values.null_count else None)


def with_column(table: Any, name: str, project: Project) -> Any:
    if is_a(table, "pandas", "DataFrame"):
        changed = table.copy(deep=False)
        changed[name] = _to_pandas(_arrow_values(table, project)).array
        return changed
    if is_a(table, "polars", "DataFrame"):
        return table.with_columns(sys.modules["polars"].Series(project(table)).alias(name))
    if is_a(table, "polars", "LazyFrame"):
        return _each_part(table, lambda part: with_column(part, name, project))
    if is_a(table, "pyarrow", "Table", "RecordBatch"):
        return with_arrow_column(table, name, _arrow_values(table, project))
    if is_a(table, "pyarrow", "RecordBatchReader"):
        return _each_batch(table, lambda batch: with_column(batch, name, project))
    raise _refusal(table)


def with_arrow_column(table: Any, name: str, values: Any) -> Any:
    if name in table.schema.names:
        return table.set_column(table.schema.names.index(name), name, values)
    return table.append_column(name, values)
