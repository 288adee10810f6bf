"""The language tests are only worth as much as their driver's ability to fail."""

import subprocess
import tempfile
import unittest
from pathlib import Path

from run_language import find_faults, parse_test, read_manual_page, read_script_file

ERROR = "test.uro:1:1: error: unknown name\n    x\n    ^\nhint: try `y`\n"


def passes(source, status=0, output="", errors=""):
    result = subprocess.CompletedProcess([], status, output.encode(), errors.encode())
    return not list(find_faults(parse_test("sample", source), result))


class Driver(unittest.TestCase):
    def read(self, reader, text):
        path = Path(self.enterContext(tempfile.TemporaryDirectory()), "file")
        path.write_text(text)
        return [(test.name, test.output) for test in reader(path, "file")]

    def test_output_must_match_exactly(self):
        source = "x // expect: a // expect:  b\n// expect:\n"
        self.assertTrue(passes(source, output="a\n b\n\n"))
        for output in "a\nb\n\n", "a\n b\n", "a\n b\n\nc\n":
            self.assertFalse(passes(source, output=output))

    def test_a_diagnostic_must_match_in_kind_line_and_text(self):
        self.assertTrue(passes("x // error: unknown", 2, errors=ERROR))
        self.assertTrue(passes("x // runtime error: try `y`", 1, errors=ERROR))
        for source in "x // error: other", "\nx // error: unknown", "x // runtime error: unknown":
            self.assertFalse(passes(source, 2, errors=ERROR))
        self.assertFalse(passes("x // warning: unknown", errors=ERROR))
        self.assertFalse(passes("x // error: unknown", 2))

    def test_nothing_unexpected_is_allowed(self):
        self.assertFalse(passes("x", status=1))
        self.assertFalse(passes("x", errors="noise\n"))
        self.assertFalse(passes("x // error: unknown", 2, errors=ERROR * 2))

    def test_a_file_holds_several_scripts(self):
        tests = self.read(read_script_file, "1 // expect: 1\n// ---\n2 // expect: 2\n")
        self.assertEqual(tests, [("file:1", "1\n"), ("file:3", "2\n")])

    def test_blocks_of_the_manual(self):
        page = "```uro\n1\n```\n\n```output\n1\n```\n```sh\nls\n```\n```uro\n2 // expect: 2\n```\n"
        self.assertEqual(self.read(read_manual_page, page), [("file:2", "1\n"), ("file:12", "2\n")])
