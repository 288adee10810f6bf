"""A habit from another language gives one message, and the Uro form in its hint compiles."""

import re

from support.build import URO
from support.command import CommandTest
from support.environment import ROOT
from support.terminal import PROMPT, Terminal

VARIABLES = 'l = [1, 2]; other = [3]; s = "ab"; t = "b"; x = 1; n = 2; m = ["a" => 1]; key = "a"\n'

# Each script, and a part of its hint.
HABITS = {
    "print len(l)": "length(x)",
    "print sort(l)": "order by this",
    "l.sort()": "order l by this",
    "print sorted(l, key=len, reverse=True)": "order by this",
    "print l.map(y => y * 2)": "l -> this * 2",
    "print map(abs, l)": "l -> this * 2",
    "print filter(lambda y: y > 0, l)": "l where this > 0",
    "print l.filter((y) => y > 0)": "l where this > 0",
    "print range(5)": "0..n - 1",
    "for i in range(n):\n    y = i\n    print(y)": "0..n - 1",
    "for i, y in enumerate(l) { print y }": "index",
    "for k, v in m.items() { print k }": "for key, value in m",
    'print read("a.txt")': "content(",
    'for line in open("a.txt") { print line }': "lines(",
    'with open("a.txt") as f:\n    print(f.read())': "lines(",
    "y = input()": "lines",
    "import math\nprint math.log(2)": 'use "file.uro"',
    'import "tools.uro"': 'use "file.uro"',
    "from os import getcwd\nprint getcwd()": 'use "file.uro"',
    "try { print 1 } catch (e) { print e }": "otherwise",
    "try {\n    print 1\n}\ncatch (e) {\n    print e\n}": "otherwise",
    "try:\n    y = 1\nexcept ValueError:\n    y = 2": "Error",
    "record P { x: Number }\nprint [P(1)].x": "list -> this.x",
    'record P { x: Number }\nprint P(1)["x"]': "a dot",
    'print "{} has {}".format(s, x)': '$"',
    'print "{} left".format(x)': '$"',
    'print "Hello, {}".format(s)': '$"',
    "print l[1:3]": "l skip 1 first 2",
    "print l[1..3]": "l skip 1 first 2",
    "print s[1:3]": "substring(",
    "print l[:3]": "l skip 1 first 2",
    "print l[1:]": "l skip 1 first 2",
    "print l[1:-1]": "l skip 1 first 2",
    'y = ["a": 1, "b": 2]': '"a" => 1',
    'y = [1: "a"]': '"a" => 1',
    'y = {"a": 1}': '"a" => 1',
    "y = {}": "Map<Text, Number>",
    "print 2 ^ n": "power(",
    'print "is " + 2 ^ n': "power(",
    "print x ** 2": "power(",
    "print 6 & 3": "bitand(",
    "print 6 | 3": "bitor(",
    "print 1 << n": "shiftleft(",
    "print s || t": "s + t",
    'print "-" * 40': "repeat(",
    "print [0] * n": "listof(",
    "print l + [x]": "l with other",
    'print "%d" % x': '$"',
    "print 30 days ago": "30 days before now",
    "print count files where modification > 30 days ago": "30 days before now",
    "l.append(1)": "l.push(x)",
    "print str(x)": "text(x)",
    "print int(s)": "parseinteger(",
    "print zip(l, other)": "other[index]",
    "print s.strip()": "trim(s)",
    "print s.toUpperCase()": "upper(s)",
    "print s.len": "length(x)",
    "print l.size()": "length(l)",
    'print ",".join(l)': "the list comes first",
    "print s.split()": "words(s)",
    'print m.get("a", 0)': "otherwise 0",
    "print m.a": 'm["a"]',
    'print f"{x}"': '$"',
    'print(f"{x}")': '$"',
    "print `x is ${x}`": '$"',
    'printf("%d", x)': '$"',
    'printf "%d", x': '$"',
    "def f(y):\n    return y\nprint f(1)": "function twice",
    "class P:\n    def f(self):\n        return 1\nprint P()": "record Point",
    "if x > 0:\n    y = 1\nelif x < 0:\n    y = 2\nelse:\n    y = 3": "curly brackets",
    "while x:\n    print x": "curly brackets",
    "if x > 0 { print 1 } elif x < 0 { print 2 }": "else if",
    "let y = 1\ny = y + 1": "first assignment",
    "for (i = 0; i < n; i++) { print i }": "0..n - 1",
    "print x if x > 0 else 0": "?",
    "print [y * 2 for y in l]": "l where this > 0 -> this * 2",
    'print getenv("HOME")': "environment(",
    "print rand()": "random()",
    "console.log(x)": "print x",
    "print argv[1]": "arguments[0]",
    "print $1": "words(this)[0]",
    'print(x, end="")': "put s",
    "print()": 'print ""',
    "select name from files": "giving",
    "ls": "files",
    "y = x // n": "floor(",
    "y = (x + n) // 2": "floor(",
    "do { print 1 } while (x < 1)": "while true",
    "switch (x) {\n    case 1: print 1\n}": "else if",
    "if x // 2 = 0 {\n    print x\n}": "floor(",
}

