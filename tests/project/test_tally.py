"""The runners count each test once, and never count one that was skipped as passed."""

import sys

from support.command import CommandTest
from support.environment import ROOT
from support.tally import Tally, read_criterion_tally, read_tally

PYTHON_TESTS = """import unittest

class Mixed(unittest.TestCase):
    def test_passes(self): pass
    def test_skips(self): self.skipTest("no")
    def test_fails_twice(self):
        for turn in 1, 2:
            with self.subTest(turn): self.fail()

class Absent(unittest.TestCase):
    @classmethod
    def setUpClass(cls): raise unittest.SkipTest("no")
    def test_one(self): pass
    def test_two(self): pass
"""
C_TESTS = """#include <criterion/criterion.h>
Test(mixed, passes) {}
Test(mixed, skips) { cr_skip_test("no"); }
Test(mixed, is_disabled, .disabled = true) {}
Test(mixed, fails) { cr_assert(0); }
"""


class Counting(CommandTest):
    def run_python(self, source):
        (self.work / "sample").mkdir(exist_ok=True)
        name = self.write("sample/test_sample.py", source)
        result = self.start(sys.executable, "-B", ROOT / "tests/run_python.py", name)
        return result.returncode, read_tally(result.stdout)

    def test_python(self):
        self.assertEqual(self.run_python(PYTHON_TESTS), (1, Tally(1, 1, 3)))

    def test_a_file_without_tests_or_with_a_wrong_import_fails(self):
        for source in "", "import qqqq":
            self.assertEqual(self.run_python(source), (1, Tally(failed=1)))

    def test_criterion(self):
        self.succeed("cc", self.write("sample.c", C_TESTS), "-lcriterion", "-o", "sample")
        self.start("./sample", "--json=report.json")
        report = (self.work / "report.json").read_text()
        self.assertEqual(read_criterion_tally(report), Tally(1, 1, 2))
