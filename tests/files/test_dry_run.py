"""A dry run sees its earlier steps, and every run logs paths from the first location."""

import hashlib
import re

from support.build import URO
from support.files import FileTest


class DryRun(FileTest):
    maxDiff = None

    def assert_both_give(self, code, files, output, log=None):
        for command in self.each_way(code, files):
            before = self.snapshot()
            dry = self.start(*command, "--dry-run")
            self.assertEqual(self.snapshot(), before)
            self.assertEqual((self.store.exists(), self.trash.exists()), (False, False))
            real = self.start(*command)
            self.assertEqual((real.returncode, real.stdout.split()), (0, output), real.stderr)
            self.assertEqual((dry.returncode, dry.stdout.split()), (0, output), dry.stderr)
            self.assertEqual(dry.stderr, re.sub(r"(?m)^(?=.)", "would ", real.stderr))
            if log:
                self.assertEqual(real.stderr.splitlines(), log)

    def test_listings_and_inside(self):
        code = """move "a" to "new/in"; delete "old"; rename "d" to "e"
            print recursivefiles, recursivedirectories skipping "in"
            inside directories { print path, files }
            location = "new"; print count files inside "in"; drop "in"; print count directories"""
        output = ["e/c", "new/in/a", "e", "new", "e", "c", "new", "1", "0"]
        self.assert_both_give(code, {"a": "", "old/b": "", "d/c": ""}, output)

    def test_properties_lines_and_content(self):
        code = """rename "a" to "b"; append "two" to "b"; copy "b" to "d"; write 3 to "d/c"
            lock "b"; remodify "b" to 1 May 2001; create directory "e"
            print exists("a"), size("b"), size("d"), readonly("b"), readonly("d/b"), empty("e")
            print modification("b").year, lines("d/b"), content("d/c"), sha256("d/b")"""
        digest = hashlib.sha256(b"one\ntwo\n").hexdigest()
        output = ["0", "8", "10", "1", "0", "1", "2001", "one", "two", "3", digest]
        self.assert_both_give(code, {"a": "one\n"}, output)

    def test_what_is_in_a_copied_tree_is_not_the_original(self):
        code = """copy "d" to "e"; force to copy "d/a" to "e/d"
            force to move "d/in/b" to "e/d/in"; print recursivefiles"""
        self.assert_both_give(code, {"d/a": "", "d/in/b": ""}, ["d/a", "e/d/a", "e/d/in/b"])

    def test_a_write_through_a_link_changes_what_it_leads_to(self):
        for command in self.each_way(
            'force to write 1 to "link"; print recursivefiles -> size', {"d/a": "old"}
        ):
            (self.work / "link").symlink_to("d/a")
            for flags in (["--dry-run"], []):
                self.assertEqual(
                    self.start(*command, *flags).stdout.split(), [str(len("d/a")), "2"]
                )

    def test_logged_paths_start_at_the_first_location(self):
        code = f"""inside "d" {{ inside "e" {{ rename "a" to "b" }} move "e/b" to "f" }}
            location = "d"; create file "g"; lock "{self.work}/d/g"
            inside "f" {{ write 1 to "h" }} location = "{self.work}"; delete "d/g" """
        log = [
            'rename "d/e/a" to "d/e/b"',
            'move "d/e/b" to "d/f/b"',
            'create file "d/g"',
            f'lock "{self.work}/d/g"',
            'write "d/f/h"',
            'delete "d/g"',
        ]
        self.assert_both_give(code, {"d/e/a": ""}, [], log)
        result = self.start(URO, "-C", "d", "-e", 'inside "f" { drop "h" }')
        self.assertEqual(result.stderr, 'drop "f/h"\n')
