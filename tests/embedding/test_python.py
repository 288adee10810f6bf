"""Tests examples/python/uro.py with the standard library alone."""

import ctypes
import os
import re
import struct
import subprocess
import sys
import unittest
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from unittest import mock

from support.build import BUILD, SANITIZED
from support.environment import ROOT

sys.path.insert(0, str(ROOT / "examples/python"))

import uro

ENDLESS = "n = 0\nwhile n < limit or limit < 0 { n++ }\nn"


def setUpModule():
    if SANITIZED:
        raise unittest.SkipTest("Python cannot load a sanitized library")
    unittest.enterModuleContext(mock.patch.dict(os.environ, URO_LIBRARY=str(BUILD / "liburo.so")))


class Values(unittest.TestCase):
    def test_rows_come_back_as_dictionaries_and_missing_cells_as_none(self):
        groups = uro.compile("l group by word = this giving count", {"l": "List<Text>"})
        expected = [{"word": "b", "count": 2}, {"word": "a", "count": 1}]
        self.assertEqual(groups(l=["b", "a", "b"]), expected)
        total = uro.compile("(l giving s = sum(this))[0].s", {"l": "List<Number>"})
        self.assertEqual((total(l=[1, 2]), total(l=[])), (3, None))
        with self.assertRaisesRegex(uro.CompileError, "files"):
            uro.compile('count rows("t.csv")')

    def test_each_type_comes_back_as_it_went(self):
        west = timezone(timedelta(hours=-7))
        for kind, values in {
            "Logic": [True, False],
            "Integer": [0, -(2**63), 2**63 - 1],
            "Number": [Decimal("-19.99"), Decimal("1E+40"), Decimal("0." + "3" * 34)],
            "Real": [0.1, -1e300, float("inf")],
            "Text": ["", "żółw\0!", "stray \udcff"],
            "Time": [datetime(1, 1, 1), datetime(1969, 12, 31, 23, 59, 59)],
            "Duration": [timedelta(days=-2, milliseconds=5)],
            "Instant": [datetime(2005, 2, 5, 8, 3, 40, tzinfo=west)],
            "Integer?": [None, 4],
            "List<List<Text>>": [[], [["a", "b"], []]],
        }.items():
            same = uro.compile("x", {"x": kind})
            self.assertEqual(same.result_type, kind)
            for value in values:
                with self.subTest(value):
                    self.assertEqual((same(x=value), type(same(x=value))), (value, type(value)))

    def test_values_adapt_to_the_declared_type(self):
        for source, kind, value, wanted in [
            ("x + 0.2", "Number", 0.1, Decimal("0.3")),
            ("x + 1", "Number", 2**70, Decimal(2**70 + 1)),
            ("x / 2", "Real", 3, 1.5),
            ("sum(x)", "List<Real>", (1, 2.5), 3.5),
            ("1 day after x", "Time", date(2024, 2, 28), datetime(2024, 2, 29)),
            ('["a" => x]', "Integer", 1, {"a": 1}),
            ("record P { n: Integer }\nP(x)", "Integer", 1, {"n": 1}),
        ]:
            with self.subTest(source):
                self.assertEqual(uro.compile(source, {"x": kind})(x=value), wanted)

    def test_unsuitable_values_are_refused(self):
        for kind, values, error in [
            ("Integer", {}, TypeError),
            ("Integer", {"x": 1, "y": 2}, TypeError),
            ("Integer", {"x": object()}, TypeError),
            ("Integer", {"x": "1"}, uro.UsageError),
            ("Integer", {"x": None}, uro.UsageError),
            ("Integer", {"x": 2**63}, uro.UsageError),
            ("Number?", {"x": Decimal("NaN")}, ValueError),
        ]:
            with self.subTest(values), self.assertRaises(error):
                uro.compile("x", {"x": kind})(**values)


