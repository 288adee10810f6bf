"""Keeps docs/functions.md in step with the table of built-ins."""

import runpy
import unittest
from types import SimpleNamespace

from support.environment import ROOT

reference = SimpleNamespace(**runpy.run_path(str(ROOT / "scripts/reference.py")))


class Reference(unittest.TestCase):
    def test_page_is_current(self):
        page = reference.PAGE.read_text(encoding="utf-8")
        self.assertEqual(page, reference.render(), "run scripts/reference.py")

    def test_row_over_several_lines(self):
        source = 'ROW("a/b", "(x: Text): Text", f,\n BUILTIN_PURE, "Says \\"x\\", "\n "twice.")'
        (row,) = reference.read_rows(source)
        self.assertEqual(
            reference.table_line(row), '| `a(x: Text)` | `Text` | Says "x", twice. Also `b`. |'
        )

    def test_unreadable_row_is_not_passed_over(self):
        with self.assertRaises(ValueError):
            reference.read_rows('ROW("a", SIGNATURE, f, 0, "Help.")')
