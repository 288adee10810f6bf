"""One table as people and programs save it, and the spellings of its cells."""

import csv
import gzip
import io
import json
import shutil
import subprocess
import unicodedata
from datetime import date
from decimal import Decimal

from support.build import URO
from support.saved_tables import SavedTableTest, json_rows, zstd_frame

TITLES = ["Order ID", "Customer", "Unit Price", "Ordered", "Paid"]
ORDERS = [
    [1001, "Müller, Anna", Decimal("1250.5"), date(2024, 3, 1), True],
    [1002, 'José "Pepe" Pérez', None, date(2024, 3, 15), False],
    [1003, "Zoë; two\nlines", Decimal("-7.25"), None, True],
    [1004, "O'Brien", Decimal("2345678.75"), date(2024, 12, 24), False],
]
NAMES = ["order_id", "customer", "unit_price", "ordered", "paid"]
QUERY = f"giving {', '.join(NAMES)} as json"
CLEAN = [
    dict(zip(NAMES, [*row[:3], row[3] and row[3].isoformat(), row[4]], strict=True))
    for row in ORDERS
]


def table(separator=",", end="\n", number=str, day=str, missing="", titles=TITLES, **dialect):
    def cell(value):
        spell = {Decimal: number, date: day}.get(type(value), str)
        return missing if value is None else spell(value)

    out = io.StringIO()
    writer = csv.writer(out, delimiter=separator, lineterminator="\r\n", **dialect)
    writer.writerows([titles, *([cell(value) for value in row] for row in ORDERS)])
    return out.getvalue().replace("\r\n", end)


def grouped(group, mark):
    return lambda number: f"{number:,}".translate({ord(","): group, ord("."): mark})


def objects():
    def plain(value):
        return {Decimal: float, date: str}.get(type(value), lambda same: same)(value)

    return [dict(zip(TITLES, map(plain, row), strict=True)) for row in ORDERS]


def json_lines(rows, end="\n"):
    return "".join(json.dumps(row, ensure_ascii=False) + end for row in rows)


class SavedForms(SavedTableTest):
    def assert_clean(self, forms, through_pipe=False):
        for name, content in forms.items():
            with self.subTest(name):
                output = self.output_of(content, f'print rows("t.csv") {QUERY}')
                self.assertEqual(json_rows(output), CLEAN)
                if through_pipe:
                    pipe = ["sh", "-c", 'cat t.csv | "$0" -e "$1"', URO, f"print rows {QUERY}"]
                    self.assertEqual(json_rows(self.succeed(*pipe)), CLEAN)

    def test_separators_quotes_and_line_ends(self):
        self.assert_clean(
            {separator: table(separator) for separator in ",;\t|"}
            | {
                "CRLF": table(end="\r\n"),
                "CR": table(end="\r"),
                "no last line end": table()[:-1],
                "the end mark of DOS": table(end="\r\n") + "\x1a",
                "all quoted": table(quoting=csv.QUOTE_ALL),
                "a separator at each end": table(end=",\n"),
                "spaces": table("|").replace("|", " | "),
                "sep=": "sep=~\r\n" + table("~"),
            }
        )

    def test_what_stands_around_the_rows(self):
        self.assert_clean(
            {
                "a title": "Orders of 2024\n" + table(),
                "a title set off": "Orders\nfor March, April\n\n" + table(),
                "a title as wide as the table": "Orders,,,,\n" + table(),
                "a preamble": "Account:;123\nCurrency:;EUR\n\n" + table(";"),
                "comments": "# exported today\n# by the shop\n" + table(),
                "empty rows": "\n" + table(end="\n\n,,,,\n  \n"),
                "capitals": table(titles=[title.upper() for title in TITLES]),
            }
        )

    def test_encodings_and_archives(self):
        content = table().encode()
        self.assert_clean(
            {
                name: table("\t", "\r\n").encode(name)
                for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
            }
            | {
                "gzip": gzip.compress(content),
                "two of gzip": gzip.compress(content[:50]) + gzip.compress(content[50:]),
                "UTF-16 in gzip": gzip.compress(table().encode("utf-16")),
                "two of zstd": zstd_frame(content[:50]) + zstd_frame(content[50:]),
            },
            through_pipe=True,
        )

    def test_archives_beyond_the_sample(self):
        count = 200_000
        content = b"n,name\n" + b"".join(b"%d,row\n" % n for n in range(count))
        packed = {"gzip": gzip.compress(content, 1), "raw zstd": zstd_frame(content)}
        if shutil.which("zstd"):
            packed["zstd"] = subprocess.check_output(["zstd", "-c"], input=content)
        for name, archive in packed.items():
            with self.subTest(name):
                output = self.output_of(archive, 'print rows("t.csv") giving s = sum(n)')
                self.assertEqual(output, f"s\n{sum(range(count))}\n")

    def test_numbers(self):
        self.assert_clean(
            {
                "English": table(number=grouped(",", ".")),
                "German": table(";", number=grouped(".", ",")),
                "French": table(";", number=grouped("\u202f", ",")),
                "Swiss": table(";", number=grouped("'", ".")),
                "quoted decimal commas": table(number=grouped("", ",")),
                "exponents": table(number=lambda n: f"{n:E}"),
                "a minus sign": table(number=lambda n: str(n).replace("-", "\u2212")),
                "brackets": table(number=lambda n: f"({-n})" if n < 0 else str(n)),
                "a minus behind": table(number=lambda n: f"{-n}-" if n < 0 else str(n)),
            }
            | {mark: table(missing=mark) for mark in ("NA", "N/A", "#N/A", "null", "NULL")}
        )

    def test_dates(self):
        patterns = ["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y/%m/%d", "%d-%b-%y", "%A, %B %d, %Y"]
        patterns += ["%Y-%m-%dT00:00:00.000", "%m/%d/%Y 12:00 AM"]
        self.assert_clean({p: table(day=lambda day, p=p: day.strftime(p)) for p in patterns})
        self.assertEqual(
            self.rows_of("a\n4 Sept 2024\n5 September 2024\n6 Sep 2024\n"),
            [{"a": f"2024-09-0{day}"} for day in (4, 5, 6)],
        )

    def test_json(self):
        rows = objects()
        sparse = [{key: value for key, value in row.items() if value is not None} for row in rows]
        self.assert_clean(
            {
                "an array": json.dumps(rows),
                "an indented array": json.dumps(rows, indent=2, ensure_ascii=False),
                "an array in UTF-16": json.dumps(rows, ensure_ascii=False).encode("utf-16"),
                "lines": json_lines(rows),
                "a mark, CRLF and empty lines": "\ufeff" + json_lines(rows, "\r\n\r\n"),
                "absent keys": json_lines(sparse),
                "other orders": json_lines([rows[0], *(dict(sorted(r.items())) for r in rows[1:])]),
                "as jq prints it": "".join(json.dumps(row, indent=2) + "\n" for row in rows),
            },
            through_pipe=True,
        )


