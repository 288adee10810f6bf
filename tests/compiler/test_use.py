"""`use`: scripts of several files."""

import os
import re
import shutil
import unittest
from pathlib import Path

from support.build import SANITIZED, URO
from support.command import CommandTest
from support.environment import ROOT
from support.terminal import PROMPT, Terminal
from support.text import FENCE

PRICES = """\
const vat = 0.25
record Item { name: Text, net: Number }
enum Size { small, large }
type Amount = Number
function gross(item: Item): Amount {
    expect item.net >= 0
    return item.net * (1 + vat)
}
"""
SHOP = 'use "lib/prices.uro"\nprint gross(Item("tea", number(arguments[0]))), Size.large, vat\n'
SUM = """\
function sum_to(n: Number): Number {
    total = 0
    for i in 1..n { total += i * STEP }
    return total
}
"""


class UseTest(CommandTest):
    def files(self, **texts):
        """`lib_a` is `lib/a.uro`."""
        for name, text in texts.items():
            path = self.work / (name.replace("_", "/") + ".uro")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode() if isinstance(text, str) else text)

    def one_error(self, place, message, *words):
        result = self.fail_with(2, message, URO, *(words or ["main.uro"]))
        self.assertEqual(re.findall(r"(?m)^(\S+): error", result.stderr), [place], result.stderr)
        return result.stderr


class Meaning(UseTest):
    def test_functions_types_and_constants(self):
        self.files(main=SHOP, lib_prices=PRICES)
        self.assertEqual(self.succeed(URO, "main.uro", "8"), "10\nlarge\n0.25\n")

    def test_example_of_the_manual(self):
        page = (ROOT / "docs/programs.md").read_text(encoding="utf-8")
        blocks = [fence[3] for fence in FENCE.finditer(page.split("## Several files")[1])]
        self.files(prices=blocks[0], shop=blocks[1])
        self.assertEqual(self.succeed(URO, "shop.uro"), blocks[2])

    def test_each_file_comes_once_by_any_path(self):
        self.files(
            lib_base='function note(): Number { print "once"; return 2 }\nconst two = note()',
            lib_four='use "base.uro"; const four = two * 2',
            six='use "lib/four.uro"\nconst six = two + four',
            main='print six\nuse "six.uro"; USE "./lib/../lib/base.uro"\n'
            'use "soft.uro"\nuse "hard.uro"\nconst ten = six + four; print ten',
        )
        (self.work / "soft.uro").symlink_to("lib/four.uro")
        (self.work / "hard.uro").hardlink_to(self.work / "lib/base.uro")
        self.assertEqual(self.succeed(URO, "main.uro"), "once\n6\n10\n")

    def test_where_a_path_starts(self):
        code = 'use "a.uro"; print a'
        self.files(a="const a = 1", lib_a="const a = 2", lib_b="const a = 4", lib_main=code)
        Path(self.environment["HOME"], "a.uro").write_text("const a = 3")
        (self.work / "link.uro").symlink_to("lib/main.uro")
        for words, expected in (
            (["lib/main.uro"], 2),
            (["-C", self.scratch, "lib/main.uro"], 2),
            (["link.uro"], 2),
            (["-e", code], 1),
            (["-C", "lib", "-e", code], 2),
            (["-C", "lib", "-"], 2),
            (["-e", 'use "b.uro"; print a', "-C", "lib"], 4),
            (["-e", code.replace("a.uro", "~/a.uro")], 3),
            (["-e", code.replace("a.uro", f"{self.work}/lib/a.uro")], 2),
        ):
            with self.subTest(words):
                self.assertEqual(self.succeed(URO, *words, input=code), f"{expected}\n")

    def test_the_word_stays_free(self):
        self.files(a="function use(t: Text): Text { return t + t }")
        self.assertEqual(self.succeed(URO, "-e", 'use "a.uro"\nuse ("x")'), "xx\n")
        code = 'use = 1, 2\nuse "a.uro"\nuse first 1\nuse\n"y"'
        self.assertEqual(self.succeed(URO, "-e", code), "1\n1\n2\ny\n")

    def test_the_script_cannot_change_what_a_file_means(self):
        self.files(
            a="function near(x: Number): Number { return round(x) }",
            main='use "a.uro"\nfunction round(x: Number): Number { return 0 }\n'
            "print near(2.6), round(2.6)",
        )
        self.assertEqual(self.succeed(URO, "main.uro"), "3\n0\n")
        self.files(a="const b = own", main='own = 1\nuse "a.uro"')
        self.one_error("a.uro:1:11", "`own`")

    def test_saved_forms(self):
        text = '#!/usr/bin/env uro\r\nconst word = "żółw"\r\nfunction stop() { fail word }\r\n'
        for encoding in ("utf-8-sig", "utf-16", "utf-8"):
            self.files(a=text.encode(encoding), main='use "a.uro"; stop()')
            self.fail_with(1, "a.uro:3:19: error: żółw\n    function stop()", URO, "main.uro")
        self.files(a=b"\n// caf\xe9\n")
        self.one_error("a.uro:2:7", "line 2 is not valid UTF-8")

    def test_arguments_and_extern(self):
        self.files(
            a='extern "libm.so.6" function cbrt(x: Real): Real\nconst given = arguments[0]',
            main='use "a.uro"; print cbrt(8), given',
        )
        self.assertEqual(self.succeed(URO, "main.uro", "--time"), "2\n--time\n")

    def test_table_of_an_argument(self):
        self.files(a="const table = rows(arguments[0])", main='use "a.uro"; print table -> n')
        self.assertEqual(self.succeed(URO, "main.uro", self.write("t.csv", "k,n\na,7\n")), "7\n")
        self.fail_with(0, "a.uro:1:15: warning: the rest of this block", URO, "check", "main.uro")
        self.fail_with(1, "a.uro:1:15: error: the script needs `arguments[0]`", URO, "main.uro")


