"""Calls that print or change a variable in the middle of an expression, so that order shows.

No other subject has effects inside an expression.
"""

from ...table import Form, Kind, alike
from ..subject import Subject, assign, compound, helper, update

# Each gives a small whole Number.
EFFECT = [
    Form("bump($NumberPlace)", "call(bump, Lent({}))", 5),
    Form("noisy($Turn)", "call(noisy, {})", 4),
    Form("grow($NumbersPlace)", "call(grow, Lent({}))", 2),
    Form("rotate($NumbersPlace)", "call(rotate, Lent({}))"),
    Form("flip(@Grid)", "call(flip, Lent({}))", 2),
    Form("enter(@Table, $Turn)", "call(enter, Lent({}), {})", 3),
    Form("stamp($TextPlace)", "call(stamp, Lent({}))", 2),
]


def on_itself(place: str, python: str, right: str, right_python: str) -> list[Form]:
    """Statements whose right side changes the variable that they store into."""
    return [
        Form(f"{place} = {right}", f"store({python}, {right_python})"),
        Form(
            f"{place} += {right}", f"update({python}, plus, D(0), lambda: {right_python}, [{{0}}])"
        ),
    ]


STATEMENTS = [
    *on_itself("@Number", "{0}", "bump($0) + $0", "call(bump, Lent({0})) + {0}.value"),
    *on_itself("@Numbers[$Turn]", "{0}[{1}]", "bump($0[$1])", "call(bump, Lent({0}[{1}]))"),
    *on_itself("@Numbers[$Position]", "{0}[{1}]", "grow($0)", "call(grow, Lent({0}))"),
    *on_itself("@Numbers[$Position]", "{0}[{1}]", "$0.pop()", "call(pop, Lent({0}))"),
    *on_itself("@Grid[$Line][$Line]", "{0}[{1}][{2}]", "flip($0)", "call(flip, Lent({0}))"),
    *on_itself("@Table[$Key]", "{0}[{1}]", "enter($0, $Turn)", "call(enter, Lent({0}), {2})"),
    *on_itself(
        "@Box.amount", "{0}['amount']", "bump($0.amount)", "call(bump, Lent({0}['amount']))"
    ),
    update("$NumberPlace", "+", "$Effect", 3),
    update("$TextPlace", "+", "$Effect", 2, "Text"),
    assign("$NumberPlace", "$Effect", 2),
    Form("add $Number to $NumbersPlace", "add(({},), {})", 2),
    Form("add $Effect to @Grid[$Effect]", "add(({},), {}[{}])", 2),
    Form("add grow(@Numbers) to $0", "add((call(grow, Lent({0})),), {0})"),
    Form("remove $Effect from $NumbersPlace", "remove({}, {})"),
    Form("remove $Effect from @Table", "remove({}, {})"),
    Form("$NumbersPlace.push($Effect)", "call(push, Lent({}), {})", 2),
    Form("print $Number, $Effect, $Number", "show(({}, {}, {}))", 2),
    Form(
        "print (@Maybe otherwise 7) + reset($0) + ($0 otherwise 9)",
        "show(otherwise({0}.value, lambda: 7) + call(reset, Lent({0})) + 9)",
    ),
]

SUBJECT = Subject(
    "Numbers Grid Table Box Text Maybe",
    {"Effect": Kind(EFFECT)},
    {
        "Number": [
            alike("$Effect", 6),
            alike("($Measure + $Effect - $0)", 3),
            Form("noisy($Number)", "call(noisy, {})", 3),
            Form("weigh($Number, $Effect, $Number)", "call(weigh, {}, {}, {})", 2),
            Form("deposit($NumberPlace, $Number)", "call(deposit, Lent({}), {})", 3),
            Form(
                "trade($NumbersPlace[$Position], $NumberPlace)",
                "call(trade, Lent({}[{}]), Lent({}))",
            ),
            Form("$NumbersPlace.pop()", "call(pop, Lent({}))"),
            Form("$NumbersPlace.removeat($Effect)", "call(removeat, Lent({}), {})", 0.5),
            Form("sum([$Number, $Effect, $Number])", "total(({}, {}, {}))"),
            Form("sum($Effect..$Effect + 4 step $Effect + 1)", "total(span({}, {} + 4, {} + 1))"),
        ],
        "Logic": [alike("($Effect < $Measure)", 2), alike("($Effect in ?Numbers)")],
        "Text": [Form("(?Text + $Effect + $0)", "({0} + text({1}) + {0})")],
        **{
            kind: [alike("$Effect"), alike("$Turn")]
            for kind in ("Position", "Line", "Key", "Amount")
        },
        "Range": [
            Form("$Effect..$Effect + side step $Effect + 1", "span({}, {} + side, {} + 1)"),
            Form("0..side - $Effect", "span(D(0), side - {})"),
        ],
        "Statement": STATEMENTS,
        "Loop": [
            compound(
                "~Turn = 0\nwhile $0 + $Effect < side + 2 {\n    $0++\n$loop\n}",
                "{0} = Variable(D(0))\nwhile step() and {0}.value + {1} < side + 2:\n"
                "    store({0}, {0}.value + 1)\n{2}",
            )
        ],
    },
    {
        **helper(
            "bump",
            "(ref n: Number): Number { n += 1; return floor(abs(n % 3)) }",
            "(n): store(n, n.value + 1); return floor(abs(rest(n.value, 3)))",
        ),
        **helper(
            "noisy",
            '(n: Number): Number { print "at " + n; return n }',
            "(n): show('at ' + text(n.value)); return n.value",
        ),
        **helper(
            "grow",
            "(ref l: List<Number>): Number { l.push(count(l)); return count(l) % 3 }",
            "(l): add((count(l.value),), l); return count(l.value) % 3",
        ),
        **helper(
            "rotate",
            "(ref l: List<Number>): Number { l = l skip 1 with [l[0]]; return 1 }",
            "(l): store(l, (*l.value[1:], l.value[0])); return D(1)",
        ),
        **helper(
            "flip",
            "(ref g: List<List<Number>>): Number { reverse g; g[0][0] += 1; return 2 }",
            "(g): store(g, g.value[::-1]); store(g[0][0], g[0][0].value + 1); return D(2)",
        ),
        **helper(
            "enter",
            "(ref m: Map<Number, Number>, k: Number): Number { m[k] += 10; return count(m) % 3 }",
            "(m, k): update(m[k.value], plus, D(0), lambda: 10, []); return count(m.value) % 3",
        ),
        **helper(
            "stamp",
            '(ref t: Text): Number { t += "!"; return length(t) % 3 }',
            "(t): store(t, t.value + '!'); return count(t.value) % 3",
        ),
        **helper(
            "weigh",
            "(a: Number, b: Number, c: Number): Number { return c - a * 2 + b }",
            "(a, b, c): return c.value - a.value * 2 + b.value",
        ),
        **helper(
            "deposit",
            "(ref n: Number, more: Number): Number { n += more; return n }",
            "(n, more): store(n, n.value + more.value); return n.value",
        ),
        **helper(
            "trade",
            "(ref a: Number, ref b: Number): Number { a += 1; b -= 2; return a - b }",
            "(a, b): store(a, a.value + 1); store(b, b.value - 2); return a.value - b.value",
        ),
        **helper(
            "reset",
            "(ref n: Number?): Number { n = none; return 1 }",
            "(n): store(n, None); return D(1)",
        ),
    },
)
