"""`uro bench`: its rows, its errors and the shape of its figures. No test depends on a time."""

import json
import re
from decimal import Decimal

from support.build import URO
from support.command import CommandTest


def checksum(results):
    state = 0xCBF29CE484222325
    for byte in "".join(f"{result}\n" for result in results).encode():
        state = (state ^ byte) * 0x100000001B3 % 2**64
    return f"{state:016x}"


class Bench(CommandTest):
    def command(self, expression, variables, *options):
        declared = [word for each in variables.split() for word in ("--var", each)]
        return URO, "bench", expression, *declared, "--seconds", "0.01", *options

    def figures(self, expression, variables, *options):
        return json.loads(self.succeed(*self.command(expression, variables, "--json", *options)))

    def file(self, content):
        (self.work / "rows").write_bytes(content.encode())
        return "--input", "rows"

    def test_the_table_has_every_figure(self):
        table = self.succeed(*self.command("-x * x", "x:Real", "--rows=100"))
        self.assertRegex(table, r"compile +[\d.]+ ms \([\d.]+ to [\d.]+\)")
        for label in ("single calls", "batches"):
            self.assertRegex(table, label + r" +[\d.]+( million)? evaluations/s \([\d.]+ to ")

    def test_json_has_each_median_inside_its_spread(self):
        expression = 'x > 5 and\ts like "A#%\\"'
        figures = self.figures(expression, "x:Real s:Text", "--rows", "500")
        self.assertEqual(figures["expression"], expression)
        self.assertEqual(figures["variables"], {"x": "Real", "s": "Text"})
        rate = "evaluations_per_second"
        for name, unit in [("compile", "seconds"), ("single", rate), ("batch", rate)]:
            each = figures[name]
            self.assertTrue(0 < each["min"] <= each[unit] <= each["max"], each)
            self.assertGreaterEqual(each["samples"], 3)
        self.assertEqual(figures["batch"]["rows"], 500)

    def test_rows_vary_and_follow_the_seed(self):
        first, again, other = (
            self.figures("x > 50", "x:Real", "--rows", "1000", "--seed", seed) for seed in "778"
        )
        self.assertEqual(first["checksum"], again["checksum"])
        self.assertNotEqual(first["checksum"], other["checksum"])
        self.assertTrue(400 < first["true_rows"] < 600)

    def test_each_single_type_runs_in_batches(self):
        for name in ("Logic", "Integer", "Number", "Real", "Text", "Time", "Number?"):
            with self.subTest(name):
                figures = self.figures("text(x)", f"x:{name}", "--rows", "50")
                self.assertIsNotNone(figures["batch"], figures)

    def test_batches_are_skipped_without_an_arrow_form(self):
        figures = self.figures("sum(l)", "l:List<Number>", "--rows", "50")
        self.assertIsNone(figures["batch"])
        self.assertIn("`l` is a List<Number>", figures["batch_skipped"])
        table = self.succeed(*self.command("words(s)", "s:Text", "--rows", "50"))
        self.assertRegex(table, "batches +skipped: .*List")

    def test_one_variable_takes_the_line(self):
        figures = self.figures("upper(s)", "s:Text", *self.file("\ufeffa,b\r\n\nc\td"))
        self.assertEqual((figures["rows"], figures["checksum"]), (3, checksum(["A,B", "", "C\tD"])))

    def test_several_variables_take_fields(self):
        expected = checksum([f'a,"b"{Decimal("1.25") * 3}', f"c{Decimal('-0.5') * 7}"])
        for content in ('"a,""b""",1.25,3\nc,-0.5,7\n', 'a,"b"\t1.25\t3\nc\t-0.5\t7\n'):
            figures = self.figures("s + p * n", "s:Text p:Number n:Integer", *self.file(content))
            self.assertEqual(figures["checksum"], expected)

    def test_fields_of_other_types(self):
        rows = self.file("true,2024-03-15T10:20:30,\n1,2023-03-15T00:00:00,2\n0,2024-01-01,none")
        expression = "b and t.year = 2024 and x is none"
        self.assertEqual(self.figures(expression, "b:Logic t:Time x:Real?", *rows)["true_rows"], 1)

    def test_a_bad_file_is_named_by_line(self):
        for content, message in [
            ("1,2\n3,abc\n", "rows:2: `abc` is no Real, which `y` needs"),
            ("1,2\n3,4\n5\n", "rows:3: expected 2 fields separated by commas, but found 1"),
            ("1\t2\t3\n", "rows:1: expected 2 fields separated by tabs, but found 3"),
            ("", "has no lines"),
        ]:
            self.fail_with(3, message, *self.command("x + y", "x:Real y:Real", *self.file(content)))

    def test_a_run_time_error_shows_its_input(self):
        result = self.start(*self.command("1 / (n % 7)", "n:Integer"))
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertIn("division by zero", result.stderr)
        self.assertEqual(int(re.search(r"seed 1: n = (\d+)", result.stderr)[1]) % 7, 0)
        command = self.command("1 / n", "n:Number", *self.file("4\n0\n"))
        self.fail_with(1, "rows:2: n = 0", *command)

    def test_mistakes(self):
        self.fail_with(2, "`y`", *self.command("x + y", "x:Real"))
        self.fail_with(2, "Rael", *self.command("x", "x:Rael"))
        self.fail_with(3, "needs an expression", URO, "bench")
        self.fail_with(3, "a name and a type", *self.command("x", "x"))
        self.fail_with(3, "cannot make up values", *self.command("count m", "m:Map<Text,Real>"))
        for options, message in [
            (["--seed", "-1"], "whole number"),
            (["--rows", "0"], "whole number"),
            (["--seconds", "nan"], "above 0"),
            (["--seed"], "needs a value"),
            (["--fast"], "unknown option"),
            (["--input", "absent"], "cannot read `absent`"),
            (["y"], "already given"),
        ]:
            self.fail_with(3, message, *self.command("x", "x:Real", *options))
