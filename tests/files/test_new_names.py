"""The name that a file gets: its extension, `exactly` and `keeping both`."""

import os

from support.build import URO
from support.files import FileTest

OLD = "Report v1.2.pdf"
FUNCTIONS = """
    function tidy(t: Text): Text { return lower(t) }
    function as_text(t: Text): Text { return t + ".txt" }
    function stem(path: Text): Text { return name(path) + "!" }
"""
# What is done in a loop over the file, and the name that it then has.
EXTENSIONS = {
    'rename to "summary"': "summary.pdf",
    'rename to "summary.txt"': "summary.txt",
    'rename to "v" + 1.5': "v1.5",
    "rename to name": "Report v1.2",
    "n = name; rename to n": "Report v1.2",
    "rename to lower(name)": "report v1.2.pdf",
    "rename to lower(fullname)": "report v1.2.pdf",
    'rename to "2024.03 " + name': "2024.03 Report v1.2.pdf",
    'rename to name + " old"': "Report v1.2 old.pdf",
    'rename to name + "_" + index': "Report v1.2_0.pdf",
    'rename to name + ".txt"': "Report v1.2.txt",
    'rename to upper(name + ".txt")': "REPORT V1.2.TXT",
    'rename to lower(name) + "." + extension': "report v1.2.pdf",
    'rename to replace(name, " ", ".")': "Report.v1.2.pdf",
    'rename to (size = 0 ? lower(name) : name + ".txt")': "report v1.2.pdf",
    'rename to (size > 0 ? lower(name) : name + ".txt")': "Report v1.2.txt",
    'stemmed = lower(name); rename to "a " + stemmed': "a report v1.2.pdf",
    'grown = name; grown += " b"; rename to grown': "Report v1.2 b.pdf",
    'dotted = name; dotted += ".md"; rename to dotted': "Report v1.2.md",
    "rename to tidy(name)": "report v1.2.pdf",
    "rename to as_text(name)": "Report v1.2.txt",
    "rename to stem(this)": "Report v1.2!.pdf",
    'move to "." as lower(name)': "report v1.2.pdf",
    'copy to "." as lower(name); drop': "report v1.2.pdf",
    'rename exactly to "summary"': "summary",
    "rename this exactly to lower(name)": "report v1.2",
    'move to "." exactly as "summary"': "summary",
    'copy this to "." exactly as "summary"; drop': "summary",
}


class NewNames(FileTest):
    def test_extensions(self):
        code = "".join(
            f'inside "{n}" {{ files {{ {each} }} }}\n' for n, each in enumerate(EXTENSIONS)
        )
        files = {f"{n}/{OLD}": "" for n in range(len(EXTENSIONS))}
        for command in self.each_way(f"log off; {FUNCTIONS}{code}", files):
            result = self.fail_with(0, 'the new name "v1.5" has a dot of its own', *command)
            self.assertEqual(result.stderr.count("warning: "), 1)
            for n, (each, name) in enumerate(EXTENSIONS.items()):
                with self.subTest(each):
                    self.assertEqual(os.listdir(self.work / str(n)), [name])

    def test_a_changed_name_loses_no_part(self):
        names = ["Makefile", ".Profile", "A.tar.gz", "B.txt.txt", "Dir v1.2/x"]
        for new in ("lower(name)", "tidy(name)"):
            self.reset(dict.fromkeys(names, ""))
            self.uro(f"{FUNCTIONS} rename files, directories to {new}")
            self.assertEqual(sorted(self.contents()), sorted(name.lower() for name in names))

    def test_keeping_both(self):
        code = """log off; move recursivefiles where fullname = "x.txt" to "all" keeping both
            copy "v1.2", ".rc" to "." keeping both; create file "plain" keeping both
            write 1 to "plain" keeping both; hide "rc" keeping both"""
        same = {"v1.2/f": "f", ".rc": "dot", "plain": "p", "all/x.txt": "0", "all/x (3).txt": "3"}
        for command in self.each_way(code, same | {"a/x.txt": "a", "b/x.txt": "b", "rc": "rc"}):
            self.succeed(*command)
            new = {"all/x (2).txt": "a", "all/x (4).txt": "b", "v1.2 (2)/f": "f", ".rc (2)": "dot"}
            new |= {"plain (2)": "", "plain (3)": "1\n", ".rc (3)": "rc"}
            self.assertEqual(self.contents(), same | new)

    def test_keeping_many_numbers_them_in_turn_and_a_second_run_leaves_them(self):
        self.make({f"{n}.txt": f"{n}" for n in range(101, 150)})
        expected = {f"x ({n - 100}).txt": f"{n}" for n in range(102, 150)} | {"x.txt": "101"}
        for _ in range(2):
            self.uro('rename files to "x" keeping both')
            self.assertEqual(self.contents(), expected)

    def test_the_log_has_the_name_that_was_taken(self):
        self.make({"a.txt": "", "d/a.txt": ""})
        result = self.start(URO, "-e", 'copy "a.txt" to "d" keeping both')
        self.assertEqual(result.stderr, 'copy "a.txt" to "d/a (2).txt"\n')

    def test_refusals(self):
        self.make({"x" * 255: ""})
        self.refuse("too long", 'copy files to "." keeping both')
        for code, message in (
            ('force to copy files to "d" keeping both', "choose one"),
            ("delete files keeping both", "no `keeping both`"),
            ('move files exactly to "d"', "`exactly` belongs before a new name"),
        ):
            self.fail_with(2, message, URO, "-e", code)
