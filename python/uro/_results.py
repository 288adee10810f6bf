"""Makes Python's objects of a result, within the rule's limits.

A result may share its parts: fifty lists that each hold the last one twice are tiny in Uro, and
endless in Python. So the limits hold again for what sharing adds. All else is in proportion to
what the rule itself was allowed.
"""

import ctypes
import math
import sys
import time
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from . import _abi
from ._abi import Value, library
from ._errors import RunError
from ._values import from_scalar

_COLLECTIONS = _abi.LIST, _abi.SET, _abi.MAP
_LONGEST_COPIED = 64
_USUAL_DECIMAL = sys.getsizeof(Decimal("9" * 70))


def _size_of(value: object) -> int:
    parts = value if isinstance(value, list | tuple) else ()
    return sys.getsizeof(value) + sum(map(_size_of, parts))


def _as_key(value: Any) -> Any:
    """A list or a record becomes a tuple, as Python cannot hash them."""
    if isinstance(value, dict):
        value = list(value.values())
    return tuple(map(_as_key, value)) if isinstance(value, list) else value


class Conversion:
    """Of one call's result. A limit of 0 is none."""

    def __init__(
        self,
        seconds: float,
        memory: int,
        inputs: Iterable[object],
        is_cancelled: Callable[[], bool],
    ) -> None:
        self._seconds = seconds or math.inf
        self._room = memory or math.inf
        self._inputs = inputs
        self._is_cancelled = is_cancelled
        self._seen: set[int] = set()
        self._texts: dict[tuple[int, int, int], Any] = {}
        self._deadline: float | None = None  # While a collection is being copied again.

    def run(self, result: Value) -> Any:
        try:
            return self._convert(result)
        except (RecursionError, ctypes.ArgumentError):  # ctypes wraps the first in the second.
            raise RunError.of("the result is nested too deeply for Python") from None

    def _spend(self, size: int) -> None:
        self._room -= size
        if self._room < 0:
            # A result may be an input or a literal, which no limit counts.
            self._room += sum(map(_size_of, self._inputs))
            self._inputs = ()
        if self._room < 0:
            raise RunError.of("out of memory: as Python objects, the result passes the limit")

    def _convert(self, value: Value) -> Any:
        kind = value.type
        if kind in (_abi.TEXT, _abi.BYTES) and value.second & 0xFFFFFFFF > _LONGEST_COPIED:
            return self._long_text(value)
        if kind in _COLLECTIONS:
            made = self._collection(value)
        else:
            made = self._compose(value) if kind == _abi.RECORD else from_scalar(value)
        if kind == _abi.NUMBER and sys.getsizeof(made) > _USUAL_DECIMAL:
            self._spend(sys.getsizeof(made))  # Python writes out the zeros of 1e6000.
        elif self._deadline is not None:
            self._spend(sys.getsizeof(made))
            if time.monotonic() > self._deadline:
                raise RunError.of("out of time: making Python objects passes the limit")
        return made

    def _long_text(self, value: Value) -> Any:
        """One object serves for all its uses. Parts of one text may overlap, so each counts."""
        length = value.second & 0xFFFFFFFF
        key = value.type, value.first, length
        if key not in self._texts:
            self._spend(length)
            self._texts[key] = from_scalar(value)
        return self._texts[key]

    def _collection(self, value: Value) -> Any:
        address = ctypes.c_size_t.from_address(value.first).value
        is_repeated = address in self._seen and library().uro_count(value) > 0
        self._seen.add(address)
        if not is_repeated or self._deadline is not None:
            return self._compose(value)
        self._deadline = time.monotonic() + self._seconds
        made = self._compose(value)
        self._seconds, self._deadline = self._deadline - time.monotonic(), None
        return made

    def _compose(self, value: Value) -> Any:
        elements = self._parts(library().uro_element, value)
        if value.type in (_abi.LIST, _abi.SET):
            return elements
        keys = self._parts(library().uro_key, value)
        return dict(zip(map(_as_key, keys), elements, strict=True))

    def _parts(self, part_at: Any, value: Value) -> list[Any]:
        parts = []
        for place in range(library().uro_count(value)):
            if self._is_cancelled():
                raise RunError.of("the run was cancelled")
            parts.append(self._convert(part_at(value, place)))
        return parts
