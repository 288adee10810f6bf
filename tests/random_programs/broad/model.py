"""What a program must print, by Python's `decimal`, lists and dictionaries."""

import decimal
from decimal import Decimal
from typing import Any

from .. import scalars
from ..drawing import Expected


def copy(value: Any) -> Any:
    """Unlike `deepcopy`, this parts two rows that are the same object."""
    if isinstance(value, list):
        return [copy(each) for each in value]
    return dict(value) if isinstance(value, dict) else value


def span(first: Decimal, last: Decimal, step: Decimal) -> list[Decimal]:
    steps = Decimal(last - first) / step
    return [Decimal(first) + turn * step for turn in range(int(steps) + 1 if steps >= 0 else 0)]


def put(values: list[Any], position: Decimal, value: Any) -> None:
    values[int(position)] = value


def exchange(values: list[Any], one: Decimal, other: Decimal) -> None:
    values[int(one)], values[int(other)] = values[int(other)], values[int(one)]


def text(value: Any) -> str:
    return f"[{', '.join(map(text, value))}]" if isinstance(value, list) else scalars.text(value)


def lines_of(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{text(key)}: {text(each)}" for key, each in value.items()]
    return [text(each) for each in value] if isinstance(value, list) else [text(value)]


VOCABULARY = scalars.VOCABULARY | {
    **{each.__name__: each for each in (copy, span, put, exchange, text)},
    "rows": lambda row, count: [list(row) for _ in range(count)],
    "blend": lambda a, b: b - a if a < b else a + b,
}


def evaluate(python: str) -> Expected:
    lines: list[str] = []
    status = 0
    try:
        with decimal.localcontext(scalars.NUMBERS):
            exec(python, VOCABULARY | {"show": lambda value: lines.extend(lines_of(value))})
    except (ArithmeticError, LookupError):
        status = 1
    return Expected(status, "".join(line + "\n" for line in lines))
