"""Function values, whose captures are copies that each call starts from afresh."""

from ...table import Form, Kind
from ..subject import Subject, helper

CLOSURE = Form(
    "@Rule = function(~Number: Number): Number {\n$body\n}",
    "def body({free}{1}):\n{2}\nstore({0}, closure(body, {free}))",
    15,
)

SUBJECT = Subject(
    "Rule Rule Rules",
    {
        "Rule": Kind(
            [
                Form("adder($Measure)", "call(adder, {})"),
                Form("triple", "closure(triple)", 0.5),
                Form(
                    "(function(x: Number): Number { return x - $frozen$Measure })",
                    "closure(lambda {free}x: x.value - {1}, {free})",
                    2,
                ),
            ],
            "Function(Number): Number",
            shown="{}(1)",
            shown_python="{}(D(1))",
        ),
        "Rules": Kind(
            [Form("[$Rule, $Rule]", "({}, {})")],
            "List<Function(Number): Number>",
            shown="{}[-1](2)",
            shown_python="{}[-1](D(2))",
        ),
    },
    {
        "Rule": [Form("?Rules[$Near]", "at({}, {})")],
        "Number": [
            Form("?Rule($Number)", "{}({})", 5),
            Form("?Rules[$Near]($Number)", "at({}, {})({})", 2),
            Form("twice($Rule, $Number)", "call(twice, {}, {})", 2),
        ],
        "Statement": [
            CLOSURE,
            Form("@Rules.push($Rule)", "call(push, Lent({}), {})", 2),
            Form("print ?Rule($Turn)", "show({}({}))", 4),
            Form("print ?Rule($Small), $0($1)", "show(({0}({1}), {0}({1})))", 4),
            Form("print ?Rules -> twice(this, 1)", "for f in {}: show(f(f(D(1))))", 2),
        ],
    },
    {
        **helper(
            "adder",
            "(n: Number): Function(Number): Number "
            "{ return function(x: Number): Number { n += x; return n } }",
            "(n): return closure(lambda n, x: n.value + x.value, n)",
        ),
        **helper("triple", "(n: Number): Number { return n * 3 }", "(n): return n.value * 3"),
        **helper(
            "twice",
            "(f: Function(Number): Number, n: Number): Number { return f(f(n)) }",
            "(f, n): return f.value(f.value(n.value))",
        ),
    },
)
