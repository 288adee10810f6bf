"""Exported functions, called from C and C++, and C libraries that come and go."""

import re
from pathlib import Path

from support.build import BUILD, SANITIZED, URO
from support.command import CommandTest
from support.environment import ROOT

ARCHIVE = BUILD / "liburort.a"
FLAGS = ["-Wall", "-Wextra", "-Werror", "-pedantic"] + ["-fsanitize=address,undefined"] * SANITIZED
C = ["clang-19", "-std=c99", *FLAGS]
CPP = ["clang++-19", "-std=c++11", *FLAGS]
LIBRARY = [f"-I{ROOT}", f"-L{BUILD}", "-luro", f"-Wl,-rpath,{BUILD}"]

RULE = """const names = ["zero", "one"]
export function clamp(x: Real, int: Real, class: Real): Real { return min(max(x, int), class) }
export function share(total: Number, errno: Integer): Number { return total / errno }
export function name(n: Integer): Text { return names[n] }
export function tail(t: Text): Text { return substring(upper(t), 1) }
export function mix(a: Logic, b: Text, c: Number, d: Number, e: Instant): Number {
    return a + length(b) + c + d + e.offset
}
export function depth(n: Integer): Integer { return n = 0 ? n : 1 + depth(n - 1) }
"""
OTHER = """extern "libm.so.6" function cbrt(x: Real): Real
export function root(x: Number): Real { return cbrt(real(x)) }
"""
HOST = r"""#include "rule.h"
#include "other.h"
#include "rule.h"
#include <stdio.h>
#include <stdlib.h>
#define OK(call) if ((call) != 0) abort()
int main(void) {
    rule_context *rule = rule_open();
    double real;
    rule_number number;
    rule_text text;
    rule_instant moment = {0, 60};
    int64_t depth;
    char digits[8];
    OK(rule_clamp(NULL, 9, 1, 5, &real));
    printf("%g\n", real);
    OK(rule_number_parse("13.5", &number));
    printf("%d ", rule_share(rule, number, 0, &number));
    puts(rule_error(rule));
    printf("%d %d\n", rule_share(NULL, number, 0, &number), rule_name(NULL, 0, &text));
    OK(rule_share(NULL, number, 4, &number));
    rule_number_format(number, digits, sizeof digits);
    OK(script_2nd_rule_root(NULL, number, &real));
    printf("%s %g\n", digits, real);
    OK(rule_name(rule, 0, &text));
    OK(rule_tail(rule, text, &text));
    OK(rule_tail(rule, text, &text));
    printf("%s %zu\n", text.bytes, text.length);
    OK(rule_mix(rule, true, rule_text_of("ab"), number, rule_number_from_integer(10), moment,
                &number));
    OK(rule_depth(rule, 200000, &depth));
    printf("%g %d\n", rule_number_to_double(number), (int)depth);
    rule_close(rule);
    return 0;
}
"""
OUTPUT = "5\n1 rule.uro:3:77: division by zero\n1 3\n3.375 1.5\nRO 2\n76.375 200000\n"


