"""Arithmetic whose range or scale a compiler can bound, at the edges of 64 bits."""

from ...literals import EDGES, FRACTIONS
from ...table import Form, Kind, alike, numbers
from ..subject import Subject, assign, compound, helper, update

COUNTED = "for {0} in map(Variable, span(%s)):\n%s"

LOOPS = [
    compound(
        "for ~Number in $Edge - side..$1 + 2 {\n$loop\n}", COUNTED % ("{1} - side, {1} + 2", "{2}")
    ),
    compound(
        "for ~Number in $Brink + side..$1 - side step -3 {\n$loop\n}",
        COUNTED % ("{1} + side, {1} - side, -3", "{2}"),
    ),
    compound(
        "for ~Number in -$Large * 2..$1 * side step $1 {\n$loop\n}",
        COUNTED % ("-{1} * 2, {1} * side, {1}", "{2}"),
    ),
    compound(
        "for ~Integer in integer(9223372036854775807 - side)..9223372036854775807 {\n$loop\n}",
        COUNTED % ("2**63 - 1 - int(side), 2**63 - 1", "{1}"),
    ),
    compound(
        "for ~Integer in integer(side - 9223372036854775808)..-9223372036854775808 step -2 {\n"
        "$loop\n}",
        COUNTED % ("int(side) - 2**63, -(2**63), -2", "{1}"),
    ),
    compound(
        "for ~Integer in integer(-side)..integer(side) {\n$loop\n}",
        COUNTED % ("int(-side), side", "{1}"),
    ),
]

# The bounds of these are known. Each is hot by its length, or by the loop around it.
BOUNDED_LOOPS = [
    *(
        compound(
            f"for ~Number in {uro} {{\n    if index > side {{ break }}\n$loop\n}}",
            f"for turn, {{0}} in enumerate(map(Variable, span({python}))):\n"
            f"    if turn > side: break\n{block}",
        )
        for uro, python, block in (
            ("$Small..3000000", "{1}, 3000000", "{2}"),
            ("$Small..-3000000 step -1", "{1}, -3000000, -1", "{2}"),
            ("$Brink..$1 + 3000000", "{1}, {1} + 3000000", "{2}"),
            ("$Brink..$1 - 3000000 step -1", "{1}, {1} - 3000000, -1", "{2}"),
        )
    ),
    *(
        compound(
            f"for $fresh in 2..side {{\n    for ~Number in {uro} {{\n    $loop\n    }}\n}}",
            f"for {{0}} in span(2, side):\n    for {{1}} in map(Variable, span({python})):\n"
            f"    {block}",
        )
        for uro, python, block in (
            ("-4..4", "D(-4), 4", "{2}"),
            ("7..-7 step -2", "D(7), -7, -2", "{2}"),
            ("$Edge - 2..$2 + 2", "{2} - 2, {2} + 2", "{3}"),
            ("$Brink + 3..$2 - 3 step -2", "{2} + 3, {2} - 3, -2", "{3}"),
        )
    ),
]

