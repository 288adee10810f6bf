"""Random queries over tables with missing values give SQLite's rows, in SQLite's order.

Each expression is drawn as a pair of texts, one in Uro and one in SQL. Numbers are quarters, which
SQLite's doubles hold exactly. QUERY_SEEDS=N in the environment draws N scripts.
"""

import json
import os
import random
import sqlite3
import statistics

from support.build import URO
from support.command import CommandTest

SEEDS = range(int(os.environ.get("QUERY_SEEDS", "4")))
QUERIES_IN_A_SCRIPT = 6
COLUMNS = ("id", "k", "g", "a", "b", "f", "d")
WORDS = ("ash", "elm", "fir, tall", 'oak "old"', "yew\nyoung")
DAYS = ("2023-12-31", "2024-02-29", "2024-03-01")
RECORD = (
    "record Row { id: Number, k: Text?, g: Number?, a: Number?, b: Number?, f: Logic?, d: Time? }"
)
# Options and environment. The first reads the whole table as one chunk.
WAYS = (
    (("-O0", "--threads", "1"), {}),
    (("-O0", "--threads", "4"), {"URO_CHUNK": "97"}),
    (("-O2", "--threads", "1"), {"URO_CHUNK": "256"}),
    (("-O2", "--threads", "2"), {"URO_CHUNK": "64"}),
    (("--threads", "2"), {"URO_CHUNK": "300", "URO_SWITCH": "1"}),
    (("--threads", "4"), {"URO_CHUNK": "128", "URO_SWITCH": "2"}),
)


class Median(list):
    def step(self, value):
        if value is not None:
            self.append(value)

    def finalize(self):
        return statistics.median(self) if self else None


def draw_table(rng, has_missing_text):
    def maybe(value):
        return None if rng.random() < 0.25 else value

    return [
        (
            place,
            maybe(rng.choice(WORDS)) if has_missing_text else rng.choice(WORDS),
            maybe(rng.randrange(4)),
            maybe(rng.randrange(-20, 20) / 4),
            maybe(rng.randrange(-3, 9)),
            maybe(rng.random() < 0.5),
            maybe(rng.choice(DAYS)),
        )
        for place in range(rng.randrange(60, 200))
    ]


def as_csv(rng, table):
    def cell(value):
        if value is None:
            return rng.choice(("", "NA", "null"))
        if value in WORDS:
            return '"' + value.replace('"', '""') + '"'
        return str(value).lower()

    return "".join(",".join(map(cell, row)) + "\n" for row in (COLUMNS, *table))


def as_json_lines(rng, table):
    pairs = (zip(COLUMNS, row, strict=True) for row in table)
    rows = ({k: v for k, v in row if v is not None or rng.random() < 0.5} for row in pairs)
    return "".join(json.dumps(row) + "\n" for row in rows)


