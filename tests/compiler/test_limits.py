"""Under a cap on memory, a huge script or value works or meets a limit of docs/limits.md."""

import resource
import unittest

from support.build import SANITIZED, URO
from support.command import CommandTest

MANY = 100_000
LINES = 20_000
MB = 1 << 20


def capped(size=4096 * MB):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (size, size))}


def chain(term, separator, count=MANY):
    return separator.join([term] * count)


def numbered(pattern, count=LINES):
    """A line for each number, with `@` replaced by the number and `$` by the next."""
    lines = (pattern.replace("@", str(n)).replace("$", str(n + 1)) for n in range(count))
    return "\n" + "\n".join(lines) + "\n"


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any cap leaves")
class Scripts(CommandTest):
    def refuse(self, message, *scripts):
        for script in scripts:
            with self.subTest(script[:60]):
                self.fail_with(2, message, URO, self.write("large.uro", script), **capped())

    def expect(self, output, script):
        with self.subTest(script[:60]):
            printed = self.succeed(URO, self.write("large.uro", script), **capped())
            self.assertEqual(printed, f"{output}\n")

    def test_deep_nesting(self):
        self.refuse(
            "nested more than 256 levels deep",
            "print " + "(" * MANY + "1" + ")" * MANY,
            "print " + "[" * MANY + "1" + "]" * MANY,
            "{" * MANY + "}" * MANY,
            "2 => " * MANY + "print 1",
            "print " + "not " * MANY + "true",
            "print " + "- " * MANY + "1",
            "f = " + "function(): Number { return " * MANY + "1" + "}" * MANY,
            "x: " + "List<" * MANY + "Text" + ">" * MANY + " = []",
        )
        self.expect(1, "print " + "(" * 200 + "1" + ")" * 200)

    def test_deep_types(self):
        self.refuse(
            "type is nested more than 256 levels deep",
            "x0 = 1" + numbered("x$ = [x@]"),
            "type T0 = Text" + numbered("type T$ = List<T@>"),
            "record R0 { x: Number }" + numbered("record R$ { x: R@ }"),
            numbered("record R@ { x: R$ }") + f"record R{LINES} {{ x: Number }}",
        )

    def test_types_that_double(self):
        records = numbered("record R$ { x: R@, y: R@ }", 99)
        self.refuse("holds more than 2000 values", "record R0 { x: Number }" + records)
        maps = numbered("type T$ = Map<T@, T@>", 99)
        self.expect(0, "type T0 = Text" + maps + "x: T99 = []; print count x")

    def test_long_literals(self):
        digits = "7" * 1_000_000
        self.refuse("too large", *(f"print {form}" for form in (digits, "0x" + digits)))
        self.expect("0." + "7" * 33 + "8", "print 0." + digits)
        self.expect(16_000_000, 'print length("' + digits * 16 + '")')

    def test_long_chains(self):
        self.refuse("more than 10000 operations deep", "x = 1; print " + chain("x", "+"))
        self.refuse(
            "more than 2000 levels deep",
            "x = 1; print " + chain("x", "*"),
            "x = true; print " + chain("x", " and "),
            "print " + "true ? 1 : " * MANY + "2",
        )

    def test_wide_expressions(self):
        self.refuse(
            "more than 50000 parts",
            "x = 'a'; print " + chain("x", "+"),
            "x = 'a'; l = " + chain("x", ","),
            "x = 1; l = [" + chain("x", ",") + "]",
        )
        self.expect(3 * MANY, "print sum([" + chain("3", ",") + "])")

    def test_the_size_of_a_script(self):
        self.refuse("larger than 16 MB", " " * (16 * MB + 1))
        self.refuse("more than 2000000 words", "x = 0\n" + "x=x+1\n" * 2_790_000)
        self.refuse(
            "more than 300000 operations",
            "x = 0\n" + "x = x * 2 + 1\n" * MANY,
            "x = 0\n" + chain("if x = 1 { print x }", " else "),
        )

    def test_long_scripts(self):
        self.expect(LINES, "x = 0" + numbered("x = x + 1") + "print x")
        self.expect(6 * 5000, "x = 0" + numbered("for i in 1..3 { x += i }", 5000) + "print x")

    def test_too_many_functions(self):
        functions = numbered("function f@(x: Number): Number { return x }")
        self.refuse("more than 5000 functions", functions + "print f0(0)")

    def test_many_functions(self):
        count = 3000
        calling = numbered("function f@(x: Number): Number { return f$(x) + 1 }", count)
        last = f"function f{count}(x: Number): Number {{ return x }}\n"
        self.expect(count, calling + last + "print f0(0)")
        functions = numbered("function f@(x: Number): Number { return x + @ }", count)
        loop = "s = 0; while s = 0 {" + numbered("s += f@(1)", count) + "}; print s"
        self.expect(sum(range(1, count + 1)), functions + loop)

    def test_a_compiler_without_memory(self):
        # The check shows that there is enough for all that comes before LLVM.
        script = self.write("large.uro", "x = 'a'; print " + chain("x", "+", 45_000))
        self.succeed(URO, "check", script, **capped(300 * MB))
        for command in ([script], ["build", script, "-o", "program"]):
            self.fail_with(2, "out of memory", URO, *command, **capped(300 * MB))


@unittest.skipIf(SANITIZED, "a sanitizer needs more address space than any cap leaves")
class Values(CommandTest):
    def refuse(self, message, *scripts, cap=4096 * MB):
        for script in scripts:
            with self.subTest(script):
                for command in self.both_ways(script):
                    self.fail_with(1, message, *command, **capped(cap))

    def test_huge_values(self):
        texts = ('repeat("a", 1e15)', "fill(1, 1e15)", "fixed(1, 1e15)")
        self.refuse("the limit is 2147483647 bytes", *texts)
        self.refuse("the limit is 4294967296 elements", "x = listof(1, 1e15)", "x = [1..1e15]")
        self.refuse("out of memory", "x = listof(1, 1e9)")
        self.refuse("must stay below 1e6145", "factorial(1e9)")
        self.fail_with(2, "endless range", URO, "-e", "x = [1..]", **capped())

    def test_runaway_recursion(self):
        script = "function f(n: Number): Number { return f(n + 1) + 1 }; print f(1)"
        self.refuse("the recursion is too deep", script)

    def test_growth_without_end(self):
        # A smaller cap is met in the same way, and sooner.
        self.refuse(
            "out of memory",
            't = "a"; 99 => t += t',
            "l = [1]; 99 => l = l with l",
            "l = [1]; while true { l.push(1) }",
            "m = [1 => 1]; for i in 1.. { m[i] = i }",
            cap=300 * MB,
        )


class EndlessIntegers(CommandTest):
    def test_a_range_overflows_after_the_last_integer(self):
        for start, step in ((2**63 - 2, 1), (2**63 - 5, 3), (-(2**63) + 1, -1)):
            script = f"a: Integer = {start}; for i in a.. step {step} {{ print i }}"
            for command in [*self.both_ways(script), [URO, "-O0", "-e", script]]:
                with self.subTest(command):
                    result = self.fail_with(1, "overflow", *command)
                    self.assertEqual(result.stdout, f"{start}\n{start + step}\n")

    def test_taking_only_those_that_exist_is_no_error(self):
        script = f"a: Integer = {2**63 - 2}; print (a..) first 2"
        self.assertEqual(self.succeed(URO, "-e", script), f"{2**63 - 2}\n{2**63 - 1}\n")
