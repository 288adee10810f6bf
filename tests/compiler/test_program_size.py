"""A built program links only the parts of the runtime that it uses."""

import unittest

from support.build import SANITIZED, URO
from support.command import CommandTest

# For each part: how the names of its symbols begin, and a script that needs it.
PARTS = {
    "__bid": "print ln(count arguments + 2)",
    "utf8proc_": "print upper(join(arguments, ''))",
    "pcre2_": "print arguments where this matches 'a+'",
    "ZSTD_": "record R { a: Text } print rows as R",
    "inflate": "record R { a: Text } print rows as R",
    "urt_files": "print files",
    "urt_rational_": "print rational(count arguments) / 3",
    "urt_complex_": "print real(count arguments) * 1j",
    "urt_bytes_": "print bytes(join(arguments, ''))",
    "urt_set_with": "print set(arguments) with 'a'",
    "urt_enum_": "enum Side { left } print [[Side.left]]",
    "urt_closure_": "n = count arguments; print [function(): Number { return n }]",
}


@unittest.skipIf(SANITIZED, "the sanitizers' tables keep every part alive")
class ProgramSize(CommandTest):
    def linked_parts(self, code):
        self.succeed(URO, "build", "-O0", "-e", code, "-o", "program")
        names = self.succeed("nm", "-j", "--defined-only", "program").split()
        return [part for part in PARTS if any(name.startswith(part) for name in names)]

    def test_a_greeting_links_none_of_the_parts(self):
        self.assertEqual(self.linked_parts('print "hi"'), [])

    def test_other_patterns_need_no_regular_expressions(self):
        code = "print lines where this like 'a%' and this glob '*b' order by natural(this)"
        self.assertNotIn("pcre2_", self.linked_parts(code))

    def test_lines_and_groups_need_no_archives(self):
        parts = self.linked_parts("print lines('a') where this != '' group by this giving count")
        self.assertFalse({"ZSTD_", "inflate"} & set(parts))

    def test_each_part_is_linked_where_it_is_used(self):
        for part, code in PARTS.items():
            with self.subTest(part):
                self.assertIn(part, self.linked_parts(code))
