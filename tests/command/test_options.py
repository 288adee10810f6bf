"""How the words of a command line are read: their order, their spelling and their values."""

from support.build import URO
from support.command import CommandTest

QUICKLY = ("--seconds", "0.01", "--rows", "10")


class Spelling(CommandTest):
    def test_an_option_is_one_word_spelled_in_full(self):
        for word in "--dry", "--ver", "--cp=native", "--hea", "--time=1", "-g0", "-e1", "-O", "-:":
            with self.subTest(word):
                self.fail_with(3, f"unknown option `{word}`", URO, word, "-e", "1")
        self.fail_with(3, "unknown option `--cp`", URO, "emit", "ir", "--cp")
        self.fail_with(3, "unknown option `--sec`", URO, "bench", "1", "--sec", "1")

    def test_a_value_may_look_like_an_option(self):
        self.assertEqual(self.succeed(URO, "-e", "-1"), "-1\n")
        self.succeed(URO, "build", "-c", "-e", "1", "-o", "--")
        self.assertTrue((self.work / "--").exists())

    def test_dashes_end_the_options(self):
        self.write("-g", "print arguments")
        self.assertEqual(self.succeed(URO, "--", "-g", "--", "-h"), "--\n-h\n")

    def test_an_expression_may_begin_with_a_minus(self):
        for name in "x", "e", "h", "O":
            self.succeed(URO, "bench", f"-{name} * 2", f"--var={name}:Real", *QUICKLY)

    def test_options_may_follow_a_script_that_is_not_run(self):
        name = self.write("one.uro", "print arguments")
        for setting in {}, {"POSIXLY_CORRECT": "1"}:
            environment = self.environment | setting
            self.assertIn(
                "uro_script", self.succeed(URO, "emit", "ir", name, "-O1", env=environment)
            )
            self.assertEqual(self.succeed(URO, name, "-O1", env=environment), "-O1\n")


class Explain(CommandTest):
    def test_it_runs_nothing(self):
        self.succeed(URO, "explain", self.write("stop.uro", "exit 5"), "-O1")
        self.fail_with(2, "error: ", URO, "explain", "-e", "qqqq")
        self.fail_with(3, "no script", URO, "explain")

    def test_a_script_of_that_name_comes_first(self):
        self.write("explain", "print arguments")
        self.assertEqual(self.succeed(URO, "explain", "-e", "1"), "-e\n1\n")

    def test_a_directory_of_that_name_does_not(self):
        (self.work / "explain").mkdir()
        self.succeed(URO, "explain", "-e", "exit 5")


class Without(CommandTest):
    def test_every_command_takes_it(self):
        twice = ("--without", "all", "--without=all")
        self.assertEqual(self.succeed(URO, *twice, "-e", "print 1"), "1\n")
        for words in ["check"], ["emit", "ir"], ["explain"], ["build", "-c", "-o", "one.o"]:
            self.succeed(URO, *words, *twice, "-e", "print 1")
        self.succeed(URO, *twice, "bench", "1", *twice, *QUICKLY)

    def test_it_needs_a_value(self):
        for words in [], ["bench", "1"]:
            self.fail_with(3, "`--without` needs a value", URO, *words, "--without")
