"""File commands under faults. After each, every byte that existed is where the user can find it.

What cannot be staged with real mounts and permissions comes from faults/shim.c.
"""

import os
import shutil
import signal

from support.build import URO
from support.faults import FaultTest
from support.files import with_private_mounts

NOBODY = 65534
LONG = "".join(f"{n}\n" for n in range(40_000))
FILE_SYSTEMS = ("", "noreplace range", "noreplace links")


class Faults(FaultTest):
    def assert_nothing_lost(self, files):
        """Each text is whole in a file of the working directory or of a trash, with its note."""
        found = self.contents() | self.contents(self.trash)
        lost = [name for name, text in files.items() if text not in found.values()]
        self.assertEqual(lost, [], sorted(found))
        for trash in (self.trash, *self.work.glob("*/.Trash-*")):
            for entry in trash.glob("files/*"):
                self.assertTrue((trash / f"info/{entry.name}.trashinfo").exists())

    def steps_of(self, command, files, **faults):
        self.reset(files)
        return self.trace(command, **faults)

    def at_each_step(self, fault, command, files, **faults):
        """Runs `command` with the fault at each of its steps in turn, and yields the results."""
        # The first run through the JIT also fills its cache.
        self.steps_of(command, files, **faults)
        steps = self.steps_of(command, files, **faults)
        self.assertGreater(len(steps), 1)
        for step in range(1, len(steps) + 1):
            self.reset(files)
            result = self.inject(command, **faults, **{fault: step})
            with self.subTest(fault=fault, step=step, steps=steps, **faults):
                self.assert_nothing_lost(files)
                if fault == "kill":
                    self.assertEqual(result.returncode, -signal.SIGKILL)
            yield result

    def assert_no_part_in_view(self, files):
        """A kill may leave a part of a copy, but only under a hidden name."""
        for name, text in self.contents().items():
            if "/." not in f"/{name}":
                self.assertTrue(text in files.values(), name)

    @with_private_mounts
    def test_a_move_across_devices_stopped_at_each_step(self):
        self.mount("disk")
        files = {"a": LONG, "tree/b": "b", "tree/inner/c": "c", "disk/a": "old"}
        jit, built = self.programs('force to move "a", "tree" to "disk"')
        for fault, command in (("kill", jit), ("kill", built), ("fail", built)):
            for _ in self.at_each_step(fault, command, files):
                self.assert_no_part_in_view(files)

    @with_private_mounts
    def test_a_move_across_devices_syncs_before_it_removes(self):
        self.mount("disk")
        self.environment["URO_JOURNAL"] = "0"
        for name in ("a", "a/b"):
            steps = self.steps_of([URO, "-e", 'move "a" to "disk"'], {name: LONG})
            self.assertEqual(self.contents(), {f"disk/{name}": LONG})
            self.assertRegex(" ".join(steps), r"sync .*(rename|link) .*sync .*unlink$")

    @with_private_mounts
    def test_what_is_written_during_a_move_across_devices_survives(self):
        self.mount("disk")
        for name, written in (("a", "a"), ("a/b", "a/b"), ("a/b", "a/new")):
            self.reset({name: "early"})
            self.inject([URO, "-e", 'move "a" to "disk"'], grow=self.work / written)
            self.assert_nothing_lost({written: "early" * (name == written) + "latecomer"})

    def test_a_renumbering_stopped_at_each_step(self):
        files = {f"{n}.txt": f"text {n}" for n in range(3)}
        jit, built = self.programs("rename files to (index + 1) % 3")
        for lacks, command in (("", jit), *((lacks, built) for lacks in FILE_SYSTEMS)):
            self.steps_of(command, files, lacks=lacks)
            self.assertEqual(self.contents(), {f"{(n + 1) % 3}.txt": f"text {n}" for n in range(3)})
            for fault in ("kill", "fail"):
                list(self.at_each_step(fault, command, files, lacks=lacks))
        for _ in self.at_each_step("interrupt", built, files):
            self.assertEqual(sorted(self.contents()), sorted(files))

    def test_ctrl_c_leaves_no_part_of_a_copy(self):
        files = {"a": LONG, "tree/b": LONG + "b"}
        for command in self.programs('copy "a", "tree" to "out"'):
            for result in self.at_each_step("interrupt", command, files):
                self.assertIn(result.returncode, (-signal.SIGINT, 128 + signal.SIGINT))
                for name, text in self.contents().items():
                    self.assertTrue(files.get(name.removeprefix("out/")) == text, name)

    def test_a_force_that_fails_leaves_the_old_file_in_place(self):
        files = {"a": "new", "out/a": "old"}
        for verb in ("copy", "move"):
            _, built = self.programs(f'force to {verb} "a" to "out"')
            for result in self.at_each_step("fail", built, files):
                expected = "old" if result.returncode else "new"
                self.assertEqual(self.contents(self.work / "out"), {"a": expected})

    @with_private_mounts
    def test_a_full_disk(self):
        self.mount("disk", "-t", "tmpfs", "-o", "size=64k", "tmpfs")
        files = {"a": LONG, "tree/a": "small", "tree/b": LONG, "disk/a": "old"}
        self.make(files)
        code = 'force to copy "a" to "disk"; force to move "a", "tree" to "disk"; print success'
        for command in self.programs(code):
            result = self.fail_with(1, "o space left", *command)
            self.assertEqual((result.stdout, result.stderr.count("error: ")), ("0\n", 3))
            self.assertEqual(self.contents(), files)
        self.make({"disk/filler": "x" * 60 * 1024})
        self.fail_with(1, "o space left", URO, "-e", 'delete "disk/a"')
        self.assertEqual(self.contents().keys(), {*files, "disk/filler"})

    def test_no_permission(self):
        files = {"locked/a": "a", "secret": "secret", "tree/b": "b", "tree/closed/c": "c"}
        self.make(files)
        actions = [
            'move "locked/a" to "out"',
            'delete "locked/a"',
            'drop "locked/a"',
            'rename "locked/a" to "b"',
            'force to move "secret" to "locked" as "a"',
            'copy "secret" to "out"',
            'copy "tree" to "out"',
        ]
        code = "".join(f"{action}; print success\n" for action in actions)
        jit, built = self.programs(code + 'inside "tree" { print recursivefiles }')
        user = {}
        if os.geteuid() == 0:
            user = {"user": NOBODY, "group": NOBODY, "extra_groups": []}
            jit[0] = shutil.copy(URO, self.scratch)
            for path in (self.home, *self.home.rglob("*")):
                os.chown(path, NOBODY, NOBODY)
        modes = {"locked": 0o555, "secret": 0, "tree/closed": 0}
        for command in (jit, built):
            for name, mode in modes.items():
                (self.work / name).chmod(mode)
            result = self.fail_with(1, "ermission denied", *command, **user)
            for name in modes:
                (self.work / name).chmod(0o755)
            self.assertEqual(result.stdout, "0\n" * len(actions) + "b\n")
            self.assertEqual(self.contents(), files)

    def test_entries_that_vanish_in_a_walk(self):
        for command in self.programs("print recursivefiles where size > 0"):
            self.reset({"a": "a", "z/b": "b"})
            (self.work / "gone").mkdir()
            self.assertEqual(self.inject(command, vanish="gone").stdout, "a\nz/b\n")
            self.assertFalse((self.work / "gone").exists())
            self.make({"gone": "gone"})
            result = self.inject(command, vanish="gone")
            self.assertEqual(self.contents(), {"a": "a", "z/b": "b"})
            # A size that cannot be had is an error, never 0.
            self.assertEqual((result.returncode, result.stdout), (1, "a\n"))
            self.assertRegex(result.stderr, "error: .*gone")

    def test_a_link_cycle(self):
        code = 'log off; print recursivefiles; copy "tree" to "out"; drop "tree"'
        links = {"up": "..", "x": "y", "y": "x"}
        for command in self.programs(code):
            self.reset({"kept": "kept", "tree/a": "a"})
            for name, target in links.items():
                (self.work / "tree" / name).symlink_to(target)
            self.assertEqual(self.succeed(*command), "kept\ntree/a\ntree/up\ntree/x\ntree/y\n")
            self.assertEqual(self.contents(), {"kept": "kept", "out/tree/a": "a"})
            copied = {name: os.readlink(self.work / "out/tree" / name) for name in links}
            self.assertEqual(copied, links)

    @with_private_mounts
    def test_a_target_that_appears_at_the_last_moment(self):
        self.mount("disk")
        for code, target in (
            ('rename "a" to "late"', "late"),
            ('move "a" to "out" as "late"', "out/late"),
            ('move "a" to "disk" as "late"', "disk/late"),
            ('copy "a" to "out" as "late"', "out/late"),
            ('create file "late"', "late"),
        ):
            for lacks in FILE_SYSTEMS:
                for source in ("a", "a/b"):
                    with self.subTest(code, lacks=lacks, source=source):
                        self.reset({source: "a"})
                        result = self.inject([URO, "-e", code], appear="late", lacks=lacks)
                        self.assertEqual(self.contents(), {source: "a", target: "latecomer"})
                        self.assertEqual(result.returncode, 1)

    def test_plain_file_systems(self):
        code = 'copy "a", "tree" to "out"; rename "tree" to "b"; force to move "a" to "out"'
        for command in self.programs(code):
            for lacks in FILE_SYSTEMS:
                self.steps_of(command, {"a": LONG, "tree/c": "c"}, lacks=lacks)
                self.assertEqual(self.contents(), {"b/c": "c", "out/a": LONG, "out/tree/c": "c"})
                self.assertEqual(self.contents(self.trash / "files"), {"a": LONG})

    @with_private_mounts
    def test_a_file_forced_onto_itself(self):
        files = {"d/a": "a", "d/inner/b": "b"}
        self.make(files)
        (self.work / "link").symlink_to("d")
        (self.work / "pointer").symlink_to("d/a")
        self.mount("bound", "--bind", self.work / "d")
        code = """arguments { place = this
            force to copy "d/a", "d/inner" to place; force to move "d/a", "d/inner" to place }
            force to rename "d/a" to "a"; force to create file "link/a" from "d/a"
            force to move "pointer" to "d" as "a"; force to copy "pointer" to "d" as "a"
            force to move "d/inner/b" to "d" as "inner"
            force to move "d" to "link/inner"; force to move "d" to "bound/inner" """
        for command in self.programs(code):
            result = self.start(
                *command, "d", "./d/", "d/inner/..", "link", "bound", self.work / "d"
            )
            self.assertEqual(self.contents(self.work / "d"), {"a": "a", "inner/b": "b"})
            self.assertEqual(result.returncode, 1)

    def test_ctrl_c_waits_when_the_script_has_recursion_or_a_walk(self):
        """Either may bring a second thread, which must not take the signal."""
        files = {f"tree/{n}/a": str(n) for n in range(2)}
        code = """function depth(n: Number): Number { return n = 0 ? 0 : 1 + depth(n - 1) }
            recursivefiles first { print depth(100); copy "tree" to "out" }"""
        for command in self.programs(code):
            for result in self.at_each_step("interrupt", command, files):
                self.assertEqual(result.returncode, -signal.SIGINT)
                self.assertEqual(list(self.work.rglob(".*")), [])