# Words that a hint quotes, and that are no whole statement.
FRAGMENTS = {
    "format",
    ":",
    "^",
    "&",
    "|",
    "||",
    "and",
    "or",
    "xor",
    "ref",
    "new",
    "else if",
    "Error",
    "none",
}


class Habits(CommandTest):
    def test_each_gives_one_message_with_its_form(self):
        for script, form in HABITS.items():
            with self.subTest(script):
                messages = self.start(URO, "check", "-e", VARIABLES + script).stderr
                self.assertEqual(len(re.findall(r":\d+: (error|warning): ", messages)), 1, messages)
                self.assertIn(form, messages.partition("\nhint: ")[2])

    def test_the_form_in_each_hint_compiles(self):
        forms = set()
        for table in ("frontend/check/habit.c", "frontend/parse/habit.c"):
            for hint in re.findall(r'"((?:[^"\\\n]|\\.)*)"', self.strings_of(table)):
                forms.update(re.findall(r"`([^`]+)`", re.sub(r"\\(.)", r"\1", hint)))
        self.assertGreater(len(forms), 100)
        self.write("a.csv", "name,price\ntea,6\n")
        self.write("file.uro", "const rate = 1\n")
        for form in sorted(forms - FRAGMENTS):
            if not form.startswith("%"):  # a part of a message
                with self.subTest(form):
                    names = re.sub(r"m = \[.*?\]; ", "", VARIABLES) if "m: " in form else VARIABLES
                    self.succeed(URO, "check", "-e", names + form)

    def strings_of(self, path):
        """The C source without its comments and characters, and with split literals joined."""
        source = (ROOT / path).read_text(encoding="utf-8")
        source = re.sub(r"(?m)^ *//.*", "", source)
        return re.sub(r'"\n +"', "", source)

    def test_a_real_comment_is_no_division(self):
        for script in (
            "print x // 1",
            "y = x * 2 // 2",
            "y = 60 // n",
            "y = 0xff // 255",
            "y = x // x",
            "y = x // n is too large",
            "y = x  // 1",
        ):
            with self.subTest(script):
                self.succeed(URO, "check", "-e", VARIABLES + script)

    def test_the_prompt_knows_the_words_of_other_prompts(self):
        terminal = Terminal(self)
        terminal.read_until(PROMPT)
        for line, hint in (
            ("help", "`:help`"),
            ("help(len)", "`:help NAME`"),
            ("quit", "`:quit`"),
            ("quit()", "`:quit`"),
            ("ls", "`files`"),
            ("ls -l", "`files`"),
            ("if 1 > 0:", "curly brackets"),
        ):
            self.assertIn(hint, terminal.enter(line))
        self.assertEqual(terminal.enter("help = 3"), "")
        self.assertEqual(terminal.enter("help + 1"), "4")


class CorrectScripts(CommandTest):
    def test_a_tab_for_rows_gets_no_warning(self):
        self.write("t.txt", "a\tb\n1\t2\n")
        self.assertEqual(self.succeed(URO, "-e", r'rows("t.txt", separator = "\t")'), "a,b\n1,2\n")

    def test_the_examples_and_benchmarks_get_no_warning(self):
        scripts = [*ROOT.glob("examples/**/*.uro"), *ROOT.glob("benchmarks/**/*.uro")]
        self.assertGreater(len(scripts), 20)
        for script in scripts:
            with self.subTest(script.name):
                messages = self.start(URO, "check", script, cwd=script.parent).stderr
                self.assertEqual(
                    re.findall(r".*: warning: (?!the rest of this block).*", messages), []
                )
                self.assertNotIn(": error: ", messages)
