"""include/uro.h for ctypes, which releases the interpreter's lock in every call."""

import ctypes
import os
import sys
from ctypes import (
    CFUNCTYPE,
    POINTER,
    addressof,
    c_bool,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_ssize_t,
    c_uint32,
    c_void_p,
)
from functools import cache
from pathlib import Path
from typing import Any

from ._errors import Diagnostic

NONE, LOGIC, INTEGER, NUMBER, REAL, TIME, DURATION, INSTANT, TEXT = range(9)
LIST, SET, MAP, RECORD = range(9, 13)
RATIONAL, COMPLEX, BYTES, ENUM = range(14, 18)

Release = CFUNCTYPE(None, c_void_p)
Get = CFUNCTYPE(c_int, c_void_p, c_void_p)
GetError = CFUNCTYPE(c_char_p, c_void_p)


def _fields(**types: Any) -> list[tuple[str, Any]]:
    return list(types.items())


class Options(ctypes.Structure):
    # The zeros around these are the defaults: the expression can only compute.
    _fields_ = [
        *_fields(before=c_int64 * 7, result=c_char_p, between=c_int64 * 14),
        *_fields(compile_seconds=c_double, compile_memory=c_size_t, reserved=c_int64 * 3),
    ]


class BatchOptions(ctypes.Structure):
    _fields_ = _fields(threads=c_int, has_scale=c_bool, scale=c_int, first_row=c_int64)


class RawDiagnostic(ctypes.Structure):
    _fields_ = [
        *_fields(severity=c_int, message=c_char_p, hint=c_char_p),
        *_fields(file=c_char_p, line=c_size_t, column=c_size_t),
    ]

    def copy(self) -> Diagnostic:
        message, hint = (
            (text or b"").decode(errors="replace") for text in (self.message, self.hint)
        )
        return Diagnostic(message, hint, self.line, self.column)


class Parameter(ctypes.Structure):
    _fields_ = _fields(name=c_char_p, type=c_int, type_name=c_char_p)


class Value(ctypes.Structure):
    _fields_ = _fields(type=c_int, is_opaque=c_uint32, first=c_int64, second=c_int64)


class Arrow(ctypes.Structure):
    """A structure of the C data interface, which owns its contents while `release` is set."""

    def free(self) -> None:
        if self.release:
            self.release(addressof(self))

    def move_to(self, address: int) -> None:
        ctypes.memmove(address, addressof(self), ctypes.sizeof(self))
        self.release = Release()


class Schema(Arrow):
    pass


class Array(Arrow):
    pass


class Stream(Arrow):
    _fields_ = _fields(
        get_schema=Get, get_next=Get, get_last_error=GetError, release=Release, key=c_void_p
    )


Schema._fields_ = [
    *_fields(format=c_char_p, name=c_char_p, metadata=c_void_p, flags=c_int64, n_children=c_int64),
    *_fields(children=POINTER(POINTER(Schema)), dictionary=POINTER(Schema)),
    *_fields(release=Release, private_data=c_void_p),
]
Array._fields_ = [
    *_fields(length=c_int64, null_count=c_int64, offset=c_int64, n_buffers=c_int64),
    *_fields(n_children=c_int64, buffers=POINTER(c_void_p), children=POINTER(POINTER(Array))),
    *_fields(dictionary=POINTER(Array), release=Release, private_data=c_void_p),
]

_BATCH = [c_int, c_void_p, *map(POINTER, (Schema, Array, BatchOptions, Schema, Array))]
# Each function's result, then its parameters.
_SIGNATURES: dict[str, list[Any]] = {
    "uro_version": [c_char_p],
    "uro_compile_expression": [c_void_p, c_char_p, c_char_p, POINTER(Options)],
    "uro_check": [c_int, c_void_p],
    "uro_free": [None, c_void_p],
    "uro_diagnostic_count": [c_size_t, c_void_p],
    "uro_diagnostic_at": [POINTER(RawDiagnostic), c_void_p, c_size_t],
    "uro_expression": [c_void_p, c_void_p],
    "uro_result_of": [POINTER(Parameter), c_void_p],
    "uro_input_count": [c_size_t, c_void_p],
    "uro_input_at": [POINTER(Parameter), c_void_p, c_size_t],
    "uro_number_from_text": [Value, c_char_p],
    "uro_to_text": [c_ssize_t, Value, c_char_p, c_size_t],
    "uro_count": [c_size_t, Value],
    "uro_element": [Value, Value, c_size_t],
    "uro_key": [Value, Value, c_size_t],
    "uro_context_new": [c_void_p, c_void_p],
    "uro_context_free": [None, c_void_p],
    "uro_limit_memory": [None, c_void_p, c_size_t],
    "uro_limit_time": [c_int, c_void_p, c_double],
    "uro_cancel": [None, c_void_p],
    "uro_error": [POINTER(RawDiagnostic), c_void_p],
    "uro_evaluate": [c_int, c_void_p, POINTER(Value), POINTER(Value)],
    "uro_project": _BATCH,
    "uro_filter": _BATCH,
    "uro_widen_texts": [c_int, POINTER(Schema), POINTER(Array)],
    "uro_failed_row": [c_int64, c_void_p],
}


def find_library() -> str:
    """URO_LIBRARY, or else the wheel's library, or else the checkout's build, or else a name for
    the system to look up.
    """
    # An editable installation has two folders, one with the sources and one with the library.
    folders = [Path(folder) for folder in sys.modules[__name__.rpartition(".")[0]].__path__]
    folders.append(Path(__file__).resolve().parent.parent.parent / "build")
    found = (str(path) for folder in folders if (path := folder / "liburo.so").exists())
    return os.environ.get("URO_LIBRARY") or next(found, "liburo.so")


@cache
def library() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(find_library())
    except OSError as error:
        advice = "install the uro-lang wheel, build liburo.so, or set URO_LIBRARY to its path"
        raise OSError(f"{error}; {advice}") from None
    for name, (result, *parameters) in _SIGNATURES.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, parameters
    return loaded


def version() -> str:
    """That of the library, such as "1.2.3"."""
    text: bytes = library().uro_version()
    return text.decode()
