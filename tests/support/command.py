"""A test case that starts programs in a temporary directory, with a home of its own."""

import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

from support.build import URO
from support.environment import isolated_environment

Word = str | Path
Result = subprocess.CompletedProcess[str]

# A script that is worth optimising.
LOOP = "total = 0; 1000000 { total += index * 0.5 }; print total"
LOOP_OUTPUT = f"{sum(range(1_000_000)) // 2}\n"


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        temporary = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.work, self.scratch = temporary / "work", temporary / "scratch"
        self.work.mkdir()
        self.scratch.mkdir()
        self.environment = isolated_environment(temporary) | {"TMPDIR": str(self.scratch)}

    def start(self, *command: Word, **options: Any) -> Result:
        defaults: dict[str, Any] = {
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "input": "",
        }
        options = {**defaults, "cwd": self.work, "env": self.environment, **options}
        return subprocess.run(command, encoding="utf-8", timeout=60, **options)

    def succeed(self, *command: Word, **options: Any) -> str:
        result = self.start(*command, **options)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout

    def fail_with(self, status: int, message: str, *command: Word, **options: Any) -> Result:
        result = self.start(*command, **options)
        self.assertEqual(result.returncode, status, result.stderr)
        self.assertIn(message, result.stderr)
        return result

    def write(self, name: str, text: str) -> str:
        (self.work / name).write_text(text, encoding="utf-8")
        return name

    def both_ways(self, code: str) -> list[list[Word]]:
        """The commands that run `code` through the JIT and as a built program."""
        self.succeed(URO, "build", "-e", code, "-o", "program")
        return [[URO, "-e", code], [self.work / "program"]]
