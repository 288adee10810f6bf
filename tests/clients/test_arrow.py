"""Holds batches to pyarrow, Polars, DuckDB, pandas and plain Python. See scripts/test --clients."""

import gc
import random
import re
import unittest
from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime, timedelta
from decimal import Decimal
from unittest import mock

import duckdb
import polars
import pyarrow as pa
import pyarrow.compute as pc

import uro
from support.orders import INPUTS, RULE


def project(source, inputs, data, **options):
    column = pa.chunked_array(uro.compile(source, inputs).project(data, **options))
    column.validate(full=True)
    return column


def positions(source, inputs, data, **options):
    return pa.chunked_array(uro.compile(source, inputs).filter(data, **options)).to_pylist()


def make_orders(count):
    pick = random.Random(5)

    def column(make, kind):
        return pa.array([None if pick.random() < 0.05 else make() for _ in range(count)], kind)

    def sku():
        return f"{pick.choice('AAB')}{pick.randrange(400)}{pick.choice(['', '-é', '-long' * 4])}"

    def time():
        return datetime(2024, 1, 1) + timedelta(seconds=pick.randrange(365 * 86400))

    return pa.table(
        {
            "sku": column(sku, pa.string()),
            "unused": column(lambda: [1], pa.list_(pa.int8())),
            "price": column(lambda: Decimal(pick.randrange(30000)) / 100, pa.decimal128(12, 2)),
            "quantity": column(lambda: pick.randrange(20), pa.int32()),
            "ordered": column(time, pa.timestamp("us")),
        }
    )


def passing(table):
    return [
        position
        for position, row in enumerate(table.to_pylist())
        if all(row[name] is not None for name in INPUTS)
        and re.match("A[0-9]{3}", row["sku"])
        and row["price"] * row["quantity"] > 1000
        and row["ordered"] > datetime(2024, 7, 1)
    ]


class Formats(unittest.TestCase):
    def check(self, kind, values, input_type, source, compute):
        """Tries the values without nulls and with, whole, sliced across a byte, and empty."""
        expression = uro.compile(source, {"x": input_type})
        for cells in (values * 40, [*values, None] * 40):
            whole = pa.record_batch({"x": pa.array(cells, kind)})
            for start, count in ((0, len(cells)), (3, 70), (9, 1), (5, 0)):
                wanted = [None if x is None else compute(x) for x in cells[start : start + count]]
                by_struct = whole.to_struct_array().slice(start, count)
                for data in (whole.slice(start, count), by_struct):
                    with self.subTest(kind=str(kind), source=source, start=start):
                        result = pa.array(expression.project(data))
                        result.validate(full=True)
                        self.assertEqual(result.to_pylist(), wanted)

    def test_bool(self):
        self.check(pa.bool_(), [True, False, False], "Logic", "not x", lambda x: not x)

    def test_integers(self):
        for bits in (8, 16, 32, 64):
            signed = [-(2 ** (bits - 1)), 0, 2 ** (bits - 1) - 1]
            for name, values in ((f"int{bits}", signed), (f"uint{bits}", [0, 7, 2**bits - 1])):
                kind = pa.type_for_alias(name)
                self.check(kind, values, "Number", "x + 1", lambda x: x + 1)
                self.check(kind, [min(x, 2**63 - 1) for x in values], "Integer", "x", int)

    def test_floats(self):
        for kind in (pa.float32(), pa.float64()):
            self.check(kind, [1.5, -0.25, float("inf")], "Real", "x / 3", lambda x: x / 3)

    def test_decimals(self):
        small = [Decimal("19.99"), Decimal("-0.01"), Decimal(0)]
        self.check(pa.decimal128(12, 2), small, "Number", "x * 1.23", lambda x: x * Decimal("1.23"))
        wide = [Decimal("123456789012345678901234.5678"), Decimal("-99999999999999999999.0001")]
        self.check(pa.decimal128(38, 4), wide, "Number", "x - 1", lambda x: x - 1)

    def test_texts(self):
        values = ["", "żółw", "twelve bytes", "thirteen byte", "a text far too long to be inline"]
        for kind in (pa.string(), pa.large_string(), pa.string_view()):
            self.check(kind, values, "Text", 'upper(x) + "!"', lambda x: x.upper() + "!")
            self.check(kind, values, "Text", 'x like "%byte%"', lambda x: "byte" in x)

    def test_dates(self):
        days = [date(1, 1, 1), date(1969, 12, 31), date(2024, 2, 29), date(9999, 12, 31)]
        for kind in (pa.date32(), pa.date64()):
            self.check(kind, days, "Time", "x", lambda x: datetime(x.year, x.month, x.day))

    def test_timestamps(self):
        times = [datetime(1969, 12, 31, 23, 59, 59), datetime(2024, 2, 28, 12, 30, 15)]
        for unit in ("s", "ms", "us", "ns"):
            kind = pa.timestamp(unit)
            self.check(kind, times, "Time", "2 days after x", lambda x: x + timedelta(2))

    def test_an_optional_input_sees_its_nulls(self):
        result = project("x otherwise 7", {"x": "Integer?"}, pa.table({"x": [1, None]}))
        self.assertEqual(result.to_pylist(), [1, 7])

    def test_a_chosen_scale(self):
        result = project("x / 3", {"x": "Integer"}, pa.table({"x": [1, 2]}), scale=3)
        self.assertEqual(result.to_pylist(), [Decimal("0.333"), Decimal("0.667")])

    def test_unsuitable_columns_are_refused_by_name(self):
        for table in (
            pa.table({"weight": [[1]]}),
            pa.table({"weight": ["1"]}),
            pa.table({"y": [1]}),
        ):
            with self.subTest(table.schema), self.assertRaisesRegex(uro.UsageError, "weight"):
                project("weight + 1", {"weight": "Integer"}, table)

    def test_a_lone_column_is_no_table(self):
        with self.assertRaises(uro.UsageError):
            project("x + 1", {"x": "Integer"}, pa.array([1]))


