"""Uro from Python: expressions that are compiled to native code, for values and for tables.

    total = uro.compile("price * quantity", {"price": "Number", "quantity": "Integer"})
    total(price=Decimal("19.99"), quantity=3)

    uro.compile("price * quantity > 1k", frame).where(frame)

It needs only the standard library. docs/python.md is the manual.
"""

from ._abi import find_library, version
from ._column import Column
from ._compile import compile
from ._errors import CompileError, Diagnostic, Error, RunError, UsageError
from ._expression import Expression
from ._schema import inputs_of

__all__ = [
    "Column",
    "CompileError",
    "Diagnostic",
    "Error",
    "Expression",
    "RunError",
    "UsageError",
    "compile",
    "find_library",
    "inputs_of",
    "version",
]

# Tracebacks and pickles say `uro.RunError`, whichever file holds it.
for _name in __all__:
    globals()[_name].__module__ = __name__
