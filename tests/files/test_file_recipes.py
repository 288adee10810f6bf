"""Runs both sides of each recipe in docs/files.md on equal trees, and tests the file options."""

import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from support.build import URO
from support.environment import ROOT, isolated_environment
from support.text import FENCE

DAY = 24 * 60 * 60
STARTED = time.time()
STEMS = ["plain", "two words", "-dash", "line\nbreak", "żółw", "bad\udcff", "v1.2", ".hidden"]

EXTRAS = {
    "IMG_20240315.jpg": "twice",
    "deep/IMG_19991231.PNG": "twice",
    "IMG_2024.jpg": "a TODO:",
    "deep/-notes": "and a FIXME:",
    "deep/plan.txt": "TODO: one\r\nTODO: two\r\n",
    ".git/x": "TODO: in git",
    "deep/node_modules/y": "TODO: in a module",
}


def read_recipes():
    page = (ROOT / "docs/files.md").read_text(encoding="utf-8")
    sections = page.partition("## Recipes")[2].split("\n### ")[1:]
    return {
        section.partition("\n")[0]: {kind: body for _, kind, body in FENCE.findall(section)}
        for section in sections
    }


def plant_tree(root, now):
    """No two share an age, nor large ones a size. No age is within hours of a whole day."""
    chance = random.Random(7)
    paths = [
        root / folder / f"{stem}.{extension}"
        for folder in ["", "deep", "deep/er still"]
        for stem in STEMS
        for extension in ["jpg", "PNG", "pdf", "log", "txt"]
    ]
    sizes = chance.sample(range(1, 5000), len(paths))
    ages = chance.sample(range(len(paths)), len(paths))
    for path, size, age in zip(paths, sizes, ages, strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(chance.randbytes(size))
        os.utime(path, (now - (age + 0.5) * DAY,) * 2)
    for number, (name, content) in enumerate(EXTRAS.items()):
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(content)
        os.utime(root / name, (now - (len(paths) + number + 0.5) * DAY,) * 2)


def snapshot(root):
    """All that was written today has one time."""
    today = STARTED - DAY / 4
    return {
        path.relative_to(root): path.is_file()
        and (path.read_bytes(), min(path.stat().st_mtime, today))
        for path in root.rglob("*")
    }


class InTemporaryHome(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="uro-test-")))
        self.environment = isolated_environment(self.home)
        del self.environment["URO_NOW"]  # find reads the real clock

    def run_command(self, *command, folder=None, status=0, **variables):
        result = subprocess.run(
            command,
            cwd=folder or self.home,
            env=self.environment | variables,
            capture_output=True,
            timeout=60,
        )
        self.assertEqual(result.returncode, status, result.stderr)
        return result


class Recipes(InTemporaryHome):
    def test_each_recipe_does_what_find_does(self):
        recipes = read_recipes()
        del recipes["Take a run back"]
        self.assertEqual(len(recipes), 9)
        now = int(time.time())
        for title, sides in recipes.items():
            with self.subTest(title):
                ours, theirs = self.home / title / "uro", self.home / title / "find"
                plant_tree(ours, now)
                plant_tree(theirs, now)
                before = snapshot(theirs)
                printed = self.run_command(URO, "-e", sides["uro"], folder=ours).stdout
                expected = self.run_command("bash", "-c", sides["sh"], folder=theirs).stdout
                self.assertTrue(expected or snapshot(theirs) != before, "it did nothing")
                self.assertEqual(printed, expected)
                self.assertEqual(snapshot(ours), snapshot(theirs))

    def test_the_recipe_for_undo_leaves_all_as_it_was(self):
        tree = self.home / "tree"
        plant_tree(tree, int(time.time()))
        before = snapshot(tree)
        change, *undo = read_recipes()["Take a run back"]["sh"].splitlines()
        for lines, is_as_before in ([change], False), (undo, True):
            path = f"{URO.parent}:{os.environ['PATH']}"
            self.run_command("bash", "-ec", "\n".join(lines), folder=tree, PATH=path)
            self.assertEqual(snapshot(tree) == before, is_as_before)


class Options(InTemporaryHome):
    def setUp(self):
        super().setUp()
        for name in ["one/a", "one/b\nc", "two/d"]:
            (self.home / name).parent.mkdir(exist_ok=True)
            (self.home / name).touch()

    def test_cached_code_keeps_neither_the_directory_nor_the_ending(self):
        for options, expected in [
            (["-C", "one", "-0"], b"a\0b\nc\0"),
            (["-C", "two"], b"d\n"),
            (["-0", "-C", "two"], b"d\0"),
        ]:
            self.assertEqual(self.run_command(URO, *options, "-e", "files").stdout, expected)

    def test_a_dry_run_logs_and_changes_nothing(self):
        script = ["-e", 'drop "two/d"']
        self.run_command(URO, "build", *script, "-o", "program")
        for result in [
            self.run_command(URO, "--dry-run", *script),
            self.run_command(URO, *script, URO_DRY_RUN="1"),
            self.run_command(self.home / "program", URO_DRY_RUN="1"),
            self.run_command(self.home / "program", URO_DRY_RUN="yes"),
        ]:
            self.assertIn(b"two/d", result.stderr)
        self.assertTrue((self.home / "two/d").exists())
        self.run_command(URO, *script, URO_DRY_RUN="0")
        self.assertFalse((self.home / "two/d").exists())

    def test_build_refuses_them_and_says_what_to_do(self):
        for options, advice in [
            (["--dry-run"], b"URO_DRY_RUN=1"),
            (["-C", "one"], b"`location`"),
            (["-0"], b"uro -0"),
        ]:
            result = self.run_command(URO, "build", *options, "-e", "1", "-o", "program", status=3)
            self.assertIn(advice, result.stderr)
            self.assertFalse((self.home / "program").exists())

    def test_the_start_must_be_a_directory(self):
        for start in ["missing", "one/a", ""]:
            result = self.run_command(URO, "-C", start, "-e", "files", status=3)
            self.assertIn(b"cannot start in", result.stderr)


if __name__ == "__main__":
    unittest.main()
