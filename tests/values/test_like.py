"""Holds compiled `like` patterns and the general matcher to Python's `re`, on seeded input."""

import random
import re

from support.build import URO
from support.command import CommandTest
from support.text import decode, encode

CHARACTERS = [*"aaabb07%_#!", "ż", "ź", "€", "😀"]
# Lone bytes, among them the two halves of "ż", and a character that is cut short.
INVALID = [decode(data) for data in (b"\xff", b"\xc5", b"\xbc", b"\xe2\x82")]
PIECES = [*"%%%%__##aab7ż€😀", "!%", "!_", "!#", "!!", "ab", "abababababababababab"]
MEANINGS = {"%": ".*", "_": ".", "#": "[0-9]"}


def expression(pieces):
    parts = (MEANINGS.get(piece) or re.escape(piece.removeprefix("!")) for piece in pieces)
    return re.compile("".join(parts), re.DOTALL)


def random_text(generator, length):
    return "".join(generator.choices(CHARACTERS + INVALID, k=length))


def near_match(generator, pieces):
    """A text made to fit the pattern, and then as often as not damaged in one place."""
    fillers = {
        "%": lambda: random_text(generator, generator.choice((0, 1, 3, 20))),
        "_": lambda: random_text(generator, 1),
        "#": lambda: generator.choice("059"),
    }
    parts = [fillers[piece]() if piece in fillers else piece.removeprefix("!") for piece in pieces]
    if parts and generator.random() < 0.5:
        parts[generator.randrange(len(parts))] = random_text(generator, generator.randrange(3))
    # Neighbouring lone bytes may have formed a character.
    return decode(encode("".join(parts)))


class Like(CommandTest):
    def check(self, level, seed, count):
        generator = random.Random(seed)
        patterns = [generator.choices(PIECES, k=generator.randrange(7)) for _ in range(count)]
        texts = [near_match(generator, pieces) for pieces in patterns for _ in range(8)]
        written = ["".join(pieces) for pieces in patterns]
        # The general matcher gets its patterns as arguments, which the compiler cannot see.
        script = "lines {\n  line = this\n"
        script += "".join(f'  print line like "{pattern}" escape "!"\n' for pattern in written)
        script += '  print arguments -> line like this escape "!"\n}\n'
        result = self.start(
            URO,
            level,
            self.write("like.uro", script),
            *written,
            input="".join(text + "\n" for text in texts),
            errors="surrogateescape",
        )
        self.assertEqual(result.returncode, 0, result.stderr)

        expressions = [expression(pieces) for pieces in patterns]
        cases = [
            (matcher, pattern, text, "1" if regular.fullmatch(text) else "0")
            for text in texts
            for matcher in ("compiled", "general")
            for pattern, regular in zip(written, expressions, strict=True)
        ]
        answers = zip(cases, result.stdout.split(), strict=True)
        self.assertEqual([case for case, answer in answers if answer != case[-1]][:5], [])

    def test_unoptimised(self):
        self.check("-O0", seed=1, count=150)

    def test_optimised(self):
        self.check("-O2", seed=2, count=60)
