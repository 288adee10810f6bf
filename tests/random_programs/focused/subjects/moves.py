"""Values that are made from themselves, so that they may be moved, beside uses that forbid it."""

from ...table import HOLE, Form, Kind, alike
from ..subject import Subject, assign, helper, update

# What may be made of the list in a place, in Uro and in Python. The place is hole 0.
REMAKES = [
    ("$0 with [$Number]", "{0}.value + ({1},)"),
    ("$0 with [count($0)]", "{0}.value + (count({0}.value),)"),
    ("$0 with [$0[$Near]] with [$Few]", "{0}.value + (at({0}.value, {1}), {2})"),
    ("$0 with ($0 first 2)", "{0}.value + {0}.value[:2]"),
    ("[$Number] with $0", "({1},) + {0}.value"),
    ("[$0[$Near], $Few] with $0", "(at({0}.value, {1}), {2}) + {0}.value"),
    ("$0 skip $Near", "tuple(skip({0}.value, {1}))"),
    ("$0 skip 1 with [$Number]", "{0}.value[1:] + ({1},)"),
    ("$0 with [$Number] last (side + 6)", "tuple(last({0}.value + ({1},), side + 6))"),
    ("$0 first (count($0) - $Near)", "tuple(first({0}.value, count({0}.value) - {1}))"),
    ("pushed($0, $Number)", "call(pushed, {0}.value, {1})"),
    ("longer(pushed($0, $Few), $Measure)", "call(longer, call(pushed, {0}.value, {1}), {2})"),
    ("longer($0 with [1], count($0))", "{0}.value + (D(1), count({0}.value))"),
    ("merged($0, $0)", "call(merged, {0}.value, {0}.value)"),
    ("merged($0, $Numbers)", "call(merged, {0}.value, {1})"),
    ("merged($Numbers, $0)", "call(merged, {1}, {0}.value)"),
    ("[longer, pushed][$Few % 2]($0, $Few)", "call(longer, {0}.value, {2})"),
    ("$Logic ? ($0 with [$Few]) : $0", "{0}.value + ({2},) if {1} else {0}.value"),
]


def between(before: Form, after: Form, weight: float) -> Form:
    """Puts a block, which may do anything or leave, between two lines."""
    test = sum(not name.isdigit() for _, name in HOLE.findall(before.uro))
    return Form(
        f"{before.uro}\nif $Logic {{\n$block\n}}\n{after.uro}",
        f"{before.python}\nif {{{test}}}:\n{{{test + 1}}}\n    pass\n{after.python}",
        weight,
    )


# The first line of each gives a value a second owner, and the second may end that.
PAIRS = [
    (
        Form(
            "$fresh = $NumbersPlace; $0.push($Few)",
            "{0} = Variable({1}.value); call(push, Lent({0}), {2})",
        ),
        Form("$1 = $0", "store({1}, {0}.value)"),
    ),
    (
        Form(
            "$fresh = get(@Index, $Spot) otherwise []; $0.push($Few)",
            "{0} = Variable({1}.value.get({2}, ())); call(push, Lent({0}), {3})",
        ),
        Form("$1[$2] = $0", "store({1}[{2}], {0}.value)"),
    ),
    (
        Form("$fresh = $NumbersPlace with [$Few]", "{0} = {1}.value + ({2},)"),
        Form("$1 = $0", "store({1}, {0})"),
    ),
    (
        Form(
            "$fresh = $BoxPlace; $0.parts.push($Few)",
            "{0} = Variable({1}.value); call(push, Lent({0}['parts']), {2})",
        ),
        Form("$1 = $0", "store({1}, {0}.value)"),
    ),
    (
        Form("$fresh = $TextPlace + $Few", "{0} = {1}.value + text({2})"),
        Form("$1 = $0", "store({1}, {0})"),
    ),
    # And these find one entry twice.
    (
        Form("@Ledger[$Spot].amount += $Few", "increase({0}[{1}]['amount'], {2})"),
        Form(
            "$0[$1].label += $0[$1].amount", "increase({0}[{1}]['label'], text({0}[{1}].value[0]))"
        ),
    ),
    (
        Form("@Index[$Spot].push($Few)", "call(push, Lent({0}[{1}]), {2})"),
        Form("$0[$1] = $0[$1] skip 1", "store({0}[{1}], {0}[{1}].value[1:])"),
    ),
]

