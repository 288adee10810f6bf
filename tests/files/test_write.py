"""`write` and `append`."""

import os
import resource
import stat

from support.build import URO
from support.files import FileTest


class Write(FileTest):
    def test_they_write_what_print_would(self):
        values = {'"żółw"': "żółw\n", "1..3": "1\n2\n3\n", "0.5": "0.5\n", '""': "\n"}
        values |= {"(1..3) where this > 5": "", '"a", "b"': "a\nb\n"}
        code = "".join(
            f'write {value} to "w/{n}"; 2 {{ append {value} to "a/{n}" }}\n'
            for n, value in enumerate(values)
        )
        expected = {
            f"{folder}/{n}": text * times
            for n, text in enumerate(values.values())
            for folder, times in (("w", 1), ("a", 2))
        }
        for command in self.each_way(f"log off; {code}", {}):
            self.succeed(*command)
            self.assertEqual(self.contents(), expected)
        self.succeed(URO, "-0", "-e", 'log off; write 1..2 to "nul"')
        self.assertEqual(self.contents()["nul"], "1\0002\0")

    def test_only_force_replaces_and_it_keeps_the_mode(self):
        self.make({"a": "old"})
        self.refuse("already exists", 'write 1 to "a"')
        for command in self.each_way(
            'log off; force to write content("a") + 1 to "a"', {"a": "old"}
        ):
            (self.work / "a").chmod(0o750)
            self.succeed(*command)
            self.assertEqual(self.contents(), {"a": "old1\n"})
            self.assertEqual(stat.S_IMODE((self.work / "a").stat().st_mode), 0o750)
            self.assertEqual(self.contents(self.trash / "files"), {"a": "old"})

    def test_they_reach_through_a_link(self):
        code = 'log off; force to write 1 to "link"; append 2 to "link"'
        for command in self.each_way(code, {"d/a": "old"}):
            (self.work / "link").symlink_to("d/a")
            self.succeed(*command)
            self.assertEqual(self.contents(), {"d/a": "1\n2\n"})
            self.succeed(URO, "undo")
            self.assertEqual(self.contents(), {"d/a": "old"})

    def test_they_refuse_what_is_no_regular_file(self):
        self.make({"d/a": "a"})
        os.mkfifo(self.work / "pipe")
        (self.work / "broken").symlink_to("nowhere")
        for verb in ("force to write", "append"):
            for path, reason in (
                ("d", "no regular file"),
                ("pipe", "no regular file"),
                ("broken", "No such file"),
                ("new/", "Is a directory"),
                ("d/a/b", "Not a directory"),
                ("", "the name is empty"),
            ):
                self.refuse(reason, f'{verb} 1 to "{path}"')

    def test_they_are_whole_or_not_at_all(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        code = """many = 1..50000; force to write many to "a"; write many to "b"
            append many to "a"; append many to "c" """
        for command in self.each_way(code, {"a": "old"}):
            before = self.snapshot()
            result = self.fail_with(1, "too large", *command, preexec_fn=limit)
            self.assertEqual(result.stderr.count("error: "), 4)
            self.assertEqual((self.snapshot(), self.journals()), (before, []))

    def test_a_loop_that_appends_to_what_it_reads_ends(self):
        text = "".join(f"{n:0999}\n" for n in range(400))
        for command in self.each_way('log off; lines("a") { append to "a" }', {"a": text}):
            self.succeed(*command)
            self.assertTrue(self.contents() == {"a": text * 2})

    def test_mistakes_and_names_of_the_script(self):
        self.fail_with(2, "add VALUE to LIST", URO, "-e", 'l = ["a"]; append "b" to l')
        self.fail_with(2, "write VALUE to PATH", URO, "-e", "write 1")
        self.fail_with(2, "no `keeping both`", URO, "-e", 'append 1 to "a" keeping both')
        code = "write = 1; function append(n: Number) { print n } append(write); run = 2; print run"
        self.assertEqual(self.uro(code), "1\n2\n")
