"""Writes random tables with Python's `csv` and `json`, and requires that Uro reads the same values.

Each table is read by its path on one thread and on three, and from standard input, in chunks of a
size that is drawn anew each time. A failure names its seed.
"""

import csv
import io
import json
import os
import random
from datetime import datetime, timedelta
from decimal import Decimal

from support.build import URO
from support.command import CommandTest

SEEDS = range(int(os.environ.get("ROUND_TRIPS", 16)))
SAMPLE_SIZE = 1 << 20

PIECES = [*",;|\t\"'\\/ {}[]:", '""', '","', "\n", "\r\n", "\r", "ż", "€", "😀", "NA", "12", "word"]
# JSON has escapes for these, and a cell of CSV would lose some as spaces.
JSON_PIECES = [*PIECES, "\0", "\b", "\f", "\x1a", "\x7f", "\u2028", "\\u0041", '"},\n{"']
JSON_KEYS = ["a", "name", "Unit Price", "żółć", 'say "no"', "a\\b", "x.y", "line\nbreak", "😀 face"]
MARKS = ["", "", "NA", "N/A", "#N/A", "null"]
SCALARS = ["text", "text", "whole", "decimal", "time", "logic"]

# The shortest split each row, the middle ones lie around the 64 bytes that are scanned at once, and
# the longest hold many rows.
CHUNK_SIZES = [range(1, 8), range(8, 60), range(60, 70), range(70, 600)]


def draw_text(chance, pieces):
    # A long one is further from its start than a thread looks back for that of a row.
    count = chance.choices([0, 1, 4, 40, 2000], [40, 80, 240, 40, 1])[0]
    return "".join(chance.choices(pieces, k=count))


def draw_scalar(chance, kind, pieces):
    if kind == "text":
        return draw_text(chance, pieces)
    if kind == "logic":
        return chance.random() < 0.5
    if kind == "time":
        moment = datetime(1900, 1, 1) + timedelta(days=chance.randrange(70_000))
        moment += timedelta(seconds=chance.choice([0, chance.randrange(86_400)]))
        return str(moment).removesuffix(" 00:00:00")
    most = 10 ** chance.randint(1, 24 if kind == "whole" else 15)
    whole = chance.randrange(-most, most)
    # Fifteen digits come back from a float as they went in.
    return whole if kind == "whole" else float(f"{whole}e-{chance.choice([1, 2, 4, 7, 12])}")


def plain_scalar(chance, kind):
    """A value that leaves no doubt of its column's type."""
    return {"text": "word", "decimal": 0.25}.get(kind) or draw_scalar(chance, kind, [])


def exactly(text):
    return json.loads(text, parse_float=Decimal)


class CsvTable:
    """The column `id` is never empty, as a row without any value is passed over."""

    def __init__(self, chance, row_count):
        self.chance = chance
        self.separator, self.line_end = chance.choice(",;\t|"), chance.choice(["\n", "\r\n", "\r"])
        self.quoting = chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        kinds = [("id", "id")]
        kinds += [(f"x{i}", chance.choice(SCALARS)) for i in range(chance.choice([1, 3, 6, 20]))]
        chance.shuffle(kinds)
        lines, self.rows = [self.line(name for name, _ in kinds)], []
        for number in range(row_count):
            cells = {name: self.draw_cell(kind, number) for name, kind in kinds}
            lines.append(self.line(written for written, _ in cells.values()))
            self.rows.append({name: value for name, (_, value) in cells.items()})
        mark, last_end = chance.choice(["", "", "\ufeff"]), chance.choice(["", self.line_end])
        self.text = mark + self.line_end.join(lines) + last_end

    def line(self, cells):
        """The writer quotes only the line breaks that are in its own line end."""
        line = io.StringIO()
        csv.writer(line, delimiter=self.separator, quoting=self.quoting).writerow(cells)
        return line.getvalue().removesuffix("\r\n")

    def draw_cell(self, kind, number):
        """Returns what to write, and the value that it stands for."""
        if kind == "id":
            return number, number
        if number and kind != "text" and self.chance.random() < 0.15:
            return self.chance.choice(MARKS), None
        value = (
            draw_scalar(self.chance, kind, PIECES) if number else plain_scalar(self.chance, kind)
        )
        if kind != "text":
            return value, exactly(json.dumps(value))
        return value, value if self.line([value, ""]).startswith('"') else value.strip()


