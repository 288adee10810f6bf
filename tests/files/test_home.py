"""`~/` is the home directory in a path that the script wrote, and in no other name."""

import shutil

from support.build import URO
from support.command import CommandTest

# Each makes the file `new` in the directory `d` of the home directory.
AT_HOME = [
    'create file "~/d/new"',
    'create file "~/" + "d/new"',
    'n = "new"; create file "~/d/" + n',
    'home = "~"; create file home + "/d/new"',
    'create file ["~/d/new"]',
    'create file count arguments > 0 ? "~/d/new" : "x"',
    'create file get(arguments, 5) otherwise "~/d/new"',
    'create file "new"; move "new" to "~/d"',
    'create file "~/d/new" from "~/d/old"',
    'copy "~/d/old" to parent as "new"',
    'copy "~/d/old" to "~/d" as "new"',
    'create directory "d"; create file "d/new"; drop "~/d"; move "d" to "~"',
    'inside "~/d" { create file "new" }',
    'inside "~" { create file "d/new" }',
    'location = "~/d"; create file "new"',
    'p = "~/d"; q = p + "/new"; create file q',
    'const P = "~/d/new"; function f() { create file P } f()',
    'for p in "~/d", "missing" { inside p { create file "new" } }',
    '["~/d/new", "~/d/old"] where not exists { create file }',
    'p = arguments[0]; if exists(p) { p = "~/d/new" } create file p',
    'l = empty list; add "~/d/new" to l; create file l',
    'm = ["d" => "~/d"]; inside m["d"] { create file "new" }',
    'function f(p: Text) { create file p } f("~/d/new")',
    'function f(): Text { return "~/d/new" } create file f()',
    'p = "~/d/new"; f = function() { create file p }; f()',
]

# Each drops `~/d/old` below the working directory, and not the one at home.
HERE = [
    'drop "./~/d/old"',
    "drop arguments",
    'drop recursivefiles, "~/spare"',
    'p = "~/d/old"; p = arguments[0]; drop p',
    'drop count arguments > 0 ? arguments[0] : "~/d/old"',
    'for p in "~/spare", arguments { drop p }',
    'l = ["~/spare"]; add recursivefiles to l; drop l',
    'p = "~/spare"; q = arguments[0]; swap p and q; drop p',
    'function set(ref p: Text) { p = arguments[0] } p = "~/spare"; set(p); drop p',
    'function f(p: Text) { drop p } f("~/spare"); f(arguments[0])',
    'drop "" + arguments[0], "~/spare"',
    'drop "~" + replace(arguments[0], "~", "")',
    'directories { drop this + "/d/old", "~/spare" }',
]


class Home(CommandTest):
    def setUp(self):
        super().setUp()
        self.home = self.scratch / "home"
        self.environment["HOME"] = str(self.home)
        self.reset()

    def reset(self):
        for root in (self.home, self.work / "~"):
            shutil.rmtree(root, ignore_errors=True)
            (root / "d").mkdir(parents=True)
            (root / "d/old").write_text("line\n")
        (self.home / "spare").touch()

    def run_code(self, code):
        self.reset()
        arguments = ["~/d/old"] * ("arguments" in code)
        return self.succeed(URO, "-e", f"log off; {code}", *arguments)

    def test_written_paths(self):
        for code in AT_HOME:
            with self.subTest(code):
                self.run_code(code)
                self.assertTrue((self.home / "d/new").exists())
                self.assertFalse((self.work / "~/d/new").exists())

    def test_names_from_elsewhere(self):
        for code in HERE:
            with self.subTest(code):
                self.run_code(code)
                self.assertTrue((self.home / "d/old").exists())
                self.assertFalse((self.work / "~/d/old").exists())

    def test_queries_and_plain_texts(self):
        code = """p = "~/spare"; print p, exists(p), existinside("spare", "~"), size("~/d/old")
                  print count files inside "~", lines("~/d/old"), p = "~/" + "spare\""""
        self.assertEqual(self.run_code(code).split(), ["~/spare", "1", "1", "5", "1", "line", "1"])

    def test_a_path_still_equals_its_literal(self):
        for code in (
            'drop ["~/spare", "~/d/old"] without "~/spare"',
            'drop ("~/spare", "~/d/old", arguments) where this != "~/spare"',
            'inside "~", "~/d" { if this = "~/d" { drop files } }',
        ):
            with self.subTest(code):
                self.run_code(code)
                self.assertTrue((self.home / "spare").exists())
                self.assertFalse((self.home / "d/old").exists())

    def test_a_tilde_alone_is_no_object(self):
        for code in ('drop "~"', 'p = get(arguments, 0) otherwise "~"; inside p { } drop p'):
            with self.subTest(code):
                self.reset()
                self.fail_with(0, "not the home directory", URO, "-e", code)
                self.assertTrue((self.home / "d/old").exists())
                self.assertFalse((self.work / "~").exists())

    def test_home_is_read_by_each_run(self):
        code = 'location = "~/d"; print location'
        commands = [*self.both_ways(code), [URO, self.write("script.uro", code)]]
        for command in commands:
            for home in (self.home, self.work / "~"):
                environment = self.environment | {"HOME": f"{home}/"}
                self.assertEqual(self.succeed(*command, env=environment), f"{home}/d\n")
            for value in ("", "home"):
                environment = self.environment | {"HOME": value}
                self.fail_with(1, "HOME is not an absolute path", *command, env=environment)
