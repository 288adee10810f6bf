"""Uro's scalar values, by Python's `decimal`, `fractions` and `datetime`.

Whatever is a run-time error in Uro raises an ArithmeticError or a LookupError.
"""

import calendar
import decimal
import math
from datetime import datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

NUMBERS = decimal.Context(prec=34, rounding=decimal.ROUND_HALF_EVEN, Emin=-6143, Emax=6144)
EXACT = decimal.Context(prec=13000)


def expect(holds: bool) -> None:
    if not holds:
        raise ArithmeticError


def flushed(value: Decimal) -> Decimal:
    return Decimal(0) if value.is_subnormal() else value


def rounded(value: Decimal, places: int) -> Decimal:
    return +value.quantize(Decimal(1).scaleb(-places), decimal.ROUND_HALF_UP, EXACT)


def fit(value: int) -> int:
    expect(-(2**63) <= value < 2**63)
    return int(value)


def wrap(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def fit_parts(value: Fraction) -> Fraction:
    return Fraction(fit(value.numerator), fit(value.denominator))


def real_over(left: float, right: float) -> float:
    return left / right if right else left * math.copysign(math.inf, right)


def number_of_real(value: float) -> Decimal:
    expect(math.isfinite(value))
    return Decimal(repr(value))


def months_after(months: Decimal, time: datetime) -> datetime:
    year, month = divmod(time.year * 12 + time.month - 1 + int(months), 12)
    return time.replace(year, month + 1, min(time.day, calendar.monthrange(year, month + 1)[1]))


def text(value: Any) -> str:
    if isinstance(value, str | Fraction):
        return str(value)
    return f"{Decimal(value).normalize(EXACT):f}" if value else "0"


VOCABULARY: dict[str, Any] = {
    **{each.__name__: each for each in (expect, rounded, fit, wrap, fit_parts, real_over)},
    **{each.__name__: each for each in (number_of_real, months_after, datetime, timedelta)},
    "D": Decimal,
    "Fraction": Fraction,
    "at": lambda values, position: values[int(position)],
    "times": lambda left, right: flushed(NUMBERS.multiply(left, right)),
    "over": lambda left, right: flushed(NUMBERS.divide(left, right)),
    "rest": EXACT.remainder,
    "div": lambda left, right: fit(int(Fraction(left, right))),
    "floor": lambda value: value.to_integral_value(decimal.ROUND_FLOOR),
    "ceil": lambda value: value.to_integral_value(decimal.ROUND_CEILING),
    "truncate": lambda value: value.to_integral_value(decimal.ROUND_DOWN),
}
