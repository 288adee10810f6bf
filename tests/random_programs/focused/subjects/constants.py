"""Expressions of every scalar type that a compiler can compute, beside some that it cannot."""

from ...drawing import Code
from ...table import Form, Kind, alike
from ..subject import Subject
from . import arithmetic, texts

ORDERED = ("Integer", "Real", "Rational", "Bytes", "Suit", "Time", "Duration", "Instant")


def scalar(name: str, leaves: dict[str, str], shown: str = "{}", python: str = "{}") -> Kind:
    forms = [Form(*leaf) for leaf in leaves.items()]
    return Kind(forms, name, shown=shown, shown_python=python, is_scalar=True)


REALS = ("0.0", "1.0", "0.1", "-2.5", "3.0", "1e16", "1e-7", "9007199254740993.0")

KINDS = {
    # A Real is shown by its digits, and -0 as 0.
    "Real": scalar(
        "Real", {f"({each}f)": f"({each})" for each in REALS}, "number({})", "number_of_real({})"
    ),
    "Rational": scalar(
        "Rational",
        {"0r": "Fraction(0)", "(1r / 3)": "Fraction(1, 3)", "(-7r / 2)": "Fraction(-7, 2)"},
    ),
    "Complex": scalar(
        "Complex",
        {"1j": "1j", "(1 + 2j)": "(1 + 2j)", "(0.1 - 3j)": "(0.1 - 3j)"},
        "number(({} * (1 + 3j)).re)",
        "number_of_real(({} * (1 + 3j)).real)",
    ),
    "Bytes": scalar(
        "Bytes", {"b'a'": "b'a'", r"b'\x00\xff'": r"b'\x00\xff'"}, "hex({})", "{}.hex()"
    ),
    "Time": scalar(
        "Time",
        {
            "(31 january 2024)": "datetime(2024, 1, 31)",
            "(29 february 2000, 23:59:59)": "datetime(2000, 2, 29, 23, 59, 59)",
            "(31 december 1969, 8:05)": "datetime(1969, 12, 31, 8, 5)",
        },
        'format({}, "%Y-%m-%d %H:%M:%S")',
        "str({})",
    ),
    "Duration": scalar(
        "Duration",
        {"(90 minutes)": "timedelta(minutes=90)", "(1 week 2 seconds)": "timedelta(7, 2)"},
        "{} / (1 second)",
        "{} // timedelta(0, 1)",
    ),
    # The model keeps only the timestamp.
    "Instant": scalar(
        "Instant", {"instant(0)": "0", "instant(1709251199)": "1709251199"}, "{}.timestamp"
    ),
    "Suit": scalar(
        "Suit", {"Suit.clubs": "0", "Suit.hearts": "5", "Suit.spades": "-2"}, "integer({})"
    ),
    # These are errors, but only where they run.
    "Doomed": Kind(
        [
            Form("(1 / (3 - 3))", "over(1, 0)"),
            Form("(7 % 0)", "rest(7, 0)"),
            Form("number(integer(9223372036854775807) + 1)", "fit(2**63)"),
            Form("number(div(-9223372036854775808, -1))", "fit(2**63)"),
            Form("number(1r / 0)", "over(1, 0)"),
            Form("[1, 2][2]", "at((1, 2), 2)"),
        ]
    ),
}

FORMS = {
    "Number": [
        *arithmetic.NUMBER,
        Form("($Number / $Divisor)", "over({}, {})", 2),
        Form("round($Number * $Rate, $Near)", "rounded(times({}, {}), int({}))"),
        Form("sqrt(abs($Number))", "abs({}).sqrt()"),
        Form("number($Real)", "number_of_real({})", 2),
        Form("number($Rational)", "over(*{}.as_integer_ratio())"),
        Form("length($Text)", "count({})"),
        Form("number($Time.day)", "D({}.day)"),
        Form("($Duration / (1 minute))", "over({} // timedelta(0, 1), 60)"),
        Form("($Logic ? $Number : $Doomed)", "({1} if {0} else {2})", 2),
        Form("(side < 0 ? $Doomed : $Number)", "{1}", 3),
    ],
    "Integer": [
        *arithmetic.INTEGER,
        Form("integer($Suit)", "{}"),
        Form("$Bytes[$Near]", "at({}, {})"),
        alike("$Rational.numerator"),
    ],
    "Logic": [
        *(alike(f"(${kind} {sign} ${kind})", 0.5) for kind in ORDERED for sign in ("<", "==")),
        Form("($Logic xor $Logic)", "({} != {})"),
        alike("($Logic or $Doomed > 0)"),
        alike("($Logic and $Doomed > 0)"),
    ],
    "Text": [*texts.SUBJECT.forms["Text"], Form("hex($Bytes)", "{}.hex()")],
    "Real": [
        *(alike(f"($Real {sign} $Real)") for sign in "+-*"),
        *map(alike, ("($Real * $Real + $Real)", "(-$Real)", "abs($Real)", "($Real * 0.1)")),
        Form("($Real / $Real)", "real_over({}, {})"),
        Form("real($Number)", "(float({}) + 0.0)"),
        Form("real($Integer)", "float({})"),
    ],
    "Rational": [
        *(Form(f"($Rational {sign} $Rational)", f"fit_parts({{}} {sign} {{}})") for sign in "+-*/"),
        Form("rational($Integer)", "Fraction({})"),
    ],
    "Complex": [
        *(alike(f"($Complex {sign} $Complex)") for sign in "+-*"),
        Form("conjugate($Complex)", "{}.conjugate()"),
    ],
    "Bytes": [alike("($Bytes + $Bytes)"), Form("bytes($Text)", "{}.encode()")],
    "Time": [
        alike("($Time + $Duration)"),
        Form("(($Small) days before $Time)", "(timedelta(-int({})) + {})"),
        Form("(($Small) months after $Time)", "months_after({}, {})"),
    ],
    "Duration": [
        alike("($Duration - $Duration)"),
        Form("($Duration * $Near)", "({} * int({}))"),
        Form("(($Small) hours)", "timedelta(hours=int({}))"),
    ],
    "Instant": [
        Form("($Instant + $Duration)", "({} + {} // timedelta(0, 1))"),
        Form("tooffset($Instant, 3600)", "{}"),
    ],
}


def with_constants(kind: str) -> list[Form]:
    weight = sum(each.weight for each in FORMS[kind])
    return [
        *FORMS[kind],
        Form(f"$constant${kind}", "{1}", weight / 3),
        Form(f"($Logic ? ${kind} : ${kind})", "({1} if {0} else {2})", weight / 10),
    ]


def printing(kind: str) -> Form:
    row = KINDS.get(kind, Kind([]))
    python = f"(lambda it: show({row.shown_python.format('it')}))({{1}})"
    return Form(f"print $constant({row.shown.format(f'${kind}')})", python, 2)


SUBJECT = Subject(
    "Integer Logic Text Real Rational Complex Bytes Time Duration Instant Suit",
    KINDS,
    {kind: with_constants(kind) for kind in FORMS} | {"Statement": list(map(printing, FORMS))},
    {"Suit": Code("enum Suit { clubs, hearts = 5, spades = -2 }", "pass")},
)
