"""Uro from Python: a ctypes binding of include/uro.h that needs only the standard library.

    total = uro.compile("price * quantity", {"price": "Number", "quantity": "Integer"})
    total(price=Decimal("19.99"), quantity=3)
    pyarrow.chunked_array(total.project(table))

Tables come and columns go through Arrow's PyCapsule protocol, so only addresses change hands.
Every call into the library releases the interpreter's lock.
"""

import ctypes
import os
import re
import struct
import sys
import threading
import weakref
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from ctypes import (
    CFUNCTYPE,
    POINTER,
    PYFUNCTYPE,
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
    py_object,
)
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import Any, Self

# Errors -------------------------------------------------------------------------------------------


@dataclass(frozen=True)
class Diagnostic:
    message: str
    hint: str
    # Both count from 1, and are 0 if it is about no place in the source.
    line: int
    column: int

    def __str__(self) -> str:
        place = f"{self.line}:{self.column}: " if self.line else ""
        return place + self.message + (f" ({self.hint})" if self.hint else "")


class Error(Exception):
    # The row of the table, from 0, at which `project` or `filter` failed.
    row: int | None = None

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))


class RunError(Error):
    """The expression failed, passed a limit or was cancelled. It can be used again."""


class CompileError(Error):
    """The source has mistakes."""


class UsageError(Error):
    """A value, a column or an option does not suit."""


_ERRORS = {1: RunError, 2: CompileError, 3: UsageError}

# The C side ---------------------------------------------------------------------------------------

_NONE, _LOGIC, _INTEGER, _NUMBER, _REAL, _TIME, _DURATION, _INSTANT, _TEXT = range(9)
_LIST, _SET, _MAP, _RECORD = range(9, 13)
_RATIONAL, _COMPLEX, _BYTES, _ENUM = range(14, 18)

_Release = CFUNCTYPE(None, c_void_p)
_Get = CFUNCTYPE(c_int, c_void_p, c_void_p)
_GetError = CFUNCTYPE(c_char_p, c_void_p)


def _fields(**types: Any) -> list[tuple[str, Any]]:
    return list(types.items())


class _Options(ctypes.Structure):
    # The zeros on either side are the defaults: the expression can only compute.
    _fields_ = _fields(before=c_int64 * 7, result=c_char_p, after=c_int64 * 19)


class _BatchOptions(ctypes.Structure):
    _fields_ = _fields(threads=c_int, has_scale=c_bool, scale=c_int, first_row=c_int64)


class _Diagnostic(ctypes.Structure):
    _fields_ = [
        *_fields(severity=c_int, message=c_char_p, hint=c_char_p),
        *_fields(file=c_char_p, line=c_size_t, column=c_size_t),
    ]

    def copy(self) -> Diagnostic:
        message, hint = (
            (text or b"").decode(errors="replace") for text in (self.message, self.hint)
        )
        return Diagnostic(message, hint, self.line, self.column)


class _Parameter(ctypes.Structure):
    _fields_ = _fields(name=c_char_p, type=c_int, type_name=c_char_p)


class _Value(ctypes.Structure):
    _fields_ = _fields(type=c_int, is_opaque=c_uint32, first=c_int64, second=c_int64)


class _Arrow(ctypes.Structure):
    """A structure of the C data interface, which owns its contents while `release` is set."""

    def free(self) -> None:
        if self.release:
            self.release(addressof(self))

    def move_to(self, address: int) -> None:
        ctypes.memmove(address, addressof(self), ctypes.sizeof(self))
        self.release = _Release()


class _Schema(_Arrow):
    pass


class _Array(_Arrow):
    pass


class _Stream(_Arrow):
    _fields_ = _fields(
        get_schema=_Get, get_next=_Get, get_last_error=_GetError, release=_Release, key=c_void_p
    )


_Schema._fields_ = [
    *_fields(format=c_char_p, name=c_char_p, metadata=c_void_p, flags=c_int64, n_children=c_int64),
    *_fields(children=POINTER(POINTER(_Schema)), dictionary=c_void_p),
    *_fields(release=_Release, private_data=c_void_p),
]
_Array._fields_ = [
    *_fields(length=c_int64, null_count=c_int64, offset=c_int64, n_buffers=c_int64),
    *_fields(n_children=c_int64, buffers=POINTER(c_void_p), children=POINTER(POINTER(_Array))),
    *_fields(dictionary=c_void_p, release=_Release, private_data=c_void_p),
]

