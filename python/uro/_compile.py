"""Makes a rule, of inputs that are either declared or taken from a table."""

from collections.abc import Mapping
from dataclasses import replace

from ._expression import Definition, Expression
from ._table_rule import compile_for_table


def compile(
    source: str,
    inputs: Mapping[str, str] | object = None,
    *,
    result: str | None = None,
    seconds: float = 0,
    memory: float = 0,
    compile_seconds: float = 0,
    compile_memory: float = 0,
) -> Expression:
    """Checks an expression. `inputs` maps names to Uro's types. It may also be a table or its
    schema, and the inputs are then the columns that the expression names.

    `result` is the type that it must give. `seconds` and `memory`, in bytes, limit each call or
    batch. `compile_seconds` and `compile_memory` bound compiling, of which the first call or batch
    does a part. 0 is no limit.
    """
    definition = Definition(
        source, {}, result, seconds, int(memory), compile_seconds, int(compile_memory)
    )
    if inputs is None or (isinstance(inputs, list | tuple) and not inputs):
        return Expression(definition)
    # The schema of Polars is a mapping too.
    if isinstance(inputs, Mapping) and not hasattr(inputs, "__arrow_c_schema__"):
        return Expression(replace(definition, inputs=dict(inputs)))
    return compile_for_table(definition, inputs)
