"""The `uro` command as a user meets it."""

import os
import re
import shutil
import subprocess
import unittest

from support.build import BUILD, SANITIZED, URO
from support.command import LOOP, LOOP_OUTPUT, CommandTest


class Usage(CommandTest):
    def test_help_and_version(self):
        self.assertIn("uro build", self.succeed(URO, "--help"))
        self.assertRegex(self.succeed(URO, "--version"), r"^uro \d+\.\d+\.\d+\n$")

    def test_wrong_usage(self):
        for message, *words in [
            ("no script", "run"),
            ("unknown option `--fast`", "--fast", "-e", "1"),
            ("unknown option `-O4`", "-O4", "-e", "1"),
            ("needs a value", "-e"),
            ("`typed`, `ir` or `asm`", "emit", "-e", "1"),
            ("needs `-o`", "build", "-e", "1"),
            ("only for `build`", "-o", "out", "-e", "1"),
            ("unexpected `more`", "check", "-e", "1", "more"),
            ("unknown CPU `i386`", "build", "--cpu", "i386", "-e", "1", "-o", "out"),
            ("cannot read `absent.uro`: No such file", "absent.uro"),
            ("Is a directory", "."),
        ]:
            with self.subTest(words):
                self.assertEqual(self.fail_with(3, message, URO, *words).stdout, "")


