"""`run`, which starts a program."""

from support.build import URO
from support.files import FileTest


class Run(FileTest):
    def test_each_text_is_one_argument_as_it_stands(self):
        names = sorted(["a b; touch x", "$(touch y)", "*", "-n", "'", "line\nbreak"])
        code = 'log off; print 1; run "printf", "<%s>", files, "", 2; print success'
        for command in self.each_way(code, dict.fromkeys(names, "")):
            shown = "".join(f"<{word}>" for word in (*names, "", 2))
            self.assertEqual(self.succeed(*command), f"1\n{shown}1\n")
            self.assertEqual(sorted(self.contents()), names)

    def test_it_starts_in_wholelocation_and_its_changes_are_seen(self):
        code = """log off; location = "d"
            inside "e" { print exists("b"); run "./tool"; print exists("b"), files }"""
        for command in self.each_way(code, {"d/e/tool": "#!/bin/sh\ntouch b\n"}):
            (self.work / "d/e/tool").chmod(0o755)
            self.assertEqual(self.succeed(*command), "0\n1\nb\ntool\n")

    def test_a_failure_sets_success_and_the_script_goes_on(self):
        failures = {
            '"sh", "-c", "exit 3"': "it ended with status 3",
            '"sh", "-c", "kill -PIPE $$"': "signal 13 ended it",
            '"./missing"': "there is no such program",
            '"ls -l"': "each argument is a text of its own",
            '"./plain"': "Permission denied",
            '""': "the name is empty",
            "(files where size > 0)": "the name is empty",
            '"echo", content("nul/a")': "U+0000",
        }
        code = "".join(f"run {words}; print success\n" for words in failures)
        for command in self.each_way(
            code + 'run "true"; print success', {"plain": "", "nul/a": "a\0"}
        ):
            result = self.start(*command)
            self.assertEqual((result.returncode, result.stdout), (1, "0\n" * len(failures) + "1\n"))
            errors = [line for line in result.stderr.splitlines() if "error: " in line]
            for line, reason in zip(errors, failures.values(), strict=True):
                self.assertIn(reason, line)
        self.fail_with(2, "needs a program", URO, "-e", "files { run }")

    def test_it_gets_the_input_unless_the_script_reads_that(self):
        self.assertEqual(self.uro('run "cat"', input="a\n"), "a\n")
        many = "x" * 999 + "\n"
        code = 'n = 0; lines { if index = 0 { run "cat" } n += 1 } print n'
        self.assertEqual(self.uro(code, input=many * 1000), "1000\n")

    def test_it_inherits_no_descriptor_of_the_run(self):
        code = 'log off; create file "d/a"; inside "d" { files { run "ls", "/proc/self/fd" } }'
        for command in self.each_way(code, {}):
            self.assertEqual(self.succeed(*command), self.succeed("ls", "/proc/self/fd"))

    def test_a_dry_run_only_logs_it(self):
        for command in self.each_way('run "touch", "a b"; print success', {}):
            result = self.start(*command, "--dry-run")
            self.assertEqual((result.stdout, result.stderr), ("1\n", 'would run "touch" "a b"\n'))
            self.assertEqual(self.contents(), {})
