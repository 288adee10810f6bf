"""The prompt, through a pseudo-terminal."""

from support.build import URO
from support.command import CommandTest
from support.terminal import PROMPT, Terminal


class Repl(CommandTest):
    def open(self, *words, **environment):
        terminal = Terminal(self, *words, **environment)
        terminal.read_until(PROMPT)
        return terminal

    def converse(self, *steps):
        """A step is a line that prints nothing, or a line and a pattern for all that it prints."""
        terminal = self.open()
        for step in steps:
            line, expected = (step, "") if isinstance(step, str) else step
            self.assertRegex(terminal.enter(line), rf"(?s)\A{expected}\Z", line)
        return terminal

    def test_definitions_persist_and_never_run_again(self):
        self.converse(
            ('x = 20; print "once"', "once"),
            "const rate = 0.5",
            "function half(n: Number): Number { return n * rate }",
            "record Point { x: Number, tags: List }",
            "enum Colour { red, green }",
            'p = Point(half(x), ["a" + x]); c = Colour.green; m = ["k" => p]',
            "plus = function(n: Number): Number { return n + x }",
            "function fact(n: Number): Number { return n < 2 ? 1 : n * fact(n - 1) }",
            "100000 { x += 0.5 }",
            ('x, m["k"].x, p.tags, c, plus(1), fact(5)', "50020\n10\na20\ngreen\n21\n120"),
            'żółw = "a"',
            'add "b" to żółw',
            ("żółw", "a\nb"),
        )

    def test_a_moved_value_is_there_for_the_next_entry(self):
        self.converse(
            "l = [1]; l.push(2); m = [0 => [1]]; m[0].push(2)",
            ("1 { longer = l with [3]; print count longer; break }", "3"),
            ('2 { l = l with [3]; v = m[0]; v.push(3); fail "no"; m[0] = v }', ".*error: no.*"),
            ("text(l) + text(m[0])", r"\[1, 2\]\[1, 2\]"),
            "f = function(all: List<Number>): List<Number> { return all with [4] }",
            "2 { l = f(l) }",
            ("text(f(l)) + count l", r"\[1, 2, 4, 4, 4\]4"),
        )

    def test_rows_are_kept_for_later_entries(self):
        self.write("t.csv", "k,n,price\na,1,2.50\nb,,3.00\na,4,1.10\n")
        self.converse(
            't = rows("t.csv")',
            "g = t group by k giving total = sum(n)",
            ("print t where n > 1 as csv", "k,n,price\na,4,1.10"),
            ("print g as csv", "k,total\na,5\nb,"),
            ("t -> text(price)", "2.50\n3.00\n1.10"),
            ("t[1].n + 1", '.*line 3 of "t.csv", column 2.*missing.*'),
            "t[0].price = 9",
            ("print t first 1 as csv", "k,n,price\na,1,9"),
        )

    def test_defining_anew(self):
        self.converse(
            "function f(): Number { return 1 }",
            "function g(): Number { return f() * 10 }",
            "function f(): Number { return 2 }",
            ("g()", "20"),
            ('function f(): Number { return 3 }; fail "no"', ".*error: no.*"),
            ("g()", "20"),
            'function f(): Text { return "t" }',
            ("f(), g()", "t\n20"),
            "x = 1",
            'x = "one" + x',
            ("x", "one1"),
            "x: Real = 2",
            (":type x", "Real"),
            "const c = 1",
            ("c = 2", ".*error.*"),
            "const c = 3",
            "record R { a: Number }; old = R(c)",
            "record R { b: Text }",
            ('old.a, R("new").b', "3\nnew"),
        )

    def test_errors_lose_nothing(self):
        (self.work / "a/b").mkdir(parents=True)
        self.converse(
            'l = [1, 2]; l.push(3); n = 0; location = "a"',
            "function inverse(x: Number): Number { return 1 / x }",
            ("y = 1; print lenght(l)", ".*did you mean `length`.*"),
            ("y", ".*no variable `y`.*"),
            ("l[0] = 9; n = 5; inverse(0)", r"repl:2:\d+: error: division by zero.*1 / x.*"),
            ('inside "b" { fail "here" }', ".*error: here.*"),
            ("function peek(): Number { return n }", ".*cannot see the script's variables.*"),
            ("function deep(x: Number): Number { return deep(x) + 1 }; deep(1)", ".*error.*"),
            ("l, n, inverse(4), directories", "1\n2\n3\n0\n0.25\nb"),
        )

    def test_a_doubtful_test_counts_until_it_is_corrected(self):
        self.write("a.jpg", "")
        self.write("b.txt", "")
        self.converse(
            "log off",
            "function wipe(l: List) { drop l }",
            ('l = files where extension != ".jpg"', ".*warning: an extension has no dot.*"),
            ("count l", "2"),
            ("drop l", ".*error: an extension has no dot.*"),
            ("wipe(l)", ".*error: an extension has no dot.*"),
            'l = files where extension != "jpg"',
            "wipe(l)",
            ("files", "a.jpg"),
        )

    def test_the_home_directory_from_an_earlier_entry(self):
        self.converse(
            'p = "~/missing"',
            'p = "~/scratch"',
            ("exists(p)", "1"),
            "q = location",
            'q = "~/scratch"',
            ("exists(q)", ".*warning: .* stays a `~`.*0"),
        )

    def test_interrupt(self):
        terminal = self.converse('l = [1]; t = "a" + 1')
        for work in 'while true { l[0] += 1; t = "b" + l[0] }', "sleep 1000", "count lines":
            terminal.press(f'print "go" + 1; sleep 0; {work}\n')
            terminal.read_until("go1")
            self.assertIn("cancelled", terminal.interrupt())
        terminal.enter("if true {")
        terminal.press("l = [")
        terminal.interrupt()
        self.assertEqual(terminal.enter("l, t"), "1\na1")

    def test_entries_of_several_lines(self):
        self.converse(
            *("function f(x: Number): Number {", "", "\treturn x +", "1", "}"),
            *("f(", ("2)", "3")),
            *("1 +", ("2", "3")),
            *('"a', ('b"', "a\nb")),
            *("/* {", ("*/ 4", "4")),
            *("[1, 2] where", ("this > 1", "2")),
            ("1 + )", ".*error.*"),
        )

    def test_commands(self):
        terminal = self.converse(
            (":type [1.5f]", "List<Real>"),
            (":ir y = 1", ".*define .*"),
            ("y", ".*no variable `y`.*"),
            (":help", ".*:quit.*"),
            (":help upper", r"upper\(.*"),
            (":tpye 1", ".*did you mean `:type`.*"),
        )
        terminal.press(":quit\n")
        self.assertEqual(terminal.process.wait(60), 0)

    def test_ways_out(self):
        for keys, status in ("\x04", 0), ("exit 7\n", 7):
            terminal = self.open()
            terminal.press(keys)
            self.assertEqual(terminal.process.wait(60), status)

    def test_completion(self):
        self.converse("zebra_count = 4", ("factor\t(zeb\t)", "24"), (":ty\t 1", "Number"))

    def test_history_outlasts_the_session(self):
        self.converse(("6 * 7", "42"))
        self.assertEqual((self.scratch / "uro/history").stat().st_mode & 0o777, 0o600)
        self.converse(("\x1b[A", "42"))

    def test_colour(self):
        for environment, is_coloured in [
            ({"NO_COLOR": ""}, True),
            ({"NO_COLOR": "1"}, False),
            ({"NO_COLOR": "", "TERM": "dumb"}, False),
        ]:
            shown = Terminal(self, "-e", "nonesuch", **environment).read_until(r"\^~+.*\n")
            self.assertEqual("\x1b[" in shown, is_coloured, environment)
        piped = self.start(URO, "-e", "nonesuch", env=self.environment | {"TERM": "xterm"})
        self.assertNotIn("\x1b", piped.stderr)

    def test_script_on_standard_input(self):
        self.assertEqual(self.succeed(URO, input="x = 2\nx * 3"), "6\n")
        self.assertEqual(self.succeed(URO, "-", "a", input="arguments"), "a\n")
        self.fail_with(2, "stdin:1:1: error", URO, "check", "-", input="nonesuch")
        with (self.work / self.write("script", "1 + 1")).open() as file:
            self.assertEqual(self.succeed(URO, input=None, stdin=file), "2\n")
