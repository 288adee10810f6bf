"""Rows as CSV, TSV, JSON and aligned tables, held to Python's readers where it has one."""

import csv
import io
import json
import os
import select

from support.build import URO
from support.saved_tables import SavedTableTest, json_rows
from support.terminal import Terminal

TEXTS = [
    "plain",
    "a,b",
    'say "hi"',
    "two\nlines",
    "tab\there",
    " padded ",
    "",
    "日本",
    "\\",
    "\x01",
]
PRINT = 'print rows("t.csv")'


class Styles(SavedTableTest):
    def test_any_text_is_read_back(self):
        rows = [{"n": n, "text": text} for n, text in enumerate(TEXTS)]
        cells = [["n", "text"], *([str(n), text] for n, text in enumerate(TEXTS))]
        quoted = io.StringIO()
        csv.writer(quoted, quoting=csv.QUOTE_ALL).writerows(cells)
        for source in (json.dumps(rows), quoted.getvalue()):
            self.assertEqual(self.rows_of(source), rows)
            for style, separator in (("csv", ","), ("tsv", "\t")):
                output = self.output_of(source, f"{PRINT} as {style}")
                self.assertEqual(list(csv.reader(io.StringIO(output), delimiter=separator)), cells)
                self.assertEqual(self.rows_of(output), rows)

    def test_cells_pass_through_as_they_were_read(self):
        content = "price,day,code\n1.50,13/04/2024,007\n1e3,NA,x\n"
        self.assertEqual(self.output_of(content, PRINT), content)
        self.assertEqual(
            self.output_of(content, f"{PRINT} giving price, twice = price * 2"),
            "price,twice\n1.50,3\n1e3,2000\n",
        )

    def test_numbers_that_are_written_anew_have_a_point(self):
        for query, row in {
            "giving n, half = n / 2": "2,5\t1.25",
            'giving n, half = replace(text(n / 2), ".", ",")': "2,5\t1,25",
            "as R giving n, half = n / 2": "2.5\t1.25",
        }.items():
            code = f"record R {{ n: Number }}; {PRINT} {query} as tsv"
            self.assertEqual(self.output_of("a;n\nx;2,5\n", code), f"n\thalf\n{row}\n")

    def test_logic_is_no_number(self):
        """Python takes True for 1, so rows that it has parsed would not tell."""
        self.assertEqual(self.output_of("a\nTRUE\n", f"{PRINT} as json"), '{"a":true}\n')
        self.assertEqual(self.output_of('{"a":false}\n', PRINT), "a\nfalse\n")

    def test_times(self):
        content = '{"t":"1 March 2024 10:00"}\n{"t":"2 March 2024 0:00"}\n'
        self.assertEqual(self.output_of(content, PRINT), "t\n2024-03-01 10:00:00\n2024-03-02\n")

    def test_a_row_without_values_is_no_empty_line(self):
        output = self.output_of('{"a":1}\n{"a":null}\n', PRINT)
        self.assertEqual(self.rows_of(output), [{"a": 1}, {"a": None}])

    def test_nested_values(self):
        row = {"a": {"b": 1, "c": ["x", "y"]}}
        self.assertEqual(self.rows_of(json.dumps(row)), [row])
        _, [cell] = csv.reader(io.StringIO(self.output_of(json.dumps(row), PRINT)))
        self.assertEqual(json.loads(cell), row["a"])

    def test_blank_and_repeated_titles_get_keys_of_their_own(self):
        content = "a,a,,,b\n1,2,3,4,5\n"
        self.assertEqual(self.rows_of(content), [{"a": 1, "a_2": 2, "c3": 3, "c4": 4, "b": 5}])
        self.assertEqual(self.output_of(content, PRINT), content)
        self.assertEqual(self.rows_of('{"":1}\n'), [{"": 1}])

    def test_formulas(self):
        content = "a,b\n=1+1,-5\n@x,+3.5\n-a,+b\n"
        guarded = "a,b\n'=1+1,-5\n'@x,+3.5\n'-a,'+b\n"
        self.assertEqual(self.output_of(content, PRINT, "`as exact csv`"), guarded)
        self.assertEqual(self.output_of(content, f"{PRINT} as exact csv"), content)
        self.assertEqual(self.output_of("=a\nx\n", f"{PRINT} as tsv", "formula"), "'=a\nx\n")
        self.assertEqual(self.rows_of(content)[0]["a"], "=1+1")

    def test_aligned(self):
        content = 'name,n\n日本語,1.5\n"a\nb",100\n'
        expected = "name      n\n------  ---\n日本語  1.5\na\\nb    100\n"
        self.assertEqual(self.output_of(content, f"{PRINT} as table"), expected)
        self.assertEqual(Terminal(self, "-e", PRINT).read_to_end(), expected)


class Files(SavedTableTest):
    def written(self, name, style=""):
        self.output_of("a,b\n1,x\n", f'write rows("t.csv") to "{name}" {style}')
        return (self.work / name).read_text()

    def test_the_extension_chooses(self):
        self.assertEqual(self.written("o.csv"), "a,b\n1,x\n")
        self.assertEqual(self.written("o.TSV"), "a\tb\n1\tx\n")
        self.assertEqual(self.written("o.txt"), "a,b\n1,x\n")
        self.assertEqual(json_rows(self.written("o.jsonl")), [{"a": 1, "b": "x"}])
        self.assertEqual(self.written("p.csv", "as tsv"), "a\tb\n1\tx\n")

    def test_nothing_is_written_after_a_fault(self):
        self.refuses("a\n1\n", "cannot be written as `.xlsx`", 'write rows("t.csv") to "o.xlsx"')
        self.refuses("a,b\n1,2\n3\n", "line 3", 'write rows("t.csv") to "o.csv"')
        self.assertEqual(os.listdir(self.work), ["t.csv"])


class Progress(SavedTableTest):
    CODE = 'record R { n: Number }; print sum(rows("pipe") as R -> n)'

    def test_a_slow_read_shows_on_a_terminal_and_is_taken_away(self):
        os.mkfifo(self.work / "pipe")
        terminal, shown, count = Terminal(self, "-e", self.CODE), b"", 0
        with open(self.work / "pipe", "wb", buffering=0) as pipe:
            pipe.write(b"n\n")
            while b'reading "pipe": 0 MB' not in shown:
                self.assertLess(count, 1200, shown)
                pipe.write(b"1\n")
                count += 1
                if select.select([terminal.master], [], [], 0.05)[0]:
                    shown += os.read(terminal.master, 4096)
        self.assertTrue(terminal.read_to_end().endswith(f"\x1b[K{count}\n"))

    def test_a_slow_read_shows_nothing_in_a_log(self):
        script = '(echo n; echo 1; sleep 1.8; echo 2) | "$0" -e "$1"'
        code = self.CODE.replace('("pipe")', "")
        self.assertEqual(self.succeed("sh", "-c", script, URO, code), "3\n")
