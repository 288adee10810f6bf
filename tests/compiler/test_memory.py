"""Memory is given back as a script runs: ten times the work has the same peak."""

import re
import subprocess
import unittest
from pathlib import Path

from support.build import SANITIZED, URO
from support.command import CommandTest

# A leak of the smallest block in each round comes to several times this.
TOLERANCE_KB = 1024
ROUNDS = 50_000
# More output than a pipe holds, which keeps the program alive while its peak is read. The peak that
# `wait4` reports would not do, as it starts from that of the process that started the program.
LINGER = '\n100000 => print "0123456789"'

CHURN = """
total = 0
number(arguments[0]) {
    text = repeat("x", 40) + index
    list = [text, upper(text)] with words(text + " y")
    copy = list
    copy[0] += "!"
    index % 2 = 0 => continue
    copy -> unique lower(this) order by length(this) { held = this + "?"; break }
    total += count list
}
print total
"""


@unittest.skipIf(SANITIZED, "the sanitizer keeps freed memory back")
class Memory(CommandTest):
    def peak_kb(self, argument, expected):
        command = [self.work / "program", str(argument)]
        options = {"cwd": self.work, "env": self.environment, "text": True}
        with subprocess.Popen(command, stdout=subprocess.PIPE, **options) as process:
            answer = process.stdout.readline()
            status = Path(f"/proc/{process.pid}/status").read_text()
            process.stdout.read()
        self.assertEqual((process.returncode, answer), (0, f"{expected}\n"))
        return int(re.search(r"VmHWM:\s*(\d+)", status)[1])

    def check_flat(self, code, argument, expected):
        self.succeed(URO, "build", "-e", code + LINGER, "-o", "program")
        small, large = (self.peak_kb(argument(n), expected(n)) for n in (ROUNDS, 10 * ROUNDS))
        self.assertLess(large, small + TOLERANCE_KB)

    def log(self, count):
        # Threads hold a few chunks each, and the shorter log is to need as many of them.
        self.environment |= {"URO_CHUNK": "4096", "URO_THREADS": "2"}
        return self.write("log", "".join(f"entry {n} of the log\n" for n in range(count)))

    def test_texts_and_lists_that_are_dropped(self):
        self.check_flat(CHURN, str, lambda rounds: rounds // 2 * 4)

    def test_streamed_lines(self):
        code = 'print count (lines(arguments[0]) where this like "%7 of%" -> upper(this))'
        self.check_flat(code, self.log, lambda count: count // 10)

    def test_last_keeps_only_what_it_needs(self):
        code = "print lines(arguments[0]) -> words(this)[1] last 3 first"
        self.check_flat(code, self.log, lambda count: count - 3)
