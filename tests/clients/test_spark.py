"""Runs rules on Spark in local mode, and holds them to Spark's own SQL."""

import contextlib
import io
import os
import sys
import unittest
from unittest import mock

from pyspark.sql.functions import expr

import uro
from support.environment import ROOT
from support.orders import INPUTS, RULE

sys.path.append(str(ROOT / "examples/python"))

import orders_on_spark

ORDERS = """
select id, concat(if(id % 3 = 0, 'B', 'A'), id % 400) as sku,
    if(id % 17 = 0, null, cast(id * 37 % 30000 / 100 as decimal(12, 2))) as price,
    cast(id % 19 as int) as quantity,
    timestamp_ntz '2024-01-01 12:00:00' + make_dt_interval(cast(id % 365 as int)) as ordered
from range(0, 50000, 1, 3)
"""
RULE_IN_SQL = """
sku rlike '^A[0-9]{3}' and price * quantity > 1000 and ordered > timestamp_ntz '2024-07-01 00:00:00'
"""


def setUpModule():
    # The example sets variables for Spark's workers.
    unittest.enterModuleContext(mock.patch.dict(os.environ))


class Spark(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.spark = cls.enterClassContext(orders_on_spark.start_spark())
        cls.orders = cls.spark.sql(ORDERS)

    def test_the_rule_keeps_the_rows_that_sql_keeps(self):
        wanted = self.orders.where(RULE_IN_SQL).collect()
        self.assertGreater(len(wanted), 1000)
        with uro.compile(RULE, self.orders) as rule:
            kept = rule.where(self.orders)
        self.assertEqual(rule.inputs, INPUTS)
        self.assertEqual(kept.schema, self.orders.schema)
        self.assertTrue(kept.collect() == wanted)

    def test_new_columns_are_those_of_sql(self):
        frame = wanted = self.orders.where("id < 300").selectExpr(
            "*", "timestamp_seconds(id) as seen", "array(id) as `Other Ids`", "id as `Order No`"
        )
        for name, source, sql in [
            ("total", "price * quantity", "price * quantity"),
            ("sku", 'lower(sku) + "!"', "concat(lower(sku), '!')"),
            ("due", "2 days after ordered", "ordered + interval 2 days"),
            ("again", "seen", "seen"),
            ("wait", "(order_no seconds after ordered) - ordered", "make_dt_interval(0, 0, 0, id)"),
        ]:
            frame = uro.compile(source, frame.schema).with_column(frame, name)
            wanted = wanted.withColumn(name, expr(sql))
        self.assertEqual(frame.collect(), wanted.collect())
        self.assertEqual(frame.columns, wanted.columns)

    def test_a_title_with_a_dot(self):
        frame = self.spark.range(4).selectExpr("id as `a.b`")
        kept = uro.compile("a_b > 1", frame).where(frame)
        self.assertEqual((kept.columns, list(map(tuple, kept.collect()))), (["a.b"], [(2,), (3,)]))

    def test_a_mistake_is_reported_before_any_task(self):
        for inputs in {"weight": "Number"}, {"sku": "Number"}:
            (name,) = inputs
            with self.assertRaisesRegex(uro.UsageError, name):
                uro.compile(f"{name} > 1", inputs).where(self.orders)

    def test_limits_hold_on_the_workers(self):
        rule = uro.compile("n = id; while n >= 0 { n++ }; true", self.orders, seconds=0.1)
        self.spark.sparkContext.setLogLevel("OFF")
        with self.assertRaisesRegex(Exception, "RunError.*out of time"):
            rule.where(self.orders).collect()


class TheExample(unittest.TestCase):
    def test_it_prints_the_orders_that_pass(self):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            orders_on_spark.main()
        self.assertEqual(printed.getvalue(), "Spark: ['A100-red', 'A731']\n")
