"""Tests that cannot mean what they say: which are refused, which warn, and which stay silent."""

import os
import re

from support.build import URO
from support.command import CommandTest

NAMES = ["a.jpg", "b.txt", "c.png"]
BAD = 'extension != ".jpg"'

# Each is a test for `where`, with a part of its hint.
REFUSED_TESTS = {
    'extension != ".jpg"': 'write "jpg"',
    'extension = "*.jpg"': 'write "jpg"',
    'extension != "*jpg"': 'write "jpg"',
    '".jpg" != extension': 'write "jpg"',
    'extension != "tar.gz"': 'like "%.tar.gz"',
    'trim(lower(extension(this))) is not ".jpg"': 'write "jpg"',
    'upper(this.extension) not in "PNG", ".JPG"': 'write "JPG"',
    'extension not in set([".jpg"])': 'write "jpg"',
    'not contains([".jpg"], extension)': 'write "jpg"',
    'not contains(extension, ".jpg")': 'write "jpg"',
    'extension not like "%.jpg"': 'write "jpg"',
    'extension != "." + arguments[0]': 'write "jpg"',
    'this not like "*.jpg"': 'write "%.jpg", or `glob`',
    'lower(fullname) not like "img *"': 'write "img %"',
    'this not like "*.jpg" escape "!"': 'write "%.jpg"',
    'extension != ["jpg", "png"]': "not in",
    'not extension = ["jpg", "png"]': "`in`",
    "extension != arguments": "not in",
    'extension != "jpg", "png"': "not in",
    'size >= 0 and not lower(extension) = "jpg", "png"': "not in",
    'this != "a.jpg", "c.png"': "not in",
    "size < arguments[0]": "parsenumber",
    'size between 0 and "9"': "parsenumber",
    "modification < arguments[0]": "parsetime",
    'modification between "1 May 2020" and now': "parsetime",
}

# The ways from a test to a command.
REFUSED_SCRIPTS = [
    "drop files, directories where empty",
    "all = files; drop all, directories where empty order by name",
    f"delete files where {BAD} order by size first 2",
    f'move files where {BAD} to "d"',
    f'rename files where {BAD} to "n" + index',
    f"old = files where {BAD}; same = old; drop same",
    f"l = empty list; files {{ if {BAD} {{ l.push(this) }} }} drop l",
    f"l = empty list; files where {BAD} {{ add to l }} drop l",
    f"l = files; files where not {BAD} {{ remove this from l }} drop l",
    f"l = empty list; 2 {{ drop l; l = files where {BAD} }}",
    f"m = ['' => 0]; files {{ if {BAD} {{ m[this] = 1 }} }} drop keys(m)",
    f"files where {BAD} {{ drop }}",
    f"for f in files where {BAD} {{ 1 {{ drop f }} }}",
    f"files {{ {BAD} => drop }}",
    f"files {{ if not {BAD} {{ print }} else {{ drop }} }}",
    f"files {{ goes = {BAD}; if goes {{ drop }} }}",
    f"files {{ f = this; if not {BAD} {{ continue }} drop f }}",
    f"files {{ if not {BAD} {{ break }} drop }}",
    f'inside (".", "x") where {BAD} {{ drop files }}',
    f"l = files where {BAD}; while count l > 0 {{ drop l.pop() }}",
    f"function wipe(l: List) {{ drop l }} wipe((files where {BAD}))",
    f"function old(): List {{ return files where {BAD} }} drop old()",
    'function goes(f: Text): Logic { return extension(f) != ".jpg" } drop files where goes(this)',
    f"function wipe() {{ drop files }} files {{ if {BAD} {{ wipe() }} }}",
    f"function fill(ref l: List) {{ l = files where {BAD} }} l = empty list; fill(l); drop l",
    'function wipe(f: Text) { if extension(f) = ".jpg" { return } drop f } files { wipe(this) }',
    f"l = files where {BAD}; wipe = function() {{ drop l }}; wipe()",
    'e = ".jpg"; drop files where extension != e',
    'const KEEP = [".jpg", ".png"]; function f() { drop files where extension not in KEEP } f()',
    'for e in ".jpg", ".png" { drop files where extension != e }',
    'files { e = lower(extension); if e != ".jpg" { drop } }',
    'keep = ["jpg", "png"]; drop files where extension != keep',
    'drop arguments where this not like "*.jpg"',
]

