"""Holds `format`, `normalize` and `casefold` to Python's, on seeded values."""

import random
import unicodedata
from decimal import ROUND_HALF_UP, Decimal, localcontext

from support.build import URO
from support.command import CommandTest

EACH_LINE = "for line in lines {{ f = split(line, '\\t'); print '|' + {} + '|' }}"


def draw_layout(chance, alignments):
    fill = chance.choice(["", "", "*", "0", "é", "<", " "])
    alignment = chance.choice(["", *alignments])
    return (fill + alignment if alignment else ""), chance.choice(["", "1", "6", "9", "14", "25"])


def draw_format(chance, letters):
    start, width = draw_layout(chance, "<>^=")
    letter = chance.choice(letters)
    groups = chance.choice(["", ","]) if letter not in ("x", "X", "b") else ""
    places = chance.choice(["", ".0", ".1", ".2", ".5"]) if letter in ("f", "e", "%") else ""
    sign, zero = chance.choice(["", "", "+", "-", " "]), chance.choice(["", "", "0"])
    return f"{start}{sign}{zero}{width}{groups}{places}{letter}"


def draw_whole(chance):
    return chance.randrange(-(10 ** chance.randint(0, 30)), 10 ** chance.randint(0, 30))


# It ends in no 5, so that no rounding meets a half, and is too short to show a binary fraction.
def draw_fraction(chance):
    digits = chance.randrange(10 ** chance.randint(0, 6)) * 10 + chance.choice([1, 3, 4, 6, 9])
    return chance.choice([1, -1]) * Decimal(digits).scaleb(-chance.randint(1, 9))


class Format(CommandTest):
    def check(self, call, cases, expected):
        given = "".join(f"{value}\t{spec}\n" for value, spec in cases)
        output = self.succeed(URO, "-e", EACH_LINE.format(call), input=given)
        for case, line, wanted in zip(cases, output.splitlines(), expected, strict=True):
            self.assertEqual(line, f"|{wanted}|", case)

    def test_whole_numbers(self):
        chance = random.Random(1)
        cases = [(draw_whole(chance), draw_format(chance, ["", *"dxXb"])) for _ in range(4000)]
        self.check("format(number(f[0]), f[1])", cases, [format(*case) for case in cases])

    def test_fractions(self):
        chance = random.Random(2)
        cases = [(draw_fraction(chance), draw_format(chance, "fe%")) for _ in range(6000)]
        cases += [(0, draw_format(chance, "fe%")) for _ in range(100)]
        expected = [format(float(value), spec) for value, spec in cases]
        self.check("format(number(f[0]), f[1])", cases, expected)
        self.check("format(real(number(f[0])), f[1])", cases, expected)

    def test_reals_that_are_no_numbers(self):
        chance = random.Random(3)
        values = ["inf", "-inf", "nan", "-0.0"] * 200
        cases = [(value, draw_format(chance, "fe%")) for value in values]
        expected = [format(float(value), spec) for value, spec in cases]
        self.check("format(parsereal(f[0]) otherwise 1, f[1])", cases, expected)

    def test_long_decimals_and_halves(self):
        chance = random.Random(4)
        cases = []
        with localcontext(prec=60, rounding=ROUND_HALF_UP):
            for _ in range(2000):
                places = chance.randint(0, 12)
                value = Decimal(draw_whole(chance) * 10 + 5).scaleb(-places - 1)
                cases.append((f"{value:f}", f">30,.{places}{chance.choice('f%')}"))
            expected = [format(Decimal(value), spec) for value, spec in cases]
        self.check("format(number(f[0]), f[1])", cases, expected)

    def test_texts(self):
        chance = random.Random(5)
        cases = []
        for _ in range(2000):
            start, width = draw_layout(chance, "<>^")
            end = chance.choice(["", "", ".0", ".3"]) + chance.choice(["", "s"])
            text = "".join(chance.choices("aż€😀 ", k=chance.randint(0, 12)))
            cases.append((text, start + chance.choice(["", "", "0"]) + width + end))
        self.check("format(f[0], f[1])", cases, [format(*case) for case in cases])

    def test_constant_formats(self):
        chance = random.Random(6)
        cases = [(draw_fraction(chance), draw_format(chance, "fe%")) for _ in range(100)]
        code = "".join(f'print $"{{{value:f}:{spec}}}"\n' for value, spec in cases)
        expected = [format(float(value), spec) for value, spec in cases]
        for options in [], ["--without", "fold"]:
            self.assertEqual(self.succeed(URO, *options, "-e", code).splitlines(), expected)
        self.assertNotIn("@urt_number_format(", self.succeed(URO, "emit", "ir", "-e", code))


class Unicode(CommandTest):
    # These were assigned long ago, so any two versions of Unicode agree on them.
    CHARACTERS = (
        "aeosAEIKİıßẞÅÅéñçΣςΐǰǅﬁﬃᾈᾷẛ한각"
        "\u0300\u0301\u0307\u0308\u0323\u0327\u0344\u0345\u0958\u093c\u0915\u1100\u1161\u11a8\u2126"
    )

    def test_against_python(self):
        chance = random.Random(1)
        texts = [
            "".join(chance.choices(self.CHARACTERS, k=chance.randint(0, 8))) for _ in range(5000)
        ]
        given = "".join(f"{text}\n" for text in texts)
        for name, expected in [
            ("normalize", [unicodedata.normalize("NFC", text) for text in texts]),
            ("casefold", [text.casefold() for text in texts]),
        ]:
            output = self.succeed(URO, "-e", f"print lines -> {name}(this)", input=given)
            for text, line, wanted in zip(texts, output.splitlines(), expected, strict=True):
                self.assertEqual(line, wanted, ascii(text))

    def test_stray_bytes_stay(self):
        code = (
            r"t = text(b'E\xcc\x81\xff\xcc\x81\xc3'); print hex(bytes(normalize(t) + casefold(t)))"
        )
        self.assertEqual(self.succeed(URO, "-e", code), "c389ffcc81c3" + "65cc81ffcc81c3\n")
