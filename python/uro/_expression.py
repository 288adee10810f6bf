"""A rule: an expression that is compiled once, and called on values or on tables."""

from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import dataclass, field
from functools import partial
from typing import Any, Self, TypeVar, cast

from . import _frames, _spark
from ._abi import Array, BatchOptions, Options, Schema, Value, library
from ._batches import open_table, renamed
from ._column import Column, WholeColumn
from ._errors import ERRORS, Diagnostic, UsageError
from ._results import Conversion
from ._script import Script, check
from ._values import to_value

Table = TypeVar("Table")


@dataclass(frozen=True)
class Definition:
    """All that it takes to compile a rule again, in another process."""

    source: str
    inputs: Mapping[str, str]
    result: str | None = None
    seconds: float = 0
    memory: int = 0
    compile_seconds: float = 0
    compile_memory: int = 0
    # Of each input's column, if the inputs came from a table.
    titles: Mapping[str, str] = field(default_factory=dict)

    def compile(self) -> Script:
        declared = ", ".join(f"{name}: {kind}" for name, kind in self.inputs.items())
        if "\0" in self.source + declared + (self.result or ""):
            raise ValueError("an expression cannot hold a NUL character; write '\\u{0}'")
        limits = (self.seconds, self.memory), (self.compile_seconds, self.compile_memory)
        if not all(seconds >= 0 and 0 <= memory < 2**64 for seconds, memory in limits):
            raise ValueError("a limit must be 0 or a positive amount")
        options = Options(
            result=self.result.encode() if self.result else None,
            compile_seconds=self.compile_seconds,
            compile_memory=self.compile_memory,
        )
        address = library().uro_compile_expression(declared.encode(), self.source.encode(), options)
        if not address:
            raise MemoryError
        return Script(address, self.seconds, self.memory)


class Expression:
    """What `compile` returns. Several threads may use one at once, and it can be pickled."""

    def __init__(self, definition: Definition) -> None:
        script = definition.compile()
        uro, address = library(), script.address
        status = uro.uro_check(address)
        places = range(uro.uro_diagnostic_count(address))
        diagnostics = [uro.uro_diagnostic_at(address, place).contents.copy() for place in places]
        if status:
            raise ERRORS[status](*diagnostics)
        function = uro.uro_expression(address)
        places = range(uro.uro_input_count(function))
        inputs = [uro.uro_input_at(function, place).contents for place in places]
        self.source: str = definition.source
        self.inputs: dict[str, str] = {x.name.decode(): x.type_name.decode() for x in inputs}
        self.result_type: str = uro.uro_result_of(function).contents.type_name.decode()
        self.warnings: list[Diagnostic] = diagnostics
        self._definition = definition
        self._script: Script | None = script

    def __call__(self, /, **values: object) -> Any:
        if values.keys() != self.inputs.keys():
            raise TypeError(f"expected the inputs {list(self.inputs)}, but got {list(values)}")
        borrowed: list[object] = []
        inputs = [to_value(values[name], kind, borrowed) for name, kind in self.inputs.items()]
        array, result = (Value * len(inputs))(*inputs), Value()
        script, limits = self._open_script(), self._definition
        cancellations = script.cancellations
        context = script.borrow_context()
        try:
            check(library().uro_evaluate(context, array, result), context)
            return Conversion(
                limits.seconds,
                limits.memory,
                [self.source, *values.values()],
                lambda: script.cancellations != cancellations,
            ).run(result)
        finally:
            script.give_back(context)

    def project(self, table: object, *, threads: int = 0, scale: int | None = None) -> Column:
        """The value for each row. Columns are matched to inputs by name. 0 threads means one for
        each CPU, and `scale` sets the places after the point of a Number result.
        """
        options = BatchOptions(threads, scale is not None, scale or 0)
        return self._run_batches(library().uro_project, table, options)

    def filter(self, table: object, *, threads: int = 0) -> Column:
        """The positions in the table of the rows for which the expression is true."""
        return self._run_batches(library().uro_filter, table, BatchOptions(threads))

    def where(self, table: Table, *, threads: int = 0) -> Table:
        """The rows for which the expression is true, as a table of the same kind: one of pandas,
        Polars, pyarrow or Spark.
        """
        if self.result_type not in ("Logic", "Logic?"):
            message = f"`where` needs a rule that gives Logic, but this gives {self.result_type}"
            raise UsageError.of(message)
        apply = _spark.where if _spark.is_frame(table) else _frames.where
        return cast(Table, apply(table, self._projection(table, threads, None)))

    def with_column(
        self, table: Table, name: str, *, threads: int = 0, scale: int | None = None
    ) -> Table:
        """A table of the same kind, with the value for each row in the column `name`."""
        apply = _spark.with_column if _spark.is_frame(table) else _frames.with_column
        return cast(Table, apply(table, name, self._projection(table, threads, scale)))

    def cancel(self) -> None:
        """Makes the calls that other threads have in progress raise RunError."""
        if script := self._script:
            script.cancel()

    def close(self) -> None:
        """Frees the code without waiting for the garbage collector. Results stay valid."""
        self._script = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[type[Self], tuple[Definition]]:
        self._open_script()
        return type(self), (self._definition,)

    def __repr__(self) -> str:
        return f"uro.compile({self.source!r}, {self.inputs!r})"

    def _open_script(self) -> Script:
        if not (script := self._script):
            raise ValueError("the expression is closed")
        return script

    def _projection(self, table: object, threads: int, scale: int | None) -> _frames.Project:
        # A lazy table is computed later, perhaps after `close`, so it gets a handle of its own.
        handle = object.__new__(type(self))
        vars(handle).update(vars(self))
        # Spark already gives each core a task.
        threads = threads or int(_spark.is_frame(table))
        return partial(handle.project, threads=threads, scale=scale)

    def _run_batches(self, function: Any, table: object, options: BatchOptions) -> Column:
        column, script = Column(), self._open_script()
        with ExitStack() as cleanup:
            context = script.borrow_context()
            cleanup.callback(script.give_back, context)
            narrow = _frames.narrow(table, self.inputs, self._definition.titles)
            schema, batches = open_table(narrow, cleanup)
            # The columns of a narrow table have their inputs' names already.
            if narrow is table:
                schema = renamed(schema, self.inputs, self._definition.titles)
            for batch in batches:
                kind, chunk = Schema(), Array()
                check(function(context, schema, batch, options, kind, chunk), context, True)
                column._add(kind, chunk)
                options.first_row += batch.length
        if len(column._chunks) == 1:
            column.__class__ = WholeColumn
        return column
