"""Uro's compound values. None is ever changed in place, so a copy is the same object.

A list is a tuple, a map a dict, a record a named tuple and `none` None.
"""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from .. import scalars

MAX_SIZE = 200


class Excessive(Exception):
    """The program is valid, but too slow or too large to be worth running."""


class Set(tuple[Any, ...]):
    pass


class Box(NamedTuple):
    amount: Decimal
    label: str
    parts: tuple[Decimal, ...]


class Slot(NamedTuple):
    due: Decimal | None
    spare: Decimal


def set_of(elements: Iterable[Any]) -> Set:
    return Set(dict.fromkeys(elements))


def check_size(value: Any) -> None:
    """Samples the parts, which is enough to catch a loop that doubles a value at each turn."""
    if isinstance(value, Decimal) and abs(value.adjusted()) > MAX_SIZE:
        raise Excessive
    if isinstance(value, tuple | dict | str | bytes) and len(value) > MAX_SIZE:
        raise Excessive
    if isinstance(value, tuple | dict):
        parts = tuple(value.values()) if isinstance(value, dict) else value
        for part in parts[:2] + parts[-1:]:
            check_size(part)


def element_or_none(values: tuple[Any, ...], position: Decimal) -> Any:
    return values[int(position)] if -len(values) <= int(position) < len(values) else None


def text(value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(value, Box | Slot):
        fields = (f"{name} = {text(each)}" for name, each in value._asdict().items())
        return f"{type(value).__name__}({', '.join(fields)})"
    if isinstance(value, tuple):
        return f"[{', '.join(map(text, value))}]"
    return scalars.text(value)


def lines_of(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{text(key)}: {text(each)}" for key, each in value.items()]
    return list(map(text, value)) if type(value) in (tuple, Set) else [text(value)]


VOCABULARY: dict[str, Any] = {
    **{each.__name__: each for each in (Box, Slot, set_of, element_or_none, text)},
    "count": lambda values: Decimal(len(tuple(values))),
    "total": lambda values: sum(values, Decimal(0)),
    "listof": lambda value, count: (value,) * int(count),
    "table": lambda *entries: dict(entries),
    "otherwise": lambda value, fallback: fallback() if value is None else value,
}
