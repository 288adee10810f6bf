"""What every program has: whole Numbers, a list, places to store into, branches and hot loops.

`side` is from 3 to 9. A `Turn` is small, and mostly counts below `side`. A list starts with
2 * side + 2 elements, so most positions are inside it.
"""

from ...literals import BEYOND, EDGES, SMALL, integers
from ...table import Form, Kind, alike, numbers
from ..subject import Subject, assign, compound, helper, update

# A few times one of the first, or a little more than one of the second, leaves 64 bits.
LARGE = """1000000000000000000 1317624576693539401 1844674407370955161 2305843009213693952
    3074457345618258603 4611686018427387904 -1152921504606846976 -2305843009213693952"""
BRINKS = """9223372036854775799 9223372036854775803 9223372036854775805 9223372036854775807
    -9223372036854775800 -9223372036854775805 -9223372036854775808"""

RANGES = [
    Form("0..side - 1", "span(D(0), side - 1)", 6),
    Form("1..side", "span(D(1), side)", 2),
    Form("side - 1..0 step -1", "span(side - 1, 0, -1)", 2),
    Form("0..side step 2", "span(D(0), side, 2)"),
    Form("side..-2 step -2", "span(side, -2, -2)", 0.5),
    Form("-2..side - 1", "span(D(-2), side - 1)", 0.5),
    Form("?Turn..side - 1", "span({}, side - 1)"),
    Form("0..$Size - 1", "span(D(0), {} - 1)"),
]

LOOPS = [
    compound("for ~Turn in $Range {\n$loop\n}", "for {} in map(Variable, {}):\n{}", 10),
    compound(
        "side {\n    ~Turn = index\n$loop\n}",
        "for turn in span(D(0), side - 1):\n    {} = Variable(turn)\n{}",
    ),
    compound(
        "~Turn = -1\nwhile $0 < side - 1 {\n    $0++\n$loop\n}",
        "{0} = Variable(D(-1))\nwhile step() and {0}.value < side - 1:\n"
        "    store({0}, {0}.value + 1)\n{1}",
        2,
    ),
    compound("for ~Number in ?Numbers {\n$loop\n}", "for {} in map(Variable, {}):\n{}"),
]

KINDS = {
    "Logic": Kind(
        [
            Form("true", "True", 0.3),
            Form("false", "False", 0.3),
            alike("($Measure < $Measure)", 2),
            alike("($Turn == $Few)", 2),
            Form("($Measure % 2 = 0)", "(rest({}, 2) == 0)", 2),
        ],
        "Logic",
        is_scalar=True,
    ),
    "Number": Kind(
        [*numbers(SMALL), *numbers(EDGES, 0.15), *numbers(BEYOND, 0.03), alike("$Measure", 18)],
        "Number",
        is_scalar=True,
    ),
    "Integer": Kind(
        [*integers(SMALL, 1), *integers(EDGES, 0.15), Form("integer(?Turn)", "int({})", 8)],
        "Integer",
        is_scalar=True,
    ),
    "Numbers": Kind(
        [
            Form("listof($Small, 2 * side + 2)", "listof({}, 2 * side + 2)"),
            Form("[-side..side + 1]", "tuple(span(-side, side + 1))"),
            Form(
                "([0..2 * side + 1] -> this * 7 % 11 - 3)",
                "tuple(rest(each * 7, 11) - 3 for each in span(D(0), 2 * side + 1))",
            ),
        ],
        "List<Number>",
    ),
    "Turn": Kind([alike("?Turn", 12), *numbers("0 1 2")], "Number"),
    "Few": Kind(numbers("0 1 2 3 4")),
    "Near": Kind(numbers("0 0 1 2 -1 -2")),
    "Small": Kind(numbers(SMALL)),
    "Edge": Kind(numbers(EDGES)),
    "Large": Kind(numbers(LARGE)),
    "Brink": Kind(numbers(BRINKS) + numbers("-9223372036854775808")),
    "Ceiling": Kind(numbers(" ".join(str(2**63 - room) for room in range(3, 8)))),
    "Factor": Kind(numbers("2 3 4 5 8 10 31 1000 -1 -2 -3")),
    "Divisor": Kind(numbers("1 2 2 3 4 7 8 10 1000000007 4294967296 -1 -2 -7")),
    "Size": Kind(
        [
            Form("count(?Numbers)", "count({})", 0.5),
            *(Form(f"count(?{kind})", "count({})", 8) for kind in ("Table", "Set")),
            *(Form(f"count(?{kind})", "count({})", 2) for kind in ("Tally", "Notes")),
            *(Form(f"count(?{kind})", "count({})") for kind in ("Index", "Grid", "Boxes")),
            Form("count(?Grid[$Turn])", "count(at({}, {}))"),
            Form("count(?Box.parts)", "count({}.parts)"),
            Form("length(?Text)", "count({})"),
            Form("side", "side", 0.3),
        ]
    ),
    # What a loop may change, or may be thought to leave alone.
    "Measure": Kind(
        [
            alike("?Turn", 4),
            alike("?Row", 2),
            alike("$Size", 5),
            alike("?Number"),
            Form("?Numbers[$Near]", "at({}, {})"),
            Form("?Grid[$Near][$Near]", "at(at({}, {}), {})"),
            alike("?Box.amount", 2),
            alike("$Few", 0.3),
            Form("(get(?Table, $Turn) otherwise 1)", "{}.get({}, D(1))"),
        ]
    ),
    "Affine": Kind(
        [
            alike("($Measure * $Large)", 4),
            alike("($Brink + $Measure)"),
            alike("($Ceiling + $Measure)", 2),
            alike("($Brink - $Measure)"),
            alike("($Measure * $Large + $Measure)"),
            alike("(($Measure - $Turn) * $Large)"),
            alike("($Measure * $Factor + $Small)"),
        ]
    ),
    "Position": Kind(
        [
            alike("$Turn", 12),
            *map(alike, ("($Turn + 1)", "($Turn - 1)", "(side - $Turn)", "(-1 - $Turn)")),
            *map(alike, ("($Turn + $Turn)", "(2 * $Turn)", "$Near", "($Size - 1)")),
            *map(alike, ("($Size - $Turn - 1)", "($Few - $Size)")),
            Form("($Measure % side)", "rest({}, side)"),
        ]
    ),
    "Key": Kind(
        [
            alike("$Turn", 5),
            *map(alike, ("($Turn + $Small)", "($Turn * $Factor)", "$Size", "$Few", "$Affine")),
            Form("($Measure % 3)", "rest({}, 3)"),
        ]
    ),
    "Element": Kind(
        [
            Form("?Numbers[$Position]", "at({}, {})", 2),
            Form("?Grid[$Line][$Line]", "at(at({}, {}), {})", 4),
            Form("?Grid[?Row][$Turn]", "at(at({}, {}), {})", 4),
            Form("?Box.parts[$Position]", "at({}.parts, {})", 2),
            Form("?Boxes[$Line].parts[$Position]", "at(at({}, {}).parts, {})", 2),
            Form("?Index[$Few % 2][$Position]", "at({}[{} % 2], {})"),
        ]
    ),
    "NumberPlace": Kind(
        [
            alike("@Number", 3),
            alike("$NumbersPlace[$Position]", 4),
            alike("@Grid[$Line][$Line]", 6),
            alike("@Grid[?Row][$Turn]", 12),
            alike("@Table[$Key]", 4),
            Form("@Box.amount", "{}['amount']"),
            Form("@Boxes[$Line].amount", "{}[{}]['amount']"),
        ]
    ),
    "NumbersPlace": Kind(
        [
            alike("@Numbers", 2),
            alike("@Grid[$Line]", 2),
            alike("@Index[$Few % 2]", 2),
            Form("@Box.parts", "{}['parts']", 3),
            Form("@Boxes[$Line].parts", "{}[{}]['parts']", 3),
        ]
    ),
    "IntegerPlace": Kind([alike("@Integer"), alike("@Tally[$Name]", 2)]),
    "Range": Kind(RANGES),
    "Loop": Kind(LOOPS),
    "Compound": Kind(
        [
            compound("if $Logic {\n$block\n}", "if {}:\n{}"),
            compound("if $Logic {\n$block\n} else {\n$block\n}", "if {}:\n{}\nelse:\n{}"),
        ]
    ),
    # Statements for a loop without jumps: one that adds to something, and one that fills a list.
    "Growth": Kind([]),
    "Sweep": Kind([assign("$Swept", "$Number"), update("$Swept", "+", "$Number")]),
    "Swept": Kind(
        [
            alike("@Numbers[?Turn]", 2),
            alike("$NumbersPlace[$Position]", 2),
            alike("@Grid[?Row][?Turn]", 12),
            alike("@Grid[$Near][?Turn]", 2),
            Form("@Boxes[?Row].parts[?Turn]", "{}[{}]['parts'][{}]", 12),
        ]
    ),
    "Statement": Kind(
        [
            assign("$NumberPlace", "$Number", 4),
            update("$NumberPlace", "+", "$Number", 4),
            Form("print $Number", "show({})"),
        ]
    ),
}

