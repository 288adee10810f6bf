"""Tests python/uro with the standard library alone, through examples/python/uro.py."""

import ctypes
import multiprocessing
import os
import pickle
import re
import shutil
import signal
import struct
import subprocess
import sys
import tempfile
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from pathlib import Path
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
            ("[[x, 2] => 3]", "Integer", 1, {(1, 2): 3}),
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

    def test_bounds_on_compiling(self):
        source = "".join(f"n = n * {factor} % 1001\n" for factor in range(2, 300)) + "n"
        for bound, word in (
            ({"compile_seconds": 1e-6}, "too long"),
            ({"compile_memory": 1000}, "memory"),
        ):
            with self.subTest(word), self.assertRaisesRegex(uro.CompileError, word):
                uro.compile("n = x\n" + source, {"x": "Number"}, **bound)(x=1)
        self.assertEqual(uro.compile("6 * 7", compile_seconds=60, compile_memory=2**30)(), 42)
        self.assertRaises(ValueError, uro.compile, "1", compile_memory=-1)


class LargeResults(unittest.TestCase):
    """Each of these shares its parts, and so is small in Uro."""

    TEXTS = 'listof(repeat("a", 100000), 10000 + n)'
    TREE = "type T = Number | List<T>; t: T = n; 50 { t = [t, t] }; t"
    CUBE = "a = 1..1000 -> n; b = 1..1000 -> a; 1..1000 -> b"

    ENDS = 't = repeat("a", 100000 + n); 1..10000 -> substring(t, this)'
    SHARED = "a = 1..1000 -> n; b = 1..1000 -> a; "

    def test_memory_bounds_the_objects(self):
        for source in self.ENDS, self.TREE, self.CUBE, f'{self.SHARED}["key" => [b]]':
            rule = uro.compile(source, {"n": "Number"}, memory=2**20)
            with self.subTest(source):
                self.assertRaisesRegex(uro.RunError, "memory: as Python objects", rule, n=0)

    def test_long_numbers_count_too(self):
        rule = uro.compile("listof(1e6000, n)", {"n": "Number"}, memory=1e6)
        self.assertEqual(rule(n=2), [10**6000] * 2)
        self.assertRaisesRegex(uro.RunError, "memory: as Python objects", rule, n=20000)

    def test_time_bounds_making_them(self):
        rule = uro.compile(self.TREE, {"n": "Number"}, seconds=0.1)
        self.assertRaisesRegex(uro.RunError, "time: making Python", rule, n=0)

    def test_making_them_can_be_cancelled(self):
        rule = uro.compile(self.TREE, {"n": "Number"}, seconds=30)
        from_scalar = uro._results.from_scalar

        def cancel_meanwhile(value):
            rule.cancel()
            return from_scalar(value)

        with mock.patch.object(uro._results, "from_scalar", cancel_meanwhile):
            self.assertRaisesRegex(uro.RunError, "cancel", rule, n=0)

    def test_what_fits_is_given_and_inputs_do_not_count(self):
        texts = uro.compile(self.TEXTS, {"n": "Number"}, memory=2**20)(n=0)
        self.assertEqual((len(texts), len(set(map(id, texts))), texts[0]), (10000, 1, "a" * 100000))
        rule = uro.compile("1..n -> this", {"n": "Number"}, memory=2**20)
        self.assertEqual(rule(n=30000), list(range(1, 30001)))
        rows = uro.compile("a = [n]; [a, a]", {"n": "Number"}, memory=2**20)(n=1)
        rows[0].append(2)
        self.assertEqual(rows, [[1, 2], [1]])
        self.assertEqual(uro.compile("x", {"x": "Text"}, memory=2**16)(x="a" * 2**20), "a" * 2**20)

    def test_a_result_too_deep_for_python(self):
        source = "type T = Number | List<T>; t: T = 1; for i in 1..n { t = [t] }; t"
        rule = uro.compile(source, {"n": "Number"})
        self.assertRaisesRegex(uro.RunError, "deep", rule, n=2000)
        self.assertEqual(rule(n=2), [[1]])


def outcome(rule, limit):
    try:
        return rule(limit=limit)
    except uro.RunError as error:
        return "time" if "time" in str(error) else error


