"""Seeded sequences of file commands. A dry run prints and logs what the real run then does, and
undo, after a dry run that foretells it, brings the tree back. URO_SEEDS=N tries N of them."""

import os
import random
import re

from support.build import URO
from support.files import FileTest, with_private_mounts

FILES = {"a.txt": "a\n", "b.txt": "b\n", "c": "", "d/a.txt": "da\n", "d/e/c": "dec\n", "e/c": "e\n"}
NAMES = ["a.txt", "b.txt", "c", "d", "e", "link", "new"]
DIRECTORIES = [".", "d", "e", "d/e", "e/d", "e/d/e", "new", "disk", "disk/d"]
# The trash of a mount is not the dry run's to foretell.
EVERYTHING = 'recursivefiles skipping ".Trash-*"'
QUERIES = [
    f'print {EVERYTHING} -> this + " " + size + " " + readonly + " " + islink',
    f"print {EVERYTHING} where isregular -> content + sha256",
    f"{EVERYTHING} where isregular {{ print count lines(this) }}",
    'print recursivedirectories skipping ".Trash-*" where this != "disk" -> empty + this + size',
    f"print {EVERYTHING} where modification < 1 January 2010 order by modification",
]


def random_script(seed):
    pick = random.Random(seed).choice

    def directory():
        return f'"{pick(DIRECTORIES)}"'

    def path():
        return f'"{pick(["", "", "", pick(DIRECTORIES) + "/"])}{pick(NAMES)}"'

    def items():
        plain = '(directories where this != "disk" and not hidden)'
        return pick([path(), path(), f"{path()}, {path()}", "files", "files first", plain])

    def colliding():
        command = pick(
            [
                f"copy {items()} to {directory()}",
                f"copy {items()} to {directory()}",
                f"move {items()} to {directory()}",
                f'move {items()} to {directory()} as "{pick(NAMES)}"',
                f'rename {items()} exactly to "{pick(NAMES)}"',
                f"rename files to (index + {pick([0, 1])}) % 3",
                f"create {pick(['file', 'directory'])} {path()}",
                f"create file {path()} from {path()}",
                f"write {pick(range(99))} to {path()}",
                f"{pick(['hide', 'unhide'])} {items()}",
            ]
        )
        return pick(["{}", "force to {}", "{} keeping both"]).format(command)

    def statement():
        other = [
            f"delete {items()}",
            f"append {pick(range(99))} to {path()}",
            f"append {pick(range(99))} to {path()}",
            f"{pick(['remodify', 'reaccess'])} {items()} to {pick(range(1, 9))} March 2005",
            f"{pick(['lock', 'unlock'])} files",
            f"inside ({directory()} where isdirectory) {{ {colliding()}; print files }}",
        ]
        return pick([colliding(), colliding(), pick(other)])

    lines = [pick([statement()] * 5 + [pick(QUERIES), "print success"]) for _ in range(16)]
    return "\n".join(['create file "start"', *lines, *QUERIES[:2]])


def as_real(text):
    return re.sub(r"(?m)^would ", "", text)


class RandomCommands(FileTest):
    maxDiff = None

    def check(self, seed):
        self.reset(FILES)
        (self.work / "disk").mkdir(exist_ok=True)
        (self.work / "link").symlink_to("a.txt")
        original, code = self.snapshot(), random_script(seed)
        command = self.programs(code)[1] if seed % 10 == 0 else [URO, "-O0", "-e", code]
        dry = self.start(*command, "--dry-run")
        self.assertEqual((self.snapshot(), self.journals()), (original, []))
        real = self.start(*command)
        self.assertIn(real.returncode, (0, 1), real.stderr)
        self.assertEqual(as_real(dry.stderr), real.stderr)
        self.assertEqual(dry.stdout, real.stdout)
        self.assertEqual(dry.returncode, real.returncode)

        changed = self.snapshot()
        dry = self.start(URO, "undo", "--dry-run")
        self.assertEqual(self.snapshot(), changed)
        real = self.start(URO, "undo")
        self.assertEqual(real.returncode, 0, real.stderr)
        self.assertEqual(self.snapshot(), original)
        self.assertEqual(as_real(dry.stdout + dry.stderr), real.stdout + real.stderr)

    def check_seeds(self, first):
        for seed in range(first, first + int(os.environ.get("URO_SEEDS", 20))):
            with self.subTest(seed=seed):
                self.check(seed)

    def test_on_one_file_system(self):
        self.check_seeds(0)

    @with_private_mounts
    def test_on_two_file_systems(self):
        self.mount("disk")
        self.check_seeds(1_000_000)
