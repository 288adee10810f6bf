"""Holds compiled Rational and Complex to Python's `fractions` and `complex`, on seeded input."""

import cmath
import math
import operator
import random
from fractions import Fraction

from support.build import URO
from support.command import CommandTest

LEVELS = "-O0", "-O2"
LIMIT = 2**63
OPERATORS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


def rounded(value, places):
    scale = Fraction(10) ** places
    return math.floor(abs(value) * scale + Fraction(1, 2)) / scale * (-1 if value < 0 else 1)


RATIONAL = {
    **{f"a {sign} b": function for sign, function in OPERATORS.items()},
    "a % b": lambda a, b: a - b * math.trunc(a / b),
    "min(a, b)": min,
    "a < b ? 1r : 0r": lambda a, b: Fraction(a < b),
    "floor(a)": lambda a, _: Fraction(math.floor(a)),
    "ceil(a)": lambda a, _: Fraction(math.ceil(a)),
    "round(a, 3)": lambda a, _: rounded(a, 3),
    "round(a, -1)": lambda a, _: rounded(a, -1),
    "power(b, -3)": lambda _, b: b**-3,
    "rational(real(a))": lambda a, _: Fraction(float(a)),
}


def fits(value):
    return -LIMIT <= value.numerator < LIMIT and value.denominator < LIMIT


def random_fractions(generator):
    """Two fractions, often with a factor in common, so that wide products reduce again."""

    def part():
        return generator.randrange(1, 2 ** generator.choice((3, 12, 31, 50, 63)))

    shared = part()
    return [
        Fraction(*generator.sample((generator.choice((shared, part())), part()), 2))
        * generator.choice((1, -1))
        for _ in range(2)
    ]


def rational_script(expressions):
    """Each line of input is the position of an expression, and then the parts of `a` and `b`."""
    cases = "\n".join(f"if n[0] = {at} {{ print {code} }}" for at, code in enumerate(expressions))
    return f"""lines {{
        n = words(this) -> integer(number(this))
        a = rational(n[1]) / n[2]
        b = rational(n[3]) / n[4]
        {cases}
    }}"""


COMPLEX_SCRIPT = """lines {
    n = words(this) -> (parsereal(this) otherwise 0f)
    a = complex(n[0], n[1])
    b = complex(n[2], n[3])
    print a + b, a - b, a * b, a / b, sqrt(a), abs(a)
}"""


class Numbers(CommandTest):
    def compute(self, level, script, lines):
        self.write("input", "".join(f"{line}\n" for line in lines))
        return self.start(URO, level, "-e", script.replace("lines {", 'lines("input") {'))

    def test_rational(self):
        generator = random.Random(1)
        fitting, overflowing = {}, {}
        for _ in range(1000):
            a, b = random_fractions(generator)
            for at, function in enumerate(RATIONAL.values()):
                line = f"{at} {a.numerator} {a.denominator} {b.numerator} {b.denominator}"
                if fits(value := function(a, b)):
                    fitting[line] = str(value)
                else:
                    overflowing[at] = line
        self.assertGreater(len(overflowing), 5)
        for level in LEVELS:
            result = self.compute(level, rational_script(RATIONAL), fitting)
            self.assertEqual(result.stderr, "")
            for line, found in zip(fitting, result.stdout.split(), strict=True):
                self.assertEqual(found, fitting[line], line)
            for line in overflowing.values():
                result = self.compute(level, rational_script(RATIONAL), [line])
                self.assertEqual((result.returncode, result.stdout), (1, ""), line)
                self.assertIn("64", result.stderr)

    def test_complex(self):
        generator = random.Random(2)
        rows = [
            [generator.uniform(-1, 1) * 10 ** generator.choice((0, 0, 5, -90, 90)) for _ in "abcd"]
            for _ in range(1000)
        ]
        for level in LEVELS:
            result = self.compute(level, COMPLEX_SCRIPT, (" ".join(map(repr, r)) for r in rows))
            self.assertEqual(result.stderr, "")
            found = map(complex, result.stdout.split())
            for row in rows:
                a, b = complex(*row[:2]), complex(*row[2:])
                for function in OPERATORS.values():
                    self.assertEqual(next(found), function(a, b), row)
                # Python has a square root of its own, which may differ in the last place.
                self.assertTrue(cmath.isclose(next(found), cmath.sqrt(a), rel_tol=1e-15), row)
                self.assertEqual(next(found), abs(a), row)

    def test_the_typed_tree_names_each_type(self):
        code = "a = 1r / 3; b = 1 + 2j; c = b'\\x00'; d = set([a]); print a, b, c, d"
        tree = self.succeed(URO, "emit", "typed", "-e", code)
        for name in ": Rational", ": Complex", ": Bytes", ": Set<Rational>":
            self.assertIn(name, tree)
