"""Each optimisation fires, changes the code but no result, and can be switched off by its name."""

import re

from support.build import URO
from support.command import CommandTest
from support.environment import ROOT

UNKNOWN = "n = 6 + count arguments\n"
COLLATZ = "n = 27; steps = 0\nwhile n != 1 {{ {}; steps++ }}\nprint steps\n{}"
FIBONACCI = "function fib(n: Integer): Integer { return n < 2 ? n : fib(n - 1) + fib(n - 2) }"
INPUT = "alpha\nbeta\ngamma\n"

# For each name: a script that it applies to, and that script's output.
SCRIPTS = {
    "hot-code": ("t = 0; 2000000 { t += index }; print t", sum(range(2_000_000))),
    "fold": ("print sqrt(16) / 8", 0.5),
    "inline": (
        COLLATZ.format(
            "n = even(n) ? n / 2 : 3 * n + 1",
            "function even(n: Number): Logic { return n % 2 = 0 }",
        ),
        111,
    ),
    "unroll-recursion": (f"print fib(20)\n{FIBONACCI}", 6765),
    "pattern": ("print count (lines where index > 0 and this like '%m_')", 1),
    "piece": ("print lines -> split(this, 'a')[1] first 1", "lph"),
    "view": (UNKNOWN + "print 6 in keys([n => 0])", 1),
    "reuse": (UNKNOWN + "l = [1]; n { l = l with [2] }; print sum(l)", 13),
    "move": (UNKNOWN + "s = ''; n { s = s + index }; print s", "012345"),
    "one-lookup": (UNKNOWN + "m = [0 => 0]; n { m[n] += 1; m[n] *= 2 }; print m[6]", 126),
    "stream": ("files { print size }", 3),
    "threads": ("print lines('a.txt') -> upper(this)", "ABC"),
    "top-k": ("print lines order by this desc first 1", "gamma"),
    "leap": (UNKNOWN + "print 1..n skip 5", 6),
    "prefilter": ("print lines where contains(this, 'et')", "beta"),
    "speculate": (UNKNOWN + "t = 0; n { t += index }; print t", 15),
    "range-checks": (UNKNOWN + "l = listof(2, n); t = 0; n { t += l[index] }; print t", 12),
    "unshare": (
        UNKNOWN + "l = listof(2, n); k = l; while n > 0 { n--; l[n] = n }; print sum(l with k)",
        27,
    ),
    "if-conversion": (COLLATZ.format("if n % 2 = 0 { n /= 2 } else { n = 3 * n + 1 }", ""), 111),
    "quotient": (UNKNOWN + "t = 0; n { t += floor(index / 2) }; print t", 6),
    "power": (UNKNOWN + "print power(real(n), 2)", 36),
    "value-ranges": (UNKNOWN + "t = 0; n { t += index % 4 * n }; print t", 42),
}
# A batch has no script of its own to explain. tests/unit/batch_kernel_test.c shows that this fires.
OF_BATCHES = "vector-batch"

# What stands in the way, for scripts that an optimisation nearly applies to.
OBSTACLES = {
    "hot-code: it is estimated to end sooner": "3 { print index }",
    "hot-code: it is not compiled": "function f() { while true { } }",
    "pattern: the pattern of `this like p` is no constant": (
        "p = join(arguments, ''); print lines where this like p"
    ),
    "move: a change copies `s`, which may still be needed for `s` in line 2": (
        "s = 'a'; 3 { s = s + f(\ns) }; function f(ref t: Text): Text { return t }"
    ),
    "stream: the body changes files": "files { rename to 'x' + this }",
    "threads: `index` counts the elements": "print lines('a.txt') where index > 1",
    "threads: the chain changes a variable": "l = [1]; print lines('a') -> this + l.pop()",
    "threads: the loop over it may change": "lines('a') where this != '' { create file this }",
    "threads: one thread adds up the groups": "print lines('a.txt') giving list(this)",
    "top-k: the count has to be computed after": "print lines order by this first size('a')",
    "prefilter: `index` counts every line": "print lines where this like '%a%' and index > 1",
    "top-k: the sort or its list changes": "l = [1]; print 1..3 order by l.pop() first 2",
    "move: a change copies `m[0]`, which may still be needed for `m[1]`": (
        "m = [0 => [1]]; 3 { v = m[0]; v.push(count m[1]); m[0] = v }"
    ),
    "speculate: `t / 3` may have a fraction": "t = 9; while t > 1 { t = t / 3 }",
    "speculate: `t++` is computed in decimals, as a fraction may come from `t / 2` in line 2": (
        "t = 0; while t < 9 { t++ }\nt = t / 2"
    ),
    "range-checks: the list of `l[i]` may be another": (
        UNKNOWN + "l = [1]; for i in 0..n { l.push(l[i]) }"
    ),
    "range-checks: the position in `l[count m]` does not move": (
        UNKNOWN + "l = [1]; m = [0 => 0]; for i in 0..n { m[i] = l[count m] }"
    ),
    "range-checks: `l[i]` is not reached in every turn": (
        UNKNOWN + "l = [1]; for i in 0..n { if i < 1 { print l[i] } }"
    ),
    "range-checks: the loop may end early": (
        UNKNOWN + "l = [1]; for i in 0..n { print l[i]; break }"
    ),
    "unshare: the loop copies": UNKNOWN + "l = [1]; k = l; while n > 0 { n--; l[0] = n; k = l }",
}