class Drawing:
    def __init__(self, rng, has_missing_text):
        self.rng = rng
        # A test narrows its column, after which to test an expression of that alone is an error.
        self.nullable = ["g", "f", "d", *["k"] * has_missing_text]

    def form(self, forms, depth):
        """A form is its Uro, its SQL, and a function for each of its operands."""
        uro, sql, *operands = self.rng.choice(forms)
        drawn = [draw(depth - 1) for draw in operands]
        return tuple(
            text.format(*(pair[side] for pair in drawn)) for side, text in enumerate((uro, sql))
        )

    def one_of(self, *texts):
        return lambda _=0: (self.rng.choice(texts),) * 2

    def cell(self, _=0):
        name = self.rng.choice("gab")
        return self.rng.choice((name, name, f"this.{name}")), name

    def constant(self, _=0):
        return self.one_of("0", "1", "2", "3", "0.5", "(-1.25)")()

    def number(self, depth=2):
        number, cell, constant = self.number, self.cell, self.constant
        if depth <= 0 or self.rng.random() < 0.3:
            return self.rng.choice((cell, cell, cell, self.one_of("id")))()
        forms = [
            ("({} {} {})", "({} {} {})", number, self.one_of("+", "-", "*"), number),
            ("({} {} {})", "({} {} {})", number, self.one_of("+", "-", "*"), constant),
            ("({} / 2)", "({} / 2.0)", number),
            ("(-{})", "(-{})", number),
            ("abs({})", "abs({})", number),
            ("round({})", "round({})", number),
            ("max({}, {})", "max({}, {})", number, number),
            ("({} otherwise {})", "coalesce({}, {})", cell, self.rng.choice((number, constant))),
            ("(({} + {}) otherwise 7)", "coalesce({} + {}, 7)", self.one_of("a", "b"), number),
            (
                "({} ? {} : {})",
                "(case {} when 1 then {} when 0 then {} end)",
                self.logic,
                number,
                number,
            ),
            ("length(k)", "length(k)"),
        ]
        return self.form(forms, depth)

    def logic(self, depth=2):
        number, logic, constant = self.number, self.logic, self.constant
        relation = self.one_of("=", "!=", "<", "<=", ">", ">=")
        forms = [
            ("f", "f"),
            ("({} {} {})", "({} {} {})", number, relation, self.rng.choice((number, constant))),
            ("({} is none)", "({} is null)", self.one_of(*self.nullable)),
            ("({} is not none)", "({} is not null)", self.one_of(*self.nullable)),
            ("(({} * {}) is none)", "(({} * {}) is null)", self.one_of("a", "b"), number),
            ("({} in [0, 1, 3])", "({} in (0, 1, 3))", number),
            ("({} not in [1, 2])", "({} not in (1, 2))", number),
            ("({} between 0 and 3)", "({} between 0 and 3)", number),
            ('(k {} "elm")', "(k {} 'elm')", relation),
            ('(k like "%l%")', "(k like '%l%')"),
            ('(d {} "2024-02-29")', "(d {} '2024-02-29')", self.one_of("<", ">=", "=")),
            ("(f otherwise true)", "coalesce(f, 1)"),
        ]
        joined = [
            ("({} {} {})", "({} {} {})", logic, self.one_of("and", "or"), logic),
            ("({} {} {})", "({} {} {})", logic, self.one_of("and", "or"), logic),
            ("(not {})", "(not {})", logic),
            ("({} xor {})", "({} != {})", logic, logic),
        ]
        return self.form(joined if depth > 0 and self.rng.random() < 0.6 else forms, depth)

    def value(self, depth=2):
        return self.rng.choice((self.one_of(*COLUMNS[1:]), self.number, self.logic))(depth)

    def total(self):
        number, value = self.number, self.value
        forms = [
            ("count", "count(*)"),
            ("count({})", "count({})", number),
            ("count({})", "count({})", self.one_of(*COLUMNS[1:])),
            ("countunique({})", "count(distinct {})", value),
            ("sum({})", "sum({})", number),
            ("average({})", "avg({})", number),
            ("median({})", "median({})", number),
            ("{0}({1})", "{0}({1})", self.one_of("min", "max"), number),
            ("{0}({1})", "{0}({1})", self.one_of("min", "max"), self.one_of("k", "d")),
            ("max({}) - min({}) + count", "max({}) - min({}) + count(*)", number, number),
            ("(sum({}) otherwise 0)", "coalesce(sum({}), 0)", self.cell),
            ("list({})", "json_group_array({0}) filter (where {0} is not null)", number),
        ]
        return self.form(forms, 2)

    def query(self):
        """The steps in Uro, and the same in SQL, whose column `place` keeps the order."""
        rng = self.rng
        steps, source = "", "t"
        for _ in range(rng.randrange(3)):
            uro, sql = self.logic()
            steps += f" where {uro}"
            source = f"(select * from {source} where {sql})"
        kind = rng.choice(("each", "each", "groups", "groups", "groups", "whole"))
        keys = [self.value(1) for _ in range(rng.randint(1, 2) if kind == "groups" else 0)]
        draw = self.value if kind == "each" else self.total
        items = keys + [draw() for _ in range(rng.randint(not keys, 4))]
        named = [f"c{n} = {uro}" for n, (uro, _) in enumerate(items)]
        steps += " group by " + ", ".join(named[: len(keys)]) if keys else ""
        steps += " giving " + ", ".join(named[len(keys) :]) if named[len(keys) :] else ""
        chosen = ", ".join(f"{sql} as c{n}" for n, (_, sql) in enumerate(items))
        select = f"select {chosen}, {'id' if kind == 'each' else 'min(id)'} as place from {source}"
        select += " group by " + ", ".join(f"c{n}" for n in range(len(keys))) if keys else ""
        # An average is rounded in SQLite, and a list has no order.
        sortable = [
            n for n, (uro, _) in enumerate(items) if not uro.startswith(("list", "average"))
        ]
        order = [
            f"c{n}{rng.choice(('', ' desc'))}"
            for n in rng.sample(sortable, rng.randint(0, min(2, len(sortable))))
        ]
        steps += " order by " + ", ".join(order) if order else ""
        names = ", ".join(f"c{n}" for n in range(len(items)))
        sorting = "".join(f"{key} nulls last, " for key in order)
        select = f"select {names} from ({select}) order by {sorting}place"
        if rng.random() < 0.4:
            count = rng.randrange(12)
            steps, select = f"{steps} first {count}", f"{select} limit {count}"
        return steps, select


