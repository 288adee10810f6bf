"""`uro undo`: what it brings back, what it passes over, and what it says."""

import os
import shutil

from support.build import URO
from support.files import FileTest, with_private_mounts

FILES = {"a.txt": "a", "b.txt": "b", "tree/c": "c", "tree/in/d": "d"}


class Undo(FileTest):
    maxDiff = None

    def assert_comes_back(self, code, files=FILES):
        for command in self.each_way(f"log off; {code}", files):
            original = self.snapshot()
            self.succeed(*command)
            self.assertNotEqual(self.snapshot(), original)
            self.succeed(URO, "undo", cwd=self.scratch)
            self.assertEqual((self.snapshot(), self.journals()), (original, []))

    def test_every_kind_of_change_in_one_run(self):
        self.assert_comes_back("""
            copy "tree" to "out/deep"; append 1 to "out/deep/tree/c"; lock "out/deep/tree/c"
            rename files to index; hide "0.txt"; force to write 2 to "1.txt"
            create directory "x"; create file "x/y"; force to create directory "x"
            inside "tree" { remodify "c" to 1 May 2001; delete "in"; append 3 to "c" }
            rename "tree" to "wood"; location = "wood"; force to move "c" to ".." as "1.txt" """)

    def test_run_by_run(self):
        self.make(FILES)
        states = []
        for code in ("rename files to index", 'delete "0.txt"', 'move files, "tree" to "kept"'):
            states.append(self.snapshot())
            self.uro(code)
        while states:
            self.succeed(URO, "undo")
            self.assertEqual(self.snapshot(), states.pop())
        self.fail_with(1, "there is no run to undo", URO, "undo")

    def test_the_list_the_dry_run_and_the_log(self):
        self.make({"a.txt": "a", "c.log": "c", "../tidy.uro": 'log off; lock "a.txt"'})
        self.succeed(URO, "../tidy.uro")
        self.uro('delete "c.log"; move files to "kept"')
        last = f"-e in {self.work}: 1 moved, 1 deleted, 1 made"
        runs = [line[20:] for line in self.succeed(URO, "undo", "--list").splitlines()]
        self.assertEqual(runs, [last, f"../tidy.uro in {self.work}: 1 altered"])
        steps = [
            'move "kept/a.txt" back to "a.txt"',
            'remove the directory "kept"',
            'restore "c.log"',
        ]
        for flags, word, files in ((["--dry-run"], "would ", 1), ([], "", 2)):
            heading, *lines = self.succeed(URO, "undo", *flags).splitlines()
            self.assertRegex(heading, rf"^{word}undo \d{{4}}-\d\d-\d\d \d\d:\d\d:\d\d {last}$")
            self.assertEqual(
                (lines, len(self.contents())), ([word + step for step in steps], files)
            )
        self.assertEqual(list(self.trash.glob("*/*")), [])

    def test_its_usage(self):
        self.fail_with(3, "names none", URO, "undo", "3")
        self.fail_with(3, "only for `undo`", URO, "--list", "-e", "1")

    def test_what_it_removes_goes_to_the_trash(self):
        self.make(FILES)
        self.uro('copy "tree" to "out"; write 1 to "n"; append 2 to "a.txt"; append 3 to "a.txt"')
        self.succeed(URO, "undo")
        removed = {"tree/c": "c", "tree/in/d": "d", "n": "1\n", "a.txt.uro-appended": "2\n3\n"}
        self.assertEqual((self.contents(self.trash / "files"), self.contents()), (removed, FILES))

    def test_an_end_that_was_fetched_from_the_trash_stays(self):
        self.assert_comes_back('append 1 to "a"', {"a": "a", "a.uro-appended": "1\n"})

    def test_what_has_changed_is_passed_over_by_name(self):
        for code, changes, message in (
            ('rename "a.txt" to "n"', {"a.txt": "new"}, '"a.txt": that name already exists'),
            ('rename "a.txt" to "n"', {"n.txt": "A"}, '"n.txt" back to "a.txt": it has changed'),
            ('rename "tree" to "n"', {"tree/c": "c"}, '"tree": that name already exists'),
            ('delete "a.txt"', {"a.txt": "new"}, '"a.txt": that name is taken'),
            ('copy "a.txt" to "tree"', {"tree/a.txt": "A"}, '"tree/a.txt": it has changed'),
            ('copy "tree/in" to "."', {"in/d": "D"}, '"in": it has changed'),
            ('copy "tree/in" to "."', {"in/more": ""}, '"in": it has changed'),
            ('create file "n"', {"n": "filled"}, '"n": it has changed'),
            ('create directory "n"', {"n/mine": ""}, '"n": Directory not empty'),
            ('force to write 1 to "a.txt"', {"a.txt": "2\n"}, '"a.txt": it has changed'),
            ('append 1 to "a.txt"', {"a.txt": "a1\nmore"}, '"a.txt": it has changed'),
            ('append 1 to "a.txt"', {"a.txt": "a2\n"}, '"a.txt": it has changed'),
            ('remodify "a.txt" to 1 May 2001', {"a.txt": "A"}, '"a.txt": it has changed'),
            ('drop "a.txt"', {}, '"a.txt": `drop` removes for good'),
            ('run "touch", "n"', {}, '"touch" "n": what a program has done'),
        ):
            with self.subTest(code, changes=changes):
                self.reset(FILES)
                self.uro(f'rename "b.txt" to "x"; {code}')
                self.make(changes)
                for name in changes:
                    os.utime(self.work / name, (10**9, 10**9))
                expected = self.snapshot()
                expected["b.txt"] = expected.pop("x.txt")
                for flags in (["--dry-run"], []):
                    self.fail_with(1, message, URO, "undo", *flags)
                self.assertEqual((self.snapshot(), self.journals()), (expected, []))

    def test_what_has_gone_is_passed_over_by_name(self):
        self.make(FILES)
        self.uro('rename "a.txt" to "n"; delete "b.txt"; move "tree/in/d" to "."')
        for top in (self.trash, self.work / "tree"):
            shutil.rmtree(top)
        (self.work / "n.txt").unlink()
        result = self.fail_with(1, '"b.txt": it is no longer in the trash', URO, "undo")
        self.assertIn('"n.txt" back to "a.txt": it is no longer there', result.stderr)
        self.assertEqual(self.contents(), {"tree/in/d": "d"})

    def test_times_that_the_run_itself_has_moved_on(self):
        self.make(FILES)
        for name in ("a.txt", "tree"):
            os.utime(self.work / name, ns=(5, 7))
        self.uro("""reaccess "a.txt" to 1 May 2001; remodify "tree" to 1 May 2001
            copy "a.txt" to "tree" """)
        self.succeed(URO, "undo")
        self.assertEqual((self.work / "a.txt").stat().st_atime_ns, 5)
        self.assertEqual((self.work / "tree").stat().st_mtime_ns, 7)

    @with_private_mounts
    def test_a_directory_that_was_changed_and_then_left_its_file_system(self):
        self.mount("disk")
        self.assert_comes_back("""remodify "tree" to 1 May 2001; rename "tree" to "wood"
            create file "wood/e"; move "wood" to "disk" """)
