"""Holds docs/tables.md to SQLite, awk and the sample files that it shows."""

import csv
import re
import shlex
import shutil
import sqlite3
from contextlib import closing

from support.build import URO
from support.command import CommandTest
from support.environment import ROOT, SAMPLE_TABLES
from support.text import FENCE

PAGE = (ROOT / "docs/tables.md").read_text(encoding="utf-8")


def read_recipes():
    sections = PAGE.partition("## Recipes")[2].split("\n### ")[1:]
    return {
        section.partition("\n")[0]: {kind: body for _, kind, body in FENCE.findall(section)}
        for section in sections
    }


def load_samples(database):
    for path in SAMPLE_TABLES:
        if path.suffix == ".csv":
            header, *rows = csv.reader(path.read_text().splitlines())
            columns = ", ".join(f'"{title.lower().replace(" ", "_")}" NUMERIC' for title in header)
            database.execute(f"CREATE TABLE {path.stem} ({columns})")
            database.executemany(
                f"INSERT INTO {path.stem} VALUES ({', '.join('?' * len(header))})",
                [[cell or None for cell in row] for row in rows],
            )


def as_values(rows):
    """SQLite and awk count in binary, so numbers are compared to nine places."""

    def value(cell):
        try:
            return round(float(cell), 9)
        except ValueError:
            return cell

    return [[value(cell) for cell in row] for row in rows]


class TableManual(CommandTest):
    def setUp(self):
        super().setUp()
        for table in SAMPLE_TABLES:
            shutil.copy(table, self.work)

    def test_each_recipe_agrees_with_its_sql_and_its_awk(self):
        database = self.enterContext(closing(sqlite3.connect(":memory:")))
        load_samples(database)
        recipes = read_recipes()
        self.assertEqual(len(recipes), 9)
        for title, sides in recipes.items():
            with self.subTest(title):
                header, *rows = csv.reader(self.succeed(URO, "-e", sides["uro"]).splitlines())
                self.assertTrue(rows)
                query = database.execute(sides["sql"])
                self.assertEqual(header, [column[0] for column in query.description])
                self.assertEqual(as_values(rows), as_values(query))
                printed = self.succeed("sh", "-c", sides["sh"])
                self.assertEqual(as_values(rows), as_values(csv.reader(printed.splitlines())))

    def test_the_files_are_as_shown(self):
        shown = re.findall(r"`([\w.]+)` is:\n\n```\w+\n(.*?)```", PAGE, re.DOTALL)
        self.assertEqual(len(shown), 2)
        for name, content in shown:
            self.assertEqual((self.work / name).read_text(), content)

    def test_the_description_is_as_shown(self):
        (session,) = [body for _, kind, body in FENCE.findall(PAGE) if kind == "console"]
        command, _, output = session.partition("\n")
        self.assertEqual(self.succeed(URO, *shlex.split(command)[2:]), output)

    def test_each_cell_has_the_type_that_is_shown(self):
        table = PAGE.partition("| Type | Cells such as |\n| --- | --- |\n")[2].partition("\n\n")[0]
        cells = [
            (re.match(r"\| (\w+)", line)[1], cell)
            for line in table.splitlines()
            for cell in re.findall("`(.*?)`", line)
        ]
        self.assertGreater(len(cells), 15)
        for kind, cell in cells:
            with self.subTest(cell):
                name = self.write("cell.csv", f'key,value\na,"{cell}"\n')
                self.assertRegex(self.succeed(URO, "describe", name), rf"value: {kind}\b")
