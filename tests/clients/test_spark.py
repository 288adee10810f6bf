"""Runs rules on Spark in local mode, and holds them to Spark's own SQL."""

import contextlib
import io
import unittest

import orders_on_spark
from support.orders import INPUTS, RULE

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


class Spark(unittest.TestCase):
    def test_the_rule_keeps_the_rows_that_sql_keeps(self):
        with orders_on_spark.start_spark() as spark:
            frame = spark.sql(ORDERS)
            wanted = frame.where(RULE_IN_SQL).collect()
            self.assertGreater(len(wanted), 1000)
            self.assertTrue(orders_on_spark.where(frame, RULE, INPUTS).collect() == wanted)

    def test_the_example(self):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            orders_on_spark.main()
        self.assertEqual(printed.getvalue(), "Spark: ['A100-red', 'A731']\n")
