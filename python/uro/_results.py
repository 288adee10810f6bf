"""Makes Python's objects of a result, within the rule's limits.

A result may share its parts: fifty lists that each hold the last one twice are tiny in Uro, and
endless in Python. So the limits hold here again, for the objects and for the time to make them.
"""

import ctypes
import math
import sys
import time
from collections.abc import Callable, Iterable
from typing import Any

from . import _abi
from ._abi import Value, library
from ._errors import RunError
from ._values import from_scalar

_COLLECTIONS = _abi.LIST, _abi.SET, _abi.MAP, _abi.RECORD
_POINTER_SIZE = 8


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
        self._deadline = time.monotonic() + (seconds or math.inf)
        self._room = memory or math.inf
        self._inputs = inputs
        self._is_cancelled = is_cancelled

    def run(self, result: Value) -> Any:
        try:
            return self._convert(result)
        except (RecursionError, ctypes.ArgumentError):  # ctypes wraps the first in the second.
            raise RunError.of("the result is nested too deeply for Python") from None

    def _need(self, size: int) -> None:
        if size > self._room:
            # A result may be an input, which no limit counts. Measuring those is seldom needed.
            self._room += sum(map(_size_of, self._inputs))
            self._inputs = ()
        if size > self._room:
            raise RunError.of("out of memory: as Python objects, the result passes the limit")

    def _keep(self, made: Any) -> Any:
        size = sys.getsizeof(made)
        self._need(size)
        self._room -= size
        return made

    def _check_time(self) -> None:
        if self._is_cancelled():
            raise RunError.of("the run was cancelled")
        if time.monotonic() > self._deadline:
            raise RunError.of("out of time: making Python objects of the result passes the limit")

    def _convert(self, value: Value) -> Any:
        kind = value.type
        if kind == _abi.TEXT or kind == _abi.BYTES:
            # It is refused before it is copied.
            self._need(value.second & 0xFFFFFFFF)
            return self._keep(from_scalar(value))
        if kind in (_abi.NONE, _abi.LOGIC):
            return from_scalar(value)
        if kind not in _COLLECTIONS:
            return self._keep(from_scalar(value))
        elements = self._parts(library().uro_element, value)
        if kind in (_abi.LIST, _abi.SET):
            return elements
        keys = self._parts(library().uro_key, value)
        self._room += sys.getsizeof(keys) + sys.getsizeof(elements)
        return self._keep(dict(zip(map(_as_key, keys), elements, strict=True)))

    def _parts(self, part_at: Any, value: Value) -> list[Any]:
        count = library().uro_count(value)
        self._need(count * _POINTER_SIZE)
        parts: list[Any] = self._keep([None] * count)
        for place in range(count):
            self._check_time()
            parts[place] = self._convert(part_at(value, place))
        return parts