SUBJECT = Subject(
    "Numbers Numbers Index Ledger Box Text Grid Index Ledger Table",
    {
        "Ledger": Kind(
            [Form("[0 => $Box, 1 => $Box]", "table((D(0), {}), (D(1), {}))")], "Map<Number, Box>"
        ),
        "Spot": Kind(
            [
                Form("($Turn % 2)", "rest({}, 2)", 3),
                Form("(?Number % 2)", "rest({}, 2)"),
                Form("($Size % 2)", "rest({}, 2)"),
                alike("($Few % 3)"),
            ]
        ),
    },
    {
        "Numbers": [
            Form("(?Numbers with [$Number])", "({} + ({},))"),
            Form("pushed($Numbers, $Few)", "call(pushed, {}, {})"),
            Form("(?Numbers skip $Near)", "tuple(skip({}, {}))"),
            Form("(get(?Index, $Spot) otherwise [1])", "{}.get({}, (D(1),))"),
            alike("?Ledger[$Spot].parts"),
        ],
        "Number": [
            Form("sum(?Numbers skip $Position first $Near)", "total(first(skip({}, {}), {}))"),
            Form("sum(?Numbers first $Position skip $Near)", "total(skip(first({}, {}), {}))"),
            Form("sum(?Numbers skip $Near last $Position)", "total(last(skip({}, {}), {}))"),
            Form("count(?Numbers first $Position skip $Near)", "count(skip(first({}, {}), {}))"),
            Form("count(keys(?Index))", "count({})"),
            Form("values(?Table)[$Near]", "at(tuple({}.values()), {})"),
            Form("count(characters(?Text))", "count({})"),
            alike("?Ledger[$Spot].amount", 2),
        ],
        "Logic": [Form("($Key in keys(?Table))", "({} in {})")],
        "Text": [Form("characters(?Text)[$Near]", "at({}, {})")],
        "NumbersPlace": [
            alike("@Index[$Spot]", 3),
            Form("@Ledger[$Spot].parts", "{}[{}]['parts']", 3),
        ],
        "BoxPlace": [alike("@Ledger[$Spot]")],
        "Statement": [
            *(
                Form(f"$NumbersPlace = {uro}", f"store({{0}}, {python})", 2.5)
                for uro, python in REMAKES
            ),
            *(
                Form(f"{one.uro}; {other.uro}", f"{one.python}; {other.python}", 2)
                for one, other in PAIRS
            ),
            assign("$NumbersPlace", "$Numbers", 4),
            assign("$BoxPlace", "$Box"),
            assign("$Entry", "$Few"),
            update("@Number", "+", "$Few", 3),
            Form("remove $Key from @Table", "remove({}, {})"),
            Form("print $NumbersPlace", "show({}.value)", 2),
            Form("$NumbersPlace.removeat($Near)", "call(removeat, Lent({}), {})", 3),
            Form("$BoxPlace = rebuilt($0, $Few)", "store({0}, call(rebuilt, {0}.value, {1}))", 3),
            Form("$TextPlace = $0 + $Text + $Few", "store({0}, {0}.value + {1} + text({2}))", 3),
            Form("@Text = $0 + substring($0, -2)", "store({0}, {0}.value + {0}.value[-2:])"),
            Form("@Text = substring(?Text, $Few)", "store({}, {}[int({}) :])"),
        ],
        "Compound": [between(one, other, 2) for one, other in PAIRS],
    },
    {
        **helper(
            "pushed",
            "(l: List<Number>, x: Number): List<Number> { l.push(x); return l }",
            "(l, x): return l.value + (x.value,)",
        ),
        **helper(
            "longer",
            "(l: List<Number>, x: Number): List<Number> { return l with [x] }",
            "(l, x): return l.value + (x.value,)",
        ),
        **helper(
            "merged",
            "(a: List<Number>, b: List<Number>): List<Number> "
            "{ a.push(7); return a with [count b] }",
            "(a, b): return a.value + (D(7), count(b.value))",
        ),
        **helper(
            "rebuilt",
            "(b: Box, x: Number): Box { return Box(count b.parts, b.label + x, b.parts with [x]) }",
            "(b, x): b = b.value; "
            "return Box(count(b.parts), b.label + text(x.value), b.parts + (x.value,))",
        ),
    },
)