def comparable(value):
    if isinstance(value, str) and value.startswith("["):
        return comparable(json.loads(value))
    if isinstance(value, list | tuple):
        return [comparable(each) for each in value]
    return round(float(value), 7) if isinstance(value, int | float) else value


class RandomQueries(CommandTest):
    def each_way(self, script):
        self.write("query.uro", script)
        for options, environment in WAYS:
            result = self.start(URO, *options, "query.uro", env=self.environment | environment)
            yield (options, environment), (result.returncode, result.stdout, result.stderr)

    def agreed_outcome(self, script):
        (_, first), *others = self.each_way(script)
        for way, outcome in others:
            self.assertEqual(outcome, first, f"{way}\n{script}")
        return first

    def test_rows_and_their_order_are_sqlites(self):
        for seed in SEEDS:
            with self.subTest(seed=seed):
                self.check_script(random.Random(seed), is_json=seed % 2 == 1)

    def check_script(self, rng, is_json):
        table = draw_table(rng, is_json)
        path = self.write("table", (as_json_lines if is_json else as_csv)(rng, table))
        database = sqlite3.connect(":memory:")
        self.addCleanup(database.close)
        database.create_aggregate("median", 1, Median)
        database.execute(f"create table t ({', '.join(COLUMNS)})")
        database.executemany("insert into t values (?, ?, ?, ?, ?, ?, ?)", table)

        drawing = Drawing(rng, is_json)
        read = f'rows("{path}")'
        sources = (read, read, read, f"{read} as Row", "kept")
        queries = [(rng.choice(sources), *drawing.query()) for _ in range(QUERIES_IN_A_SCRIPT)]
        script = f"{RECORD}\nkept = {read}\nprint count kept\n" + "".join(
            f'print "next"\nprint {source}{steps} as json\n' for source, steps, _ in queries
        )
        status, printed, errors = self.agreed_outcome(script)
        self.assertEqual((status, errors), (0, ""))
        count, *answers = printed.split("next\n")
        self.assertEqual(int(count), len(table))
        for (source, steps, select), answer in zip(queries, answers, strict=True):
            rows = [list(json.loads(line).values()) for line in answer.splitlines()]
            expected = database.execute(select).fetchall()
            self.assertEqual(comparable(rows), comparable(expected), f"{source}{steps}\n{select}")

    def test_the_first_error_is_that_of_the_earliest_row(self):
        # For each step: the rows that are printed before an error in the row `bad`.
        shapes = {
            "-> id + 0 * (1 / n)": lambda bad: range(bad),
            "where 1 / n > 0 and id % 7 = 0 -> id": lambda bad: range(0, bad, 7),
            "group by id % 3 giving sum(1 / n)": lambda _: (),
            "order by 1 / n first 3 -> id": lambda _: (),
        }
        faults = {"0": "division by zero", "x": "line {} of", "1,1": "line {} of"}
        for seed, (steps, before) in enumerate(shapes.items()):
            for first, message in faults.items():
                rng = random.Random(f"{seed} {first}")
                bad, *later = sorted(rng.sample(range(300), 5))
                cells = {place: rng.choice(list(faults)) for place in later} | {bad: first}
                self.write(
                    "t.csv", "id,n\n" + "".join(f"{n},{cells.get(n, 2)}\n" for n in range(300))
                )
                script = f'record R {{ id: Number, n: Number }}\nprint rows("t.csv") as R {steps}'
                with self.subTest(steps=steps, first=first):
                    status, printed, errors = self.agreed_outcome(script)
                    self.assertEqual((status, printed.split()), (1, list(map(str, before(bad)))))
                    self.assertIn(message.format(bad + 2), errors)
