"""Takes the types of inputs from a table's schema."""

import re
from contextlib import ExitStack
from dataclasses import dataclass
from typing import Any

from . import _frames, _spark
from ._abi import Schema
from ._batches import fields, open_table, titles
from ._capsules import take
from ._names import input_names

# A column of the null type can be read as any type.
ANY = "any"

# The formats of the Arrow C data interface, each with the type that holds all of its values.
_TYPES = {
    "b": "Logic",
    "[cCsSiIl]|tiM": "Integer",
    "L|d:.*": "Number",
    "[fg]": "Real",
    "[uU]|vu": "Text",
    "td.|ts.:": "Time",
    "ts.:.+": "Instant",
    "tD.|ti[Dn]": "Duration",
    "n": ANY,
}


_ORDERED = 1  # Among the flags of a dictionary.


@dataclass(frozen=True)
class Field:
    title: str
    kind: str | None  # None if no rule can read it.
    is_ordered: bool


def _type_of(field: Schema) -> str | None:
    if field.dictionary:
        return _type_of(field.dictionary[0])
    format = field.format.decode(errors="replace")
    return next((kind for pattern, kind in _TYPES.items() if re.fullmatch(pattern, format)), None)


def _open_schema(table: Any, wanted: set[str] | None, cleanup: ExitStack) -> Schema:
    if _spark.is_frame(table) or _spark.is_schema(table):
        table = _spark.arrow_schema(getattr(table, "schema", table))
    table = _frames.schema_of(table, wanted)
    if hasattr(table, "__arrow_c_schema__"):
        return take(table.__arrow_c_schema__(), Schema, cleanup)
    if hasattr(table, "__arrow_c_array__") or hasattr(table, "__arrow_c_stream__"):
        return open_table(table, cleanup)[0]
    raise TypeError(f"a {type(table).__name__} is no mapping of names to types, table or schema")


def fields_of(table: object, wanted: set[str] | None = None) -> dict[str, Field]:
    """By the names of their inputs. Only those whose names in lower case are wanted need a kind."""
    with ExitStack() as cleanup:
        schema = _open_schema(table, wanted, cleanup)
        if schema.format != b"+s":
            raise TypeError(f"this {type(table).__name__} is a single column, and not a table")
        found = [
            Field(title, _type_of(field), bool(field.dictionary and field.flags & _ORDERED))
            for title, field in zip(titles(schema), fields(schema), strict=True)
        ]
        return dict(zip(input_names(titles(schema)), found, strict=True))


def as_inputs(found: dict[str, Field], for_any: str = "Text") -> dict[str, str]:
    kinds = {name: field.kind for name, field in found.items()}
    return {name: for_any if kind == ANY else kind for name, kind in kinds.items() if kind}


def inputs_of(table: object) -> dict[str, str]:
    """The name and the type of each column that a rule can read, for a table or its schema."""
    return as_inputs(fields_of(table))
