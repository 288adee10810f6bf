"""Holds the conversions between Number and Real to Python's `float` and `repr`, on seeded input."""

import math
import random
import struct
import sys
from decimal import Context, Decimal

from support.build import URO
from support.command import CommandTest
from support.environment import ROOT

sys.path.insert(0, str(ROOT / "scripts"))

import ten_powers

EXACT = Context(prec=2000)


def draw_reals(generator, count):
    """Finite and positive: any bits, short decimals, whole numbers, and around powers of two."""
    reals = [math.ldexp(1, twos) for twos in range(-1074, 1024)]
    reals += [float(f"1e{tens}") for tens in range(-323, 309)]
    reals += [math.nextafter(real, side) for real in reals for side in (0, math.inf)]
    reals += [sys.float_info.max, *(5e-324 * each for each in range(200))]
    for _ in range(count):
        reals += struct.unpack("d", generator.randbytes(8))
        reals += [generator.random(), float(generator.getrandbits(generator.randint(1, 90)))]
        digits = generator.randrange(10 ** generator.randint(1, 17))
        reals += [float(f"{digits}e{generator.randint(-330, 300)}")]
        reals += [generator.getrandbits(53) / 2 ** generator.randint(0, 8)]
    return [abs(real) for real in reals if math.isfinite(real) and real]


def draw_decimals(generator, count, longest):
    """Of every length and size, and as near to halfway between two Reals as the length allows."""
    decimals = []
    for real in draw_reals(generator, count):
        length = generator.randint(1, longest)
        tens = generator.choice((generator.randint(-370, 312), generator.randint(-40, 10)))
        decimals.append(Decimal(f"{generator.randrange(1, 10**length)}e{tens}"))
        near = Context(prec=generator.choice((longest, generator.randint(16, longest))))
        middle = near.add(Decimal(real), EXACT.divide(Decimal(math.ulp(real)), 2))
        decimals += [middle, generator.choice((near.next_plus, near.next_minus))(middle)]
    decimals += [EXACT.divide(Decimal(5e-324), 2).normalize(Context(prec=longest))]
    decimals += [Decimal("1e6000"), Decimal("1e-6000")]
    return [each.copy_negate() if generator.random() < 0.3 else each for each in decimals]


class Conversions(CommandTest):
    COUNT = 3000

    def convert(self, expression, values):
        text = "".join(f"{value}\n" for value in values)
        printed = self.succeed(URO, "-e", f"lines {{ print {expression} }}", input=text)
        return zip(values, printed.splitlines(), strict=True)

    def test_a_number_gives_the_nearest_real(self):
        decimals = draw_decimals(random.Random(1), self.COUNT, 34)
        for value, printed in self.convert("real(number(this))", decimals):
            self.assertEqual(float(printed).hex(), float(value).hex(), value)

    def test_a_text_gives_the_nearest_real(self):
        decimals = draw_decimals(random.Random(2), self.COUNT, 40)
        for value, printed in self.convert("parsereal(this) otherwise 0f", decimals):
            self.assertEqual(float(printed).hex(), float(value).hex(), value)

    def test_a_real_gives_its_shortest_digits(self):
        reals = draw_reals(random.Random(3), self.COUNT)
        reals += [-real for real in reals[::7]]
        for code in "parsereal(this) otherwise 0f", "number(parsereal(this) otherwise 0f)":
            for real, printed in self.convert(code, reals):
                self.assertEqual(Decimal(printed), Decimal(repr(real)))

    def test_the_table_of_powers_is_what_its_script_writes(self):
        self.assertEqual(ten_powers.TABLE.read_text(), ten_powers.table())
        for power in range(ten_powers.LEAST, ten_powers.MOST + 1):
            self.assertEqual(ten_powers.leading_bits(power).bit_length(), 128)