class Errors(UseTest):
    def test_cycle(self):
        self.files(main='use "a.uro"', a='use "b.uro"', b='\nuse "main.uro"', c='use "c.uro"')
        chain = "main.uro uses a.uro, which uses b.uro, which uses main.uro"
        self.one_error("b.uro:2:5", chain)
        self.one_error("c.uro:1:5", "`use`: c.uro uses c.uro\n", "-e", 'use "c.uro"')

    def test_clash(self):
        for first, second, column, kind in (
            ("function f() {}", "function f() {}", 10, "function"),
            ("record f { x: Text }", "function f() {}", 10, "type"),
            ("function f() {}", "enum f { x }", 6, "function"),
            ("const f = 1", "const f = 1", 7, "constant"),
        ):
            message = f"there is already a {kind} `f`, in line 3 of a.uro"
            self.files(a="\n\n" + first, b="\n" + second, main='use "a.uro"\n' + second)
            self.one_error(f"main.uro:2:{column}", message)
            self.one_error(f"b.uro:2:{column}", message, "-e", 'use "a.uro"; use "b.uro"')
        self.one_error("-e:1:1", "constant `f`, in line 3 of a.uro", "-e", 'f = 2; use "a.uro"')

    def test_statement(self):
        for statement in ("x = 1", "print 1", "x: Number = 1", "3 { print 1 }"):
            self.files(a=f"\n{statement}\nconst y = x\nprint 2", main='use "a.uro"; print y')
            self.one_error("a.uro:2:1", "this is a statement")

    def test_faulty_use(self):
        self.files(a="function f() {}")
        (self.work / "folder").mkdir()
        os.mkfifo(self.work / "pipe")
        for code, column, message in (
            ('if true { use "a.uro" }', 11, "only at the top level"),
            ('true => use "a.uro"', 9, "only at the top level"),
            ('function g() { use "a.uro" }', 16, "only at the top level"),
            ("use a", 5, "expected a path in quotes"),
            ('use "a" + ".uro"', 9, "a path that is written out"),
            ('use "b.uro"', 5, "cannot use `b.uro`: No such file"),
            ('use "a"', 5, "needs its `.uro`"),
            ('use ""', 5, "not the path of a file"),
            ('use "folder"', 5, "it is a directory"),
            ('use "pipe"', 5, "not a regular file"),
        ):
            with self.subTest(code):
                self.one_error(f"-e:1:{column}", message, "-e", code + "\nf()")

    @unittest.skipIf(os.geteuid() == 0, "root may read any file")
    def test_unreadable(self):
        self.files(a="", main='use "a.uro"')
        (self.work / "a.uro").chmod(0)
        self.one_error("main.uro:1:5", "Permission denied")

    def test_limits_hold_for_the_sum(self):
        self.files(a=" " * (1 << 10), main='use "a.uro"\nuse "b.uro"', b="")
        os.truncate(self.work / "b.uro", (16 << 20) - (1 << 10))
        self.one_error("main.uro:2:5", "larger than 16 MB")
        self.files(a=";" * 1_000_000, b=";" * 1_000_000)
        self.one_error("b.uro:1:999997", "more than 2000000 words")
        self.files(**{f"f{i}": f'use "f{i + 1}.uro"' for i in range(1, 1002)})
        self.one_error("f1000.uro:1:5", "more than 1000 files", "-e", 'use "f1.uro"')

    def test_a_line_of_another_file_is_named_with_it(self):
        self.files(
            a="\nfunction clear() { delete doomed }",
            b='const doomed = files where extension != ".jpg"',
            main='use "b.uro"\nuse "a.uro"\nclear()',
        )
        self.one_error("b.uro:1:38", "the command on line 2 of a.uro", "check", "main.uro")

    def test_an_open_bracket_is_placed_in_its_own_file(self):
        self.files(a="const x = (1 +\n2\nconst y = 3", main='\n\nuse "a.uro"')
        self.fail_with(2, "opened at line 1, column 11", URO, "main.uro")

    def test_a_build_overwrites_no_used_file(self):
        self.files(a="const x = 1", main='use "a.uro"')
        self.fail_with(3, "a file that the script uses", URO, "build", "main.uro", "-o", "a.uro")
        self.assertEqual((self.work / "a.uro").read_text(), "const x = 1")