class Guesses(SavedTableTest):
    def test_a_code_page(self):
        content = "name,price\nZoë,€5\n".encode("cp1252")
        expected = [{"name": "Zoë", "price": "€5"}]
        self.assertEqual(self.rows_of(content, warning="is read as Windows-1252"), expected)
        self.assertEqual(self.rows_of(content, 'encoding = "windows-1252"'), expected)

    def test_one_stray_byte_leaves_utf8_as_it_is(self):
        rows = self.rows_of(
            b"name\ncaf\xe9\n" + "Zoë\nJosé\n".encode(), warning='line 2 of "t.csv" is not valid'
        )
        self.assertEqual([row["name"] for row in rows], ["caf\ufffd", "Zoë", "José"])

    def test_a_title_that_may_be_the_header(self):
        for first in ("a", "a,,", "# a,,", ",a,b\n"):
            with self.subTest(first):
                rows = self.rows_of(f"{first}\nx,y,z\nu,v,w\n", warning="or `skip = 0`")
                self.assertEqual(rows, [{"x": "u", "y": "v", "z": "w"}])
        rows = self.rows_of("a,,\nx,y,z\nu,v,w\n", "skip = 0")
        self.assertEqual(rows, [{"a": "x", "c2": "y", "c3": "z"}, {"a": "u", "c2": "v", "c3": "w"}])

    def test_a_header_that_may_be_a_row(self):
        self.assertEqual(self.rows_of("1,2\n3,4\n", warning="`header = false`"), [{"1": 3, "2": 4}])
        self.assertEqual(self.rows_of("1,2\n3,4\n", "header = true"), [{"1": 3, "2": 4}])

    def test_a_first_row_with_words_for_values(self):
        for first, options in ("x,soon,", ""), ("x,?,?", ""), ("x,soon,late", "header = true"):
            rows = self.rows_of(f"a,b,c\n{first}\nz,1,2\n", options)
            self.assertEqual([row["a"] for row in rows], ["x", "z"])

    def test_a_row_of_totals(self):
        rows = self.rows_of("a,n\nx,1\nTotal,1\n", warning='line 3 of "t.csv" looks like a row of')
        self.assertEqual(len(rows), 2)

    def test_two_separators_that_fit(self):
        for content, cells in {
            "1,a,x|y\n": [1, "a", "x|y"],
            "1,5;2,5\n": [Decimal("1.5"), Decimal("2.5")],
            'x,"a;\nb;c"\n': ["x", "a;\nb;c"],
            "Doe, J;x\n": ["Doe, J", "x"],
            "a\t1,2,3\n": ["a", "1,2,3"],
        }.items():
            with self.subTest(content):
                rows = self.rows_of(content * 2, "header = false")
                self.assertEqual([list(row.values()) for row in rows], [cells, cells])

    def test_the_lines_of_a_cell_are_no_rows(self):
        note = "Dear Ann,\nthanks, really\nbest, Bo"
        self.assertEqual(self.rows_of(f'id;note\n1;"{note}"\n'), [{"id": 1, "note": note}])

    def test_digits_that_are_no_number(self):
        cells = ["007", "+4930123456", "192.168.100.200", "1.2.3", "1" * 40]
        rows = self.rows_of("a,b,c,d,e,f\n" + ",".join(cells) + ",+49\n")
        self.assertEqual(list(rows[0].values()), [*cells, 49])

    def test_marks_of_missing_values_are_words_in_text(self):
        rows = self.rows_of("country,n\nNA,NA\nDE,1\n")
        self.assertEqual(rows, [{"country": "NA", "n": None}, {"country": "DE", "n": 1}])

    def test_an_accent_saved_apart_from_its_letter(self):
        content = unicodedata.normalize("NFD", "Café,Việt Nam\n1,2\n")
        code = 'print rows("t.csv") giving s = café + việt_nam'
        self.assertEqual(self.output_of(content, code), "s\n3\n")


