"""`uro --help`, `uro help NAME`, their examples, and the suggestions for mistyped words."""

import re
import tempfile
from pathlib import Path

from support.build import URO
from support.command import CommandTest
from support.environment import ROOT


class Help(CommandTest):
    def run_example(self, example):
        home = Path(tempfile.mkdtemp(dir=self.work))
        (home / "Downloads").mkdir()
        for name in "notes.txt", "server.log":
            (home / name).write_text("an error\n")
        (home / "sales.csv").write_text("item,price\nbolt,0.10\nlock,18.90\n")
        path = f"{URO.parent}:{self.environment['PATH']}"
        environment = self.environment | {"PATH": path, "HOME": str(home)}
        result = self.start("sh", "-c", example, cwd=home, env=environment)
        self.assertEqual(result.returncode, 0, f"{example}\n{result.stderr}")

    def names(self):
        return re.sub(r"(?m)^\S.*?:", "", self.succeed(URO, "help", "names")).split()

    def test_usage_is_short_and_its_examples_run(self):
        usage = self.succeed(URO, "--help")
        self.assertLessEqual(usage.count("\n"), 30)
        examples = re.findall(r"(?m)^  (uro .*)", usage)
        self.assertGreater(len(examples), 2)
        for example in examples:
            self.run_example(example)

    def test_every_name_has_an_example_that_runs(self):
        examples = set()
        for name in self.names():
            found = re.findall(r"(?m)^    \$ (.*)", self.succeed(URO, "help", name))
            with self.subTest(name):
                self.assertTrue(found, "add one to cli/help_examples.def")
            examples.update(found)
        for example in sorted(examples):
            with self.subTest(example):
                self.run_example(example)

    def test_every_function_of_the_reference_is_there(self):
        page = (ROOT / "docs/functions.md").read_text(encoding="utf-8")
        functions = set(re.findall(r"(?m)^\| `(\w+)\(", page))
        self.assertGreater(len(functions), 100)
        for name in functions - set(self.names()):
            self.assertIn(name, self.succeed(URO, "help", name))

    def test_other_ways_to_ask(self):
        self.assertIn("upper(text: Text): Text", self.succeed(URO, "help", "ToUpper"))
        self.assertIn("--shared", self.succeed(URO, "build", "--help"))
        self.assertIn("--var", self.succeed(URO, "bench", "--help"))

    def test_suggestions(self):
        for meant, *words in [
            ("length", "help", "lenght"),
            ("where", "help", "whree"),
            ("--dry-run", "--dryrun", "-e", "1"),
            ("--version", "-version"),
            ("build", "biuld", "script.uro"),
            ("--seconds", "bench", "1", "--secnods", "1"),
        ]:
            self.fail_with(3, f"did you mean `{meant}`?", URO, *words)
        self.assertNotIn("did you mean", self.fail_with(3, "no help", URO, "help", "qqq").stderr)
