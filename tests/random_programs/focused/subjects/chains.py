"""Chains of list operations. A `Chain` has no brackets around it, so its steps make one loop."""

from ...table import Form, Kind, alike, numbers
from ..subject import Subject, compound


def bodies(*rows: tuple[str, str]) -> Kind:
    """Expressions of `this` and `index`. Hole 0 of each is taken."""
    return Kind([Form(f"$each({uro})", f"lambda this, index: {python}") for uro, python in rows])


def steps(source: str) -> list[Form]:
    return [
        Form(f"{source} where $Test", "where({}, {})", 4),
        Form(f"{source} -> $Image", "mapped({}, {})", 4),
        Form(f"{source} -> unique $Image", "unique(mapped({}, {}))"),
        Form(f"{source} first $Amount", "first({}, {})", 2),
        Form(f"{source} skip $Amount", "skip({}, {})", 2),
        Form(f"{source} last $Amount", "last({}, {})"),
        Form(f"{source} each ($Amount + 1)", "each({}, {} + 1)"),
        Form(f"{source} without [$Number, $Few]", "without({}, ({}, {}))"),
        Form(f"{source} order by $Rank", "ordered({}, {}, False)", 0.5),
        Form(f"{source} order by $Rank first $Amount", "first(ordered({}, {}, False), {})"),
        Form(f"{source} order by $Rank desc first $Amount", "first(ordered({}, {}, True), {})"),
    ]


SUBJECT = Subject(
    "Numbers",
    {
        "Source": Kind(
            [
                alike("?Numbers", 4),
                Form("($Range)", "{}", 3),
                Form("[$Number, $Small, $Number]", "({}, {}, {})"),
                Form("($Brink - 3..$0 + side)", "span({0} - 3, {0} + side)", 0.5),
                Form("?Grid[$Line]", "at({}, {})", 2),
                Form("values(?Table)", "{}.values()", 2),
            ]
        ),
        "OneStep": Kind(steps("$Source")),
        "TwoSteps": Kind(steps("$OneStep")),
        "Chain": Kind([alike("$OneStep", 12), alike("$TwoSteps", 15), *steps("$TwoSteps")]),
        # The chain of a loop reads its variables as they were at the start.
        "Snapshot": Kind([Form("$frozen$Chain", "closure(lambda {free}: {1}, {free})()")]),
        "Amount": Kind([*numbers("0 -1 2.5", 0.3), *numbers("1 2 3 5"), alike("$Turn", 4)]),
        "Test": bodies(
            ("this > $Number", "this.value > {1}"),
            ("this % $Divisor != 0", "rest(this.value, {1}) != 0"),
            ("even(this + index)", "call(even, this.value + index.value)"),
            ("$Logic", "{1}"),
        ),
        "Image": bodies(
            ("this + $Number", "this.value + {1}"),
            ("this * $Large", "times(this.value, {1})"),
            ("this % 3 - index", "rest(this.value, 3) - index.value"),
            ("$Number", "{1}"),
        ),
        # These have no effects, and many ties.
        "Rank": bodies(
            ("this", "this.value"),
            ("this % $Divisor", "rest(this.value, {1})"),
            ("abs(this - $Small)", "abs(this.value - {1})"),
            ("0 - index % 3", "-rest(index.value, 3)"),
        ),
    },
    {
        "Number": [
            Form("sum($Chain)", "total({})", 4),
            Form("count($Chain where $Test)", "count(where({}, {}))", 2),
        ],
        "Numbers": [Form("(($Chain) with ?Numbers)", "(tuple({}) + {})")],
        "Statement": [
            Form("print sum($Chain)", "show(total({}))", 2),
            Form('print join($Chain, " ")', "show(' '.join(map(text, {})))", 4),
            Form("@Number += sum($Chain)", "update({}, plus, 0, lambda: total({}), [{lent}])", 2),
            Form("@Numbers = $0 -> $Image", "store({0}, tuple(mapped({0}.value, {1})))", 2),
        ],
        "Loop": [
            compound("for ~Number in $Snapshot {\n$loop\n}", "for {} in map(Variable, {}):\n{}", 10)
        ],
    },
)