class Linking(CommandTest):
    def build_both(self, kind, suffix, *options):
        self.write("rule.uro", RULE)
        self.write("2nd rule!.uro", OTHER)
        for script, name in ("rule.uro", "rule"), ("2nd rule!.uro", "other"):
            words = (kind, script, "-o", name + suffix, "--header", name + ".h")
            self.succeed(URO, "build", *options, *words)

    def test_two_objects_link_from_c_and_cpp(self):
        for compiler, host, level in (C, "host.c", "-O0"), (CPP, "host.cpp", "-O2"):
            self.build_both("-c", ".o", level)
            self.write(host, HOST)
            self.succeed(*compiler, host, "rule.o", "other.o", ARCHIVE, "-lm", "-o", "host")
            self.assertEqual(self.succeed("./host"), OUTPUT)

    def test_shared_libraries_show_only_their_own_names(self):
        self.build_both("--shared", ".so")
        names = self.succeed("nm", "-Dgj", "--defined-only", "rule.so").split()
        names = [name for name in names if not name.endswith("_asan_globals")]
        header = Path(self.work, "rule.h").read_text()
        self.assertCountEqual(names, re.findall(r"(?m)^\w.*\b(rule_\w+)\(.*;$", header))
        self.write("host.c", HOST)
        self.succeed(*C, "host.c", "./rule.so", "./other.so", "-o", "host")
        self.assertEqual(self.succeed("./host"), OUTPUT)

    def test_objects_link_beside_the_library(self):
        self.build_both("-c", ".o")
        use = 'rule_close(rule); uro_free(uro_compile_expression(NULL, "1", NULL));'
        self.write("host.c", '#include "include/uro.h"\n' + HOST.replace("rule_close(rule);", use))
        self.succeed(*C, "host.c", "rule.o", "other.o", ARCHIVE, *LIBRARY, "-lm", "-o", "host")
        self.assertEqual(self.succeed("./host"), OUTPUT)

    def test_a_shared_library_holds_its_regular_expressions(self):
        code = "export function hide(t: Text): Text { return substitute(t, '[0-9]', '#') }"
        self.succeed(URO, "build", "--shared", "-e", code, "-o", "hide.so", "--header", "hide.h")
        host = """#include "hide.h"
            #include <stdio.h>
            int main(void) {
                script_context *context = script_open();
                script_text text;
                if (script_hide(context, script_text_of("pin 1234"), &text) == 0)
                    puts(text.bytes);
                script_close(context);
            }
"""
        self.succeed(*C, self.write("host.c", host), "./hide.so", "-o", "host")
        self.assertEqual(self.succeed("./host"), "pin ####\n")

    def test_callbacks(self):
        self.succeed(*C, ROOT / "tests/api/callback.c", *LIBRARY, "-o", "host")
        self.succeed("./host")

    def test_statements_that_never_run(self):
        code = "const a = 1\nprint a\nexport function f() { }"
        result = self.start(URO, "build", "-c", "-e", code, "-o", "f.o", "--header", "f.h")
        self.assertEqual(result.returncode, 0)
        self.assertEqual(re.findall(r":(\d):1: warning: .* never run", result.stderr), ["2"])
        names = self.succeed("nm", "-gj", "--defined-only", "f.o").split()
        self.assertIn("script_f", names)
        self.assertNotIn("main", names)

    def test_names_that_clash(self):
        cases = ("a", "open"), ("a", "żółw"), ("pthread", "create"), ("static", "cast"), ("mq", "f")
        for file, name in cases:
            self.write(f"{file}.uro", f"export function {name}() {{ }}")
            result = self.start(URO, "build", "-c", f"{file}.uro", "-o", "out.o")
            self.assertEqual(result.returncode, 2)
            self.assertIn(f"{file}.uro:1:17: error: `{name}` cannot be exported", result.stderr)
            self.assertFalse(Path(self.work, "out.o").exists())

    def test_wrong_requests(self):
        self.write("rule.uro", RULE)
        for status, *words in (
            (3, "-c", "--shared", "rule.uro"),
            (3, "rule.uro", "--header", "h"),
            (3, "-c", "rule.uro", "--header", "./out"),
            (3, "-c", "rule.uro", "--header", "rule.uro"),
            (2, "--shared", "-e", "print 1"),
            (2, "-c", "-e", "print 1", "--header", "h"),
        ):
            self.assertEqual(self.start(URO, "build", *words, "-o", "out").returncode, status)
        self.assertEqual(Path(self.work, "rule.uro").read_text(), RULE)

    def test_a_library_that_goes_missing(self):
        code = "long widen(signed char a, unsigned short b) { return a * 100000L + b; }"
        self.write("own.c", code)
        self.succeed("clang-19", "-O2", "-shared", "-fPIC", "own.c", "-o", "own.so")
        declaration = 'extern "./own.so" function widen(a: Int8, b: UInt16): Int64'
        self.write("s.uro", f"print 1\n{declaration}\nprint widen(-1, 65535)")
        self.succeed(URO, "build", "s.uro", "-o", "s")
        for command in [URO, "s.uro"], [URO, "s.uro"], ["./s"]:
            self.assertEqual(self.succeed(*command), "1\n-34465\n")
        Path(self.work, "own.so").unlink()
        for status, *command in (2, URO, "s.uro"), (2, URO, "check", "s.uro"), (1, "./s"):
            result = self.start(*command)
            self.assertEqual((result.returncode, result.stdout), (status, ""))
            self.assertRegex(result.stderr, r"s\.uro:2:\d+: error: cannot load the library")
