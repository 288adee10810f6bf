"""Writes runtime/number/ten_powers.def, the table that ten_powers.h describes."""

import math
from fractions import Fraction
from pathlib import Path

TABLE = Path(__file__).resolve().parent.parent / "runtime/number/ten_powers.def"
LEAST, MOST = -362, 324


def leading_bits(power: int) -> int:
    value = Fraction(10) ** power
    return math.ceil(value * Fraction(2) ** (127 - math.floor(power * math.log2(10))))


def table() -> str:
    entries = [
        "{{0x{:016x}, 0x{:016x}}},".format(*divmod(leading_bits(power), 2**64))
        for power in range(LEAST, MOST + 1)
    ]
    lines = [" ".join(entries[at : at + 2]) for at in range(0, len(entries), 2)]
    return "\n".join(["// Written by scripts/ten_powers.py.", "// clang-format off", *lines, ""])


if __name__ == "__main__":
    TABLE.write_text(table())
