"""What a program must print, by Python's `decimal`, lists and dictionaries."""

import decimal
from decimal import Decimal
from typing import Any

NUMBERS = decimal.Context(prec=34, rounding=decimal.ROUND_HALF_EVEN, Emin=-6143, Emax=6144)
EXACT = decimal.Context(prec=13000)


def copy(value: Any) -> Any:
    """Unlike `deepcopy`, this parts two rows that are the same object."""
    if isinstance(value, list):
        return [copy(each) for each in value]
    return dict(value) if isinstance(value, dict) else value


def flushed(value: Decimal) -> Decimal:
    return Decimal(0) if value.is_subnormal() else value


def rounded(value: Decimal, places: int) -> Decimal:
    return +value.quantize(Decimal(1).scaleb(-places), decimal.ROUND_HALF_UP, EXACT)


def expect(holds: bool) -> None:
    if not holds:
        raise ArithmeticError


def fit(value: int) -> int:
    expect(-(2**63) <= value < 2**63)
    return int(value)


def span(first: Decimal, last: Decimal, step: Decimal) -> list[Decimal]:
    steps = Decimal(last - first) / step
    return [Decimal(first) + turn * step for turn in range(int(steps) + 1 if steps >= 0 else 0)]


def put(values: list[Any], position: Decimal, value: Any) -> None:
    values[int(position)] = value


def exchange(values: list[Any], one: Decimal, other: Decimal) -> None:
    values[int(one)], values[int(other)] = values[int(other)], values[int(one)]


def text(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return f"[{', '.join(map(text, value))}]"
    return f"{Decimal(value).normalize(EXACT):f}" if value else "0"


def lines_of(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{text(key)}: {text(each)}" for key, each in value.items()]
    return [text(each) for each in value] if isinstance(value, list) else [text(value)]


VOCABULARY = {
    **{each.__name__: each for each in (copy, rounded, expect, fit, span, put, exchange, text)},
    "D": Decimal,
    "at": lambda values, position: values[int(position)],
    "rows": lambda row, count: [list(row) for _ in range(count)],
    "times": lambda left, right: flushed(NUMBERS.multiply(left, right)),
    "over": lambda left, right: flushed(NUMBERS.divide(left, right)),
    "rest": EXACT.remainder,
    "blend": lambda a, b: b - a if a < b else a + b,
    "wrap": lambda value: (value + 2**63) % 2**64 - 2**63,
    "floor": lambda value: value.to_integral_value(decimal.ROUND_FLOOR),
    "ceil": lambda value: value.to_integral_value(decimal.ROUND_CEILING),
    "truncate": lambda value: value.to_integral_value(decimal.ROUND_DOWN),
}


def evaluate(python: str) -> tuple[int, str]:
    """Returns the exit status and the standard output."""
    lines: list[str] = []
    status = 0
    try:
        with decimal.localcontext(NUMBERS):
            exec(python, VOCABULARY | {"show": lambda value: lines.extend(lines_of(value))})
    except (ArithmeticError, LookupError):
        status = 1
    return status, "".join(line + "\n" for line in lines)