class JsonTable:
    """A kind is a scalar's name, a dictionary of kinds, or a list that holds one."""

    def __init__(self, chance, row_count):
        self.chance = chance
        kind = self.draw_object_kind(3)
        rows = [{**self.draw_object(kind, not n), "id": n} for n in range(row_count)]
        self.rows = [self.filled(exactly(json.dumps(row)), kind | {"id": "whole"}) for row in rows]
        style = {
            "ensure_ascii": chance.random() < 0.5,
            "separators": chance.choice([(",", ":"), (", ", ": "), (" , ", "\t: ")]),
        }
        form = chance.choice(["lines", "lines", "array", "indented array", "indented objects"])
        indent = 2 if form.startswith("indented") else None
        if form.endswith("array"):
            text = json.dumps(rows, indent=indent, **style)
        else:
            text = "\n".join(json.dumps(row, indent=indent, **style) for row in rows)
        self.text = (text + chance.choice(["", "\n"])).replace("\n", chance.choice(["\n", "\r\n"]))

    def draw_object_kind(self, depth):
        keys = self.chance.sample(JSON_KEYS, self.chance.randint(1, 2 + depth))
        return {key: self.draw_kind(depth - 1) for key in keys}

    def draw_kind(self, depth):
        if depth <= 0 or self.chance.random() < 0.6:
            return self.chance.choice(SCALARS)
        is_list = self.chance.random() < 0.5
        return [self.draw_kind(depth - 1)] if is_list else self.draw_object_kind(depth)

    def draw_object(self, kind, is_first):
        keys = [key for key in kind if is_first or self.chance.random() < 0.9]
        if self.chance.random() < 0.2:
            self.chance.shuffle(keys)
        return {key: self.draw_value(kind[key], is_first) for key in keys}

    def draw_value(self, kind, is_first):
        """The first row has a value everywhere, so that each column is known."""
        if not is_first and self.chance.random() < 0.1:
            return None
        if isinstance(kind, dict):
            return self.draw_object(kind, is_first)
        if isinstance(kind, list):
            count = self.chance.randint(is_first, 3)
            return [self.draw_value(kind[0], is_first) for _ in range(count)]
        if is_first:
            return plain_scalar(self.chance, kind)
        return draw_scalar(self.chance, kind, JSON_PIECES)

    def filled(self, value, kind):
        """The value with a null for each absent key."""
        if isinstance(value, dict):
            return {key: self.filled(value.get(key), kind[key]) for key in kind}
        return [self.filled(each, kind[0]) for each in value] if isinstance(value, list) else value


class RoundTrips(CommandTest):
    def read(self, source, threads, chunk_size, **options):
        """A chain is divided among threads only if it has a step."""
        self.environment["URO_CHUNK"] = str(chunk_size)
        code = f"print {source} where id >= 0 as json"
        printed = self.succeed(URO, "--threads", str(threads), "-e", code, **options)
        return [exactly(line) for line in printed.split("\n")[:-1]]

    def check(self, seed, table, chunk_sizes):
        (self.work / "table").write_bytes(table.text.encode())
        ways = [('rows("table")', 1), ('rows("table")', 3), ("rows", 3)]
        for (source, threads), sizes in zip(ways, chunk_sizes, strict=False):
            size = table.chance.choice(sizes)
            with self.subTest(seed=seed, source=source, threads=threads, chunk_size=size):
                rows = self.read(source, threads, size, input=table.text * (source == "rows"))
                for found, wanted in zip(rows, table.rows, strict=False):
                    self.assertEqual(found, wanted)
                self.assertEqual(len(rows), len(table.rows))

    def check_small_tables(self, kind):
        for seed in SEEDS:
            chance = random.Random(seed)
            table = kind(chance, chance.choice([1, 2, 10, 40, 40, 150]))
            self.check(seed, table, chance.sample(CHUNK_SIZES, 3))

    def check_beyond_the_sample(self, kind):
        """Draws the same table again with enough rows."""
        size = len(kind(random.Random(0), 200).text)
        table = kind(random.Random(0), 300 * SAMPLE_SIZE // size)
        self.assertGreater(len(table.text.encode()), SAMPLE_SIZE)
        self.check(0, table, [range(500, 5000)] * 3)

    def test_csv(self):
        self.check_small_tables(CsvTable)

    def test_json(self):
        self.check_small_tables(JsonTable)

    def test_csv_that_is_longer_than_the_sample(self):
        self.check_beyond_the_sample(CsvTable)

    def test_json_that_is_longer_than_the_sample(self):
        self.check_beyond_the_sample(JsonTable)
