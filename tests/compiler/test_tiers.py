"""A script starts in baseline code, and switches to what a second thread has optimised."""

import os
import re
import resource
import subprocess
from pathlib import Path

from support.build import URO
from support.command import CommandTest

REPORT = re.compile(r"hot parts: (\d+) from the cache, (\d+) optimised")

# Each is entered in the middle, and must hand all that it has changed back to the baseline code.
SWITCHED = {
    "t = 0; s = ''; for i in 1..300 { t += i; s += i % 2 } print t, length(s)": "45150\n300\n",
    "t = 0; for x in 0.5..40 step 0.5 { t += x } print t": "1620\n",
    "n = 0; while true { n++; if n % 2 = 0 { continue } if n > 400 { break } } print n": "401\n",
    "print sum(1..400 where this % 2 = 0 -> this * 2)": "80400\n",
    "print count (1..400 where this > 7)": "393\n",
    "print 1..400 -> 'n' + this last 2": "n399\nn400\n",
    "print 1..400 order by this % 100 desc, 0 - this first 2": "399\n299\n",
    "for t in 'n399', 'n0' { print t in (1..400 -> 'n' + this) }": "1\n0\n",
    "print count (words(repeat('a b ', 200)) where this = 'b')": "200\n",
    "print count ((1..200, 101..400) -> unique 'n' + this)": "400\n",
    """function find(ref seen: List<Text>, wanted: Number): Text {
        held = "row " + wanted
        for i in 1..30 { for j in 1..30 {
            cell = i + ":" + j
            seen.push(cell)
            if i * j = wanted { return held + " " + cell }
        } }
        return "none"
    }
    seen: List<Text> = []
    print find(seen, 841), find(seen, 31), count seen""": "row 841 29:29\nnone\n1769\n",
    """const base = count arguments + 2
    function fib(n: Number): Number { return n < base ? n : fib(n - 1) + fib(n - 2) }
    print fib(15)""": "610\n",
    """k = 3; add = function(x: Number): Number { return x + k }
    t = 0; 300 { t = add(t) } print t""": "900\n",
}

# It ends only once it is optimised: LLVM sees what the loop comes to.
NEEDS_OPTIMISER = """k: Integer = 0
    while k < 1000000000000000 { k += 1 }
    print k"""


class Tiers(CommandTest):
    def parts(self, code, expected, *options, **settings):
        """How many hot parts came from the cache, and how many were compiled."""
        result = self.start(URO, "--time", *options, "-e", code, **settings)
        self.assertEqual((result.returncode, result.stdout), (0, expected), result.stderr)
        report = REPORT.search(result.stderr)
        return (int(report[1]), int(report[2])) if report else (0, 0)

    def test_a_switch_at_any_turn_changes_nothing(self):
        for code, expected in SWITCHED.items():
            for seed in 1, 2, 3:
                with self.subTest(code, seed=seed):
                    self.environment |= {"URO_SWITCH": str(seed), "URO_VERIFY": "1"}
                    self.assertGreater(self.parts(code, expected)[1], 0)

    def test_an_error_after_a_switch_has_its_place_and_follows_the_output(self):
        self.environment["URO_SWITCH"] = "1"
        code = "for i in 1..300 {\n    if i > 298 { print i }\n    t = 1 / (300 - i)\n}"
        result = self.start(URO, "--time", "-e", code)
        self.assertEqual((result.returncode, result.stdout), (1, "299\n300\n"))
        self.assertRegex(result.stderr, r"\A-e:3:11: error: division by zero")
        self.assertRegex(result.stderr, REPORT)

    def test_a_running_loop_switches_and_its_code_is_cached(self):
        expected = f"{10**15}\n"
        self.assertEqual(self.parts(NEEDS_OPTIMISER, expected), (0, 1))
        self.assertEqual(self.parts(NEEDS_OPTIMISER, expected), (1, 0))

    def test_it_switches_on_one_core(self):
        def keep_one_core():
            os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])

        parts = self.parts(NEEDS_OPTIMISER, f"{10**15}\n", preexec_fn=keep_one_core)
        self.assertEqual(parts, (0, 1))

    def test_only_the_hot_loop_of_many_is_optimised(self):
        cold = "".join(f"while n < {i} {{ n++ }}\n" for i in range(400))
        self.assertEqual(self.parts(f"n = 0\n{cold}{NEEDS_OPTIMISER}", f"{10**15}\n"), (0, 1))

    def test_a_short_script_that_is_run_again_and_again_gets_its_code(self):
        code = "t = 0; for i in 1..400000 { t += i % 7 } print t"
        expected = f"{sum(i % 7 for i in range(1, 400001))}\n"
        for _ in range(3):
            self.parts(code, expected)
        self.assertEqual(self.parts(code, expected), (1, 0))

    def test_the_command_does_not_wait_for_the_optimiser(self):
        def script(count):
            steps = "".join(f"l[n % {i + 2} % 2] += n % {i + 2}\n" for i in range(count))
            return f"l = [0, 0]; for n in 1..30000 {{ if n = 0 {{ {steps} }} }} print l[0]"

        self.assertEqual(self.parts(script(60), "0\n"), (0, 0))
        for _ in range(4):  # so much code is not worth a wait, however often it is run
            self.assertEqual(self.parts(script(1500), "0\n"), (0, 0))
        cache = Path(self.environment["XDG_CACHE_HOME"])
        self.assertEqual(list(cache.glob("uro/*/*.*")), [], "an unfinished entry")

    def test_deep_recursion_does_not_depend_on_the_optimiser_being_quick(self):
        # Each name takes room in a frame of baseline code, and none in an optimised one.
        names = "".join(f"a{i + 1} = a{i}\n" for i in range(400))
        code = f"""function depth(a0: Integer): Integer {{
            {names} return a400 = 0 ? 0 : depth(a400 - 1) + 1 }}
            print depth(1000000)"""
        self.assertEqual(self.parts(code, "1000000\n"), (0, 1))

    def test_what_is_compiled_ahead(self):
        def cap_memory():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 46, 1 << 46))

        for options, prelude, settings in [
            (["-O2"], "", {}),
            (["-g"], "", {}),
            ([], 'extern "libm.so.6" function cbrt(x: Real): Real\n', {}),
            ([], "", {"preexec_fn": cap_memory}),
        ]:
            with self.subTest(options=options, prelude=prelude):
                words = "--time", "--no-cache", *options, "-e", prelude + NEEDS_OPTIMISER
                result = self.start(URO, *words, input=None, stdin=subprocess.DEVNULL, **settings)
                self.assertEqual(result.stdout, f"{10**15}\n", result.stderr)
                self.assertRegex(result.stderr, r"(?m)^optimise ")
                self.assertNotRegex(result.stderr, REPORT)
