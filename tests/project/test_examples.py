"""Runs each script of examples/ and holds it to awk or Python."""

import calendar
import csv
import os
import random
import subprocess
import tempfile
import unittest
from collections import Counter, defaultdict
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import combinations
from pathlib import Path

from support.build import URO
from support.environment import ROOT, isolated_environment

SYSTEM_LOG = Path("/var/log/dpkg.log")

SUMMARY_IN_AWK = r"""
function seconds(stamp) { gsub(/[-:]/, " ", stamp); return mktime(stamp) }
function spelled(time) { return (strftime("%d", time) + 0) strftime(" %B %Y, %H:%M:%S", time) }
$1 ~ /^[0-9]+-[0-9]+-[0-9]+$/ && $3 ~ /^(install|upgrade|remove|purge)$/ && NF > 3 {
    time = seconds($1 " " $2)
    if (!total++) first = last = time
    if (time < first) first = time
    if (time > last) last = time
    actions[$3]++
    weekdays[strftime("%A", time)]++
}
END {
    if (!total) { print "No package changes in " ARGV[1]; exit }
    print "Package changes: " total
    split("install upgrade remove purge", names)
    for (i = 1; i <= 4; i++) print "  " names[i] ": " (actions[names[i]] + 0)
    print "First: " spelled(first)
    print "Last: " spelled(last)
    print "Whole days between: " int((last - first) / 86400)
    print "By weekday:"
    split("Monday Tuesday Wednesday Thursday Friday Saturday Sunday", names)
    for (i = 1; i <= 7; i++) if (names[i] in weekdays) print "  " names[i] ": " weekdays[names[i]]
}
"""


def spelled(day):
    return f"{day.day} {day:%B %Y}"


def cents(amount):
    return amount.quantize(Decimal("0.01"), ROUND_HALF_UP)


class ExampleTest(unittest.TestCase):
    example = ""

    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.environment = isolated_environment(self.work) | {"LC_ALL": "C"}

    def start(self, *command, input=""):
        options = {"cwd": self.work, "env": self.environment, "encoding": "utf-8", "timeout": 60}
        return subprocess.run(command, input=input, capture_output=True, **options)

    def run_example(self, *arguments, input=""):
        return self.start(URO, ROOT / "examples" / self.example, *arguments, input=input)

    def expect(self, lines, *arguments, input=""):
        result = self.run_example(*arguments, input=input)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertEqual(result.stdout.splitlines(), lines)


class Coverage(unittest.TestCase):
    def test_every_example_has_tests(self):
        self.assertEqual(
            {path.name for path in (ROOT / "examples").glob("*.uro")},
            {case.example for case in ExampleTest.__subclasses__()},
        )


class PackageLog(ExampleTest):
    example = "package-log.uro"

    def awk_summary(self, *logs):
        result = self.start("mawk", SUMMARY_IN_AWK, *logs)
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        return result.stdout.splitlines()

    def generate(self, name, seed):
        chance = random.Random(seed)
        actions = ["install", "upgrade", "remove", "purge", "status installed", "installer"]
        with open(self.work / name, "w") as log:
            for number in range(5000):
                time = datetime(2019, 1, 1) + timedelta(seconds=chance.randrange(200_000_000))
                print(time, chance.choice(actions), f"package{number}:amd64 1.0 1.1", file=log)
                if number % 100 == 0:
                    print("cut short install by a crash\n", file=log)
        return name

    def test_generated_logs(self):
        logs = self.generate("a.log", 1), self.generate("b.log", 2)
        self.expect(self.awk_summary(logs[0]), logs[0])
        self.expect(self.awk_summary(*logs), *logs)

    @unittest.skipUnless(os.access(SYSTEM_LOG, os.R_OK), "this system has no package log")
    def test_system_log_is_the_default(self):
        self.expect(self.awk_summary(SYSTEM_LOG))

    def test_empty_log(self):
        (self.work / "empty.log").touch()
        self.expect(["No package changes in empty.log"], "empty.log")

    def test_missing_log(self):
        result = self.run_example("absent.log")
        self.assertEqual((result.returncode, result.stdout), (1, ""))
        self.assertRegex(result.stderr, "absent.log.*No such file")


class Loan(ExampleTest):
    example = "loan.uro"

    def test_plan(self):
        # 1432.25 is the payment that annuity tables give for this loan.
        balance, payment = Decimal(300000), Decimal("1432.25")
        plan = ["due,payment,interest,balance"]
        for number in range(1, 361):
            years, month = divmod(2 + number, 12)
            interest = cents(balance * 4 / 1200)
            paid = payment if number < 360 else balance + interest
            balance += interest - paid
            plan.append(f"{spelled(date(2024 + years, month + 1, 15))},{paid},{interest},{balance}")
        self.expect(plan, "300000", "4", "360")

    def test_no_interest(self):
        plan = [
            "due,payment,interest,balance",
            "15 April 2024,33.33,0.00,66.67",
            "15 May 2024,33.33,0.00,33.34",
            "15 June 2024,33.34,0.00,0.00",
        ]
        self.expect(plan, "100", "0", "3")

    def test_wrong_arguments(self):
        for arguments in [(), ("100", "5"), ("much", "5", "3"), ("100", "5", "1.5")]:
            self.assertEqual(self.run_example(*arguments).returncode, 3, arguments)