class Options(SavedTableTest):
    def test_each_option(self):
        for content, options, row in [
            ("a:b\n1:2\n", 'separator = ":"', {"a": 1, "b": 2}),
            ("a;b\n1;2\n", 'separator = ","', {"a;b": "1;2"}),
            ("1,x\n", "header = false", {"c1": 1, "c2": "x"}),
            ("a,b\n,kg\nx,2\n", "header = 2", {"a": "x", "b": 2}),
            ("Who,Weight,\na,b,c\nx,1,2\n", "skip = 1", {"a": "x", "b": 1, "c": 2}),
            ("x,y\n1,2,3\na,b\n1,2\n", "skip = 2", {"a": 1, "b": 2}),
            ('a\n"1,250"\n', 'decimal = "."', {"a": 1250}),
            ('a\n"1,250"\n', 'decimal = ","', {"a": Decimal("1.25")}),
            ("a\n1.250\n", 'decimal = ","', {"a": 1250}),
            ("a\n03/04/2024\n", 'dates = "%d/%m/%Y"', {"a": "2024-04-03"}),
            ("a\n03/04/2024\n", 'dates = "%m/%d/%Y"', {"a": "2024-03-04"}),
            ("a\n15-03-24\n", 'dates = "%d-%m-%y"', {"a": "2024-03-15"}),
            ("a\n15-03-24\n", 'dates = "%d/%m/%Y"', {"a": "2024-03-15"}),
            ("a\n15-03-24\n", 'dates = "%y-%m-%d"', {"a": "2015-03-24"}),
            ("a\n20240304\n", 'dates = "%Y%m%d"', {"a": "2024-03-04"}),
            ("a\nИван\n".encode("cp1251"), 'encoding = "windows-1251"', {"a": "Иван"}),
            ("a,b\n表,1\n".encode("sjis"), 'encoding = "shift_jis"', {"a": "表", "b": 1}),
        ]:
            with self.subTest(options, content=content):
                self.assertEqual(self.rows_of(content, options), [row])

    def test_a_pattern_gives_its_order_to_other_dates(self):
        for pattern, cell, value in [
            ("%d/%m/%y", "04/03/24 10:00", "2024-03-04 10:00:00"),
            ("%m/%d/%y", "04/03/24 10:00", "2024-04-03 10:00:00"),
            ("%y/%m/%d", "04/03/24 10:00", "2004-03-24 10:00:00"),
            ("%Y-%m-%d", "04/03/2024", "04/03/2024"),
        ]:
            with self.subTest(pattern):
                rows = self.rows_of(f"a\n{cell}\n", f'dates = "{pattern}"')
                self.assertEqual(rows, [{"a": value}])

    def test_several_files_in_their_own_forms(self):
        self.save("", "empty.csv")
        self.save(gzip.compress(b"B;A\ny;2,5\n"), "other.gz")
        code = 'print rows(["t.csv", "empty.csv", "other.gz"]) as json'
        self.assertEqual(
            json_rows(self.output_of("a,b\n1,x\n", code)),
            [{"a": 1, "b": "x"}, {"a": Decimal("2.5"), "b": "y"}],
        )

    def test_describe_takes_a_header_of_two_rows(self):
        self.save("a,b\n,kg\nx,2\n")
        self.assertIn(" b: Number\n", self.succeed(URO, "describe", "t.csv", "header=2"))

    def test_a_described_record_reads_its_table(self):
        for content in (table(), json_lines(objects())):
            self.save(content)
            record = self.succeed(URO, "describe", "t.csv")
            types = ["Number", "Text", "Number?", "Time?", "Logic"]
            for name, kind in zip(NAMES, types, strict=True):
                self.assertIn(f" {name}: {kind} ", record)
            output = self.output_of(content, f'{record}\nprint rows("t.csv") as Row as json')
            self.assertEqual(json_rows(output), CLEAN)
