"""Holds `power` to exact fractions and to C's `pow`, by every way that it can be computed."""

import ctypes
import itertools
import math
import random
from decimal import Context, Decimal
from fractions import Fraction

from support.build import URO
from support.command import CommandTest

EXPONENTS = [*range(-5, 13), 15, 16, 17, 31, 34, 63, 64, -16, -17, -63, -64, 0.5, 65, -65, 1.5]
SPECIAL = [0.0, 1.0, 2.0, 3.0, 10.0, 0.1, 262143.0, 5e-324, 1.7976931348623157e308, math.inf]
READ = "x = parsereal(this) otherwise 0f"

c_pow = ctypes.CFUNCTYPE(*[ctypes.c_double] * 3)(("pow", ctypes.CDLL("libm.so.6")))


def draw_bases():
    """Ordinary ones, and those around each edge of the inline code and of the range of Real."""
    generator = random.Random(1)
    bases = [generator.uniform(0, 4) for _ in range(200)]
    bases += [math.ldexp(generator.random(), generator.randint(-1074, 1023)) for _ in range(60)]
    for count in 2, 3, 4, 16, 17, 64:
        for edge in 896, 900, 970, 1022, 1024, 1074:
            for near in 2 ** (edge / count), 2 ** (-edge / count):
                bases += [near, math.nextafter(near, 0), near * generator.uniform(0.9, 1.1)]
    bases = [base * generator.choice((1, -1)) for base in bases]
    return [*bases, *SPECIAL, *(-base for base in SPECIAL), math.nan]


def expected(base, exponent):
    """The exact power, rounded once, wherever the manual promises that."""
    if base == 0 or not math.isfinite(base) or abs(exponent) > 64:
        return c_pow(base, exponent)
    if exponent % 1:
        return math.sqrt(base) if exponent == 0.5 and base > 0 else c_pow(base, exponent)
    exact = Fraction(base) ** exponent
    if -1 <= exponent <= 2:
        return float(exact) if abs(exact) < 2**1024 - 2**970 else c_pow(base, exponent)
    # At the very edge either is right, and the bases there are ones on which both agree.
    return float(exact) if Fraction(1, 2**900) <= abs(exact) <= 2**900 else c_pow(base, exponent)


class RealPowers(CommandTest):
    def check(self, printed, bases):
        for case, word in zip(itertools.product(bases, EXPONENTS), printed.split(), strict=True):
            self.assertEqual(float(word).hex(), expected(*case).hex(), case)

    def test_constant_and_computed_exponents(self):
        bases = draw_bases()
        constant = f"lines {{ {READ}; print {', '.join(f'power(x, {n})' for n in EXPONENTS)} }}"
        computed = f"lines {{ {READ}; print {EXPONENTS} -> power(x, real(this)) }}"
        self.succeed(URO, "build", "-e", constant, "-o", "program")
        self.succeed(URO, "build", "--cpu", "native", "-e", constant, "-o", "native")
        commands = [[URO, level, "-e", constant] for level in ("-O0", "-O2", "-O3")]
        commands += [[URO, "-e", computed], [self.work / "program"], [self.work / "native"]]
        text = "".join(f"{base!r}\n" for base in bases)
        first, *others = (self.succeed(*command, input=text) for command in commands)
        self.check(first, bases)
        self.assertEqual(others, [first] * len(others))

    def test_folded(self):
        bases = draw_bases()[:12]
        lines = (", ".join(f"power(real({x}), {n})" for n in EXPONENTS) for x in bases)
        self.check(self.succeed(URO, "-e", "\n".join(f"print {line}" for line in lines)), bases)


class NumberPowers(CommandTest):
    def test_whole_exponents_are_exact_on_both_sides_of_64_bits(self):
        generator, wide = random.Random(1), Context(prec=34)
        exponents = 0, 1, 2, 3, 4, 7, 9, 18, 19, 62, 63, 64
        cases = [(Decimal(base), at) for base in (0, 1, -1, 2, -2) for at in range(len(exponents))]
        cases.remove((0, 0))
        while len(cases) < 2000:
            at, digits = generator.randrange(len(exponents)), generator.randint(1, 17)
            base = Decimal(generator.randint(-(10**digits), 10**digits))
            if base and digits * exponents[at] <= 34:
                cases.append((base.scaleb(-generator.choice((0, 0, 1, 2, 6, 9))), at))
        choices = "; ".join(
            f"if w[1] = '{at}' {{ print power(x, {n}), power(x, number(w[2])) }}"
            for at, n in enumerate(exponents)
        )
        code = f"lines {{ w = words(this); x = number(w[0]); {choices} }}"
        text = "".join(f"{base:f} {at} {exponents[at]}\n" for base, at in cases)
        wanted = [wide.power(base, exponents[at]) for base, at in cases for _ in range(2)]
        for level in "-O0", "-O2":
            printed = self.succeed(URO, level, "-e", code, input=text)
            self.assertEqual([Decimal(word) for word in printed.split()], wanted)