class WordCount(ExampleTest):
    example = "word-count.uro"

    def test_licence(self):
        text = (ROOT / "LICENSE").read_text()
        words = ("".join(filter(str.isalpha, word)).lower() for word in text.split())
        ranked = sorted(Counter(filter(None, words)).items(), key=lambda pair: (-pair[1], pair[0]))
        self.expect([f"{tally} {word}" for word, tally in ranked[:10]], input=text)

    def test_no_input(self):
        self.expect([])


class Totals(ExampleTest):
    example = "totals.uro"

    def totals(self, path, group, amount, separator=","):
        totals = defaultdict(Decimal)
        with open(path, newline="") as file:
            for row in csv.DictReader(file, delimiter=separator):
                totals[row[group]] += Decimal(row[amount])
        ranked = sorted(totals.items(), key=lambda pair: (-pair[1], pair[0]))
        ranked.append(("Total", sum(totals.values())))
        return [f"{name}: {cents(total)}" for name, total in ranked]

    def test_sample(self):
        arguments = ROOT / "examples" / "expenses.csv", "category", "amount"
        self.expect(self.totals(*arguments), *arguments)

    def test_sums_that_a_double_cannot_hold(self):
        chance = random.Random(1)
        arguments = self.work / "sales.txt", "shop", "net", ";"
        with open(arguments[0], "w", newline="") as file:
            table = csv.writer(file, delimiter=";")
            table.writerow(["net", "note", "shop"])
            for _ in range(20000):
                amount = Decimal(chance.randrange(-(10**17), 10**18)) / 100
                table.writerow([amount, "a, b", f"shop{chance.randrange(300)}"])
        self.expect(self.totals(*arguments), *arguments)

    def test_groups_are_named_as_in_the_file(self):
        path = self.work / "table.csv"
        for keys in ["2024-03-02", "2024-03-01"], ["10", "9", "1.50", "1.5"], ["true"], ["x"]:
            with self.subTest(keys):
                path.write_text("a,b\n" + "".join(f"{key},1\n" for key in [*keys, ""]))
                self.expect(self.totals(path, "a", "b"), path, "a", "b")

    def test_quotes_and_missing_amounts(self):
        (self.work / "table.csv").write_text('Shop Name,Net\n"b, c",1.5\nd,NA\na,1.50\na,\n')
        lines = ["a: 1.50", "b, c: 1.50", "d: 0.00", "Total: 3.00"]
        self.expect(lines, "table.csv", "Shop Name", "Net")

    def test_a_header_alone(self):
        (self.work / "table.csv").write_text("a,b\n")
        self.expect(["Total: 0.00"], "table.csv", "a", "b")

    def test_faulty_files(self):
        for content, status, message in [
            ("a,c\n", 1, "no column b"),
            ("a,b\nx,1\n\ny\n", 1, 'line 4 of "table.csv"'),
            ("a,b\nx,lots\n", 2, 'line 2 of "table.csv" has "lots"'),
        ]:
            (self.work / "table.csv").write_text(content)
            result = self.run_example("table.csv", "a", "b")
            self.assertEqual((result.returncode, result.stdout), (status, ""))
            self.assertIn(message, result.stderr)

    def test_wrong_arguments(self):
        self.assertEqual(self.run_example("table.csv").returncode, 3)


class NBody(ExampleTest):
    example = "n-body.uro"
    START = (0.97000436 - 0.24308753j, -0.97000436 + 0.24308753j, 0j)

    def simulate(self, steps, tick=0.001):
        def energy():
            potential = sum(1 / abs(a - b) for a, b in combinations(places, 2))
            return sum(abs(speed) ** 2 for speed in speeds) / 2 - potential

        places = list(self.START)
        speeds = [(0.93240737 + 0.86473146j) * share for share in (0.5, 0.5, -1)]
        before = energy()
        for _ in range(steps):
            halfway = [
                place + speed * tick / 2 for place, speed in zip(places, speeds, strict=True)
            ]
            for i, a in enumerate(halfway):
                speeds[i] += tick * sum((b - a) / abs(b - a) ** 3 for b in halfway if b != a)
                places[i] = a + speeds[i] * tick / 2
        lines = [f"Energy before: {before:.9f}", f"Energy after: {energy():.9f}"]
        return lines + [f"{place.real:.6f} {place.imag:.6f}" for place in places]

    def test_agrees_with_complex_arithmetic(self):
        for steps in 0, 1000, 20000:
            self.expect(self.simulate(steps), str(steps))

    def test_stars_come_back_after_one_round(self):
        rows = self.run_example().stdout.splitlines()[2:]
        for row, start in zip(rows, self.START, strict=True):
            self.assertLess(abs(complex(*map(float, row.split())) - start), 0.001)

    def test_wrong_arguments(self):
        for argument in "many", "-1", "1.5":
            self.assertEqual(self.run_example(argument).returncode, 3, argument)


class Paydays(ExampleTest):
    example = "paydays.uro"

    def paydays(self, easter):
        year = easter.year
        holidays = {easter - timedelta(2), easter + timedelta(1), date(year, 12, 31)}
        for month in range(1, 13):
            days = calendar.Calendar().itermonthdates(year, month)
            day = max(d for d in days if d.month == month and d.weekday() < 5 and d not in holidays)
            yield f"{day:%A} {spelled(day)}"

    def test_this_year(self):
        self.expect(list(self.paydays(date(2024, 3, 31))))

    def test_given_year(self):
        self.expect(list(self.paydays(date(1997, 3, 30))), "1997")
