"""Scripts as gdb, perf and the tools for DWARF see them."""

import re
import shutil
import sys
import unittest
from pathlib import Path

from support.build import SANITIZED, URO
from support.command import CommandTest

SCRIPT = """\
function shout(n: Number) {
    print n
}
function descend(n: Number) {
    if n = 0 {
        shout(7)
    } else {
        descend(n - 1)
    }
    print "up"
}
descend(1)
total = 0
1000000 {
    total += index
    if index = 5 {
        shout(total)
    }
}
print total
"""
OUTPUT = f"7\nup\nup\n{sum(range(6))}\n{sum(range(1_000_000))}\n"
STACK = [("shout", "2"), ("descend", "6"), ("descend", "8")]
LEVELS = ["-O0", "-O1", "-O2", "-O3"]
FIBONACCI = (
    "function fib(n: Number): Number { if n < 2 { return n }; return fib(n - 1) + fib(n - 2) }\n"
    "print fib(%d)"
)


class DebuggingTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.environment |= {"URO_VERIFY": "1", "URO_PERF_MAP": "0"}
        self.write("walk.uro", SCRIPT)

    def need(self, tool, *trial):
        if not shutil.which(tool):
            self.skipTest(f"{tool} is not installed")
        if trial and self.start(tool, *trial).returncode != 0:
            self.skipTest(f"{tool} is not allowed to watch a process here")


class LineTables(DebuggingTest):
    def test_results_stay_the_same(self):
        for level in LEVELS:
            with self.subTest(level):
                self.assertEqual(self.succeed(URO, "-g", level, "walk.uro"), OUTPUT)

    def test_long_blocks_in_two_objects(self):
        code = "function f(n: Number) {\n" + "print n + 1\n" * 400 + "}\nf(1)\n" + SCRIPT
        self.assertEqual(self.succeed(URO, "-g", "-e", code), "2\n" * 400 + OUTPUT)

    def test_object(self):
        self.need("addr2line")
        self.succeed(URO, "build", "-c", "-g", "-O0", "walk.uro", "-o", "walk.o")
        address = re.search(r"(\w+) t uro\.descend", self.succeed("nm", "walk.o"))[1]
        place = self.succeed("addr2line", "-e", "walk.o", address)
        self.assertEqual(place, f"{self.work}/walk.uro:4\n")

    def test_flag_and_name_are_in_the_cache_key(self):
        self.write("other.uro", SCRIPT)
        runs = [["walk.uro"], ["-g", "walk.uro"], ["-g", "other.uro"], ["-g", "walk.uro"]]
        compiled = ["generate" in self.start(URO, "--time", *words).stderr for words in runs]
        self.assertEqual(compiled, [True, True, True, False])


@unittest.skipIf(SANITIZED, "LeakSanitizer cannot run under a debugger")
class Gdb(DebuggingTest):
    def gdb(self, commands, *program):
        self.need("gdb", "-nx", "-batch", "-ex", "run", "true")
        commands = ["set breakpoint pending on", *commands]
        words = [word for command in commands for word in ("-ex", command)]
        return self.start("gdb", "-nx", "-batch", *words, "--args", *program).stdout

    def frames(self, text):
        return re.findall(r"(?m)^#\d+ +(?:0x\w+ in )?(\S+) \(\) at walk\.uro:(\d+)", text)

    def test_break_and_backtrace(self):
        for level in ["-O0", "-O2"]:
            self.succeed(URO, "build", "-g", level, "walk.uro", "-o", "walk")
            # In the last, the debugger alone asks for lines.
            for program in [["./walk"], [URO, "-g", level, "walk.uro"], [URO, level, "walk.uro"]]:
                with self.subTest(level=level, program=program):
                    text = self.gdb(["break walk.uro:2", "run", "bt"], *program)
                    self.assertEqual(self.frames(text)[:3], STACK, text)
                    self.assertEqual(self.frames(text)[3][1], "12", text)
                    self.assertRegex(text, r"(?m)^#\d+ .* main \(")

    def test_inlined_function_in_a_hot_loop(self):
        commands = ["break walk.uro:2", "run", "continue", "bt"]
        text = self.gdb(commands, URO, "-g", "walk.uro")
        self.assertEqual(self.frames(text)[:2], [("shout", "2"), ("loop.line.14", "17")], text)

    def test_program_unwinds_without_the_flag(self):
        self.succeed(URO, "build", "-O0", "walk.uro", "-o", "walk")
        text = self.gdb(["break 'uro.shout'", "run", "bt"], "./walk")
        self.assertRegex(text, r"(?s)#1 [^\n]*descend.*#2 [^\n]*descend.* main \(")

    def test_freeing_withdraws_the_code(self):
        look = "info line walk.uro:2"
        commands = ["break uro_free", "run", look, "finish", "echo FREED\\n", look]
        before, after = self.gdb(commands, URO, "-g", "walk.uro").split("FREED")
        self.assertIn("Line 2 of", before)
        self.assertNotIn("Line 2 of", after)


class Perf(DebuggingTest):
    def setUp(self):
        super().setUp()
        del self.environment["URO_PERF_MAP"]

    def map_of(self, process):
        path = Path(f"/tmp/perf-{process}.map")
        self.addCleanup(path.unlink, missing_ok=True)
        return path

    def run_after(self, preparation, *words):
        """Runs Python, which then becomes `uro`. Returns the map of that process."""
        code = (
            "import os, sys; print(os.getpid(), flush=True); path = f'/tmp/perf-{os.getpid()}.map'"
            f"\n{preparation}\nos.execv(sys.argv[1], sys.argv[1:])"
        )
        result = self.start(sys.executable, "-c", code, URO, *words, "walk.uro")
        process, output = result.stdout.split("\n", 1)
        path = self.map_of(process)
        self.assertEqual(output, OUTPUT, result.stderr)
        return path

    def test_map_only_when_asked(self):
        self.assertFalse(self.run_after("").exists())
        self.assertFalse(self.run_after("os.environ['URO_PERF_MAP'] = '0'", "-g").exists())
        for path in [self.run_after("", "-g"), self.run_after("os.environ['URO_PERF_MAP'] = '1'")]:
            self.assertRegex(path.read_text(), r"(?m)^[0-9a-f]+ [0-9a-f]+ loop\.line\.14$")
            self.assertEqual(path.stat().st_mode & 0o777, 0o600)

    def test_link_is_not_followed(self):
        self.write("precious", "kept")
        self.run_after("os.symlink(os.path.abspath('precious'), path)", "-g")
        self.assertEqual((self.work / "precious").read_text(), "kept")

    @unittest.skipIf(SANITIZED, "the sanitized compiler takes most of the samples")
    def test_samples_have_names(self):
        record = ["record", "-q", "-N", "-e", "cpu-clock", "-o", "samples"]
        self.need("perf", *record, "true")
        self.start("perf", *record, URO, "-e", FIBONACCI % 36)
        samples = self.start("perf", "script", "-i", "samples", "-F", "pid,ip,sym").stdout
        self.map_of(int(samples.split()[0]))
        self.assertIn("uro.fib", samples)
