"""A run, and its undo, stopped at each step in turn. Every file is then where the journal says or
where it began, and the next undo brings the whole tree back."""

import os
import signal
from pathlib import Path

from support import journal
from support.build import URO
from support.faults import FaultTest
from support.files import with_private_mounts

UNDO = [URO, "undo"]
TREE = {"tree/b": "text b", "tree/inner/c": "text c"}


def follow(path, steps):
    for step in steps:
        if step.kind in ("moved", "trashed") and path.is_relative_to(step.path):
            path = Path(step.other) / path.relative_to(step.path)
    return path


class UndoFaults(FaultTest):
    maxDiff = None

    def stage(self, files):
        """All files have one time, so that undo cannot tell those of one size apart by it."""
        self.reset(files)
        for name in files:
            os.utime(self.work / name, ns=(10**18, 10**18 + 1))
        return self.snapshot()

    def assert_journal_tells(self, files):
        """Only its last step may or may not have happened."""
        steps = [step for path in self.journals() for step in journal.decode(path.read_bytes())[1]]
        for name, text in files.items():
            places = {follow(self.work / name, taken) for taken in (steps, steps[:-1])}
            found = [place.read_text() for place in places if place.is_file()]
            self.assertTrue(any(each.startswith(text) for each in found), (name, places))

    def assert_undoes(self, original):
        if self.journals():
            self.succeed(*UNDO)
        self.assertEqual((self.snapshot(), self.journals()), (original, []))

    def stop_the_run(self, command, files, faults, **settings):
        for _ in range(2):  # the first run through the JIT also fills its cache
            original = self.stage(files)
            steps = self.trace(command, **settings)
        self.assertNotEqual(self.snapshot(), original)
        for fault in faults:
            for number, step in enumerate(steps, 1):
                if fault == "tear" and step != "write":
                    continue
                with self.subTest("run", fault=fault, step=" ".join(steps[:number]), **settings):
                    self.stage(files)
                    result = self.inject(command, **{fault: number}, **settings)
                    self.assertEqual(result.returncode == -signal.SIGKILL, fault != "fail")
                    if "cannot take this run back" not in result.stderr:
                        self.assert_journal_tells(files)
                        self.assert_undoes(original)

    def stop_the_undo(self, command, files, faults, **settings):
        original = self.stage(files)
        self.trace(command, **settings)
        steps = self.trace(UNDO, **settings)
        self.assertEqual(self.snapshot(), original)
        for fault in faults:
            for number in range(1, len(steps) + 1):
                with self.subTest("undo", fault=fault, step=" ".join(steps[:number]), **settings):
                    self.stage(files)
                    self.trace(command, **settings)
                    result = self.inject(UNDO, **{fault: number}, **settings)
                    self.assertEqual(result.returncode == -signal.SIGKILL, fault != "fail")
                    self.assert_journal_tells(files)
                    self.assert_undoes(original)

    def stop_both(self, code, files, **settings):
        _, built = self.programs(code)
        self.stop_the_run(built, files, ("kill", "tear", "fail"), **settings)
        self.stop_the_undo(built, files, ("kill", "fail"), **settings)

    def test_renames_in_a_cycle(self):
        files = {f"{n}.txt": f"text {n}" for n in range(3)}
        for lacks in ("", "noreplace"):
            self.stop_both("rename files to (index + 1) % 3", files, lacks=lacks)

    def test_force(self):
        files = {"a": "new a", "b": "new b", "out/a": "old a", "out/b": "old b"}
        self.stop_both('force to copy "a" to "out"; force to move "b" to "out"', files)

    def test_delete(self):
        self.stop_both('delete "a", "tree"', {"a": "text a"} | TREE)

    def test_delete_of_a_long_list(self):
        _, built = self.programs("delete files")
        self.stop_the_run(built, {f"{n}": f"text {n}." for n in range(16)}, ("kill",))

    def test_a_copy_of_a_tree(self):
        self.stop_both('copy "tree" to "new/out"', TREE)

    @with_private_mounts
    def test_moves_across_file_systems(self):
        self.mount("disk")
        files = {"a": "new a", "disk/a": "old a"} | TREE
        self.stop_both('force to move "a", "tree" to "disk"', files)

    def test_write_and_create(self):
        code = 'write 1 to "new"; force to write 2 to "a"; create file "d/empty"'
        self.stop_both(code, {"a": "text a"})

    def test_append(self):
        code = 'rename "a" to "b"; 2 { append "more" to "b"; append "more" to "new" }'
        self.stop_both(code, {"a": "text a"})

    def test_lock_and_remodify(self):
        code = 'lock "a", "tree/b"; remodify "a" to 3 March 2020; unlock "a"'
        self.stop_both(code, {"a": "text a"} | TREE)

    def test_through_the_jit(self):
        code = 'append 1 to "a"; force to rename "a" to "b"; lock "b"'
        self.stop_the_run([URO, "-e", code], {"a": "text a", "b": "text b"}, ("kill",))

    def small_disk_for_journals(self):
        self.mount("../state", "-t", "tmpfs", "-o", "size=16k", "tmpfs")
        self.environment["XDG_STATE_HOME"] = str(self.home / "state")
        self.store = self.home / "state/uro/undo"

    @with_private_mounts
    def test_a_disk_that_is_full_before_the_run(self):
        self.small_disk_for_journals()
        (self.home / "state/filler").write_bytes(bytes(16 << 10))
        for command in self.each_way('rename "a" to "b"; rename "b" to "c"', {"a": "a"}):
            result = self.fail_with(0, "No space left", *command)
            self.assertEqual(result.stderr.count("warning: `uro undo` cannot take"), 1)
            self.assertEqual((self.contents(), os.listdir(self.store)), ({"c": "a"}, []))

    @with_private_mounts
    def test_a_disk_that_fills_during_the_run(self):
        self.small_disk_for_journals()
        files = {f"{1000 + n}": f"text {n}." for n in range(200)}
        for action in (
            'move files to "out"',
            "rename files to 1000 + (index + 1) % 200",
            "delete files",
            'force to copy files skip 100 to "." as 1000 + index',
            "files { append 1 to this }",
            "lock files",
        ):
            for command in self.programs(f'create file "d/first"; {action}; print "went on"'):
                with self.subTest(action, command=command[0]):
                    original = self.stage(files)
                    result = self.fail_with(1, "the run stops, since its journal", *command)
                    self.assertEqual(result.stdout, "")
                    self.assertNotEqual(self.snapshot(), original)
                    self.assert_journal_tells(files)
                    self.assert_undoes(original)
                    notes = {path.stem for path in self.trash.glob("info/*")}
                    self.assertEqual(notes, set(os.listdir(self.trash / "files")))
