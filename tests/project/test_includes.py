"""The check of the direction of includes, on small trees that keep or break each of its rules."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support.environment import ROOT


def check(name, header):
    """The exit status and the output of the check, on a tree of one file with one include."""
    with tempfile.TemporaryDirectory() as root:
        path = Path(root, name)
        path.parent.mkdir(parents=True)
        path.write_text(f"// A comment.\n#include {header}\n")
        command = [sys.executable, ROOT / "scripts/check_includes.py", root]
        result = subprocess.run(command, capture_output=True, text=True)
    return result.returncode, result.stdout


class Includes(unittest.TestCase):
    def test_the_same_row_and_those_above_are_allowed(self):
        for name, header in [
            ("runtime/text/a.c", '"runtime/core/b.h"'),
            ("runtime/text/a.c", '"runtime/collections/b.h"'),
            ("runtime/core/a.h", "<sys/mman.h>"),
            ("ir/chain/a.c", "<llvm-c/Core.h>"),
            ("jit/a.c", '"include/uro.h"'),
            ("cli/repl/a.c", '"include/uro.h"'),
            ("cli/a.c", '"cli/bench/b.h"'),
        ]:
            with self.subTest(name=name, header=header):
                self.assertEqual(check(name, header), (0, ""))

    def test_a_wrong_include_fails_with_its_place(self):
        for name, header, reason in [
            ("runtime/core/a.c", '"runtime/host/b.h"', "may not include runtime/host/"),
            ("runtime/core/a.c", "<runtime/host/b.h>", "may not include runtime/host/"),
            ("frontend/builtins/a.def", '"frontend/check/b.h"', "may not include frontend/check/"),
            ("jit/a.h", '"jit/api/b.h"', "may not include jit/api/"),
            ("jit/api/a.c", '"cli/b.h"', "may not include cli/"),
            ("cli/a.c", '"runtime/core/b.h"', "may not include runtime/core/"),
            ("include/uro.h", '"runtime/core/b.h"', "may not include runtime/core/"),
            ("frontend/a.c", '"include/uro.h"', "may not include include/"),
            ("ir/analysis/a.c", "<llvm-c/Core.h>", "may not use LLVM"),
            ("cli/a.c", "<llvm-c/Core.h>", "may not use LLVM"),
            ("runtime/core/a.c", '"../host/b.h"', "must lead from the root"),
        ]:
            with self.subTest(name=name, header=header):
                status, output = check(name, header)
                self.assertEqual(status, 1)
                self.assertRegex(output, f"^{name}:2: .*{reason}")

    def test_a_new_folder_needs_a_place_in_the_table(self):
        status, output = check("runtime/new/a.c", "<stdio.h>")
        self.assertEqual(status, 1)
        self.assertIn("runtime/new/ is not in the table", output)
