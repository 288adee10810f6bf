"""What a script writes beside its output, and what it takes from its environment."""

import subprocess
from collections import Counter

from support.build import URO
from support.command import CommandTest


class Warn(CommandTest):
    def test_it_goes_to_standard_error_in_its_turn(self):
        for command in self.both_ways('put "a"; warn "b", 2; print "c"'):
            result = self.start(*command)
            self.assertEqual(
                (result.returncode, result.stdout, result.stderr), (0, "ac\n", "b\n2\n")
            )
            self.assertEqual(self.start(*command, stderr=subprocess.STDOUT).stdout, "ab\n2\nc\n")

    def test_a_long_text_is_put_whole(self):
        code = 'put "<"; put repeat("x", 200000); put ">"'
        self.assertEqual(self.succeed(URO, "-e", code), f"<{'x' * 200000}>")


class Random(CommandTest):
    def test_a_seed_fixes_the_sequence(self):
        commands = self.both_ways("print random(), random(1, 1e12), join(shuffle(1..30), ' ')")
        self.assertEqual(len({self.succeed(*command) for command in commands * 2}), 4)
        outputs = set()
        for seed in "0", "1", "10", "01", "tea":
            self.environment["URO_SEED"] = seed
            same = {self.succeed(*command) for command in commands * 2}
            self.assertEqual(len(same), 1)
            outputs |= same
        self.assertEqual(len(outputs), 5)

    # 20.5 is the value of chi squared, with five degrees of freedom, that one in 1,000 exceeds.
    def test_outcomes_are_equally_likely(self):
        self.environment["URO_SEED"] = "1"
        for draw in "random(1, 6)", "floor(6 * random())", "concatenate(shuffle(1..3))":
            counts = Counter(self.succeed(URO, "-e", f"60000 => print {draw}").split())
            self.assertEqual(len(counts), 6)
            self.assertLess(sum((n - 10000) ** 2 / 10000 for n in counts.values()), 20.5, draw)


class MisreadNumbers(CommandTest):
    def run_on_threads(self, code):
        self.write("n.txt", "1\n" * 3000 + "2,5\n" + "1\n" * 3000 + "3 kg\n" * 3000)
        self.environment["URO_CHUNK"] = "256"
        results = {
            self.start(URO, "--threads", threads, "-e", code, stderr=subprocess.STDOUT).stdout
            for threads in "1234"
        }
        self.assertEqual(len(results), 1)
        return results.pop()

    def test_the_first_is_named_in_its_place(self):
        output = self.run_on_threads("print lines('n.txt') -> number(this)")
        self.assertEqual(output.count("warning"), 1)
        self.assertIn('warning: `number` gives 0 for "2,5"', output.splitlines()[3000])

    def test_among_totals(self):
        output = self.run_on_threads("print lines('n.txt') giving total = sum(number(this))")
        self.assertEqual(output.count("warning"), 1)
        self.assertIn('"2,5"', output)
        self.assertIn("total\n6000\n", output)

    def test_what_is_never_read_gets_none(self):
        code = "print sum(lines('n.txt') -> number(this) first 3000)"
        self.assertEqual(self.run_on_threads(code), "3000\n")

    def test_before_an_error(self):
        output = self.run_on_threads("print sum(lines('n.txt') -> 1 / number(this))")
        self.assertRegex(
            output, r'(?s)warning: `number` gives 0 for "2,5".*error: division by zero'
        )
