"""Follows docs/tutorial.md as a reader does. tests/run_language.py runs its `uro` blocks."""

import os
import re
import shutil
import subprocess

from support.build import BUILD, URO
from support.command import CommandTest
from support.environment import ROOT
from support.text import FENCE

PAGE = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
ORDERS = ROOT / "examples/orders.csv"


def blocks(language):
    return [body for _, kind, body in FENCE.findall(PAGE) if kind == language]


class Tutorial(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copy(ORDERS, self.work)

    def test_the_table_is_as_shown(self):
        self.assertEqual(blocks("csv"), [ORDERS.read_text()])

    def test_each_command_prints_what_is_shown(self):
        self.environment["PATH"] = f"{BUILD}{os.pathsep}{self.environment['PATH']}"
        for script in blocks("uro"):
            if name := re.match(r"// (\w+\.uro)\n", script):
                self.write(name[1], script)
        steps = re.findall(r"(?m)^\$ (.*)\n((?:[^$].*\n)*)", "".join(blocks("console")))
        self.assertGreater(len(steps), 5)
        for command, shown in steps:
            result = self.start("sh", "-c", command, stderr=subprocess.STDOUT)
            printed = result.stdout.replace(str(self.work.resolve()), "/home/me")
            printed = re.sub(r"^undo [-\d]+ [:\d]+", "undo 2024-03-15 10:20:30", printed)
            self.assertEqual((result.returncode, printed), (0, shown), command)

    def test_each_counterpart_compiles_without_a_warning(self):
        rows = re.findall(r"(?m)^\|.*\| (`.*`) \|$", PAGE.partition("## Coming from")[2])
        forms = re.findall("`(.*?)`", " ".join(rows))
        self.assertGreater(len(forms), 20)
        variables = 'l = [1, 2]; m = ["a" => 1]; s = "a"; t = rows("orders.csv")\n'
        for form in forms:
            with self.subTest(form):
                self.succeed(URO, "check", "-e", variables + form)
