"""Holds regular expressions to Python's `re`, and their prefilter to its absence."""

import random
import re

from support.build import URO
from support.command import CommandTest

CHARACTERS = "aaabbbc07 .(|żŻ€"
ATOMS = [*"aabbc0 ż€.", "ab", "abc", r"\.", r"\(", r"\|", r"\d", r"\w", r"\W", r"\s", r"\S", r"\D"]
ATOMS += ["[ab]", "[^a]", "[](|]", r"[\]a)]", "[a-c0]"]
REPEATS = [""] * 12 + ["*", "+", "?", "*?", "+?", "??", "{2}", "{0}", "{0,2}", "{1,}"]
# Syntax that Python lacks, or that could mislead the search for literals.
EXOTIC = [
    "(?i)",
    "(?x) ",
    "(?#(|)",
    r"\Qa|\E",
    r"\E",
    r"\x61",
    r"\x{61}",
    r"\141",
    r"\p{Ll}",
    r"\pL",
]
EXOTIC += [
    "[[:alpha:]|]",
    r"\K",
    "(*ACCEPT)",
    "(?i:A)",
    "(?>ab)",
    "(?<!ab)",
    "a{,2}",
    r"\c(",
    "b++",
]


def random_pattern(generator, atoms, depth=0):
    parts = []
    for _ in range(generator.randint(1, 4 - depth)):
        chance = generator.random()
        if chance < 0.2 and depth < 2:
            opening = generator.choice(["(", "(", "(?:", "(?=", "(?!"])
            # The two disagree on what a repeated group holds after a turn that matched nothing.
            repeat = generator.choice(["", "", "?"]) if opening in ("(", "(?:") else ""
            parts.append(f"{opening}{random_pattern(generator, atoms, depth + 1)}){repeat}")
        elif chance < 0.3:
            parts.append(generator.choice(["^", "$", r"\b", "|", "|", "(?:ab)+", "(?:ab)*"]))
        else:
            parts.append(generator.choice(atoms) + generator.choice(REPEATS))
    return "".join(parts)


def random_texts(generator, count):
    return ["".join(generator.choices(CHARACTERS, k=generator.randrange(12))) for _ in range(count)]


def answers(pattern, text):
    match = re.search(pattern, text)
    group = match and match[1]
    return [
        "1" if match else "0",
        "none" if group is None else group,
        "".join(f"<{each[0]}>" for each in re.finditer(pattern, text)),
        re.sub(pattern, r"[\g<0>$\g<1>]", text),
    ]


class Regex(CommandTest):
    def test_against_python(self):
        generator = random.Random(1)
        patterns = [random_pattern(generator, ATOMS) + "()" for _ in range(500)]
        texts = random_texts(generator, 40)
        code = """lines { t = this; for p in arguments {
            print t matches p
            print capture(t, p) otherwise "none"
            print join(findall(t, p) -> "<" + this + ">", "")
            print substitute(t, p, "[$0$$${1}]")
        } }"""
        output = self.succeed(URO, "-e", code, *patterns, input="\n".join(texts) + "\n")
        found = iter(output.splitlines())
        for text in texts:
            for pattern in patterns:
                wanted = answers(pattern, text)
                self.assertEqual([next(found) for _ in wanted], wanted, (pattern, text))

    def test_stray_bytes_match_nothing_and_are_kept(self):
        code = r'print substitute(arguments[0], "\w+|.", "<$0>"), arguments[0] glob "ab?ż??c"'
        output = self.succeed(URO, "-e", code, "ab\udcffż\udce2\udc82c", errors="surrogateescape")
        self.assertEqual(output, "<ab>\udcff<ż>\udce2\udc82<c>\n1\n")

    def both_outcomes(self, code):
        script = self.write("filter.uro", code)
        results = [self.start(URO, "-O0", *off, script) for off in ([], ["--without", "prefilter"])]
        return [(result.returncode, result.stdout, result.stderr) for result in results]

    def test_the_prefilter_changes_no_result(self):
        generator = random.Random(2)
        self.write("log", "\n".join(random_texts(generator, 4000)))
        candidates = [random_pattern(generator, ATOMS * 2 + EXOTIC) for _ in range(400)]
        filters = [f'print count (lines("log") where this matches "{p}")\n' for p in candidates]
        # One run reports only so many of the patterns that are not valid.
        while errors := re.findall(
            r"filter.uro:(\d+):\d+: error",
            self.start(URO, "emit", "typed", self.write("filter.uro", "".join(filters))).stderr,
        ):
            filters = [each for line, each in enumerate(filters, 1) if str(line) not in errors]
        fired = self.succeed(URO, "explain", "filter.uro").count("passes over lines")
        self.assertGreater(fired, 100)
        with_it, without = self.both_outcomes("".join(filters))
        self.assertEqual(with_it[::2], (0, ""))
        for each, one, other in zip(filters, with_it[1].split(), without[1].split(), strict=True):
            self.assertEqual(one, other, each)

    def test_the_prefilter_hides_no_error(self):
        filler, runaway = "other\n" * 5000, "a" * 50
        for line, test, status in [
            (runaway + "!yx", '"^(a+)+xy"', 0),
            (runaway + "!xy", '"^(a+)+xy"', 1),
            (runaway + "!xy", '"^(a+)+xy" and contains(this, "absent")', 1),
        ]:
            self.write("log", f"{filler}{line}\n{filler}")
            with_it, without = self.both_outcomes(f'print lines("log") where this matches {test}')
            self.assertEqual((with_it[0], with_it), (status, without))