NUMBER = [
    Form("($Number * $Number)", "times({}, {})", 2),
    Form("($Number % $Divisor * $Large)", "times(rest({}, {}), {})", 2),
    Form("($Number % $Divisor + $Brink)", "(rest({}, {}) + {})", 2),
    Form("($Number % $Number)", "rest({}, {})"),
    Form("($Number % $Edge)", "rest({}, {})"),
    *(
        Form(f"{cut}($Number / {divisor})", f"{cut}(over({{}}, {{}}))", weight)
        for cut, weight in (("floor", 2), ("ceil", 0.7), ("truncate", 0.7))
        for divisor in ("$Divisor", "$Number")
    ),
    Form("((?Number - $0 % $Divisor) / $1)", "over({0} - rest({0}, {1}), {1})"),
    Form(
        "(even(?Number) ? $0 / 2 : 3 * $0 + 1)",
        "(over({0}, 2) if rest({0}, 2) == 0 else times(3, {0}) + 1)",
    ),
    Form("(?Number < $Edge ? $0 + $Few : $0 - $2)", "({0} + {2} if {0} < {1} else {0} - {2})"),
    Form(
        "(?Number >= -$Few and $0 <= $Few ? $0 * $Large : $0)",
        "({0} * {3} if -{1} <= {0} <= {2} else {0})",
    ),
    Form("(min(max($Number, -$Few), $Few) * $Large)", "(min(max({}, -{}), {}) * {})"),
    *map(alike, ("(-$Number)", "abs($Number)", "min($Number, $Number)", "max($Number, $Number)")),
    Form("number($Integer)", "D({})", 2),
    Form("sign($Number)", "call(sign, {})"),
    Form("square($Number)", "call(square, {})"),
    Form("power($Small, $Few + 1)", "({} ** ({} + 1))", 0.5),
    Form("power(truncate($Number % 4000000000), 2)", "(truncate(rest({}, 4000000000)) ** 2)"),
]

INTEGER = [
    Form("($Integer * $Integer)", "fit({} * {})", 2),
    Form("($Integer * $Factor)", "fit({} * int({}))", 2),
    Form("($Integer + $Brink)", "fit({} + int({}))"),
    Form("($Integer % $Divisor)", "int(rest({}, {}))", 2),
    Form("($Integer % $Integer)", "int(rest({}, {}))"),
    Form("($Integer % 4 * $Large)", "fit(int(rest({}, 4) * {}))"),
    Form("integer($Brink)", "int({})", 3),
    Form("integer($Edge)", "int({})", 3),
    Form("(-$Integer)", "fit(-{})"),
    Form("div($Integer, $Divisor)", "div({}, int({}))", 2),
    Form("div($Integer, $Integer)", "div({}, {})"),
    Form("integer(abs($Integer))", "fit(abs({}))"),
    Form("integer(floor($Integer / $Divisor))", "fit(floor(over({}, {})))"),
    Form("bitand($Integer, $Integer)", "({} & {})"),
    Form("bitor($Integer, $Integer)", "({} | {})", 0.5),
    Form("bitxor($Integer, $Integer)", "({} ^ {})", 0.5),
    Form("shiftleft($Integer, $Shift)", "wrap({} << int({}))"),
    Form("shiftright($Integer, $Shift)", "({} >> int({}))"),
    Form("wrapadd($Integer, $Edge)", "wrap({} + int({}))"),
    Form("wrapmul($Integer, $Edge)", "wrap({} * int({}))"),
    Form("($Logic ? $Integer : $Integer)", "({1} if {0} else {2})"),
]

# Small enough for both arms to be computed. An assignment may read the one before it.
CHEAP = [
    *map(
        alike, ("?Number", "$Few", "(?Number + $Few)", "(?Number - ?Number)", "(?Number + $Edge)")
    ),
    Form("(?Number * $Few + 1)", "(times({}, {}) + 1)"),
]
SELECTIONS = [
    compound(
        "if $Logic {\n" + "    @Number = $Cheap\n" * first + other[0] + "}",
        "if {}:" + "\n    store({}, {})" * first + other[1],
        2,
    )
    for first in (1, 2, 3)
    for other in (
        ("", ""),
        ("} else {\n" + "    @Number = $Cheap\n" * 2, "\nelse:" + "\n    store({}, {})" * 2),
    )
]

