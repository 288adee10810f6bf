"""Holds `where`, `with_column` and types from a schema to what each library does by itself."""

import re
import subprocess
import sys
import unittest
from datetime import datetime
from decimal import Decimal

import duckdb
import pandas
import polars
import pyarrow as pa
import pyarrow.compute as pc
from pandas.testing import assert_frame_equal
from polars.testing import assert_frame_equal as assert_polars_equal

import uro
from support.environment import ROOT

ORDERS = pa.table(
    {
        "sku": ["A1", "B2", None, "A4", "A5"],
        "quantity": pa.array([5, 9, 7, None, 1], pa.int16()),
        "price": pa.array(map(Decimal, ["1.50", "2", "3", "4", "5"]), pa.decimal128(9, 2)),
        "tags": [["a"], [], None, ["b"], []],
    }
)


def pandas_orders():
    return pandas.DataFrame(
        {
            "quantity": pandas.array([5, 9, 7, None, 1], "Int16"),
            "weight": pandas.array([1.5, None, 3, 4, 5], "float32"),
            "size": pandas.Categorical(list("SMLSM"), list("SML"), ordered=True),
            "seen": pandas.date_range("2024-01-01", periods=5, tz="Europe/Warsaw"),
            "mixed": [1, "a", None, 2.5, object()],
            7: list("abcde"),
        }
    ).set_axis(pandas.Index([30, 10, 10, 50, 40], name="number"))


class Pandas(unittest.TestCase):
    def test_where_keeps_the_index_and_the_types(self):
        frame = pandas_orders()
        for source, rows in {
            "quantity > 4": [0, 1, 2],
            "weight < 3.5": [0, 2],
            'size = "M"': [1, 4],
            "number = 10": [1, 2],
            '_7 = "e"': [4],
            "quantity > 100": [],
            "true": [0, 1, 2, 3, 4],
        }.items():
            with self.subTest(source):
                assert_frame_equal(uro.compile(source, frame).where(frame), frame.iloc[rows])

    def test_other_indexes_and_no_rows(self):
        frame = pandas_orders()
        rule = uro.compile("quantity > 6", frame)
        for data in frame.reset_index(), frame.set_index(["quantity", "size"]):
            assert_frame_equal(rule.where(data), data.iloc[[1, 2]], check_index_type="equiv")
        assert_frame_equal(rule.where(frame[:0]), frame[:0])

    def test_filter_still_gives_positions(self):
        frame = pandas_orders()
        found = uro.compile("quantity > 6", frame).filter(frame)
        self.assertEqual(pa.chunked_array(found).to_pylist(), [1, 2])

    def test_with_column(self):
        frame = pandas_orders()
        for name, source, values in [
            ("more", "quantity + quantity", frame["quantity"].astype("Int64") * 2),
            ("many", "quantity > 4", frame["quantity"] > 4),
            ("weight", "weight * 2", frame["weight"].astype("float64") * 2),
            ("upper", "upper(_7)", frame[7].str.upper()),
        ]:
            with self.subTest(source):
                changed = uro.compile(source, frame).with_column(frame, name)
                assert_frame_equal(changed, frame.assign(**{name: values}))
        assert_frame_equal(frame.drop(columns="mixed"), pandas_orders().drop(columns="mixed"))

    def test_columns_that_cannot_be_read_are_named(self):
        frame = pandas_orders()
        self.assertRaisesRegex(uro.CompileError, "`mixed` has a type", uro.compile, "mixed", frame)
        rule = uro.compile("mixed > 1", {"mixed": "Real"})
        self.assertRaisesRegex(uro.UsageError, "`mixed` has no Arrow type", rule.where, frame)
        twice = pandas.DataFrame([[1.0, 2.0]], columns=["mixed", "mixed"])
        self.assertRaisesRegex(uro.UsageError, "more than one", rule.where, twice)


class PolarsAndArrow(unittest.TestCase):
    def setUp(self):
        self.rule = uro.compile("quantity > 4", ORDERS)
        self.total = uro.compile("price * quantity", ORDERS)
        self.chunked = pa.Table.from_batches(ORDERS.to_batches(max_chunksize=2))

    def test_polars(self):
        frame = polars.from_arrow(self.chunked, rechunk=False)
        for data in frame, frame.clear(), frame.lazy():
            assert_polars_equal(self.rule.where(data), data.filter(polars.col("quantity") > 4))
            wanted = data.with_columns(sku=polars.col("price") * polars.col("quantity"))
            assert_polars_equal(self.total.with_column(data, "sku"), wanted)

    def test_a_lazy_frame_outlives_the_rule_and_is_queried_further(self):
        with self.rule:
            lazy = self.rule.where(polars.from_arrow(ORDERS).lazy())
        self.assertEqual(lazy.select("sku").slice(1, 1).collect().rows(), [("B2",)])

    def test_pyarrow(self):
        nested = polars.from_arrow(ORDERS).with_columns(pair=polars.struct("sku", "tags"))
        viewed = pa.table(nested)
        self.assertEqual(viewed["sku"].type, pa.string_view())
        noted = ORDERS.replace_schema_metadata({"from": "shop"})
        for data in noted, viewed, self.chunked, ORDERS.to_batches()[0]:
            kept = self.rule.where(data)
            self.assertIs(type(kept), type(data))
            self.assertTrue(kept.equals(data.slice(0, 3), check_metadata=True))
            self.assertEqual(self.rule.where(data.slice(0, 0)), data.slice(0, 0))
            changed = self.total.with_column(data, "total")
            wanted = pc.multiply(data["price"], data["quantity"])
            self.assertEqual(changed["total"].to_pylist(), wanted.to_pylist())
            self.assertEqual(changed.drop_columns("total"), data)

    def test_a_reader_gives_a_reader(self):
        reader = self.chunked.to_reader()
        kept = uro.compile("quantity > 4", reader).where(reader)
        self.assertIsInstance(kept, pa.RecordBatchReader)
        self.assertEqual(kept.read_all(), ORDERS.slice(0, 3))

    def test_what_does_not_suit(self):
        self.assertRaisesRegex(uro.UsageError, "Logic", self.total.where, ORDERS)
        for data in duckdb.from_arrow(ORDERS), [{"quantity": 1}]:
            self.assertRaisesRegex(TypeError, "no table of pandas", self.rule.where, data)