class Optimisations(CommandTest):
    def explain(self, code, *options):
        return self.succeed(URO, "explain", *options, "-e", code)

    def test_each_fires_and_can_be_switched_off(self):
        self.write("a.txt", "abc")
        for name, (code, output) in SCRIPTS.items():
            with self.subTest(name):
                off = ("--without", name)
                self.assertIn(f"yes {name}: ", self.explain(code))
                self.assertNotIn(f"yes {name}: ", self.explain(code, *off))
                on_ir, off_ir = (
                    self.succeed(URO, "emit", "ir", "-O2", *flags, "-e", code)
                    for flags in ((), off)
                )
                self.assertNotEqual(on_ir, off_ir)
                for flags in (), off, ("--without", "all"):
                    printed = self.succeed(URO, *flags, "-e", code, input=INPUT)
                    self.assertEqual(printed, f"{output}\n", flags)

    def test_every_name_has_a_test_and_a_row_in_the_manual(self):
        refusal = self.fail_with(3, "no optimisation `fast`", URO, "--without", "fast", "-e", "1")
        names = re.search(r"the names are (.*), and `all`", refusal.stderr)[1].split(", ")
        self.assertEqual(names, [*SCRIPTS, OF_BATCHES])
        manual = (ROOT / "docs/optimisations.md").read_text(encoding="utf-8")
        self.assertEqual(re.findall(r"(?m)^\| `([a-z-]+)` \|", manual), names)

    def test_the_best_rows_of_a_table_are_kept_on_all_cores(self):
        self.write("t.csv", "k,n\na,2\nb,\nc,9\nd,2\n")
        code = "print rows('t.csv') order by n desc first 3 -> k"
        for name in "top-k", "threads":
            self.assertIn(f"yes {name}: ", self.explain(code))
            self.assertEqual(self.succeed(URO, "--without", name, "-e", code), "c\na\nd\n")
        self.assertEqual(self.succeed(URO, "-e", code), "c\na\nd\n")

    def test_obstacles_are_named(self):
        for remark, code in OBSTACLES.items():
            with self.subTest(remark):
                self.assertIn(f"no  {remark}", self.explain(code, "-O2"))

    def test_a_chain_that_needs_no_loop_is_not_called_unreached(self):
        code = "function f(l: List<Number>): List<Number> { return l skip 1 } print f([1, 2])"
        self.assertNotIn("never reaches", self.explain(code))

    def test_code_past_the_budget_is_said_to_be(self):
        code = "l = [1]; i = 0\nwhile i < 1 { i++\n" + "print l[i - 1] + 'a'\n" * 900 + "}"
        self.assertIn(
            "no  hot-code: its code is past the optimiser's budget", self.explain(code, "-O2")
        )
        self.assertIn("yes hot-code", self.explain(code))
        self.assertIn("yes hot-code", self.explain(code, "-O3"))

    def test_rewording_collatz_changes_nothing(self):
        plain = "if {} {{ n = n / 2 }} else {{ n = 3 * n + 1 }}"
        even = "function even(k: Number): Logic {{ {} }}"
        wordings = [
            ("r = n % 2; " + plain.format("r = 0"), ""),
            (plain.format("even(n)"), even.format("return k % 2 = 0")),
            (plain.format("even(n)"), even.format("if k % 2 = 0 { return true } return false")),
            (plain.format("even(n)"), even.format("r = 0; r = k % 2; return r = 0")),
            ("odd = n % 2 != 0; " + plain.format("not odd"), ""),
            ("if n % 2 = 0 { steps++; n /= 2 } else { n = 3 * n + 1; steps++ }; steps--", ""),
        ]
        for turn, functions in wordings:
            with self.subTest(turn + functions):
                code = COLLATZ.format(turn, functions)
                self.assertIn("yes if-conversion", self.explain(code))
                self.assertNotIn("no  ", self.explain(code))
                self.assertEqual(self.succeed(URO, "-e", code), "111\n")

    def test_a_named_remainder_becomes_a_test_of_one_bit(self):
        code = COLLATZ.format("r = n % 2; if r = 0 { n = n / 2 } else { n = 3 * n + 1 }", "")
        ir = self.succeed(URO, "emit", "ir", "-O2", "-e", code)
        self.assertRegex(ir, r"= and i64 %n\S*, 1\n")
        self.assertNotIn(" srem ", ir)

    def test_the_cache_keeps_switched_code_apart(self):
        code = SCRIPTS["hot-code"][0]
        for flags in (), ("--without", "speculate"), ("--without", "speculate"):
            self.succeed(URO, *flags, "-e", code)
        cache = self.work.parent / "cache"
        self.assertEqual(sum(path.is_file() for path in cache.rglob("*")), 2)

    def test_the_example_in_the_manual_is_what_is_printed(self):
        manual = (ROOT / "docs/optimisations.md").read_text(encoding="utf-8")
        code, report = re.search(r"(?s)```uro\n(.*?)```.*?```text\n(.*?)```", manual).groups()
        self.assertEqual(self.succeed(URO, "explain", self.write("sums.uro", code)), report)

    def test_the_readme_example_reads_its_log_on_the_optimised_path(self):
        report = self.succeed(URO, "explain", ROOT / "examples/package-log.uro")
        reading = re.search(r"(?m)chain `lines\(this\).*\n((?: .*\n)+)", report)[1]
        self.assertEqual(
            re.findall(r"yes ([a-z-]+):", reading), ["hot-code", "pattern", "threads", "prefilter"]
        )
