"""A paste at the prompt is one entry, whether the terminal marks it or only its speed tells."""

import signal
import termios
import time

from support.files import FileTest
from support.terminal import PROMPT, Terminal

# As xterm's "Control Sequences" has them.
START, END, ON, OFF = "\x1b[200~", "\x1b[201~", "\x1b[?2004h", "\x1b[?2004l"
WRAPPINGS = ("{}", START + "{}" + END)
DROP = 'log off; drop files\n    where extension = "tmp"'
FILES = {"a.tmp": "a", "b.txt": "b"}
KEPT = {"b.txt": "b"}
PAUSE = 0.3  # far longer than a gap within a paste that has no markers


class Paste(FileTest):
    def open(self, **environment):
        self.make(FILES)
        terminal = Terminal(self, **environment)
        self.greeting = terminal.read_until(PROMPT)
        return terminal

    def send(self, terminal, keys):
        """The lines that are printed up to the next entry's prompt, without the echo."""
        terminal.press(keys)
        lines = terminal.read_until(r"\nuro> $").split("\n")[1:-1]
        return [line for line in lines if not line.startswith("...> ")]

    def test_one_that_ends_in_a_line_end_runs_whole(self):
        for wrapping in WRAPPINGS:
            for line_end in ("\n", "\r", "\r\n"):
                text = f'{DROP}\nprint length("a\nb")\n'.replace("\n", line_end)
                self.assertEqual(self.send(self.open(), wrapping.format(text)), ["3"])
                self.assertEqual(self.contents(), KEPT)

    def test_one_that_does_not_waits_for_enter(self):
        for wrapping in WRAPPINGS:
            terminal = self.open()
            terminal.press(wrapping.format(DROP))
            terminal.read_until('"tmp"')
            time.sleep(PAUSE)
            self.assertEqual(self.contents(), FILES)
            self.send(terminal, "\r")
            self.assertEqual(self.contents(), KEPT)

    def test_markers_hold_a_slow_one_together(self):
        terminal = self.open()
        first, second = DROP.splitlines(keepends=True)
        for piece in (START[:3], START[3:] + first, second + "\n" + END[:2]):
            terminal.press(piece)
            time.sleep(PAUSE)
            self.assertEqual(self.contents(), FILES)
        self.send(terminal, END[2:])
        self.assertEqual(self.contents(), KEPT)

    def test_what_was_typed_before_the_start(self):
        self.make(FILES)
        terminal = Terminal(self, ahead=DROP + "\n\x04")
        terminal.read_to_end()
        self.assertEqual((terminal.process.wait(60), self.contents()), (0, KEPT))

    def test_lines_sent_at_once_run_and_leave(self):
        for settings in ("", "bind -v\n", "edit off\n"):
            (self.home / ".editrc").write_text(settings)
            for way_out, status in (("\x04", 0), ("exit\n", 0), ("exit 7\n", 7), (":quit\n", 0)):
                for lines, shown in (("x = 6\nx * 7\n", "42\n"), ("1\nnonesuch\n", "error")):
                    terminal = self.open()
                    terminal.press(lines + way_out)
                    self.assertIn(shown, terminal.read_to_end())
                    self.assertEqual(terminal.process.wait(60), status)

    def test_a_command_is_an_entry_of_its_own(self):
        terminal = self.open()
        for wrapping in WRAPPINGS:
            for text, shown in (
                ("\nx = 2\n:type x\n:type [x,\n1]\nx * 3\n", ["Number", "List<Number>", "6"]),
                ('print length("\n:quit\nexit\n")\nfalse ? 1\n:x\n', ["12", "2"]),
            ):
                self.assertEqual(self.send(terminal, wrapping.format(text)), shown)

    def test_ctrl_c_drops_it(self):
        for keys in (DROP, START + DROP + END, START + DROP, DROP + "\n:type 1\n2"):
            terminal = self.open()
            terminal.press(keys)
            terminal.interrupt()
            self.assertEqual((terminal.enter("6 * 7"), self.contents()), ("42", FILES))

    def test_ctrl_c_drops_the_entries_that_wait(self):
        terminal = self.open()
        terminal.press('print "go" + 1; sleep 1000\n:type 1\ndrop files\n')
        terminal.read_until("go1")
        terminal.interrupt()
        self.assertEqual((terminal.enter("6 * 7"), self.contents()), ("42", FILES))

    def test_leaving_does_not_run_the_start_of_one(self):
        terminal = self.open()
        terminal.press(DROP)
        terminal.read_until('"tmp"')
        terminal.press("\x15\x04")  # erases the last line first
        terminal.read_to_end()
        self.assertEqual((terminal.process.wait(60), self.contents()), (0, FILES))

    def test_tabs_and_control_characters_are_text(self):
        terminal = self.open()
        for keys in (
            "x = \"factor\t\"\nprint x = 'factor\\t'\n",
            START + "print \"factor\t\x15\x04\" = 'factor\\t\\u{15}\\u{4}'\n" + END,
        ):
            self.assertEqual(self.send(terminal, keys), ["1"])
        self.assertEqual(terminal.enter("factor\t(4)"), "24")

    def test_a_long_one_is_recalled_whole(self):
        text = "żółw = 0\n" + "\tżółw += 1\n" * 200 + "print żółw\n"
        self.assertEqual(self.send(self.open(), text), ["200"])
        heading, entry = (self.scratch / "uro/history").read_text().splitlines()
        self.assertEqual((heading, entry.count(r"\012")), ("_HiStOrY_V2_", 201))
        self.assertEqual(self.send(self.open(), "\x1b[A\n")[-1], "200")

    def test_the_mode_is_on_from_the_banner_to_the_end(self):
        for leave in (
            lambda terminal: terminal.press("\x04"),
            lambda terminal: terminal.press("exit 3\n"),
            lambda terminal: terminal.process.terminate(),
        ):
            terminal = self.open()
            self.assertTrue(self.greeting.startswith(ON + "Uro "))
            leave(terminal)
            self.assertTrue(terminal.read_to_end().endswith(OFF))
        self.assertEqual(terminal.process.wait(60), -signal.SIGTERM)

    def test_a_dumb_terminal_gets_no_escape_sequence(self):
        terminal = self.open(TERM="dumb")
        terminal.press(f"{DROP}\nif false {{ count lines }}\n\x04")
        self.assertNotIn("\x1b", self.greeting + terminal.read_to_end())
        self.assertEqual(self.contents(), KEPT)

    def test_the_mode_is_off_only_while_the_terminal_may_be_read(self):
        terminal = self.open()
        terminal.enter("function ask(): Number { return count lines }")
        for entry in ("count LINES", "ask()"):
            terminal.press(entry + "\n")
            terminal.read_until(r"\x1b\[\?2004l$")
            terminal.press("a\nb\n\x04")
            self.assertEqual(terminal.read_until(r"\nuro> $"), f"a\nb\n2\n{ON}\nuro> ")
        for entry, shown in (
            ('print "run lines" // lines', "run lines"),
            ('lines("b.txt")', "b"),
            ("run = 1", ""),
            ("run + 1", "2"),
        ):
            self.assertEqual(terminal.enter(entry), shown)

    def test_the_mode_is_off_for_rows_from_the_terminal(self):
        for entry in ("count rows as R", "count rows(header = true) as R"):
            terminal = self.open()
            terminal.enter("record R { a: Text }")
            terminal.press(entry + "\n")
            terminal.read_until(r"\x1b\[\?2004l$")
            terminal.press("a\nb\n\x04")
            self.assertEqual(terminal.read_until(r"\nuro> $"), f"a\nb\n1\n{ON}\nuro> ")

    def test_a_resize_does_not_split_it(self):
        terminal = self.open()
        first, second = DROP.splitlines(keepends=True)
        terminal.press(START + first)
        for columns in (200, 250):
            time.sleep(PAUSE)
            termios.tcsetwinsize(terminal.master, (50, columns))
        time.sleep(PAUSE)
        self.send(terminal, second + "\n" + END)
        self.assertEqual(self.contents(), KEPT)
