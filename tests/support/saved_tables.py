"""A test case that gives `uro` a table as bytes, and the archives that it may come in."""

import json
import struct
from decimal import Decimal
from typing import Any

from support.build import URO
from support.command import CommandTest, Result

PRINT_JSON = 'print rows("t.csv") as json'


def json_rows(output: str) -> list[Any]:
    return [json.loads(line, parse_float=Decimal) for line in output.split("\n")[:-1]]


def without_echo(errors: str) -> str:
    """A message shows its line of the script, indented, in which a test must find nothing."""
    return "\n".join(line for line in errors.split("\n") if not line.startswith("    "))


def zstd_frame(content: bytes) -> bytes:
    """A frame of raw blocks, by RFC 8878."""
    size = 4096
    frame = b"\x28\xb5\x2f\xfd\x00\x58"
    for at in range(0, len(content), size):
        block = content[at : at + size]
        frame += struct.pack("<I", len(block) << 3 | (at + size >= len(content)))[:3] + block
    return frame


class SavedTableTest(CommandTest):
    maxDiff = None

    def save(self, content: str | bytes, name: str = "t.csv") -> None:
        (self.work / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def run_on(self, content: str | bytes, code: str = PRINT_JSON) -> Result:
        """The table is the file t.csv, whatever its format."""
        self.save(content)
        return self.start(URO, "-e", code)

    def output_of(self, content: str | bytes, code: str, warning: str = "") -> str:
        result = self.run_on(content, code)
        self.assertEqual(result.returncode, 0, result.stderr)
        self.assertEqual(result.stderr.count("warning:"), bool(warning), result.stderr)
        self.assertIn(warning, without_echo(result.stderr))
        return result.stdout

    def rows_of(self, content: str | bytes, options: str = "", warning: str = "") -> list[Any]:
        code = f'print rows("t.csv"{options and ", " + options}) as json'
        return json_rows(self.output_of(content, code, warning))

    def refuses(self, content: str | bytes, message: str, code: str = PRINT_JSON) -> None:
        with self.subTest(message, content=content[:60]):
            result = self.run_on(content, code)
            self.assertIn(result.returncode, (1, 2), result.stderr)
            self.assertIn(message, without_echo(result.stderr))
