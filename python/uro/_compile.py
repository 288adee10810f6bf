"""Makes a rule, of inputs that are either declared or taken from a table."""

from collections.abc import Mapping
from dataclasses import replace

from ._errors import CompileError, Diagnostic
from ._expression import Definition, Expression
from ._names import words_of
from ._schema import ANY, as_inputs, column_types, inputs_of


def _explain(definition: Definition, table: object, unreadable: list[str]) -> CompileError | None:
    """With all of the columns for inputs, the compiler can tell which one a slip was meant for."""
    try:
        Expression(replace(definition, inputs=inputs_of(table)))
    except CompileError as error:
        notes = [f"the column `{name}` has a type that a rule cannot read" for name in unreadable]
        return CompileError(*error.diagnostics, *(Diagnostic(note, "", 0, 0) for note in notes))
    return None


def _compile_for_table(definition: Definition, table: object) -> Expression:
    words = words_of(definition.source)
    named = {name: kind for name, kind in column_types(table, words).items() if name in words}
    errors = []
    for guess in ("Text", "Number", "Time", "Logic") if ANY in named.values() else ("Text",):
        try:
            return Expression(replace(definition, inputs=as_inputs(named, guess)))
        except CompileError as error:
            errors.append(error)
    unreadable = [name for name, kind in named.items() if not kind]
    raise _explain(definition, table, unreadable) or errors[0]


def compile(
    source: str,
    inputs: Mapping[str, str] | object = None,
    *,
    result: str | None = None,
    seconds: float = 0,
    memory: int = 0,
    compile_seconds: float = 0,
    compile_memory: int = 0,
) -> Expression:
    """Checks an expression. `inputs` maps names to Uro's types. It may also be a table or its
    schema, and the inputs are then the columns that the expression names.

    `result` is the type that it must give. `seconds` and `memory`, in bytes, limit each call or
    batch. `compile_seconds` and `compile_memory` bound compiling, of which the first call or batch
    does a part. 0 is no limit.
    """
    definition = Definition(source, {}, result, seconds, memory, compile_seconds, compile_memory)
    if inputs is None or (isinstance(inputs, list | tuple) and not inputs):
        return Expression(definition)
    # The schema of Polars is a mapping too.
    if isinstance(inputs, Mapping) and not hasattr(inputs, "__arrow_c_schema__"):
        return Expression(replace(definition, inputs=dict(inputs)))
    return _compile_for_table(definition, inputs)