class Tables(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.orders = make_orders(5000)
        cls.wanted = passing(cls.orders)
        assert 100 < len(cls.wanted) < 2000

    def test_every_client_gives_the_same_rows(self):
        chunked = pa.Table.from_batches(self.orders.to_batches(max_chunksize=777))
        for name, data in {
            "pyarrow": self.orders,
            "pyarrow, in chunks": chunked,
            "pyarrow, a reader": chunked.to_reader(),
            "Polars": polars.from_arrow(self.orders),
            "Polars, in chunks": polars.from_arrow(chunked, rechunk=False),
            "DuckDB": duckdb.from_arrow(chunked),
            "pandas": self.orders.to_pandas(integer_object_nulls=True),
        }.items():
            with self.subTest(name):
                self.assertEqual(positions(RULE, INPUTS, data), self.wanted)

    def test_slices(self):
        wanted = passing(self.orders.slice(1001, 2002))
        for data in (self.orders, polars.from_arrow(self.orders)):
            self.assertEqual(positions(RULE, INPUTS, data.slice(1001, 2002)), wanted)

    def test_decimals_agree_with_each_client(self):
        total = uro.compile("price * quantity", {"price": "Number", "quantity": "Integer"})
        wanted = pc.multiply(self.orders["price"], self.orders["quantity"]).to_pylist()
        self.assertEqual(pa.chunked_array(total.project(self.orders)).to_pylist(), wanted)
        frame = polars.from_arrow(self.orders)
        wanted = (frame["price"] * frame["quantity"]).to_list()
        self.assertEqual(polars.Series(total.project(frame)).to_list(), wanted)
        relation = duckdb.from_arrow(self.orders)
        wanted = [row[0] for row in relation.select("price * quantity").fetchall()]
        self.assertEqual(pa.chunked_array(total.project(relation)).to_pylist(), wanted)

    def test_a_large_batch_on_any_number_of_threads(self):
        table = pa.concat_tables([self.orders] * 120).combine_chunks().slice(3)
        rows = [5000 * copy + row - 3 for copy in range(120) for row in self.wanted]
        for threads in (1, 2, 5):
            found = positions(RULE, INPUTS, table, threads=threads)
            self.assertTrue(found == [row for row in rows if row >= 0])
            upper = project("upper(sku)", {"sku": "Text"}, table, threads=threads)
            self.assertTrue(upper.equals(pc.utf8_upper(table["sku"]).cast(upper.type)))

    def test_python_threads_share_an_expression(self):
        rule = uro.compile(RULE, INPUTS)
        with ThreadPoolExecutor(4) as pool:
            for found in pool.map(rule.filter, [self.orders] * 16):
                self.assertEqual(pa.array(found).to_pylist(), self.wanted)

    def test_a_stream_without_batches_still_has_a_type(self):
        empty = pa.RecordBatchReader.from_batches(self.orders.schema, [])
        result = project(RULE, INPUTS, empty)
        self.assertEqual((len(result), result.type), (0, pa.bool_()))

    def test_one_large_chunk_of_texts_makes_all_large(self):
        table = pa.table({"x": pa.chunked_array([["a", None], ["bc"], ["d", "ef"]])})
        library = uro._abi.library()
        real = library.uro_project
        for large in 0, 2, 3:
            # The chunk that begins at this row comes back as one of 2 GB would.
            def spy(context, schema, batch, options, out_schema, out, large=large):
                status = real(context, schema, batch, options, out_schema, out)
                if options.first_row == large:
                    library.uro_widen_texts(out_schema, out)
                return status

            with mock.patch.object(library, "uro_project", spy):
                result = project("upper(x)", {"x": "Text"}, table)
            self.assertEqual(result.type, pa.large_string())
            self.assertEqual(result.to_pylist(), ["A", None, "BC", "D", "EF"])

    def test_an_error_names_the_row_of_the_table(self):
        table = pa.table({"x": pa.chunked_array([[1, 2, 3], [], [4, 0, 0]])})
        rule = uro.compile("10 / x > 1", {"x": "Integer"})
        for method in (rule.project, rule.filter):
            with self.assertRaisesRegex(uro.RunError, r"row 4\b") as caught:
                method(table)
            self.assertEqual(caught.exception.row, 4)
            self.assertNotIn("row 1", str(caught.exception))
        self.assertEqual(pa.chunked_array(rule.filter(table.slice(0, 2))).to_pylist(), [0, 1])

    def test_a_failing_stream_is_reported(self):
        def batches():
            yield from self.orders.to_batches()
            raise ValueError("the disk is gone")

        reader = pa.RecordBatchReader.from_batches(self.orders.schema, batches())
        with self.assertRaisesRegex(OSError, "the disk is gone"):
            positions(RULE, INPUTS, reader)


class Memory(unittest.TestCase):
    def test_nothing_is_copied_in_or_out(self):
        values = pa.array(range(1000), pa.float64())
        table = pa.table({"x": values})
        library, seen = uro._abi.library(), []
        real = library.uro_project

        def spy(context, schema, batch, options, out_schema, out):
            status = real(context, schema, batch, options, out_schema, out)
            seen[:] = batch.children[0].contents.buffers[1], out.buffers[1]
            return status

        for data in (table, table.to_batches()[0], polars.from_arrow(table)):
            for take in (pa.array, lambda result: polars.Series(result).to_arrow()):
                with mock.patch.object(library, "uro_project", spy):
                    result = take(uro.compile("x * 2", {"x": "Real"}).project(data))
                self.assertEqual(seen, [values.buffers()[1].address, result.buffers()[1].address])

    def test_inputs_are_released_after_success_and_failure(self):
        gc.collect()
        before = pa.total_allocated_bytes()
        table = pa.table({"x": range(1000)})
        project("x + 1", {"x": "Integer"}, table)
        with self.assertRaises(uro.RunError):
            project("1 / x", {"x": "Integer"}, table)
        del table
        gc.collect()
        self.assertEqual(pa.total_allocated_bytes(), before)

    def test_a_result_outlives_its_expression_and_is_handed_over_once(self):
        with uro.compile('x + "!"', {"x": "Text"}) as expression:
            result = expression.project(pa.table({"x": ["a", "b"]}))
        self.assertEqual(pa.array(result).to_pylist(), ["a!", "b!"])
        for take in (pa.array, pa.chunked_array):
            with self.assertRaisesRegex(ValueError, "handed over"):
                take(result)