class Places(UseTest):
    FAILURE = "lib/prices.uro:6:5: error: expectation failed: item.net >= 0\n"

    def test_cache_follows_the_files(self):
        self.files(main=SHOP, lib_prices=PRICES)
        for is_hit in (False, True):
            result = self.fail_with(1, self.FAILURE, URO, "--time", "main.uro", "-1")
            self.assertIn("\n        expect item.net >= 0\n", result.stderr)
            self.assertEqual("generate" not in result.stderr, is_hit)
        self.files(lib_prices=PRICES.replace("0.25", "0.50"))
        self.assertEqual(self.succeed(URO, "main.uro", "8"), "12\nlarge\n0.5\n")
        (self.work / "lib/prices.uro").unlink()
        self.one_error("main.uro:1:5", "cannot use `lib/prices.uro`")

    def test_built_program_needs_no_file(self):
        self.files(
            main=SHOP + 'use "read.uro"\nprint size_of("bad.txt")\nfail "last"',
            lib_prices=PRICES,
            read="\nfunction size_of(path: Text): Number { return count lines(path) }",
        )
        (self.work / "bad.txt").write_bytes(b"\xff\n")
        self.fail_with(1, "read.uro:2:53: warning", URO, "main.uro", "8")
        self.succeed(URO, "build", "main.uro", "-o", "shop")
        shutil.rmtree(self.work / "lib")
        self.fail_with(1, self.FAILURE, "./shop", "-1")
        result = self.fail_with(1, "main.uro:5:1: error: last", "./shop", "8")
        self.assertIn("read.uro:2:53: warning", result.stderr)

    def test_exports(self):
        self.files(
            a="\nexport function half(n: Integer): Integer { expect n > 0; return integer(n / 2) }",
            api='use "a.uro"',
            main='use "a.uro"; print half(4)',
        )
        self.write(
            "host.c",
            '#include <stdio.h>\n#include "api.h"\nint main(void) { int64_t n; '
            "api_context *c = api_open(); api_half(c, 0, &n); puts(api_error(c)); api_close(c); }",
        )
        self.succeed(URO, "build", "--shared", "api.uro", "--header", "api.h", "-o", "libapi.so")
        self.succeed(URO, "build", "-c", "main.uro", "-o", "main.o")
        self.assertRegex(self.succeed("nm", "main.o"), r"T main\n")
        flags = ["-fsanitize=address,undefined"] * SANITIZED
        self.succeed("clang-19", *flags, "host.c", "./libapi.so", "-o", "host")
        self.assertEqual(self.succeed("./host"), "a.uro:2:45: expectation failed: n > 0\n")

    def test_optimiser_sees_the_bytes_that_were_read(self):
        self.files(
            a=SUM.replace("STEP", "2"),
            main='use "a.uro"\nforce to write "oops" to "a.uro"\nprint sum_to(100000)',
        )
        result = self.start(URO, "--time", "main.uro", env=self.environment | {"URO_SWITCH": "1"})
        self.assertEqual(result.stdout, f"{2 * sum(range(100001))}\n", result.stderr)
        self.assertRegex(result.stderr, r"[1-9]\d* optimised")

    def test_explain_and_line_tables(self):
        self.files(
            a=SUM.replace("STEP", "pace") + "const pace = count arguments",
            main='use "a.uro"\nfor n in 1..3 { print sum_to(n) }',
        )
        topics = re.findall(r"(?m)^(\S+): loop", self.succeed(URO, "explain", "main.uro"))
        self.assertEqual(topics, ["main.uro:2:1", "a.uro:3:5"])
        self.environment["URO_VERIFY"] = "1"
        self.succeed(URO, "-g", "-O2", "main.uro")
        self.succeed(URO, "build", "-c", "-g", "-O0", "main.uro", "-o", "main.o")
        table = self.succeed("readelf", "--debug-dump=decodedline", "main.o")
        lines = set(re.findall(r"(?m)^(\w+)\.uro +([1-9]\d*) ", table))
        self.assertEqual(lines - {("main", "1")}, {("main", "2"), *(("a", n) for n in "12346")})


class Prompt(UseTest):
    def test_session(self):
        self.files(lib_prices=PRICES, other="\nconst vat = 1")
        terminal = Terminal(self)
        terminal.read_until(PROMPT)
        use = 'use "lib/prices.uro"'

        def enter(entry, expected):
            terminal.press(entry + "\r")
            self.assertRegex(terminal.read_until(r"\n.*" + PROMPT), expected)

        enter(use + "; nothing", "repl:1:23: error")
        enter("vat", "repl:1:1: error")
        enter(use + '; tea = Item("tea", 8); gross(tea)', r"\b10\n")
        enter(use + "; gross(tea)", r"\b10\n")
        enter('gross(Item("tea", -1))', "lib/prices.uro:6:5: error.*\n +expect item.net")
        enter('use "other.uro"', "other.uro:2:7: error: .*line 1 of lib/prices.uro")
        enter('fail "here"', "repl:3:1: error: here")
        self.files(lib_prices=PRICES.replace("0.25", "0.5"))
        enter(use + '; gross(Item("tea", 8))', r"\b12\n")
        enter("const vat = 7; vat * 11", r"\b77\n")
