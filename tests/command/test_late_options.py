"""Options after a script, and `--dry-run` among its arguments."""

from support.build import URO
from support.files import FileTest

FILES = {"a": "a", "d/b": "b"}


class LateOptions(FileTest):
    def setUp(self):
        super().setUp()
        self.make(FILES)

    def test_a_script_that_never_reads_arguments_takes_them(self):
        (self.scratch / "list.uro").write_text("print files // no arguments")
        for script in (["-e", "print files"], [self.scratch / "list.uro"]):
            self.assertEqual(self.succeed(URO, *script, "-C", "d", "-0", "--no-cache"), "b\0")
            self.assertEqual(self.succeed(URO, *script, "--", "-0"), "a\n")
            self.assertEqual(self.succeed(URO, *script, "--unknown", "word"), "a\n")
            self.assertIn("uro undo", self.succeed(URO, *script, "--help"))
            self.fail_with(3, "-C", URO, *script, "-C")

    def test_one_that_reads_them_gets_them(self):
        words = ["-C", "d", "--help", "--dry-run", "-0"]
        for code in ("print arguments", "function f() { print arguments } f()"):
            self.assertEqual(self.succeed(URO, "-e", code, *words).split(), words)

    def test_with_file_commands_nothing_is_passed_over_in_silence(self):
        for code in ("drop files", "drop files // whatever the arguments"):
            for option in ("--dryrun", "--dry", "-n"):
                self.fail_with(3, option, URO, "-e", code, option)
        self.assertEqual(self.contents(), FILES)
        self.fail_with(0, "`x` does not choose its files", URO, "-e", "drop files", "x")

    def test_dry_run_counts_wherever_it_stands(self):
        for code, words, output in (
            ("drop files", ["--dry-run"], ""),
            ("print arguments; drop arguments", ["--dry-run", "a"], "a\n"),
            ("function f() { drop arguments } f() // --dry-run", ["a", "--dry-run"], ""),
            ('print "try --dry-run"; drop files', ["--dry-run"], "try --dry-run\n"),
        ):
            for command in self.programs(code):
                result = self.start(*command, *words)
                self.assertEqual((result.stdout, result.stderr), (output, 'would drop "a"\n'))
                self.assertEqual((result.returncode, self.contents()), (0, FILES))

    def test_a_script_with_a_dry_run_of_its_own_gets_it(self):
        code = 'log off; if "--dry-run" in arguments { create file "asked" }'
        for command in self.each_way(code, {}):
            self.succeed(*command, "--dry-run")
            self.assertEqual(self.contents(), {"asked": ""})
