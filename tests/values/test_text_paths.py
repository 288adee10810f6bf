"""Holds the quick ways to filter, split, read and write texts to Python, on seeded input."""

import random
import re
from decimal import ROUND_HALF_UP, Decimal

from support.build import URO
from support.command import CommandTest
from support.text import decode

SPACES = " \t\v\f\x85\xa0\u1680\u2003\u3000"


def plain(number):
    return f"{number.normalize() + 0:f}"


class TextPaths(CommandTest):
    def run_on(self, code, lines, ends=None, *arguments):
        ends = ends or ["\n"] * len(lines)
        data = "".join(line + end for line, end in zip(lines, ends, strict=True))
        (self.work / "input").write_bytes(data.encode(errors="surrogateescape"))
        with (self.work / "input").open("rb") as source:
            command = (URO, "-e", code, *arguments)
            result = self.start(*command, input=None, stdin=source, errors="surrogateescape")
        self.assertEqual(result.returncode, 0, result.stderr)
        return result.stdout.split("\n")[:-1], result.stderr

    def expect(self, code, lines, expected):
        actual, _ = self.run_on(code, lines)
        self.assertEqual([p for p in zip(actual, expected, strict=True) if p[0] != p[1]][:3], [])

    def test_filters_miss_no_line_and_warn_of_the_right_one(self):
        chance = random.Random(1)
        lines = []
        for share in (0.001, 0.9, 0.05, 0):
            for _ in range(8000):
                filler = "xż nedle"[: chance.randrange(1, 9)] * chance.randrange(1, 9)
                filler *= 3000 if chance.random() < 0.0005 else 1
                lines.append(filler + ("needle" if chance.random() < share else "") + "12"[:1])
        lines[21_234] = decode(b"bad \xff")
        lines.append("needle1")
        ends = [*chance.choices(["\n", "\r\n", "\r"], k=len(lines) - 1), ""]
        wanted = [line for line in lines if "needle" in line]
        pairs = iter(lines)
        followers = [next(pairs, "none") for line in pairs if "needle" in line]
        for code, expected in {
            'print lines where this like "%needle#"': wanted,
            'part = arguments[0]; print lines("input") where contains(this, part)': wanted,
            'for line in lines { if line like "x%" and endswith(line, "needle1") { line } }': [
                line for line in wanted if line.startswith("x")
            ],
            'lines { if contains(this, "needle") { index } }': [
                str(at) for at, line in enumerate(lines) if "needle" in line
            ],
            'lines { if contains(this, "needle") { get(lines first 1, 0) } }': followers,
        }.items():
            with self.subTest(code):
                actual, log = self.run_on(code, lines, ends, "needle")
                self.assertTrue(actual == expected)
                self.assertEqual(re.findall(r"line (\d+) of", log), ["21235"])

    def test_a_filter_that_stops_early_does_not_warn(self):
        lines = ["hay"] * 50_000 + ["needle", decode(b"\xff")]
        result = self.run_on('print lines where this like "%needle%" first 1', lines)
        self.assertEqual(result, (["needle"], ""))

    def test_words_and_fields(self):
        chance = random.Random(2)
        alphabet = [*"abcdef,,ż€\b\x0e!", *SPACES]
        lines = ["".join(chance.choices(alphabet, k=chance.randrange(140))) for _ in range(2000)]
        lines += ["a" * n + end for n in range(60, 132) for end in ("", ",", "\u2003b")]
        for call, cut in {
            "words(t)": lambda line: re.findall(f"[^{SPACES}]+", line),
            'split(t, ",")': lambda line: line.split(","),
            'split(t, ",a")': lambda line: line.split(",a"),
        }.items():
            code = f"""lines {{ for t in [this, this + ""] {{
                n = count {call}
                print join({call}, "|")
                print join(0..n - 1 -> {call}[this], "|")
                print join(-n..-1 -> {call}[this], "|")
            }} }}"""
            self.expect(code, lines, ["|".join(cut(line)) for line in lines for _ in range(6)])

    def test_short_numbers(self):
        chance = random.Random(3)
        alphabet = "0123456789" * 4 + "....-/:ż"
        lines = ["".join(chance.choices(alphabet, k=chance.randrange(11))) for _ in range(20_000)]
        lines += [str(10**power + step) for power in range(19) for step in (-1, 0)]
        is_number = re.compile(r"-?(\d+\.?\d*|\.\d+)").fullmatch
        expected = [f"={plain(Decimal(line)) if is_number(line) else 0}" for line in lines]
        self.expect('lines { print "=" + number(this) }', lines, expected)

    def test_reals_round_as_their_shortest_digits_do(self):
        chance = random.Random(4)
        reals = [chance.randrange(-(10**p), 10**p) / 1000 for p in range(1, 19) for _ in range(500)]
        rounded = [Decimal(repr(x)).quantize(Decimal("0.01"), ROUND_HALF_UP) + 0 for x in reals]
        code = "lines { x = parsereal(this) otherwise 0f; fixed(x, 2); number(round(x, 2)) }"
        expected = [text for x in rounded for text in (f"{x:f}", plain(x))]
        self.expect(code, [repr(x) for x in reals], expected)