FORMS = {
    "Number": [
        alike("($Number + $Number)", 3),
        alike("($Number - $Number)", 2),
        Form("($Number * $Factor)", "times({}, {})"),
        Form("($Number % $Divisor)", "rest({}, {})"),
        Form("($Logic ? $Number : $Number)", "({1} if {0} else {2})"),
        Form("number(?Integer)", "D({})"),
        Form("clamp($Number, $Small)", "call(clamp, {}, {})", 0.5),
        alike("$Affine", 2),
        alike("$Element", 5),
    ],
    "Integer": [
        Form("($Integer + $Integer)", "fit({} + {})", 2),
        Form("($Integer - $Integer)", "fit({} - {})"),
        Form("integer($Number % 1000)", "int(rest({}, 1000))"),
        Form("integer($Affine)", "fit(int({}))", 0.5),
    ],
    "Logic": [
        *(alike(f"($Number {sign} $Number)") for sign in ("<", "<=", ">", "==", "!=")),
        *map(alike, ("($Logic and $Logic)", "($Logic or $Logic)", "(not $Logic)")),
        Form("even($Number)", "call(even, {})"),
    ],
    "Statement": [
        update("$NumberPlace", "-", "$Number", 2),
        update("$NumberPlace", "*", "$Factor", 0.5),
        update("$IntegerPlace", "+", "$Integer", kind="Integer"),
        Form("$NumberPlace++", "update({}, plus, D(0), lambda: 1, [])"),
        Form("swap @Number and @Numbers[$Position]", "swap({}, {}[{}])", 0.5),
        Form("$NumbersPlace.push($Number)", "call(push, Lent({}), {})", 0.5),
        Form("$NumbersPlace.insert($Near, $Number)", "call(insert, Lent({}), {}, {})", 0.3),
    ],
}

HELPERS = {
    **helper("even", "(n: Number): Logic { return n % 2 = 0 }", "(n): return not rest(n.value, 2)"),
    **helper(
        "clamp",
        "(n: Number, most: Number): Number "
        "{ if n > most { return most }; if n < -9 { return -9 }; return n }",
        "(n, most): return most.value if n.value > most.value else max(n.value, D(-9))",
    ),
}

SUBJECT = Subject("Number Number Numbers", KINDS, FORMS, HELPERS)