# Each gets one warning, with this in it.
WARNED = {
    f"print count files where {BAD}": "no dot",
    f'copy files where {BAD} to "d"': "no dot",
    f'print files where {BAD}; drop "x"': "no dot",
    f'files where {BAD} {{ drop "x" }}': "no dot",
    f'move files to {BAD} ? "other" : "photos"': "no dot",
    f"files {{ drop; if {BAD} {{ continue }} }}": "no dot",
    f"files {{ if {BAD} {{ continue }} print }} drop files": "no dot",
    f"l = files where {BAD}; print l; l = files where size = 0; drop l": "no dot",
    f"l = files; drop l; l = files where {BAD}": "no dot",
    f"function f(l: List): List {{ return l }} print f((files where {BAD})); drop f(files)": "dot",
    'drop files where extension = "jpg", "png"': "`in",
    'drop files where this not like "%.jpg", "%.png"': "`and`",
    'drop files, directories without "b.txt"': "(files, directories) without",
    'drop files where name != "keep.txt"': "fullname",
    'drop files where name like "%.jpg"': "fullname",
    'drop files where not endswith(name, ".jpg")': "fullname",
    'drop files where this != "*.jpg"': 'this not glob "*.jpg"',
    'drop files where this = "%.jpg"': 'this like "%.jpg"',
    'drop files where not endswith(this, "*.jpg")': "not glob",
    'drop files without "*.jpg"': 'where this not glob "*.jpg"',
    'drop recursivefiles where this not glob "*.jpg"': 'fullname not glob "*.jpg"',
    'drop files where extension not glob "*.jpg"': "no dot",
    'drop files where name not glob "*.{jpg,png}"': "fullname",
    'print files where this not glob "*.jpg", "*.png"': "`and`",
    'drop files where lower(this) glob "*.JPG"': 'write "*.jpg"',
    'drop "*.tmp"': 'files where this glob "*.tmp"',
    'copy arguments[0] + "/*" to "d"': "no wildcard",
    'drop files where this like "IMG_????.jpg"': '"IMG_____.jpg"',
    'drop files where extension != "jpg,png"': "not in",
    'drop directories where this != "keep/"': "ends in `/`",
    'drop files where lower(extension) = "JPG"': 'write "jpg"',
    'print lines where contains(upper(this), "error")': 'write "ERROR"',
    'drop files where extension != "jpg" or extension != "png"': "always true",
    "n = count files; print n = 1 and n > 0 and n = 2": "never true",
    'drop files where modification != "2024-03-15"': "format(",
    'drop files where modification.date < "2024-03-15"': "order the Time itself",
    'print files where modification like "2024-03%"': "format(",
    'print now < "soon"': "parsetime",
    "drop files where size < now": "a Number and a Time are compared as texts",
    'move "a.txt" to "b.txt"': "rename FILE to NAME",
    'files { copy to this + ".bak" }': "as NAME",
    'move files to "$HOME/docs"': 'write "~/docs"',
    'print lines("${HOME}/a")': 'write "~/a"',
    "files where size = 0 { drop files }": "write `this`",
    'for d in directories { drop files where extension = "txt" }': "`inside DIRECTORIES",
    'directories { move files where size > 1 to "big" }': "`inside DIRECTORIES",
    'drop files where "notes" not in this': "contains(TEXT, PART)",
    'lines { if "error" in this { print } }': "contains(TEXT, PART)",
    r'drop files where name not matches "\.jpg$"': "fullname",
    r'drop files where extension not matches "\.jpg$"': "no dot",
    'drop recursivefiles where parent != "./keep"': "begins with `./`",
    'drop recursivefiles where not startswith(this, "./keep")': "begins with `./`",
    'drop recursivefiles where this not like "./keep/%"': "begins with `./`",
    'drop recursivefiles skipping "*.jpg"': 'fullname not glob "*.jpg"',
    'drop files where extension not in "jpg png"': "not in",
    "drop files where modification < 2025-06-01": "a date needs quotes",
    'files { move this to "pics/" + this }': "one of its own name",
    'for f in files { t = "pics/" + fullname(f); copy f to t }': "one of its own name",
    'recursivefiles { copy to "../b/" + this }': "one of its own name",
    'rename files to name + "_old" + extension': "runs into the name",
    'move files to format(modification, "YYYY-MM")': "%Y-%m-%d",
    'files { force to write replace(content, "a", "b") to this }': "`exactly to`",
    'files { t = this + ":" + content; append t to "all" }': "`exactly to`",
    'drop "~"': "not the home directory",
}

