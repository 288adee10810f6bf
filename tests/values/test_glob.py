"""Holds `glob` to the paths that bash finds in a directory, on seeded patterns."""

import itertools
import random

from support.build import URO
from support.command import CommandTest

NAMES = ["a", "b", "ab", "ba", "aab", "A", "a.b", ".a", "7", "ż", "aż", "-", "]", "*", "a,b", "{a}"]
DIRECTORIES = ["", "d/", "da/", "d/d/", "d/da/d/"]
PIECES = [
    *"aaabbd??.7ż-",
    *[r"\*", r"\,", r"\a", "{a}", "[ab]", "[!a]", "[^a-c]", "[]a]", "[a-]", r"[\]ż]", "[b-a]"],
    *["[[:alpha:]]", "[[:upper:][:digit:]]", "[![:punct:]]", "[[:lower:]]"],
]


def random_name(generator, depth=0):
    parts = []
    for _ in range(generator.randint(0 if depth else 1, 2)):
        if depth < 2 and generator.random() < 0.3:
            choices = (random_name(generator, depth + 1) for _ in range(generator.randint(2, 3)))
            parts.append("{" + ",".join(choices) + "}")
        else:
            parts.append(generator.choice(PIECES))
    # Braces must not bring two stars together, which bash would read as one `**`.
    if depth == 0 and generator.random() < 0.7:
        parts.insert(generator.randint(0, len(parts)), "*")
    return "".join(parts)


def random_pattern(generator):
    directories = ["**/", "**/", "*/", "d/", "d?/", "{d,da}/", "{,d/}", "[d]*/"]
    start = "".join(generator.choices(directories, k=generator.choice((0, 0, 1, 2))))
    return start + random_name(generator)


class Glob(CommandTest):
    def test_against_bash(self):
        paths = [directory + name for directory, name in itertools.product(DIRECTORIES, NAMES)]
        for path in paths:
            (self.work / path).parent.mkdir(parents=True, exist_ok=True)
            (self.work / path).touch()
        generator = random.Random(1)
        patterns = [random_pattern(generator) for _ in range(1500)]
        shell = "shopt -s globstar dotglob nullglob globasciiranges\n"
        shell += "".join(f"echo : {pattern}\n" for pattern in patterns)
        wanted = self.succeed("bash", input=shell, env=self.environment | {"LC_ALL": "C.UTF-8"})
        code = 'lines { p = this; print join(words(arguments[0]) where this glob p, " ") }'
        found = self.succeed(URO, "-e", code, " ".join(paths), input="\n".join(patterns))
        self.assertGreater(sum(map(bool, found.splitlines())), 500)
        for pattern, theirs, ours in zip(
            patterns, wanted.splitlines(), found.splitlines(), strict=True
        ):
            self.assertEqual(set(ours.split()), set(theirs.split()) & set(paths), pattern)
