"""What keeps a script from harm, or from failing in silence: the home directory, a misspelt
`inside`, a closed pipe and a note of the trash that is not on the disk."""

import os
import re

from support.build import URO
from support.faults import FaultTest


class Safeguards(FaultTest):
    def test_the_home_directory_is_not_removed(self):
        self.make({"users/me/a": "a", "other/me/b": "b"})
        (self.work / "way").symlink_to("users")
        self.environment["HOME"] = str(self.work / "way/me")
        self.environment["XDG_STATE_HOME"] = str(self.scratch)
        many = ", ".join(['"users/me"'] * 16)
        for code in (
            'drop "users/me"',
            'drop "users"',
            'delete "way/me/"',
            f"delete {many}",
            'force to move "other/me" to "users"',
        ):
            self.refuse("it is the home directory", code)
        self.assertEqual(list(self.trash.glob("*/*")), [])
        self.fail_with(1, "it is the home directory", *self.programs('drop "users"')[1])
        self.uro('drop "users/me/a", "other/me"')
        self.assertEqual(self.contents(), {})

    def test_inside_warns_once_of_a_missing_literal(self):
        code = """target = "gone"; 3 { inside "d", "other" { print this } inside "typo" { } }
            inside target { print 1 }
            inside arguments { print 2 } inside ("maybe" where isdirectory) { print 3 }"""
        for command in self.each_way(code, {"d/a": ""}):
            result = self.start(*command, "none")
            self.assertEqual((result.returncode, result.stdout), (0, "d\n" * 3))
            missing = re.findall(r'warning: there is no directory "(\w+)"', result.stderr)
            self.assertEqual(missing, ["typo", "gone"])

    def into_closed_pipe(self, command):
        reader, writer = os.pipe()
        os.close(reader)
        with open(writer) as output:
            return self.start(*command, stdout=output)

    def test_a_closed_pipe_before_the_last_command_is_an_error(self):
        code = 'log off; rename "a" to "b"; print 1; rename "b" to "c"'
        for command in self.each_way(code, {"a": "a"}):
            self.assertEqual(self.into_closed_pipe([*command, "--dry-run"]).returncode, 0)
            result = self.into_closed_pipe(command)
            self.assertIn("the output was closed", result.stderr)
            self.assertEqual((result.returncode, self.contents()), (1, {"b": "a"}))
            self.succeed(URO, "undo")
            self.assertEqual(self.contents(), {"a": "a"})

    def test_a_closed_pipe_after_it_is_none(self):
        for command in self.each_way('log off; rename "a" to "b"; print 1..100000', {"a": "a"}):
            result = self.into_closed_pipe(command)
            self.assertEqual(
                (result.returncode, result.stderr, self.contents()), (0, "", {"b": "a"})
            )

    def test_a_note_is_synced_before_its_file_goes_to_the_trash(self):
        self.environment["URO_JOURNAL"] = "0"
        _, built = self.programs("delete files")
        for count, order in (
            (1, "create sync sync rename "),
            (15, "(create sync sync rename ){15}"),
            (16, "(create ){16}sync (rename ){16}"),
            (515, "(create ){512}sync (rename ){512}(create ){3}sync (rename ){3}"),
        ):
            self.reset({f"{n}": "" for n in range(count)})
            steps = "".join(f"{step} " for step in self.trace(built) if step != "mkdir")
            self.assertRegex(steps, f"^{order}$")
            self.assertEqual(len(self.contents(self.trash)), 2 * count)

    def test_a_file_whose_note_cannot_be_synced_stays(self):
        for command in self.each_way('delete "a"', {"a": "a"}):
            self.trace(command)  # the first run through the JIT also fills its cache
            self.reset({"a": "a"})
            step = self.trace(command).index("sync") + 1
            self.reset({"a": "a"})
            self.assertEqual(self.inject(command, fail=step).returncode, 1)
            self.assertEqual((self.contents(), self.contents(self.trash)), ({"a": "a"}, {}))