_BATCH = [c_int, c_void_p, *map(POINTER, (_Schema, _Array, _BatchOptions, _Schema, _Array))]
# Each function's result, then its parameters.
_SIGNATURES: dict[str, list[Any]] = {
    "uro_compile_expression": [c_void_p, c_char_p, c_char_p, POINTER(_Options)],
    "uro_check": [c_int, c_void_p],
    "uro_free": [None, c_void_p],
    "uro_diagnostic_count": [c_size_t, c_void_p],
    "uro_diagnostic_at": [POINTER(_Diagnostic), c_void_p, c_size_t],
    "uro_expression": [c_void_p, c_void_p],
    "uro_result_of": [POINTER(_Parameter), c_void_p],
    "uro_input_count": [c_size_t, c_void_p],
    "uro_input_at": [POINTER(_Parameter), c_void_p, c_size_t],
    "uro_number_from_text": [_Value, c_char_p],
    "uro_to_text": [c_ssize_t, _Value, c_char_p, c_size_t],
    "uro_count": [c_size_t, _Value],
    "uro_element": [_Value, _Value, c_size_t],
    "uro_key": [_Value, _Value, c_size_t],
    "uro_context_new": [c_void_p, c_void_p],
    "uro_context_free": [None, c_void_p],
    "uro_limit_memory": [None, c_void_p, c_size_t],
    "uro_limit_time": [c_int, c_void_p, c_double],
    "uro_cancel": [None, c_void_p],
    "uro_error": [POINTER(_Diagnostic), c_void_p],
    "uro_evaluate": [c_int, c_void_p, POINTER(_Value), POINTER(_Value)],
    "uro_project": _BATCH,
    "uro_filter": _BATCH,
    "uro_failed_row": [c_int64, c_void_p],
}


def find_library() -> str:
    """URO_LIBRARY, or else the checkout's build, or else a name for the system to look up."""
    built = Path(__file__).resolve().parent.parent.parent / "build/liburo.so"
    return os.environ.get("URO_LIBRARY") or (str(built) if built.exists() else "liburo.so")


@cache
def _library() -> ctypes.CDLL:
    try:
        library = ctypes.CDLL(find_library())
    except OSError as error:
        raise OSError(f"{error}; build liburo.so, or set URO_LIBRARY to its path") from None
    for name, (result, *parameters) in _SIGNATURES.items():
        function = getattr(library, name)
        function.restype, function.argtypes = result, parameters
    return library


# Single values ------------------------------------------------------------------------------------

_EPOCH = datetime(1970, 1, 1)
_SECOND, _MILLISECOND = timedelta(seconds=1), timedelta(milliseconds=1)