WHOLE = Subject(
    "Integer Integer Number",
    {"Shift": Kind(numbers("0 1 3 31 32 61 62 63")), "Cheap": Kind(CHEAP)},
    {
        "Number": NUMBER,
        "Integer": INTEGER,
        "Logic": [
            *(alike(f"($Integer {sign} $Integer)") for sign in ("<", ">=", "==")),
            *(alike(f"($Number {sign} $Edge)") for sign in ("<", ">=")),
            Form("($Number % $Divisor = $Near)", "(rest({}, {}) == {})", 2),
        ],
        "Statement": [
            assign("@Number", "$Number", 4),
            assign("@Number", "$Brink"),
            assign("@Integer", "$Integer", 3),
            update("@Number", "%", "$Divisor"),
            update("@Integer", "-", "$Integer", kind="Integer"),
            update("@Integer", "*", "$Integer", kind="Integer"),
            Form("print $Number", "show({})", 4),
            Form("print $Integer", "show({})", 3),
        ],
        "Compound": [
            compound(f"if ?Number {sign} {bound} {{\n$block\n}}", f"if {{}} {sign} {{}}:\n{{}}")
            for sign, bound in (("<", "$Edge"), (">=", "$Small"))
        ]
        + SELECTIONS,
        "Loop": [Form(each.uro, each.python, 2) for each in LOOPS + BOUNDED_LOOPS],
    },
    {
        **helper(
            "sign",
            "(n: Number): Number { if n < 0 { return -1 } else if n = 0 { return 0 }; return 1 }",
            "(n): return n.value.compare(0)",
        ),
        **helper("square", "(n: Number): Number { return n * n }", "(n): return n.value * n.value"),
    },
)

DECIMALS = Subject(
    "Number",
    {
        "Rate": Kind(numbers("0.25 0.5 0.1 0.01 1.5 -0.75 0.125 19.99 1.075 0.001 2.50 0.000001")),
        "Fraction": Kind(
            numbers(FRACTIONS) + numbers("92233720368547758.07 -9223372036854775.808 0.3")
        ),
        "Tenfold": Kind(numbers("2 4 5 8 10 100 1000 -10 0.5 0.25 3")),
        "Whole": Kind([alike("$Measure", 40), alike("$Affine", 10), *numbers(EDGES, 0.5)]),
    },
    {
        "Number": [
            Form("($Whole * $Rate)", "times({}, {})", 6),
            Form("($Turn * $Rate + $Rate)", "({} * {} + {})", 3),
            Form("($Number * $Rate)", "times({}, {})", 4),
            Form("($Number * $Fraction)", "times({}, {})"),
            Form("($Number * $Number)", "times({}, {})"),
            alike("($Number + $Rate)", 3),
            alike("($Fraction - $Number)", 2),
            Form("($Number / $Tenfold)", "over({}, {})", 3),
            Form("($Number % $Rate)", "rest({}, {})", 2),
            *(
                Form(f"{cut}($Number * $Rate)", f"{cut}(times({{}}, {{}}))")
                for cut in ("floor", "ceil", "truncate")
            ),
            Form("floor($Number / $Rate)", "floor(over({}, {}))"),
            Form("round($Number * $Rate, $Near)", "rounded(times({}, {}), int({}))", 2),
            *map(alike, ("(-$Number)", "abs($Number)", "max($Number, $Rate)")),
        ],
        "Logic": [
            Form(f"($Whole * $Rate {sign} $Number)", f"(times({{}}, {{}}) {sign} {{}})")
            for sign in ("<", ">=", "==")
        ],
        "Position": [Form("($Turn * 0.5)", "({} / 2)", 1), alike("$Turn", 4)],
        "Key": [alike("($Turn * $Rate)")],
        "Statement": [
            update("@Number", "+", "$Rate", 2),
            update("@Number", "+", "$Number", 4),
            update("@Number", "*", "$Rate"),
            assign("@Number", "$Fraction"),
            Form("print $Number", "show({})", 3),
        ],
        "Loop": [
            compound(
                "for ~Number in -$Rate..$1 * side step $1 {\n$loop\n}",
                COUNTED % ("-{1}, {1} * side, {1}", "{2}"),
                3,
            ),
            compound(
                "for ~Number in side * 0.25..-1 step -0.5 {\n$loop\n}",
                COUNTED % ("side / 4, -1, D('-0.5')", "{1}"),
                2,
            ),
            *BOUNDED_LOOPS,
        ],
    },
)
