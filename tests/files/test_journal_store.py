"""Where journals are kept, for whom, how many, and what a run does without one."""

import os
import stat
import subprocess

from support import journal
from support.build import URO
from support.files import FileTest
from support.terminal import PROMPT, Terminal

RENAME = 'log off; rename "a" to "b"; rename "b" to "c"'


class JournalStore(FileTest):
    def test_they_are_private(self):
        for name, top in (
            ("", self.home / ".local/state"),
            (self.scratch / "s", self.scratch / "s"),
        ):
            self.environment["XDG_STATE_HOME"] = str(name)
            self.store = top / "uro/undo"
            for command in self.each_way(RENAME, {"a": ""}):
                self.succeed(*command, umask=0)
                paths = (top, top / "uro", self.store, *self.store.iterdir())
                modes = [stat.S_IMODE(path.stat().st_mode) for path in paths]
                self.assertEqual(modes, [0o700, 0o700, 0o700, 0o600])

    def test_a_directory_that_others_may_write_to_is_not_used(self):
        self.make({"a": "a", "x": "x"})
        self.uro('rename "x" to "y"')
        self.store.chmod(0o770)
        self.fail_with(0, "may write to it", URO, "-e", RENAME)
        self.fail_with(1, "may write to it", URO, "undo")
        self.assertEqual((self.contents(), len(self.journals())), ({"c": "a", "y": "x"}, 1))

    def test_the_last_hundred_are_kept(self):
        _, built = self.programs("log off; create file arguments")
        for number in range(103):
            self.succeed(*built, f"{number}")
        made = [journal.decode(path.read_bytes())[1][1].path for path in self.journals()]
        self.assertEqual(made, [f"{self.work}/{number}" for number in range(3, 103)])

    def test_the_earlier_ones_are_bounded_in_size(self):
        for name in "abc":
            self.uro(f'create file "{name}"')
        first, *rest = self.journals()
        for path in (first, *rest):
            os.truncate(path, 100 << 20)
        self.uro('create file "d"')
        self.assertEqual(self.journals()[:-1], rest)

    def test_a_run_that_changes_nothing_leaves_none(self):
        code = 'print files; rename "a" to "a"; rename "a" to "b"; delete "none"; unlock "a"'
        for command in self.each_way(code, {"a": "", "b": ""}):
            self.fail_with(1, "already exists", *command)
            self.assertEqual(self.journals(), [])
            self.fail_with(1, "there is no run to undo", URO, "undo")
            self.assertEqual(self.succeed(URO, "undo", "--list"), "")

    def test_it_can_be_turned_off(self):
        for command in self.each_way(RENAME, {"a": "a"}):
            self.succeed(*command, env=self.environment | {"URO_JOURNAL": "0"})
            self.assertEqual((self.contents(), self.store.exists()), ({"c": "a"}, False))

    def test_without_one_a_run_warns_once_and_goes_on(self):
        (self.scratch / "file").touch()
        homeless = {name: value for name, value in self.environment.items() if name != "HOME"}
        blocked = self.environment | {"XDG_STATE_HOME": str(self.scratch / "file")}
        for environment, reason in ((homeless, "nor HOME is set"), (blocked, "Not a directory")):
            for command in self.each_way(RENAME, {"a": "a"}):
                result = self.fail_with(0, reason, *command, env=environment)
                self.assertEqual(
                    (result.stderr.count("warning: "), self.contents()), (1, {"c": "a"})
                )

    def begin(self, command, name):
        """Starts a run, and waits until it has made its first change."""
        pipes = dict.fromkeys(("stdin", "stdout"), subprocess.PIPE)
        process = subprocess.Popen([*command, name], cwd=self.work, env=self.environment, **pipes)
        self.enterContext(process)
        self.assertEqual(process.stdout.readline(), b"begun\n")
        return process

    def test_runs_at_once_keep_their_journals_apart(self):
        code = """log off; n = arguments[0]; create file n + 1; print "begun"
            print count lines; create file n + 2"""
        commands = self.programs(code)
        first, second = (self.begin(*each) for each in zip(commands, "ab", strict=True))
        self.fail_with(1, "still at work", URO, "undo")
        self.assertEqual(self.succeed(URO, "undo", "--list").count("still at work"), 2)
        for process in (second, first):
            process.communicate(timeout=60)
        for left in (["a1", "a2", "b1", "b2"], ["a1", "a2"]):
            self.assertEqual(sorted(self.contents()), left)
            self.succeed(URO, "undo")
        self.assertEqual(self.contents(), {})

    def test_runs_that_begin_together_each_get_one(self):
        _, built = self.programs("log off; create file arguments")
        pairs = [[f"{self.work}/{n}a", f"{self.work}/{n}b"] for n in range(10)]
        runs = [subprocess.Popen([*built, *pair], env=self.environment) for pair in pairs]
        self.assertEqual([run.wait(60) for run in runs], [0] * 10)
        steps = [journal.decode(path.read_bytes())[1][1:] for path in self.journals()]
        self.assertEqual(sorted([step.path for step in each] for each in steps), pairs)

    def test_each_entry_at_the_prompt_is_a_run(self):
        terminal = Terminal(self, XDG_STATE_HOME="")
        terminal.read_until(PROMPT)
        terminal.enter('create file "a"')
        terminal.enter('create file "b"')
        self.succeed(URO, "undo")
        self.assertEqual(self.contents(), {"a": ""})
