"""Which column a word of a rule means, and what a rule says where that is in doubt."""

import pickle
import unittest
import warnings
from datetime import datetime

import numpy
import pandas
import polars
import pyarrow as pa

import uro

KINDS = pandas.DataFrame, polars.DataFrame, pa.table


def values(rule, table):
    return pa.chunked_array(rule.project(table)).to_pylist()


class Titles(unittest.TestCase):
    def setUp(self):
        self.enterContext(warnings.catch_warnings(action="error", category=UserWarning))

    def test_a_column_in_another_case_is_found_and_hides_a_built_in(self):
        columns = {"Name": ["Ann", "Bob"], "Size": [1, 5], "Country": ["PL", "DE"], "Sum": [0, 0]}
        for kind in KINDS:
            table = kind(columns)
            for source, wanted in [
                ('name = "Ann"', [True, False]),
                ("size > 1", [False, True]),
                ('country = "DE" and name like "B%"', [False, True]),
                ("Size + sum([1, 2])", [4, 8]),
            ]:
                with self.subTest(source, kind=kind):
                    self.assertEqual(values(uro.compile(source, table), table), wanted)

    def test_a_variable_of_the_source_stays_one(self):
        table = pa.table({"Total": pa.array([None], pa.int64()), "a": [2]})
        self.assertEqual(values(uro.compile("total = a * 2; total + 1", table), table), [5])

    def test_a_rule_keeps_to_the_titles_that_it_was_made_for(self):
        for kind in KINDS:
            rule = uro.compile("price", kind({"Price ($)": [1], "Price (€)": [2]}))
            rule = pickle.loads(pickle.dumps(rule))
            self.assertEqual(values(rule, kind({"Price (€)": [2], "Price ($)": [1]})), [1])
            self.assertEqual(values(rule, kind({"price": [7]})), [7])
            self.assertRaisesRegex(uro.UsageError, "price", rule.project, kind({"Price (€)": [2]}))

    def test_doubts_are_shown(self):
        sizes = pandas.Categorical(["S", "L"], list("SML"), ordered=True)
        frame = pandas.DataFrame({"index": [1, 2], "fit": sizes, "Unit Price": [1, 2]})
        for source, words in [
            ("index > 1", "`_index`"),
            ('fit > "S"', "order of its categories"),
            ('"Unit Price" > 2', ""),
        ]:
            self.assertWarnsRegex(UserWarning, words, uro.compile, source, frame)
        self.assertEqual(uro.compile('_index > 1 and fit = "L"', frame).warnings, [])

    def test_errors_lead_to_the_mend(self):
        months = pandas.period_range("2024-01", periods=1, freq="M")
        frame = pandas.DataFrame({"Unit Price": [1], "location": ["a"], "p": months, "n": [1]})
        frame["name"] = [[1]]
        for source, words in [
            ("Unit Price > 2", "`unit_price`"),
            ('location = "a"', "`_location`"),
            ("p > 2024", "`p` has a type"),
            ('name = "a"', "`name` has a type"),
            ("n is none", "inputs_of"),
        ]:
            self.assertRaisesRegex(uro.CompileError, words, uro.compile, source, frame)
        gap = pandas.DataFrame({"n": [1, None]})
        self.assertRaisesRegex(uro.UsageError, "float64", uro.compile("n", frame).project, gap)

    def test_a_sum_with_a_null_column_is_no_text(self):
        table = polars.DataFrame({"a": [None], "b": [1]})
        self.assertEqual(uro.compile("a + b", table).result_type, "Number")
        self.assertEqual(uro.compile('a = "x"', table).inputs, {"a": "Text"})

    def test_values_from_a_frame_are_taken(self):
        for kind, given, wanted in [
            ("Integer", numpy.int64(3), 3),
            ("Logic", numpy.True_, True),
            ("List<Integer>", numpy.arange(2), [0, 1]),
            ("Time", numpy.datetime64("2024-03-01T10:00", "ns"), datetime(2024, 3, 1, 10)),
            ("Time", pandas.Timestamp("2024-03-01"), datetime(2024, 3, 1)),
            ("Time?", pandas.NaT, None),
            ("Integer?", pandas.NA, None),
        ]:
            self.assertEqual(uro.compile("x", {"x": kind})(x=given), wanted)