class Processes(unittest.TestCase):
    def test_a_pickled_rule_keeps_its_types_and_limits(self):
        options = {"result": "Text?", "seconds": 0.05, "memory": 2**20}
        rule = uro.compile('while n < 0 { n-- }\nrepeat("a", n)', {"n": "Number"}, **options)
        copy = pickle.loads(pickle.dumps(rule))
        rule.close()
        self.assertEqual((copy.inputs, copy.result_type), ({"n": "Number"}, "Text?"))
        self.assertEqual(copy(n=2), "aa")
        self.assertRaisesRegex(uro.RunError, "memory", copy, n=10**7)
        self.assertRaisesRegex(uro.RunError, "time", copy, n=-1)
        self.assertRaisesRegex(ValueError, "closed", pickle.dumps, rule)

    def test_a_pickled_error_keeps_its_row_and_place(self):
        with self.assertRaises(uro.RunError) as caught:
            uro.compile("1 / x", {"x": "Integer"}).project(Table(1, 0))
        copy = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((type(copy), copy.row, copy.diagnostics[0].line), (uro.RunError, 1, 1))

    def test_rules_go_to_a_pool(self):
        rule = uro.compile(ENDLESS, {"limit": "Number"}, seconds=0.05)
        self.assertEqual(rule(limit=1), 1)
        for method in "fork", "spawn":
            with self.subTest(method), multiprocessing.get_context(method).Pool(1) as pool:
                found = pool.starmap_async(outcome, [(rule, 3), (rule, -1)]).get(60)
                self.assertEqual(found, [3, "time"])

    def in_child(self, *rules):
        """The wait status of a child that uses and frees inherited rules, and one of its own."""
        if child := os.fork():
            return os.waitpid(child, 0)[1]
        status = 1
        try:
            signal.alarm(60)
            rules += (uro.compile(ENDLESS, {"limit": "Number"}, seconds=0.02),)
            found = [(outcome(rule, -1), outcome(rule, 0)) for rule in rules]
            for rule in rules:
                rule.close()
            status = int(found != [("time", 0)] * len(rules))
        finally:
            os._exit(status)

    def test_a_forked_child_keeps_the_time_limit(self):
        used, unused = (uro.compile(ENDLESS, {"limit": "Number"}, seconds=0.05) for _ in range(2))
        self.assertEqual(outcome(used, -1), "time")
        self.assertEqual(self.in_child(used, unused), 0)
        self.assertEqual(outcome(used, -1), "time")

    def test_forking_while_other_threads_compile_and_evaluate(self):
        rule, stop = uro.compile(ENDLESS, {"limit": "Number"}, seconds=0.05), threading.Event()

        def repeat(work, wanted):
            while not stop.is_set():
                self.assertEqual(work(), wanted)

        with ThreadPoolExecutor(2) as pool:
            threads = [
                pool.submit(repeat, lambda: outcome(rule, -1), "time"),
                pool.submit(repeat, lambda: uro.compile(ENDLESS, {"limit": "Number"})(limit=2), 2),
            ]
            try:
                for _ in range(6):
                    self.assertEqual(self.in_child(rule), 0)
            finally:
                stop.set()
        for thread in threads:
            thread.result()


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

    def test_python_runs_during_a_batch(self):
        # Only a call in progress can be cancelled, and that takes the interpreter's lock.
        rule = uro.compile(ENDLESS.replace("limit", "x") + " > 0", {"x": "Integer"}, seconds=30)
        for method in rule.project, rule.filter:
            with ThreadPoolExecutor(1) as pool:
                call = pool.submit(method, Table(-1))
                while wait([call], 0.01).not_done:
                    rule.cancel()
            self.assertRaisesRegex(uro.RunError, "cancel", call.result)

    def test_inputs_come_from_a_table_and_only_those_that_are_named(self):
        self.assertEqual(uro.inputs_of(Table()), {"x": "Integer"})
        for source, inputs in {
            "x + 1": ["x"],
            '$"{x}"': ["x"],
            """$'// {"'" + x}'""": ["x"],
            '"//" + x': ["x"],
            """"x" + 'x\\'x' /* x */ // x""": [],
        }.items():
            with self.subTest(source):
                self.assertEqual(list(uro.compile(source, Table()).inputs), inputs)
        self.assertRaisesRegex(TypeError, "schema", uro.compile, "x", "x: Integer")


class SingleFile(unittest.TestCase):
    """A copy of examples/python/uro.py, outside the checkout."""

    def run_copy(self, **environment):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()), "a/b/c")
        folder.mkdir(parents=True)
        shutil.copy(uro.__file__, folder)
        (folder / "liburo.so").symlink_to(BUILD / "liburo.so")
        program = "import uro; print(uro.compile('6 * 7')(), uro.__file__.endswith('c/uro.py'))"
        return subprocess.run(
            [sys.executable, "-S", "-c", program],
            cwd=folder,
            env=environment,
            capture_output=True,
            text=True,
        )

    def test_it_finds_the_package_on_the_path(self):
        result = self.run_copy(PYTHONPATH=ROOT / "python", URO_LIBRARY="./liburo.so")
        self.assertEqual((result.stdout, result.stderr), ("42 True\n", ""))

    @unittest.skipUnless(BUILD.is_relative_to(ROOT), "the build is outside the checkout")
    def test_it_finds_the_checkout_of_the_library(self):
        self.assertEqual(self.run_copy(URO_LIBRARY=BUILD / "liburo.so").stdout, "42 True\n")

    def test_it_says_what_to_install(self):
        self.assertRegex(self.run_copy().stderr, "ImportError: .*uro-lang.*pip install")


class Manual(unittest.TestCase):
    def test_the_first_example_prints_what_its_comments_say(self):
        page = (ROOT / "docs/python.md").read_text()
        example = re.search(r"(?s)```python\n(.*?)```", page)[1]
        wanted = re.findall(r"print\(.*\)  # (.*)", example)
        self.assertTrue(wanted)
        command = [sys.executable, "-c", example]
        printed = subprocess.check_output(command, cwd=ROOT / "examples/python", text=True)
        self.assertEqual(printed.splitlines(), wanted)