def _to_value(value: object, type_name: str, borrowed: list[object]) -> _Value:
    """Adds to `borrowed` the memory that the result points into. The library checks the type."""
    kind = re.sub(r"List<|Set<|[>?]", "", type_name)
    match value:
        case None:
            return _Value(_NONE)
        case bool():
            return _Value(_LOGIC, 0, value)
        case int() | float() | complex() if kind == "Complex" or isinstance(value, complex):
            return _Value(
                _COMPLEX, 0, *struct.unpack("qq", struct.pack("dd", value.real, value.imag))
            )
        case Fraction():
            if not all(-(2**63) <= part < 2**63 for part in value.as_integer_ratio()):
                raise ValueError(f"a Rational cannot hold {value}")
            return _Value(_RATIONAL, 0, value.numerator, value.denominator)
        case bytes() | bytearray():
            borrowed.append(buffer := ctypes.create_string_buffer(bytes(value)))
            return _Value(_BYTES, 0, addressof(buffer), min(len(value), 2**32 - 1))
        case int() | float() if kind == "Real" or (isinstance(value, float) and kind != "Number"):
            return _Value(_REAL, 0, *struct.unpack("q", struct.pack("d", value)))
        case int() if -(2**63) <= value < 2**63:
            return _Value(_INTEGER, 0, value)
        case int() | float() | Decimal():
            number: _Value = _library().uro_number_from_text(str(value).encode())
            if number.type == _NONE:
                raise ValueError(f"a Number cannot hold {value}")
            return number
        case datetime() if (offset := value.utcoffset()) is not None:
            seconds = (value.replace(tzinfo=None) - _EPOCH - offset) // _SECOND
            return _Value(_INSTANT, 0, seconds, offset // _SECOND)
        case datetime():
            return _Value(_TIME, 0, (value - _EPOCH) // _SECOND)
        case date():
            return _Value(_TIME, 0, (value - _EPOCH.date()) // _SECOND)
        case timedelta():
            return _Value(_DURATION, 0, value // _MILLISECOND)
        case str():
            text = value.encode(errors="surrogateescape")
            borrowed.append(buffer := ctypes.create_string_buffer(text))
            return _Value(_TEXT, 0, addressof(buffer), len(text))
        case list() | tuple():
            items = (_Value * len(value))(*(_to_value(each, kind, borrowed) for each in value))
            borrowed.append(items)
            return _Value(_LIST, 0, addressof(items), len(value))
    raise TypeError(f"a {type(value).__name__} cannot be passed as {type_name}")


def _from_value(value: _Value) -> Any:
    library, kind = _library(), value.type
    if kind in (_LIST, _SET, _MAP, _RECORD):
        places = range(library.uro_count(value))
        elements = [_from_value(library.uro_element(value, place)) for place in places]
        if kind in (_LIST, _SET):
            return elements
        return {_from_value(library.uro_key(value, place)): elements[place] for place in places}
    if kind == _NUMBER:
        digits = ctypes.create_string_buffer(library.uro_to_text(value, None, 0) + 1)
        library.uro_to_text(value, digits, len(digits))
        return Decimal(digits.value.decode())
    if kind == _TEXT:
        return ctypes.string_at(value.first, value.second).decode(errors="surrogateescape")
    if kind == _BYTES:
        return ctypes.string_at(value.first, value.second & 0xFFFFFFFF)
    if kind == _ENUM:
        return ctypes.string_at(value.first).decode()
    if kind == _RATIONAL:
        return Fraction(value.first, value.second)
    if kind == _COMPLEX:
        return complex(*struct.unpack("dd", struct.pack("qq", value.first, value.second)))
    if kind == _REAL:
        return struct.unpack("d", struct.pack("q", value.first))[0]
    if kind == _INSTANT:
        return datetime.fromtimestamp(value.first, timezone(value.second * _SECOND))
    if kind == _TIME:
        return _EPOCH + value.first * _SECOND
    if kind == _DURATION:
        return value.first * _MILLISECOND
    return {_NONE: None, _LOGIC: bool(value.first & 0xFF), _INTEGER: value.first}[kind]


# Tables in ----------------------------------------------------------------------------------------

_open_capsule = PYFUNCTYPE(c_void_p, py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_new_capsule = PYFUNCTYPE(py_object, c_void_p, c_char_p, c_void_p)(
    ("PyCapsule_New", ctypes.pythonapi)
)
_CAPSULE_NAMES = {_Schema: b"arrow_schema", _Array: b"arrow_array", _Stream: b"arrow_array_stream"}


def _take(capsule: object, kind: type[_Arrow], cleanup: ExitStack) -> Any:
    """Moves a structure out of its capsule, to be released by `cleanup`."""
    taken = kind()
    kind.from_address(_open_capsule(capsule, _CAPSULE_NAMES[kind])).move_to(addressof(taken))
    cleanup.callback(taken.free)
    return taken


def _read(stream: _Stream, get: Any, into: _Arrow) -> bool:
    """False at the end of the stream."""
    if code := get(addressof(stream), addressof(into)):
        reason = stream.get_last_error(addressof(stream)) or b"the Arrow stream failed"
        raise OSError(code, reason.decode(errors="replace"))
    return bool(into.release)


def _without_rows(schema: _Schema) -> _Array:
    children = [_without_rows(schema.children[i].contents) for i in range(schema.n_children)]
    return _Array(
        n_buffers=1 if children else 3 if schema.format in (b"u", b"U", b"vu") else 2,
        buffers=(c_void_p * 3)(),
        n_children=len(children),
        children=(POINTER(_Array) * len(children))(*map(ctypes.pointer, children)),
        release=_release_array,
    )


def _batches(table: Any, cleanup: ExitStack) -> Iterator[tuple[_Schema, _Array]]:
    """Yields at least one batch, as even a result without rows has a type."""
    if hasattr(table, "__arrow_c_array__"):
        capsules = table.__arrow_c_array__()
        yield _take(capsules[0], _Schema, cleanup), _take(capsules[1], _Array, cleanup)
        return
    if not hasattr(table, "__arrow_c_stream__"):
        raise TypeError(f"a {type(table).__name__} offers no Arrow array or stream")
    stream = _take(table.__arrow_c_stream__(), _Stream, cleanup)
    schema, batch = _Schema(), _Array()
    cleanup.callback(schema.free)
    cleanup.callback(batch.free)
    _read(stream, stream.get_schema, schema)
    if not _read(stream, stream.get_next, batch):
        yield schema, _without_rows(schema)
    while batch.release:
        yield schema, batch
        batch.free()
        _read(stream, stream.get_next, batch)


# Columns out --------------------------------------------------------------------------------------
#
# A consumer may drop an array or a capsule while an exception is on its way, when no Python code
# can run. So arrays move to it with the library's own `release`, and capsules have no destructor:
# their structures wait in `_lent` until a later export finds that nobody else holds the capsule.

_lent: list[tuple[object, _Arrow]] = []
_lending = threading.RLock()
_streaming: dict[int, "Column"] = {}
# Exported schemas point into these.
_formats: dict[bytes, bytes] = {}


def _lend(structure: _Arrow) -> object:
    with _lending:
        # The two references are the pair's and the argument.
        for pair in [pair for pair in _lent if sys.getrefcount(pair[0]) <= 2]:
            _lent.remove(pair)
            pair[1].free()
        capsule = _new_capsule(addressof(structure), _CAPSULE_NAMES[type(structure)], None)
        _lent.append((capsule, structure))
        return capsule


def _on_release_schema(address: int) -> None:
    _Schema.from_address(address).release = _Release()


def _on_release_array(address: int) -> None:
    _Array.from_address(address).release = _Release()


def _on_release_stream(address: int) -> None:
    stream = _Stream.from_address(address)
    del _streaming[stream.key]
    stream.release = _Release()


def _on_get_schema(stream: int, out: int) -> int:
    _streaming[_Stream.from_address(stream).key]._schema().move_to(out)
    return 0


def _on_get_next(stream: int, out: int) -> int:
    chunks = _streaming[_Stream.from_address(stream).key]._chunks
    (chunks.popleft() if chunks else _Array()).move_to(out)
    return 0


_release_schema, _release_array = _Release(_on_release_schema), _Release(_on_release_array)
_release_stream = _Release(_on_release_stream)
_get_schema, _get_next = _Get(_on_get_schema), _Get(_on_get_next)
_no_error = _GetError(lambda stream: None)


def _free_chunks(chunks: deque[_Array]) -> None:
    for chunk in chunks:
        chunk.free()


class Column:
    """A result, with a chunk for each batch of the table. Hand it, once, to an Arrow library:
    `pyarrow.chunked_array(column)`, `polars.Series(column)`, or for one chunk `pyarrow.array`.
    """

    def __init__(self) -> None:
        self._format = b""
        self._chunks: deque[_Array] = deque()
        self._is_handed_over = False
        weakref.finalize(self, _free_chunks, self._chunks)

    def _schema(self) -> _Schema:
        nullable = 2
        format = _formats.setdefault(self._format, self._format)
        return _Schema(format, b"", flags=nullable, release=_release_schema)

    def _hand_over(self) -> None:
        if self._is_handed_over:
            raise ValueError("this column has been handed over; use the array that was made of it")
        self._is_handed_over = True

    def __arrow_c_stream__(self, requested_schema: object = None) -> object:
        self._hand_over()
        _streaming[id(self)] = self
        return _lend(_Stream(_get_schema, _get_next, _no_error, _release_stream, id(self)))


class _WholeColumn(Column):
    """Consumers prefer an array to a stream, so only a column of one chunk may offer it."""

    def __arrow_c_array__(self, requested_schema: object = None) -> tuple[object, object]:
        self._hand_over()
        return _lend(self._schema()), _lend(self._chunks.pop())


# Expressions --------------------------------------------------------------------------------------


class _Script:
    """Owns a script and its contexts. Each call holds it, so closing never cuts one off."""

    def __init__(self, address: int) -> None:
        self.address = address
        self.contexts: list[int] = []
        self.idle: list[int] = []
        # At exit, a daemon thread might still be in the code.
        weakref.finalize(self, self.free, address, self.contexts).atexit = False

    @staticmethod
    def free(address: int, contexts: list[int]) -> None:
        for context in contexts:
            _library().uro_context_free(context)
        _library().uro_free(address)


def _check(status: int, context: int, is_batch: bool = False) -> None:
    if status:
        error = _ERRORS[status](_library().uro_error(context).contents.copy())
        if is_batch and (row := _library().uro_failed_row(context)) >= 0:
            error.row = row
        raise error


class Expression:
    """What `compile` returns. Several threads may use one at once."""

    def __init__(self, script: _Script, seconds: float, memory: int) -> None:
        library, address = _library(), script.address
        status = library.uro_check(address)
        places = range(library.uro_diagnostic_count(address))
        diagnostics = [
            library.uro_diagnostic_at(address, place).contents.copy() for place in places
        ]
        if status:
            raise _ERRORS[status](*diagnostics)
        function = library.uro_expression(address)
        places = range(library.uro_input_count(function))
        inputs = [library.uro_input_at(function, place).contents for place in places]
        self.inputs: dict[str, str] = {x.name.decode(): x.type_name.decode() for x in inputs}
        self.result_type: str = library.uro_result_of(function).contents.type_name.decode()
        self.warnings: list[Diagnostic] = diagnostics
        self._script: _Script | None = script
        self._seconds, self._memory = seconds, memory

    def __call__(self, /, **values: object) -> Any:
        if values.keys() != self.inputs.keys():
            raise TypeError(f"expected the inputs {list(self.inputs)}, but got {list(values)}")
        borrowed: list[object] = []
        inputs = [_to_value(values[name], kind, borrowed) for name, kind in self.inputs.items()]
        array, result = (_Value * len(inputs))(*inputs), _Value()
        with self._context() as context:
            _check(_library().uro_evaluate(context, array, result), context)
            return _from_value(result)

    def project(self, table: object, *, threads: int = 0, scale: int | None = None) -> Column:
        """The value for each row. Columns are matched to inputs by name. 0 threads means one for
        each CPU, and `scale` sets the places after the point of a Number result.
        """
        options = _BatchOptions(threads, scale is not None, scale or 0)
        return self._run_batches(_library().uro_project, table, options)

    def filter(self, table: object, *, threads: int = 0) -> Column:
        """The positions in the table of the rows for which the expression is true."""
        return self._run_batches(_library().uro_filter, table, _BatchOptions(threads))

    def cancel(self) -> None:
        """Makes the calls that other threads have in progress raise RunError."""
        if script := self._script:
            for context in script.contexts:
                _library().uro_cancel(context)

    def close(self) -> None:
        """Frees the code without waiting for the garbage collector. Results stay valid."""
        self._script = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    @contextmanager
    def _context(self) -> Iterator[int]:
        if not (script := self._script):
            raise ValueError("the expression is closed")
        try:
            context = script.idle.pop()
        except IndexError:
            context = 0
        if not context:
            if not (context := _library().uro_context_new(script.address)):
                raise MemoryError
            script.contexts.append(context)
            _library().uro_limit_memory(context, self._memory)
            _check(_library().uro_limit_time(context, self._seconds), context)
        try:
            yield context
        finally:
            script.idle.append(context)

    def _run_batches(self, function: Any, table: object, options: _BatchOptions) -> Column:
        column = Column()
        with self._context() as context, ExitStack() as cleanup:
            for schema, batch in _batches(table, cleanup):
                kind, chunk = _Schema(), _Array()
                _check(function(context, schema, batch, options, kind, chunk), context, True)
                column._chunks.append(chunk)
                column._format = kind.format
                kind.free()
                options.first_row += batch.length
        if len(column._chunks) == 1:
            column.__class__ = _WholeColumn
        return column


def compile(
    source: str,
    inputs: Mapping[str, str] | None = None,
    *,
    result: str | None = None,
    seconds: float = 0,
    memory: int = 0,
) -> Expression:
    """Checks an expression. `inputs` maps names to Uro's types, and `result` is the type that it
    must give. `seconds` and `memory`, in bytes, limit each call or batch; 0 is no limit.
    """
    declared = ", ".join(f"{name}: {kind}" for name, kind in (inputs or {}).items())
    if "\0" in source + declared + (result or ""):
        raise ValueError("an expression cannot hold a NUL character; write '\\u{0}'")
    if not (seconds >= 0 and 0 <= memory < 2**64):
        raise ValueError("a limit must be 0 or a positive amount")
    options = _Options(result=result.encode() if result else None)
    if not (
        address := _library().uro_compile_expression(declared.encode(), source.encode(), options)
    ):
        raise MemoryError
    return Expression(_Script(address), seconds, memory)