class Running(CommandTest):
    def test_every_way_to_name_a_script(self):
        name = self.write("loop.uro", LOOP)
        for words in [name], ["run", name], ["-e", LOOP], ["run", "-O1", name], ["-O3", name]:
            self.assertEqual(self.succeed(URO, *words), LOOP_OUTPUT)
        self.assertEqual(self.succeed(URO, "/dev/stdin", input=LOOP), LOOP_OUTPUT)

    def test_arguments_reach_the_script_untouched(self):
        words = ["--help", "-O0", "", "two words", "--", "-e", "żółw"]
        for command in self.both_ways("print arguments"):
            self.assertEqual(self.succeed(*command, *words).splitlines(), words)

    def test_exit_status_is_the_scripts_choice(self):
        for command in self.both_ways("print 1; exit 42"):
            result = self.start(*command)
            self.assertEqual((result.returncode, result.stdout, result.stderr), (42, "1\n", ""))

    def test_output_comes_before_a_run_time_error(self):
        for command in self.both_ways("print 1\nx = 0\nprint 1 / x"):
            result = self.start(*command, stderr=subprocess.STDOUT)
            self.assertEqual(result.returncode, 1)
            self.assertRegex(result.stdout, r"^1\n-e:3:\d+: error: ")

    def test_a_script_with_an_error_runs_nothing(self):
        result = self.fail_with(2, "-e:2:7: error: ", URO, "-e", "print 1\nprint nothing")
        self.assertEqual(result.stdout, "")

    def test_check_runs_nothing(self):
        self.assertEqual(self.succeed(URO, "check", "-e", "print 1; exit 5"), "")
        self.fail_with(0, "warning: ", URO, "check", "-e", 'print 10 < "9"')
        self.fail_with(2, "error: ", URO, "check", "-e", "print nothing")

    def test_a_malformed_clock_is_refused(self):
        for command in self.both_ways("print now"):
            self.fail_with(3, "URO_NOW", *command, env=self.environment | {"URO_NOW": "noon"})

    def test_a_full_disk_is_an_error(self):
        with open("/dev/full", "w") as full:
            for command in [*self.both_ways("print 1"), [URO, "emit", "ir", "-e", "1"]]:
                self.fail_with(1, "No space left", *command, stdout=full)

    def test_a_closed_pipe_ends_the_program_quietly(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for command in [*self.both_ways("while true { print 1 }"), [URO, "emit", "ir", "-e", "1"]]:
            result = self.start(*command, stdout=writer)
            self.assertEqual(result.stderr, "")
            self.assertEqual(result.returncode, 0)


class Diagnostics(CommandTest):
    def report(self, code, status=2):
        return self.fail_with(status, "error: ", URO, "-e", code).stderr.splitlines()

    def test_source_line_caret_and_hint(self):
        header, source, caret, hint = self.report('print lenght("a")')
        self.assertRegex(header, "^-e:1:7: error: .*lenght")
        self.assertEqual(source, '    print lenght("a")')
        self.assertRegex(caret, r"^ {10}\^~{5}")
        self.assertEqual(hint, "hint: did you mean `length`?")

    def test_caret_follows_tabs_and_wide_characters(self):
        header, _, caret = self.report('\tprint "日本e\u0301" + qqqq')[:3]
        self.assertIn("-e:1:17:", header)
        self.assertEqual(caret, "    \t" + " " * len('print "WWWWe" + ') + "^~~~")

    def test_a_long_line_is_cut_around_the_caret(self):
        _, source, caret = self.report(f'print "{"a" * 500}" + qqqq + "{"b" * 500}"')[:3]
        self.assertRegex(source, r'^    \.\.\.a+" \+ qqqq \+ "b+\.\.\.$')
        self.assertLess(len(source), 140)
        self.assertEqual(caret.index("^"), source.index("qqqq"))

    def test_errors_of_every_kind_come_in_order(self):
        report = "\n".join(self.report("print qqqq\nprint 1 + )\nprint zzzz"))
        self.assertEqual(re.findall(r"-e:(\d+):\d+: error", report), ["1", "2", "3"])

    def test_a_run_time_error_shows_its_line(self):
        _, source, caret = self.report("x = 0\nprint 1 / x", status=1)
        self.assertEqual(source, "    print 1 / x")
        self.assertIn("^", caret)


class Emitting(CommandTest):
    def test_casts_are_shown(self):
        for form in "typed", "ir":
            self.assertIn("cast", self.succeed(URO, "emit", form, "-e", 'print "a" + true').lower())

    def test_ir_is_optimised_only_on_request(self):
        lowered = self.succeed(URO, "emit", "ir", "-e", LOOP)
        optimised = self.succeed(URO, "emit", "ir", "-O2", "-e", LOOP)
        self.assertIn("@uro_script(", optimised)
        self.assertNotIn(" nuw ", lowered)
        self.assertIn(" nuw ", optimised)  # a flag that only LLVM's passes add
        self.assertNotIn("available_externally", optimised)

    def test_assembly(self):
        self.assertIn("\nuro_script:", self.succeed(URO, "emit", "asm", "-e", LOOP))

    def test_an_error_emits_nothing(self):
        self.assertEqual(self.fail_with(2, "error: ", URO, "emit", "ir", "-e", "qqqq").stdout, "")


class Building(CommandTest):
    def test_only_the_program_is_left(self):
        self.succeed(URO, "build", self.write("loop.uro", LOOP), "-o", "a b;$c")
        self.assertEqual(self.succeed("./a b;$c"), LOOP_OUTPUT)
        self.assertEqual(sorted(os.listdir(self.work)), ["a b;$c", "loop.uro"])
        self.assertEqual(os.listdir(self.scratch), [])

    def test_a_chosen_cpu(self):
        for cpu in "native", "x86-64-v2":
            self.succeed(URO, "build", "-o", "program", "-e", LOOP, "--cpu", cpu)
            self.assertEqual(self.succeed("./program"), LOOP_OUTPUT)

    @unittest.skipIf(SANITIZED, "the sanitizers bring libraries of their own")
    def test_a_program_needs_only_the_c_library(self):
        self.succeed(URO, "build", "-e", 'print sqrt(2), upper("é")', "-o", "program")
        libraries = set(re.findall(r"(lib\w+)\.so\S* =>", self.succeed("ldd", "program")))
        self.assertEqual(libraries - {"libm"}, {"libc"})

    def test_an_object_links_with_the_runtime_archive(self):
        self.succeed(URO, "build", "-c", "-e", LOOP, "-o", "loop.o")
        linker = ["clang-19", "-fsanitize=address,undefined"] if SANITIZED else ["cc"]
        self.succeed(*linker, "loop.o", BUILD / "liburort.a", "-lm", "-o", "loop")
        self.assertEqual(self.succeed("./loop"), LOOP_OUTPUT)

    def test_the_script_is_never_overwritten(self):
        name = self.write("loop.uro", LOOP)
        (self.work / "link").symlink_to(name)
        for output in name, f"./{name}", "link":
            self.fail_with(3, "overwrite the script", URO, "build", name, "-o", output)
        self.assertEqual((self.work / name).read_text(), LOOP)

    def test_a_failure_keeps_the_old_program(self):
        self.write("program", "old")
        self.fail_with(2, "error: ", URO, "build", "-e", "qqqq", "-o", "program")
        if not SANITIZED:
            command = (URO, "build", "-e", "1", "-o", "program")
            self.environment["PATH"] = str(self.work)
            self.fail_with(1, "cannot start `cc`", *command)
            (self.work / self.write("cc", "#!/bin/sh\necho no luck >&2; exit 1")).chmod(0o755)
            self.fail_with(1, "no luck", *command)
        self.assertEqual((self.work / "program").read_text(), "old")
        self.assertEqual(os.listdir(self.scratch), [])

    def test_an_unwritable_output(self):
        self.fail_with(1, "cannot write `absent/a`", URO, "build", "-e", "1", "-o", "absent/a")
        self.fail_with(1, "Is a directory", URO, "build", "-c", "-e", "1", "-o", ".")

    def test_an_installed_command_finds_its_runtime(self):
        self.succeed("cmake", "--install", BUILD, "--prefix", self.work / "prefix")
        self.succeed("prefix/bin/uro", "build", "-e", LOOP, "-o", "program")
        shutil.rmtree(self.work / "prefix/lib")
        self.assertEqual(self.succeed("./program"), LOOP_OUTPUT)
        self.fail_with(1, "cannot find liburort.a", "prefix/bin/uro", "build", "-e", "1", "-o", "a")
