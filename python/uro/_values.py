"""Single values, from Python to Uro and back."""

import ctypes
import re
import struct
from ctypes import addressof
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from typing import Any

from . import _abi
from ._abi import Value, library

_USUAL_DIGITS = 64
_EPOCH = datetime(1970, 1, 1)
_SECOND, _MILLISECOND = timedelta(seconds=1), timedelta(milliseconds=1)


def _plain(value: Any) -> object:
    """For what comes out of a frame or an array."""
    name = type(value).__name__
    if name in ("NAType", "NaTType"):
        return None
    if name in ("datetime64", "timedelta64"):  # `item` gives nanoseconds as an int.
        return value.astype(f"{name}[us]").item()
    return value.tolist() if hasattr(value, "tolist") else value


def to_value(value: object, type_name: str, borrowed: list[object]) -> Value:
    """Adds to `borrowed` the memory that the result points into. The library checks the type."""
    kind = re.sub(r"List<|Set<|[>?]", "", type_name)
    if type(value).__module__.partition(".")[0] in ("numpy", "pandas"):
        value = _plain(value)
    match value:
        case None:
            return Value(_abi.NONE)
        case bool():
            return Value(_abi.LOGIC, 0, value)
        case int() | float() | complex() if kind == "Complex" or isinstance(value, complex):
            return Value(
                _abi.COMPLEX, 0, *struct.unpack("qq", struct.pack("dd", value.real, value.imag))
            )
        case Fraction():
            if not all(-(2**63) <= part < 2**63 for part in value.as_integer_ratio()):
                raise ValueError(f"a Rational cannot hold {value}")
            return Value(_abi.RATIONAL, 0, value.numerator, value.denominator)
        case bytes() | bytearray():
            borrowed.append(buffer := ctypes.create_string_buffer(bytes(value)))
            return Value(_abi.BYTES, 0, addressof(buffer), min(len(value), 2**32 - 1))
        case int() | float() if kind == "Real" or (isinstance(value, float) and kind != "Number"):
            return Value(_abi.REAL, 0, *struct.unpack("q", struct.pack("d", value)))
        case int() if -(2**63) <= value < 2**63:
            return Value(_abi.INTEGER, 0, value)
        case int() | float() | Decimal():
            number: Value = library().uro_number_from_text(str(value).encode())
            if number.type == _abi.NONE:
                raise ValueError(f"a Number cannot hold {value}")
            return number
        case datetime() if (offset := value.utcoffset()) is not None:
            seconds = (value.replace(tzinfo=None) - _EPOCH - offset) // _SECOND
            return Value(_abi.INSTANT, 0, seconds, offset // _SECOND)
        case datetime():
            return Value(_abi.TIME, 0, (value - _EPOCH) // _SECOND)
        case date():
            return Value(_abi.TIME, 0, (value - _EPOCH.date()) // _SECOND)
        case timedelta():
            return Value(_abi.DURATION, 0, value // _MILLISECOND)
        case str():
            text = value.encode(errors="surrogateescape")
            borrowed.append(buffer := ctypes.create_string_buffer(text))
            return Value(_abi.TEXT, 0, addressof(buffer), len(text))
        case list() | tuple():
            items = (Value * len(value))(*(to_value(each, kind, borrowed) for each in value))
            borrowed.append(items)
            return Value(_abi.LIST, 0, addressof(items), len(value))
    raise TypeError(f"a {type(value).__name__} cannot be passed as {type_name}")


def from_scalar(value: Value) -> Any:
    """For any value but a collection or a record."""
    kind = value.type
    if kind == _abi.NUMBER:
        digits = ctypes.create_string_buffer(_USUAL_DIGITS)
        if (length := library().uro_to_text(value, digits, len(digits))) >= len(digits):
            digits = ctypes.create_string_buffer(length + 1)
            library().uro_to_text(value, digits, len(digits))
        return Decimal(digits.value.decode())
    if kind == _abi.TEXT:
        return ctypes.string_at(value.first, value.second).decode(errors="surrogateescape")
    if kind == _abi.BYTES:
        return ctypes.string_at(value.first, value.second & 0xFFFFFFFF)
    if kind == _abi.ENUM:
        return ctypes.string_at(value.first).decode()
    if kind == _abi.RATIONAL:
        return Fraction(value.first, value.second)
    if kind == _abi.COMPLEX:
        return complex(*struct.unpack("dd", struct.pack("qq", value.first, value.second)))
    if kind == _abi.REAL:
        return struct.unpack("d", struct.pack("q", value.first))[0]
    if kind == _abi.INSTANT:
        return datetime.fromtimestamp(value.first, timezone(value.second * _SECOND))
    if kind == _abi.TIME:
        return _EPOCH + value.first * _SECOND
    if kind == _abi.DURATION:
        return value.first * _MILLISECOND
    return {_abi.NONE: None, _abi.LOGIC: bool(value.first & 0xFF), _abi.INTEGER: value.first}[kind]
