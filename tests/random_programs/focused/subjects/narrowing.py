"""Optionals and variants, and each way in which a test narrows one."""

from ...drawing import Code
from ...table import Form, Kind, alike
from ..subject import Subject, assign, compound, helper

NONE = "{0}.value is None"
SOME = "{0}.value is not None"

NUMBER = [
    Form("(?Maybe otherwise $Number)", "otherwise({}, lambda: {})", 2),
    Form("(^Maybe is none ? $Number : &Number + $Number)", f"({{1}} if {NONE} else {{2}} + {{3}})"),
    Form(
        "(^Maybe is not none ? &Number - $Number : $Small)", f"({{1}} - {{2}} if {SOME} else {{3}})"
    ),
    Form(
        "(^MaybeList is none ? $Number : $0[$Position])",
        f"({{1}} if {NONE} else at({{0}}.value, {{2}}))",
    ),
    Form(
        "(^Mixed is Number ? &Number * $Factor : $Small)",
        "({1} * {2} if type({0}.value) is D else {3})",
    ),
    Form(
        "(^Mixed is Text ? length($0) : $0 is List<Number> ? sum($0) : $0 is none ? -1 : $0)",
        "(count({0}.value) if type({0}.value) is str else total({0}.value) "
        f"if type({{0}}.value) is tuple else D(-1) if {NONE} else {{0}}.value)",
    ),
    Form(
        "(^Slot.due is none ? $0.spare : $0.due)",
        "({0}.value.spare if {0}.value.due is None else {0}.value.due)",
    ),
]

LOGIC = [
    Form("(^Maybe is not none and &Number > $Number)", f"({SOME} and {{1}} > {{2}})", 2),
    Form("(^Maybe is none or &Number < $Number)", f"({NONE} or {{1}} < {{2}})", 2),
    Form("(not (^Maybe is none) and even($0))", f"({SOME} and call(even, {{0}}.value))"),
    Form(
        "(^Mixed is not Number or &Number != $Number)", "(type({0}.value) is not D or {1} != {2})"
    ),
]

COMPOUND = [
    compound(
        "if ^Maybe is not none {\n    @Number += &Number\n$block\n}",
        f"if {SOME}:\n    store({{1}}, {{1}}.value + {{2}})\n{{3}}",
        2,
    ),
    compound(
        "if ^Maybe is none {\n$block\n} else {\n    print &Number\n$block\n}",
        f"if {NONE}:\n{{1}}\nelse:\n    show({{2}})\n{{3}}",
        2,
    ),
    compound(
        "if ^MaybeList is not none and count(&Numbers) > $Few {\n$block\n    $0[$Near] = $Small\n}",
        f"if {SOME} and count({{1}}) > {{2}}:\n{{3}}\n    store({{0}}[{{4}}], {{5}})",
        2,
    ),
    compound(
        "if ^Mixed is Text {\n    $0 += $Turn\n} else if $0 is Number {\n    print &Number\n"
        "$block\n}",
        "if type({0}.value) is str:\n    store({0}, {0}.value + text({1}))\n"
        "elif type({0}.value) is D:\n    show({2})\n{3}",
    ),
    compound(
        "if ^Mixed is List<Number> {\n    print count(&Numbers)\n$block\n    $0.push($Small)\n}",
        "if type({0}.value) is tuple:\n    show(count({1}))\n{2}\n    add(({3},), {0})",
    ),
    compound(
        "if ^Slot.due is not none {\n    ~Number = $0.due\n$block\n    $0.due += $Small\n}",
        "if {0}.value.due is not None:\n    {1} = Variable({0}.value.due)\n{2}\n"
        "    store({0}['due'], {0}.value.due + {3})",
    ),
    # These narrow a copy, as it stays narrowed to the end of its block.
    compound(
        "$fresh: Number? = $Maybe\nexpect $0 is not none\nif &Number != $Small {\n$block\n}",
        f"{{0}} = Variable({{1}})\nexpect({SOME})\nif {{2}} != {{3}}:\n{{4}}",
    ),
    *(
        compound(
            f"for $fresh in [$Maybe, $Maybe] {{\n    if $0 is none {{ {jump} }}\n"
            "    print &Number\n$loop\n}",
            f"for {{0}} in map(Variable, ({{1}}, {{2}})):\n    if {NONE}: {jump}\n"
            "    show({3})\n{4}",
        )
        for jump in ("break", "continue")
    ),
]

WHILE = compound(
    "$fresh: Number? = below(side, side + 1)\nwhile $0 is not none {\n    print &Turn\n$block\n"
    "    $0 = $0 > 0 ? below($0 - 1, side) : none\n}",
    f"{{0}} = Variable(side)\nwhile step() and {SOME}:\n    show({{1}})\n{{2}}\n"
    "    store({0}, {0}.value - 1 if {0}.value > 0 else None)",
    4,
)

SUBJECT = Subject(
    "Maybe Maybe MaybeList Mixed Slot",
    {
        "Maybe": Kind(
            [
                Form("below($Measure, $Small)", "call(below, {}, {})", 2),
                Form("get(?Numbers, $Small)", "element_or_none({}, {})"),
                Form("get(?Table, $Key)", "{}.get({})", 3),
                Form('parsenumber("x")', "None", 0.3),
            ],
            "Number?",
        ),
        "MaybeList": Kind(
            [Form("get([$Numbers], $Near)", "element_or_none(({},), {})")],
            "List<Number>?",
            shown='"" + {}',
            shown_python="text({})",
        ),
        "Mixed": Kind(
            [
                *(Form(f"mixed(${kind})", "{}") for kind in ("Number", "Text", "Numbers")),
                Form("mixed(none)", "None"),
            ],
            "Number | Text | List<Number> | none",
            shown='"" + {}',
            shown_python="text({})",
        ),
        "Slot": Kind([alike("Slot($Maybe, $Small)")], "Slot"),
    },
    {
        "Number": [Form(each.uro, each.python, 2) for each in NUMBER],
        "Logic": LOGIC,
        "Compound": COMPOUND,
        "Loop": [WHILE],
        "Statement": [
            assign("@Maybe", "$Maybe", 2),
            assign("@Maybe", "$Number", 2),
            assign("@Mixed", "$Mixed", 2),
            Form("if $Logic { @Maybe = none }", "if {}: store({}, None)"),
            Form("@Slot.due = $Maybe", "store({}['due'], {})"),
            Form(
                "if ^Maybe is not none { $0 += $Number }",
                f"if {SOME}: update({{0}}, plus, None, lambda: {{1}}, [])",
                2,
            ),
            Form("@Number += opened($Maybe)", "update({}, plus, 0, lambda: call(opened, {}), [])"),
        ],
    },
    {
        "Slot": Code("record Slot { due: Number?, spare: Number }", "pass"),
        "mixed": Code(
            "type Mixed = Number | Text | List<Number> | none; "
            "function mixed(held: Mixed): Mixed { return held }",
            "pass",
        ),
        **helper(
            "below",
            "(n: Number, limit: Number): Number? { if n < limit { return n }; return none }",
            "(n, limit): return n.value if n.value < limit.value else None",
        ),
        **helper(
            "opened",
            "(n: Number?): Number { if n is none { return -1 }; return n + 1 }",
            "(n): return D(-1) if n.value is None else n.value + 1",
        ),
    },
)
