"""Holds Instants with fractions, and completed months, to Python's integers and `datetime`."""

import calendar
import random
from collections import Counter
from datetime import UTC, datetime, timedelta, timezone
from typing import NamedTuple

from support.build import URO
from support.command import CommandTest

SECOND, MILLISECOND = 10**9, 10**6
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
READ = "function read(t: Text): Instant { return parseinstant(t) otherwise instant(0) }\n"


class Moment(NamedTuple):
    nanoseconds: int
    offset: int = 0

    def clock(self):
        moment = EPOCH + timedelta(seconds=self.nanoseconds // SECOND)
        return moment.astimezone(timezone(timedelta(seconds=self.offset)))

    def __str__(self):
        written, digits = self.clock().isoformat(), f".{self.nanoseconds % SECOND:09}"
        while digits.endswith("000"):
            digits = digits[:-3]
        return written[:19] + digits.rstrip(".") + (written[19:] if self.offset else "Z")


def draw_moments(count):
    """Many share their second, or are equal at different offsets."""
    chance = random.Random(1)
    seconds = [-1, 0, 1, *(chance.randrange(-6 * 10**10, 25 * 10**10) for _ in range(4))]
    fractions = [0, 1, 2, SECOND - 1, SECOND // 2]
    fractions += [chance.randrange(SECOND) // unit * unit for unit in (1, 1000, MILLISECOND) * 2]
    return [
        Moment(
            chance.choice(seconds) * SECOND + chance.choice(fractions),
            chance.choice([0, 0, 3600, -25200, 20700]),
        )
        for _ in range(count)
    ]


def toward_zero(amount, unit):
    return amount // unit if amount >= 0 else -(-amount // unit)


def full_months(start, end):
    """Goes through the anniversaries. One that its month lacks falls as the next month begins."""
    if end < start:
        return -full_months(end, start)
    count = 0
    while True:
        year, month = divmod(start.year * 12 + start.month + count, 12)
        length = calendar.monthrange(year, month + 1)[1]
        if start.day <= length:
            due = start.replace(year=year, month=month + 1)
        else:
            due = datetime(year, month + 1, length, tzinfo=start.tzinfo) + timedelta(days=1)
        if due > end:
            return count
        count += 1


class Instants(CommandTest):
    def expect(self, code, lines, wanted):
        given = "".join(f"{line}\n" for line in lines)
        for level in "-O0", "-O2":
            printed = self.succeed(URO, level, "-e", READ + code, input=given)
            self.assertEqual(printed.splitlines(), [str(each) for each in wanted])

    def test_arithmetic(self):
        chance, moments = random.Random(2), draw_moments(600)
        lines, wanted = [], []
        for a, b in zip(moments[::2], moments[1::2], strict=True):
            step = chance.choice([1, -1, 999, -1000, chance.randrange(-(10**7), 10**7)])
            later = Moment(a.nanoseconds + step * MILLISECOND, a.offset)
            earlier = Moment(a.nanoseconds - step * MILLISECOND, a.offset)
            ahead = a.nanoseconds - b.nanoseconds
            lines.append(f"{a} {b} {step}")
            wanted += [a, Moment(a.nanoseconds), Moment(a.nanoseconds, -60), later, later, later]
            wanted += [earlier, earlier, int(ahead < 0), int(ahead == 0)]
            wanted += [toward_zero(ahead, MILLISECOND), a.nanoseconds // SECOND, a.offset]
            wanted.append(a.clock().strftime(f"%T.{a.nanoseconds % SECOND // 1000:06} %z"))
        code = """for line in lines {
            w = words(line); a = read(w[0]); b = read(w[1]); n = number(w[2]); d = n milliseconds
            print a, toutc(a), tooffset(a, -60), a + d, d + a, (n / 1000) seconds after a
            print a - d, n milliseconds before a, a < b, a = b
            print (a - b) / 1 millisecond, a.timestamp, a.offset, format(a, "%T.%f %z")
        }"""
        self.expect(code, lines, wanted)

    def test_order_and_keys(self):
        moments = draw_moments(300)
        counts = Counter(moment.nanoseconds for moment in moments)
        firsts = [next(each for each in moments if each.nanoseconds == key) for key in counts]
        wanted = [*sorted(moments, key=lambda moment: moment.nanoseconds), *firsts, len(counts)]
        wanted += [f"{first} {counts[first.nanoseconds]}" for first in firsts] * 2
        code = """l = lines -> read(this); m: Map<Instant, Number> = []
            print l order by this; print l -> unique this; print count set(l)
            for i in l { m[i] += 1 }
            for i, n in m { print text(i) + " " + n }
            print l group by i = this giving n = count -> text(i) + " " + n"""
        self.expect(code, moments, wanted)

    def test_columns_of_tables(self):
        moments = draw_moments(300)
        counts = Counter(moment.nanoseconds for moment in moments)
        firsts = [next(each for each in moments if each.nanoseconds == key) for key in counts]
        self.write("t.csv", "at\n" + "".join(f"{moment}\n" for moment in moments))
        json = [f'{{"at":"{moment}"}}' for moment in moments]
        self.write("t.json", "\n".join(json) + "\n")
        self.environment |= {"URO_CHUNK": "500", "URO_THREADS": "2"}
        wanted = [*json, "at,count", *(f"{each},{counts[each.nanoseconds]}" for each in firsts)]
        wanted += [sum(each.nanoseconds > SECOND // 2 for each in moments)]
        wanted += sorted(moments, key=lambda moment: -moment.nanoseconds)[:9]
        wanted += ["last,kinds", f"{Moment(max(counts))},{len(counts)}"]
        for name in "t.csv", "t.json":
            code = f"""print rows("{name}") as json
                print rows("{name}") group by at giving count as csv
                print count rows("{name}") where at > "1970-01-01T01:00:00.5+01:00"
                print rows("{name}") order by at desc first 9 -> at
                print rows("{name}") giving last = toutc(max(at)), kinds = countunique(at) as csv"""
            self.expect(code, [], wanted)

    def test_a_pattern_for_a_column(self):
        self.write("t.csv", "at\n07_06_2023 08:09:10.25 +0200\n")
        table = 'rows("t.csv", dates = "%d_%m_%Y %T.%f %z")'
        code = f"record R {{ at: Instant }} print {table} as R as json"
        self.expect(code, [], ['{"at":"2023-06-07T08:09:10.250+02:00"}'])
        result = self.start(URO, "-e", f"print {table} as json")
        self.assertEqual(result.stdout, '{"at":"2023-06-07 06:09:10"}\n')
        self.assertIn("a fraction of a second, which a Time drops", result.stderr)

    def test_completed_months_and_years(self):
        chance = random.Random(3)

        def draw():
            year, month = chance.choice([1896, 1899, 1900, 1901, 1904]), chance.choice([1, 2, 3, 4])
            day = min(chance.choice([1, 15, 28, 29, 30, 31]), calendar.monthrange(year, month)[1])
            zone = timezone(timedelta(hours=chance.choice([0, 0, -11, 12])))
            clock = chance.choice([0, 12, 23]), 0, chance.choice([0, 1]), chance.choice([0, 0, 5])
            return datetime(year, month, day, *clock, tzinfo=zone)

        lines, wanted = [], []
        for _ in range(1500):
            a, b = draw(), draw()
            b = chance.choice([b, b, a.replace(year=1904, microsecond=b.microsecond)])
            lines.append(f"{a.isoformat()} {b.isoformat()}")
            times = [each.replace(microsecond=0, tzinfo=None) for each in (a, b)]
            for months in full_months(a, b.astimezone(a.tzinfo)), full_months(*times):
                wanted += [months, toward_zero(months, 12)]
        code = """for line in lines {
            a = read(words(line)[0]); b = read(words(line)[1])
            print fullmonths(a, b), fullyears(a, b)
            print fullmonths(time(a), time(b)), fullyears(time(a), time(b))
        }"""
        self.expect(code, lines, wanted)