SILENT = [
    'drop files where extension != "jpg"',
    'drop files where extension not in "jpg", "png", ""',
    'drop files where extension != ["jpg"]',
    'drop files where "." + extension != ".jpg"',
    'drop files where contains(".jpg .png", extension)',
    'drop files where this like "%*%"',
    'drop files where this like "!*.jpg" escape "!"',
    'drop files where this like "a*%" escape "*"',
    'drop files where this = "*"',
    'drop files where this not glob "*.jpg" and extension glob "[!.]*"',
    'drop recursivefiles where this not glob "**.jpg" and fullname not glob "*.{png,gif}"',
    'drop recursivefiles where this not glob "*/*.jpg" or lower(this) glob "*.[Jj]pg"',
    'for line in lines { if line like "* item%" or line like "#*#" or line like "***" { print } }',
    'drop files where extension = "tmp", "notes.txt"',
    'drop files where extension = "o", "Makefile"',
    'drop files where extension != "c", "src/old"',
    'drop (files where extension != "jpg"), "png"',
    'drop directories where this != "keep", "notes.txt"',
    "drop files, (directories where empty)",
    "drop (files, directories) where empty",
    "drop files where size = 0, directories where empty",
    "old = files where size = 0; drop old, directories where empty",
    'drop "a.txt", files where empty',
    'e = ".jpg"; e = "jpg"; drop files where extension != e',
    'e = ".jpg"; drop files where extension != (startswith(e, ".") ? "jpg" : e)',
    'l = ["jpg", "a.txt"] where not contains(this, "."); drop files where extension in l',
    'drop files where name in "v1.2", "backup.tar", ".bashrc", "example.com"',
    'drop files where extension = "gz" and name like "%.log"',
    'keep = ["jpg", "b.txt"]; drop files where extension not in keep and this not in keep',
    'l = ["Makefile", "readme"]; print files where this in l or lower(name) in l',
    'for w in "A", "b" { print lower(w) = w }',
    'drop files where extension != "jpg" or name != "a"',
    'drop files where modification < "2024-03-15"',
    'print arguments = ["a", "b"], arguments[0] = ["a"]',
    'move "a.txt" to "v1.2"; move "a.txt" to "b.txt/"; copy "a.txt" to "d" as "b.txt"',
    'create file "*.txt", "$HOMEWORK"',
    "files where size = 0 { drop }",
    "for f in files { directories where name = f { drop f } }",
    'for d in directories { move files where name = d to "out/" + d }',
    'print "a" in files or arguments[0] in "a" or "a" in "a" or "a" in [arguments[0]]',
    r'drop files where name matches "^IMG_\d+$" or fullname matches "\.jpg$"',
    'drop recursivefiles skipping "*.app", "chart.js" where parent != "."',
    'print arguments where parent = "./keep"',
    'rename files to name + "_" + extension; rename files to name + "." + lower(extension)',
    'files { append trim(content) to "a"; write content exactly to "b" }',
    'files where size = 0 { inside "d" { drop files } }',
    "directories where empty { print this; drop files }",
    'drop "./~", "~a"; inside "~" { print count files }',
]


class Mistakes(CommandTest):
    def setUp(self):
        super().setUp()
        for name in NAMES:
            self.write(name, "")

    def diagnostics(self, code):
        """The kind of each, and all that was said."""
        script = self.scratch / "script.uro"
        script.write_text(code)
        said = self.start(URO, "check", script).stderr
        return re.findall(r":\d+:\d+: (error|warning): ", said), said

    def assert_refused(self, code, hint=""):
        result = self.fail_with(2, "would change the wrong files", URO, "-e", code, "5000")
        self.assertEqual(re.findall(r": (error|warning): ", result.stderr), ["error"])
        self.assertIn(hint, result.stderr.split("hint: ")[1])
        self.assertEqual(sorted(os.listdir(self.work)), NAMES)

    def test_a_test_that_chooses_files_to_change_is_an_error(self):
        for test, hint in REFUSED_TESTS.items():
            with self.subTest(test):
                self.assert_refused(f"drop files where {test}", hint)
                self.assertEqual(self.diagnostics(f"print files where {test}")[0], ["warning"])

    def test_each_way_to_the_command_counts(self):
        for code in REFUSED_SCRIPTS:
            with self.subTest(code):
                self.assert_refused(code)

    def test_the_error_names_the_line_of_the_command(self):
        said = self.diagnostics(f"l = files where {BAD}\nprint l\ndrop l")[1]
        self.assertRegex(said, r":1:\d+: error: .* on line 3 ")

    def test_warnings(self):
        for code, part in WARNED.items():
            with self.subTest(code):
                kinds, said = self.diagnostics(code)
                self.assertEqual(kinds, ["warning"], said)
                self.assertIn(part, said)

    def test_correct_scripts_are_silent(self):
        for code in SILENT:
            with self.subTest(code):
                self.assertEqual(self.diagnostics(code)[1], "")

    def test_a_long_way_to_the_command(self):
        steps = "".join(f"l{i + 1} = l{i}\n" for i in range(20_000))
        kinds, _ = self.diagnostics(f"l0 = files where {BAD}\n{steps}drop l20000")
        self.assertEqual(kinds, ["error"])
