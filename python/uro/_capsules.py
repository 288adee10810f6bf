"""Arrow's PyCapsule protocol, by which only addresses change hands.

A consumer may drop an array or a capsule while an exception is on its way, when no Python code can
run. So arrays move to it with the library's own `release`, and capsules have no destructor: their
structures wait in `_lent` until a later export finds that nobody else holds the capsule.
"""

import ctypes
import sys
from collections import deque
from contextlib import ExitStack, suppress
from ctypes import PYFUNCTYPE, addressof, c_char_p, c_void_p, py_object
from typing import TypeVar

from ._abi import Array, Arrow, Release, Schema, Stream

Structure = TypeVar("Structure", bound=Arrow)

open_capsule = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))
_new_capsule = PYFUNCTYPE(py_object, c_void_p, c_char_p, c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi)
)
_NAMES = {Schema: b"arrow_schema", Array: b"arrow_array", Stream: b"arrow_array_stream"}

# A thread takes a pair out to look at it. That needs no lock, which `fork` could leave held.
_lent: deque[tuple[object, Arrow]] = deque()


def take(capsule: object, kind: type[Structure], cleanup: ExitStack) -> Structure:
    """Moves a structure out of its capsule, to be released by `cleanup`."""
    taken = kind()
    kind.from_address(open_capsule(capsule, _NAMES[kind])).move_to(addressof(taken))
    cleanup.callback(taken.free)
    return taken


def lend(structure: Arrow) -> object:
    with suppress(IndexError):
        for _ in range(len(_lent)):
            pair = _lent.popleft()
            # The two references are the pair's and the argument.
            if sys.getrefcount(pair[0]) <= 2:
                pair[1].free()
            else:
                _lent.append(pair)
    capsule = _new_capsule(addressof(structure), _NAMES[type(structure)], None)
    _lent.append((capsule, structure))
    return capsule


def _on_release_schema(address: int) -> None:
    Schema.from_address(address).release = Release()


def _on_release_array(address: int) -> None:
    Array.from_address(address).release = Release()


# For structures that own nothing.
release_schema, release_array = Release(_on_release_schema), Release(_on_release_array)