class Errors(unittest.TestCase):
    def test_a_compile_error_has_its_place(self):
        with self.assertRaises(uro.CompileError) as caught:
            uro.compile("2 * prise", {"price": "Number"})
        (found,) = caught.exception.diagnostics
        self.assertEqual((found.line, found.column), (1, 5))
        self.assertIn("price", found.hint)

    def test_what_does_not_compile(self):
        self.assertRaises(uro.CompileError, uro.compile, "1 + 1", result="Logic")
        self.assertRaises(uro.CompileError, uro.compile, "sleep 1; 1")
        self.assertRaises(ValueError, uro.compile, "1\0 + 1")

    def test_warnings_are_kept(self):
        self.assertEqual(len(uro.compile("a or a and a", {"a": "Logic"}).warnings), 1)

    def test_an_expression_works_after_an_error_and_not_after_closing(self):
        with uro.compile("1 / x", {"x": "Number"}) as inverse:
            self.assertRaisesRegex(uro.RunError, "zero", inverse, x=0)
            self.assertEqual(inverse(x=4), Decimal("0.25"))
        self.assertRaisesRegex(ValueError, "closed", inverse, x=4)

    def test_limits(self):
        count = uro.compile(ENDLESS, {"limit": "Number"}, seconds=0.2)
        self.assertRaisesRegex(uro.RunError, "time", count, limit=-1)
        self.assertEqual(count(limit=3), 3)
        text = uro.compile('repeat("a", n)', {"n": "Number"}, memory=2**20)
        self.assertRaisesRegex(uro.RunError, "memory", text, n=10**7)
        self.assertEqual(text(n=2), "aa")


class Threads(unittest.TestCase):
    def test_threads_share_an_expression(self):
        label = uro.compile('"no. " + n', {"n": "Integer"})
        with ThreadPoolExecutor(4) as pool:
            labels = list(pool.map(lambda n: label(n=n), range(500)))
        self.assertEqual(labels, [f"no. {n}" for n in range(500)])

    def test_cancelling(self):
        count = uro.compile(ENDLESS, {"limit": "Number"}, seconds=30)
        with ThreadPoolExecutor(1) as pool:
            call = pool.submit(count, limit=-1)
            while wait([call], 0.01).not_done:
                count.cancel()
        self.assertRaisesRegex(uro.RunError, "cancel", call.result)


class Table:
    """One int64 column called x, laid out as the Arrow C data interface says."""

    def __init__(self, *values):
        cells = (ctypes.c_int64 * len(values))(*values)
        schema = uro._Schema(b"l", b"x", release=uro._release_schema)
        self.schema = uro._Schema(b"+s", b"", n_children=1, release=uro._release_schema)
        self.schema.children = ctypes.pointer(ctypes.pointer(schema))
        self.array = uro._without_rows(self.schema)
        self.array.length = self.array.children[0].contents.length = len(values)
        self.array.children[0].contents.buffers[1] = ctypes.addressof(cells)
        self.cells = cells

    def __arrow_c_array__(self):
        return uro._lend(self.schema), uro._lend(self.array)


def integers(column):
    _, capsule = column.__arrow_c_array__()
    array = uro._Array.from_address(uro._open_capsule(capsule, b"arrow_array"))
    return struct.unpack(f"{array.length}q", ctypes.string_at(array.buffers[1], 8 * array.length))


class Batches(unittest.TestCase):
    def test_project_and_filter(self):
        inputs = {"x": "Integer"}
        self.assertEqual(integers(uro.compile("x * x", inputs).project(Table(2, -3))), (4, 9))
        self.assertEqual(integers(uro.compile("x > 0", inputs).filter(Table(2, -3, 1))), (0, 2))

    def test_errors(self):
        inverse = uro.compile("1 / x", {"x": "Integer"})
        with self.assertRaises(uro.RunError) as caught:
            inverse.project(Table(1, 2, 0))
        self.assertEqual(caught.exception.row, 2)
        self.assertRaisesRegex(TypeError, "Arrow", inverse.project, [1, 2])


class Manual(unittest.TestCase):
    def test_the_example_prints_what_its_comments_say(self):
        page = (ROOT / "docs/embedding.md").read_text()
        example = re.search(r"(?s)```python\n(.*?)```", page)[1]
        wanted = re.findall(r"print\(.*\)  # (.*)", example)
        self.assertTrue(wanted)
        command = [sys.executable, "-c", example]
        printed = subprocess.check_output(command, cwd=ROOT / "examples/python", text=True)
        self.assertEqual(printed.splitlines(), wanted)
