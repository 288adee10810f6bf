"""Statements other than the plain assignment, which every kind gets from its row."""

from itertools import product

from ..table import Form, unmodelled

SIMPLE = [
    Form("@Number += $Number", "{0} += {1}", 6),
    Form("@Number -= $Number", "{0} -= {1}", 2),
    Form("@Number *= $Factor", "{0} = times({0}, {1})", 2),
    Form("@Number++", "{0} += 1", 2),
    Form(
        "if @Number % $Divisor = 0 { $0 /= $1 }", "if rest({0}, {1}) == 0: {0} = over({0}, {1})", 2
    ),
    Form("@Integer += $Integer", "{0} = fit({0} + {1})", 2),
    Form("swap @Number and @Number", "{0}, {1} = {1}, {0}"),
    Form("@Numbers[$Near] = $Number", "put({0}, {1}, {2})", 3),
    Form("@Numbers[$Near] += $Number", "put({0}, {1}, at({0}, {1}) + {2})", 2),
    Form("@Grid[$Near][$Near] = $Number", "put(at({0}, {1}), {2}, {3})", 2),
    Form("@Grid[$Near] = ?Numbers", "put({0}, {1}, copy({2}))"),
    Form("if count(@Numbers) < 12 { $0.push($Number) }", "if len({0}) < 12: {0}.append({1})"),
    Form("if count(@Numbers) > 2 { @Number = $0.pop() }", "if len({0}) > 2: {1} = {0}.pop()"),
    Form("reverse @Numbers", "{0}.reverse()", 0.5),
    Form("@Table[$Number % 5] = $Number", "{0}[rest({1}, 5)] = {2}"),
    Form("@Table[$Small] += $Number", "{0}[{1}] = {0}.get({1}, D(0)) + {2}"),
    Form("remove $Small from @Table", "{1}.pop({0}, None)", 0.3),
    Form("print $Number", "show({0})", 3),
    Form("expect $Number != $Small", "expect({0} != {1})", 0.1),
    *unmodelled("swap @Numbers[$Near] and @Numbers[$Near]", "swap @Number and @Grid[$Near][$Near]"),
    *unmodelled(
        "@Item.amount += $Number", "@Items[$Near].parts[$Near] -= $Number", "@Real += $Real"
    ),
    *unmodelled("@Tally[substring($Text, 0, 1)]++", "@Texts[$Near] = substring($Text, 1, 30)"),
    *unmodelled("if length(@Text) < 60 { $0 += $Number }", "@Maybe = $Number", "print $Text"),
    *unmodelled("if count(@Numbers) > 2 { @Number += $0.pop() * $Number }"),
    *unmodelled("add $Small to @Set", "remove $Small from @Set", "@Complex += $Complex"),
    *unmodelled("add substring($Text, 0, 1) to @Words", "@Rational += 1r / 6"),
    *unmodelled("if length(@Bytes) < 40 { $0 += $Bytes }", "if @Level < 10 { $0++ }"),
    *unmodelled("@Parcel.content = $Mixed", "@Parcel.seal = shortened($Bytes)"),
    *unmodelled("put indexof($Numbers, $Small)", "print any($Numbers -> this > $Small)"),
    *unmodelled("for k, v in ?Table where v > $Small order by v desc, k first 2 => print k - v"),
    *unmodelled("@Mixed = ($Numbers first 4)", "swap @Rule and @Rule"),
]


def selects(kind: str) -> list[Form]:
    """Choices between arms that are cheap enough to compute both."""
    check = "fit" if kind == "Integer" else ""
    arms = {
        "$0 * 3 + 1": f"{check}({check}({{0}} * 3) + 1)",
        "$0 * 10": f"{check}({{0}} * 10)",
        "$0 - $1": f"{check}({{0}} - {{1}})",
        "-$0": f"{check}(-{{0}})",
        "$1 % 8": f"{check}(rest({{1}}, 8))",
    }
    if kind == "Integer":
        arms["div($0, 4)"] = "int(D({0}) / 4)"
    else:
        arms |= {"$0 / 2": "over({0}, 2)", "floor($0 / 4)": "floor(over({0}, 4))"}
    tests = {
        f"@{kind} % 2 = 0 or ?{kind} = 7": "rest({0}, 2) == 0 or {1} == 7",
        f"@{kind} < ?{kind}": "{0} < {1}",
    }
    forms = []
    for (test, python), one, other in product(tests.items(), arms, [*arms, "$0"]):
        model = f"{{0}} = {arms[one]} if {python} else {arms.get(other, '{0}')}"
        rest = "" if other == "$0" else f" else {{ $0 = {other} }}"
        forms.append(Form(f"if {test} {{ $0 = {one} }}{rest}", model, 0.04))
        forms.append(Form(f"if {test} {{ $0 = $1 > 0 ? {one} : {other} }}", None, 0.02))
    return forms


SIMPLE += selects("Number") + selects("Integer")

JUMPS = [
    Form("if $Logic { break }", "if {0}: break", 2),
    Form("if $Logic { continue }", "if {0}: continue", 2),
]

# A `while` is always optimised.
WHILE = Form(
    "$fresh = 0\nwhile $0 < $Count + 2 {\n    $0++\n    ~Number = $0\n$loop\n}",
    "{0} = D(0)\nwhile {0} < {1} + 2:\n    {0} += 1\n    {2} = {0}\n{3}",
    3,
)

COMPOUND = [
    WHILE,
    Form("if $Logic {\n$block\n}", "if {0}:\n{1}", 3),
    Form("if $Logic {\n$block\n} else {\n$block\n}", "if {0}:\n{1}\nelse:\n{2}", 3),
    Form(
        "$fresh = $Count\n$0 {\n    ~Number = index\n$loop\n}",
        "for {2} in span(0, {1} - 1, 1):\n{3}",
    ),
    Form("$fresh = $Number % 1e19\nfor ~Number in $0..$0 + $Count {\n$loop\n}"),
    Form(
        "$fresh = $Edge\nfor ~Number in $0 + 20..$0 - 20 step -9 {\n$loop\n}",
        "for {2} in span({1} + 20, {1} - 20, -9):\n{3}",
    ),
    Form(
        "for ~Number in 0..1 step 0.25 {\n$loop\n}", "for {0} in span(0, 1, D('0.25')):\n{1}", 0.3
    ),
    Form("for ~Number in ?Numbers {\n$loop\n}", "for {0} in copy({1}):\n{2}"),
    Form(
        "for ~Number, ~Number in ?Table {\n$loop\n}", "for {0}, {1} in copy({2}).items():\n{3}", 0.5
    ),
    Form("(?Numbers where this != ?Number -> this + ?Number) {\n    ~Number = this\n$loop\n}"),
    Form("for ~Item in ?Items {\n$loop\n}", None, 0.5),
    Form("for ~Numbers in ?Grid {\n$loop\n}", "for {0} in copy({1}):\n{2}", 0.5),
    Form("$fresh = $Maybe\nif $0 is not none {\n    ~Number = $0\n$block\n}", None, 0.5),
    Form("for ~Number in ?Set {\n$loop\n}", None, 0.3),
    *(
        Form(f"$fresh = $Mixed\nif $0 is {member} {{\n    ~{kind} = $0\n$block\n}}", None, 0.2)
        for member, kind in (("Text", "Text"), ("Rational", "Rational"), ("Colour", "Colour"))
    ),
]
