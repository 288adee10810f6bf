"""Numbers of a few places as hot loops compute them in 64 bits, beside Python's `decimal`."""

import decimal
import itertools
from decimal import Decimal

from random_programs.scalars import EXACT, NUMBERS, rounded, text
from support.build import URO
from support.command import CommandTest

# Halves of a cent, whole amounts among others, and sizes at which padding or a product passes 64
# bits.
AMOUNTS = ["0", "1", "-1", "0.01", "-0.01", "0.05", "-0.15", "2.5", "-7", "19.99", "12.10", "1000"]
EDGES = [2**63 - 1, -(2**63), 2**63 // 100, 2**63 // 100 + 1, -(2**63 // 10**5), 2**61, 10**20]

OPERATIONS = {
    "a + b": NUMBERS.add,
    "a - b": NUMBERS.subtract,
    "a * b": NUMBERS.multiply,
    "-a": lambda a, b: -a,
    "a / 100": lambda a, b: a / 100,
    "a < b": lambda a, b: int(a < b),
    "a = b": lambda a, b: int(a == b),
    "a >= 2.5": lambda a, b: int(a >= Decimal("2.5")),
    "round(a * 0.055, 2)": lambda a, b: rounded(a * Decimal("0.055"), 2),
    "round(a, 1)": lambda a, b: rounded(a, 1),
    "b = 0 ? 0 : a % b": lambda a, b: EXACT.remainder(a, b) if b else 0,
    "b = 0 ? 0 : round(a / b, 2)": lambda a, b: rounded(a / b, 2) if b else 0,
    "b = 0 ? 0 : round(a / b)": lambda a, b: rounded(a / b, 0) if b else 0,
    "round(a / 8, 4)": lambda a, b: rounded(a / 8, 4),
}


def disguised(whole):
    """The number as an expression of a variable, in which no constant is large."""
    high, low = divmod(abs(whole), 10**10)
    return f"{'-' * (whole < 0)}({high} * big + {low})"


class Places(CommandTest):
    def setUp(self):
        super().setUp()
        self.enterContext(decimal.localcontext(NUMBERS))

    def expect(self, code, values):
        code = f"big = 100000; big *= 100000\n{code}"
        for level in "-O0", "-O2":
            printed = self.succeed(URO, level, "--no-cache", "-e", code)
            self.assertEqual(printed.split(), [text(value) for value in values], level)

    def test_operations_on_elements_and_fields(self):
        written = ", ".join([*AMOUNTS, *map(disguised, EDGES)])
        pairs = list(itertools.product(map(Decimal, [*AMOUNTS, *EDGES]), repeat=2))
        start = (
            f"record Pair {{ a: Number, b: Number }}\nl = [{written}]\npairs: List<Pair> = []\n"
            "for a in l { for b in l { pairs.push(Pair(a, b)) } }\n"
        )
        # Each has a loop of its own, since a failed guard leaves the rest of a turn untested.
        loop = "i = 0; while i < count pairs {{ a = {}; b = {}; i++; r = {}; print r }}\n"
        sources = ("pairs[i].a", "pairs[i].b"), ("l[floor(i / count l)]", "l[i % count l]")
        for source in sources:
            with self.subTest(source):
                self.expect(
                    start + "".join(loop.format(*source, each) for each in OPERATIONS),
                    [compute(a, b) for compute in OPERATIONS.values() for a, b in pairs],
                )

    def test_totals_that_are_checked_before_the_loop(self):
        starts = [0, 2**61 - 9, -(2**61) - 9, 2**63 // 100 - 9, 2**63 - 9, 9 - 2**63]
        code, expected = "", []
        for place, (start, unit) in enumerate(itertools.product(starts, ("1", "-1", "0.25"))):
            code += (
                f"t{place} = {disguised(start)}\n"
                f"for i in 1..2000000 {{ t{place} += i % 3 * {unit} }}; print t{place}\n"
            )
            expected.append(start + sum(i % 3 for i in range(1, 2_000_001)) * Decimal(unit))
        self.expect(code, expected)

    def test_an_integer_total_overflows_in_its_turn(self):
        code = f"t: Integer = {2**63 - 4}\nfor i in 1..2000000 {{ print i; t += 2 }}"
        failure = self.fail_with(1, "Integer overflow", URO, "-O2", "-e", code)
        self.assertEqual(failure.stdout, "1\n2\n")

    def test_quotients_are_cut_outside_loops(self):
        wholes = [0, 1, -1, 7, -7, 8, 2**63 - 1, -(2**63)]
        modes = decimal.ROUND_FLOOR, decimal.ROUND_CEILING, decimal.ROUND_DOWN
        self.expect(
            "function cut(a: Number, b: Number) {\n"
            "    print floor(a / b), ceil(a / b), truncate(a / b)\n}"
            f"\nl = {wholes}\nfor a in l {{ for b in l where this != 0 {{ cut(a, b) }} }}",
            [
                (Decimal(a) / b).to_integral_value(mode)
                for a, b, mode in itertools.product(wholes, filter(None, wholes), modes)
            ],
        )

    def test_a_large_constant_keeps_fractions_in_decimals(self):
        code = "least = {}; t = 0; while t < 9 {{ t += 0.25; least = min(least, t) + 1 }}"
        for start, stays in ("1e18", True), ("1e9", False):
            remarks = self.succeed(URO, "explain", "-e", code.format(start))
            self.assertEqual("is computed in decimals" in remarks, stays, remarks)