class Schemas(unittest.TestCase):
    def test_each_column_can_be_read_as_its_type(self):
        time = datetime(2024, 2, 29)
        for wanted, value, kinds in [
            ("Logic", True, [pa.bool_()]),
            ("Integer", 7, [pa.int8(), pa.uint8(), pa.int32(), pa.uint32(), pa.int64()]),
            ("Number", 2**64 - 1, [pa.uint64()]),
            (
                "Number",
                Decimal("1.5"),
                [pa.decimal32(5, 2), pa.decimal128(30, 2), pa.decimal256(50, 2)],
            ),
            ("Real", 1.5, [pa.float32(), pa.float64()]),
            ("Text", "é", [pa.string(), pa.large_string(), pa.string_view()]),
            ("Text", "é", [pa.dictionary(pa.int8(), pa.string())]),
            ("Integer", 7, [pa.dictionary(pa.uint32(), pa.int64())]),
            ("Duration", (0, 1, 10**9), [pa.month_day_nano_interval()]),
            ("Time", time, [pa.date32(), pa.date64(), pa.timestamp("ns")]),
            ("Instant", time, [pa.timestamp("us", "UTC")]),
            ("Duration", 5, [pa.duration("s"), pa.duration("ns")]),
        ]:
            for kind in kinds:
                with self.subTest(str(kind)):
                    table = pa.table({"x": pa.array([value, None], kind)})
                    rule = uro.compile("x == x", table)
                    self.assertEqual(rule.inputs, {"x": wanted})
                    self.assertEqual(pa.array(rule.project(table)).to_pylist(), [True, None])
                    self.assertEqual(rule.where(table.to_reader()).read_all(), table.slice(0, 1))
                    empty = pa.RecordBatchReader.from_batches(table.schema, [])
                    self.assertEqual(len(pa.array(rule.project(empty))), 0)

    def test_every_client_gives_the_same_types(self):
        frame = polars.from_arrow(ORDERS)
        for data in (
            *(ORDERS, ORDERS.schema, ORDERS.to_batches()[0], ORDERS.to_struct_array()),
            *(frame, frame.schema, frame.lazy(), duckdb.from_arrow(ORDERS)),
            ORDERS.to_pandas(integer_object_nulls=True),
        ):
            with self.subTest(type(data)):
                wanted = {"sku": "Text", "quantity": "Integer", "price": "Number"}
                self.assertEqual(uro.inputs_of(data), wanted)
                self.assertEqual(uro.compile("price * 2", data)(price=2), 4)
        self.assertRaisesRegex(TypeError, "single column", uro.inputs_of, ORDERS["sku"])

    def test_categories_and_intervals_of_each_client(self):
        sizes = polars.DataFrame({"x": ["S", "M"]})
        for data, wanted in [
            (sizes.cast(polars.Categorical), "Text"),
            (sizes.cast(polars.Enum(["S", "M"])), "Text"),
            (duckdb.sql("select 'S'::enum('S', 'M') as x"), "Text"),
            (duckdb.sql("select interval 2 days as x"), "Duration"),
        ]:
            self.assertEqual(uro.inputs_of(data), {"x": wanted})

    def test_a_column_of_nulls_takes_the_type_that_suits(self):
        frame = pandas.DataFrame({"x": [None, None]})
        for source in 'x like "a%"', "x * 2 > 3", "x is after 1 july 2024", "not x":
            for data in frame, pa.RecordBatchReader.from_batches(pa.schema({"x": pa.null()}), []):
                found = uro.compile(source, data).filter(data)
                self.assertEqual(pa.array(found).to_pylist(), [])
        self.assertEqual(uro.inputs_of(frame), {"x": "Text"})

    def test_titles_that_are_no_names(self):
        titles = ["Unit Price", "unit_price", "2023", "Index", "if", "Żółw (€)", "", "m²"]
        names = ["unit_price_2", "unit_price", "_2023", "_index", "_if", "żółw", "_", "m"]
        columns = {title: [10**place] for place, title in enumerate(titles)}
        for table in pa.table(columns), pandas.DataFrame(columns), polars.DataFrame(columns):
            self.assertEqual(list(uro.inputs_of(table)), names)
            rule = uro.compile(" + ".join(names), table)
            self.assertEqual(pa.array(rule.project(table)).to_pylist(), [11_111_111])

    def test_a_slip_is_traced_to_its_column(self):
        with self.assertRaises(uro.CompileError) as caught:
            uro.compile("prise > 1", ORDERS)
        self.assertIn("price", caught.exception.diagnostics[0].hint)
        self.assertRaisesRegex(uro.CompileError, "`tags` has a type", uro.compile, "tags", ORDERS)


class Manual(unittest.TestCase):
    def test_the_examples_print_what_their_comments_say(self):
        examples = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/python.md").read_text())
        self.assertGreater(len(examples), 2)
        for example in examples:
            printed = subprocess.check_output([sys.executable, "-c", example], text=True)
            self.assertEqual(printed.splitlines(), re.findall(r"print\(.*\)  # (.*)", example))
