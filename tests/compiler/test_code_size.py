"""The IR of a script grows with its source, and not with what that stands for."""

from support.build import URO
from support.command import CommandTest


def numbered(pattern, count):
    """A line for each number, with `@` replaced by the number and `$` by the next."""
    return "".join(
        pattern.replace("@", str(n)).replace("$", str(n + 1)) + "\n" for n in range(count)
    )


def doubling(levels, use):
    """Records that each hold two of the last. In `use`, `BIG` is the last and `big` its value."""
    return (
        "record R0 { a: Text }\nr0 = R0('x' + count arguments)\n"
        + numbered("record R$ { a: R@, b: R@ }; r$ = R$(r@, r@)", levels)
        + use.replace("BIG", f"R{levels}").replace("big", f"r{levels}")
    )


USES = [
    "copy = big; copy.a = big.b; print copy = big",
    "function f(r: BIG, ref s: BIG): BIG { s = r; return r }; print f(big, big) = big",
    "v: BIG | Number = big; o: BIG? = v is BIG ? v : none; print (o otherwise big) = big",
    "l = [big]; 9 { l.push(l[index]) }; print (l where this = big -> this.a)[9] = big.a",
    "m = [big => big]; m[big] = big; print m[big] = big",
    "f = function(r: BIG): BIG { return r = big ? big : r }; print f(big) = big",
]


class CodeSize(CommandTest):
    def ir(self, script, *level):
        return self.succeed(URO, "emit", "ir", *level, self.write("script.uro", script))

    def test_records_that_double(self):
        # The values are eight times as large, and the source is not half as long again.
        for use in USES:
            with self.subTest(use):
                self.assertLess(
                    len(self.ir(doubling(10, use))), 1.5 * len(self.ir(doubling(7, use)))
                )
                self.assertEqual(self.succeed(URO, "-e", doubling(10, use)), "1\n")

    def test_the_code_generator_gets_no_large_value(self):
        def assembly(levels):
            script = doubling(levels, "l = [big]; 100000000 { l.push(l[index]) }")
            return self.succeed(URO, "emit", "asm", "-O2", "-e", script).count("\n")

        self.assertLess(assembly(10), 1.5 * assembly(7))

    def test_a_small_record_is_passed_in_registers(self):
        script = "record P { x: Real, y: Real }; function f(p: P): P { return p }; print f(P(1, 2))"
        self.assertRegex(self.ir(script), r"\{ double, double \} @uro\.f\(.*\{ double, double \}")

    def test_many_jumps_out_of_many_variables(self):
        def script(count):
            steps = numbered(
                "t@ = 'a' + x; if x = @ { return @ }; if x = -$ { break }; if x = @.5 { continue }",
                count,
            )
            return (
                f"function f(x: Number): Number {{ z = 0; 2 {{ z++\n{steps}z += 10 }}\n"
                "return -z }; print [3, 50, -50, 50.5, 1000] -> f(this)"
            )

        self.assertLess(self.ir(script(120)).count("\n"), 2.2 * self.ir(script(60)).count("\n"))
        self.assertEqual(self.succeed(URO, "-e", script(60)), "3\n50\n-1\n-2\n-22\n")

    def test_records_that_double_without_a_declaration(self):
        script = "e0 = count arguments\n" + numbered("e$ = entries([e@ => e@])[0]", 70)
        self.fail_with(2, "a record here would take more than 16 MB", URO, "-e", script)

    def test_deep_loops_are_not_given_to_the_optimiser(self):
        # It would take twice as long for each level.
        script = "z = 0; " + "2 { " * 20 + "z++" + " }" * 20 + "; print z"
        self.assertIn(
            "past the optimiser's budget", self.succeed(URO, "explain", "-O2", "-e", script)
        )
        calls = numbered("function f$(z: Integer): Integer { 2 { z = f@(z) }; return z }", 20)
        calls += "function f0(z: Integer): Integer { return z + 1 }; print f20(0)"
        self.assertIn("@uro.f12(", self.ir(calls, "-O2"))
        for each in (script, calls):
            self.assertEqual(self.succeed(URO, "-O2", "-e", each), f"{2**20}\n")

    def test_a_deep_literal_that_fits_no_member(self):
        script = "type T = Number | List<T> | List<List<T>>; x: T = " + "[" * 99 + "'a'" + "]" * 99
        self.fail_with(2, "error", URO, "-e", script)

    def test_few_regular_expressions_are_folded(self):
        script = numbered("print 'a@' matches 'a[0-9]'", 40)
        remarks = self.succeed(URO, "explain", "-e", script)
        self.assertEqual(remarks.count("computed while compiling"), 16)
        self.assertEqual(self.succeed(URO, "-e", script), "1\n" * 40)
