"""Tables that cannot be read: each message names the cause, and its place if it has one."""

import gzip
import io
import lzma
import resource
import tarfile
import unittest
import zipfile

from support.build import SANITIZED, URO
from support.saved_tables import SavedTableTest, zstd_frame

SUM = 'print rows("t.csv") giving s = sum(n)'
COUNT = 150_000
LONG = b"n,name\n" + b"".join(b"%d,row\n" % n for n in range(COUNT))  # more than the sample


class Faults(SavedTableTest):
    def test_rows(self):
        self.refuses("a,b\n1,2\n3\n", 'line 3 of "t.csv", column 2: the row has 1 cell')
        self.refuses('a,b\n"x\ny",2\n3,4,5\n', 'line 4 of "t.csv", column 3: the row has 3 cells')
        self.refuses("Title\n\na,b\n1,2\n3,4\n5\n", 'line 6 of "t.csv", column 2')
        self.refuses('a,b\n1,"2\n3,4\n', 'line 2 of "t.csv", column 2: this quote is never closed')
        self.refuses('a,"b\n1,2\n', 'line 1 of "t.csv", column 2: this quote is never closed')

    def test_beyond_the_sample(self):
        place = f'line {COUNT + 2} of "t.csv", column'
        for pack in (bytes, zstd_frame):
            self.refuses(pack(LONG + b"oops,x\n"), f'{place} 1 (n): "oops" is no Number', SUM)
            self.refuses(pack(LONG + b'1,"x\n'), f"{place} 2: this quote is never closed", SUM)
        self.refuses(LONG + b"007,x\n", f'{place} 1 (n): "007" would lose digits', SUM)
        self.refuses(LONG + b'"1,250",x\n', f'{place} 1 (n): "1,250" can be read in two ways', SUM)

    def test_cells_that_make_a_column_text(self):
        for cell in ("NaN", "#DIV/0!", "$5"):
            self.refuses(f"n,b\n1,x\n{cell},y\n", f'line 3 of "t.csv" has "{cell}"', SUM)

    def test_columns_that_read_two_ways(self):
        self.refuses('n,b\n"1,250",x\n', 'the option `decimal = "."`', SUM)
        self.refuses("n;b\n1.250;x\n", 'the option `decimal = "."`', SUM)
        self.refuses("a\n03/04/2024\n", "the option `dates`", 'print rows("t.csv") -> a.month')
        for kind, cell, option in (("Number", '"1,250"', "decimal"), ("Time", "3/4/2024", "dates")):
            code = f'record R {{ a: {kind} }}; print rows("t.csv") as R'
            self.refuses(f"a\n{cell}\n", f"two ways; give the option `{option}", code)

    def test_a_header_of_two_rows(self):
        for header in ("a,n\n,kg", "a,n\nname,(kg)", "a,n,\nname,net,gross", "Title\n\na,n\n,kg"):
            width, line = header.split("\n")[-1].count(","), header.count("\n") + 1
            content = header + ("\nx" + ",1" * width) * 2 + "\n"
            self.refuses(content, f'line {line} of "t.csv" looks like a second row of the header')
            self.refuses(content, f"`header = 2` if it has units, `skip = {line - 1}` if")

    def test_short_dates_with_dashes(self):
        for cell in ("15-03-24", "5-3-24", "40-11-18"):
            code = 'print rows("t.csv") where a > "2024-01-01"'
            self.refuses(f"a\n{cell}\n", "the option `dates`", code)
            self.assertEqual(self.rows_of(f"a\n{cell}\n"), [{"a": cell}])

    def test_dates_that_are_numbers(self):
        code = 'print rows("t.csv") where a > "2024-01-01"'
        self.refuses("a\n45352\n", "day numbers, such as 45352, must be saved as dates", code)
        self.refuses("a\n20240301\n", 'dates = "%Y%m%d"', code)

    def test_numbers_in_the_quotes_of_json(self):
        for content in ('{"n":"1.5"}\n{"n":"2"}\n', '{"n":1.5}\n{"n":"2"}\n'):
            for code in (SUM, 'print rows("t.csv") -> n + n', 'print rows("t.csv") where n > 1'):
                self.refuses(content, "a number in quotes is Text, unless a record", code)
            code = 'record R { n: Number }; print sum(rows("t.csv") as R -> n)'
            self.assertEqual(self.output_of(content, code), "3.5\n")

    def test_a_skip_that_leaves_nothing(self):
        for options in ("skip = 2", "skip = 3", "skip = 3, header = false"):
            message = 'passes over all of "t.csv", which ends at line 2'
            self.refuses("a\n1", message, f'print rows("t.csv", {options})')
        self.assertEqual(self.rows_of("a\n", "skip = 1, header = false"), [])
        self.assertEqual(self.rows_of("", "skip = 1"), [])

    def test_a_repeated_header_beyond_the_sample(self):
        message = f'line {COUNT + 2} of "t.csv", column 1 (n): "n" repeats the header'
        for mark in ("", "\ufeff"):
            self.refuses(LONG + f"{mark}n,name\n1,x\n".encode(), message, SUM)
        warning = f'line {COUNT + 2} of "t.csv" repeats the header, and is read as a row'
        code = 'print count rows("t.csv") where name = "row"'
        self.assertEqual(self.output_of(LONG + b"n,name\n1,x\n", code, warning), f"{COUNT}\n")

    def test_days_that_a_month_lacks(self):
        start = "day\n" + "2023-02-28\n" * COUNT
        code = 'print rows("t.csv") giving max(day)'
        for cell in ("2023-02-29", "2023-02-00", "2023-02-1:", "2023-02-/9", "2023-13-01"):
            self.refuses(f"{start}{cell}\n", f'"{cell}" is no', code)

    def test_json(self):
        self.refuses('{"a":1}\n{"a":NaN}\n', 'line 2 of "t.csv", column 6: JSON has no NaN')
        self.refuses('[{"a":1},\n]', 'line 2 of "t.csv", column 1: JSON allows no comma')
        self.refuses('[{"a":1},{"a":2}', "the file ends before its array does")
        self.refuses("[1,2,3]", 'line 1 of "t.csv", column 2: a row must come here')
        self.refuses('// today\n{"a":1}\n', "JSON has no comments")

    def test_archives(self):
        packed = gzip.compress(LONG, 1)
        for archive in (packed, zstd_frame(LONG)):
            for end in (8, len(archive) // 2, -1):
                self.refuses(archive[:end], "the archive is cut off", SUM)
        self.refuses(zstd_frame(b"n\n1\n234\n")[:-2], 'line 3 of "t.csv", column 3: the archive is')
        self.refuses(packed[:-8] + bytes(4) + packed[-4:], "the archive is damaged", SUM)

    def test_other_formats(self):
        content, zipped, tarred = b"a,b\n1,2\n", io.BytesIO(), io.BytesIO()
        with zipfile.ZipFile(zipped, "w") as archive:
            archive.writestr("t.csv", content)
        with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
            archive.addfile(tarfile.TarInfo("t.csv"))
        self.refuses(zipped.getvalue(), "is a zip archive or a workbook")
        self.refuses(tarred.getvalue(), "is a tar archive")
        self.refuses(lzma.compress(content), "is packed with xz")
        self.refuses(gzip.compress(gzip.compress(content)), "is packed twice")
        self.refuses("%PDF-1.7\n", "is a PDF document")
        self.refuses("\n<!DOCTYPE html>\n<p>Not found, sorry\n", "is HTML or XML")
        self.refuses(b"```csv\n" + content + b"```\n", "stands in a Markdown fence")
        self.refuses(content + b"3,\0\n", 'line 3 of "t.csv" has a zero byte')

    def test_options(self):
        for option, message in {
            'separator = "::"': "`separator` must be one ASCII character",
            "header = 3": "`header` must be true, false or 2",
            "skip = -1": "`skip` must be a number of lines",
            'decimal = ";"': "`decimal` must be",
            'dates = "DD/MM/YYYY"': '`dates` must be a pattern such as "%d/%m/%Y"',
            'encoding = "runes"': 'unknown encoding "runes"',
        }.items():
            self.refuses("a\n1\n", message, f'print rows("t.csv", {option})')

    def test_files_that_differ(self):
        self.save("n,b\n1,x\n", "first.csv")
        code = 'print rows(["first.csv", "t.csv"]) giving s = sum(n)'
        self.refuses("n,c\n1,x\n", '"t.csv" has no column `b`', code)
        self.refuses("n,b,c\n1,x,y\n", '"t.csv" has 3 columns', code)
        self.refuses("b,n\nx,y\n", 'line 2 of "t.csv", column 2 (n): "y" is no Number', code)
        self.refuses('{"n":1,"b":"x"}\n', '"t.csv" is JSON', code)


class Limits(SavedTableTest):
    def test_the_most_columns(self):
        def table(width):
            return ",".join(f"k{i}" for i in range(width)) + "\n" + "1," * (width - 1) + "7\n"

        code = 'print rows("t.csv") giving k16383'
        self.assertEqual(self.output_of(table(16384), code), "k16383\n7\n")
        self.refuses(table(16385), "more than 16384 columns", code)

    @unittest.skipIf(SANITIZED, "the sanitizers need more address space")
    def test_endless_input_under_a_memory_cap(self):
        def cap():
            resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))

        script = '(printf "$1"; tr "\\0" "$2" </dev/zero) | "$0" -e "print rows giving n = count"'
        for start, byte, message in [
            ('a,b\n1,"', "x", "line 2 of standard input: a row is longer than 64 MB"),
            ('{"a":"', "x", "line 1 of standard input: a row is longer than 64 MB"),
            ("a,b\n1,2\n", ",", "line 3 of standard input has more than 16384 columns"),
            ('{"a":', "[", "nested more than 512 deep"),
        ]:
            with self.subTest(message):
                self.fail_with(1, message, "sh", "-c", script, URO, start, byte, preexec_fn=cap)
