"""The kinds of value, each with its literals."""

from ..literals import BEYOND, EDGES, FRACTIONS, SMALL, integers
from ..table import Form, Kind, alike, numbers, unmodelled

RECORDS = "record Item { amount: Number, tally: Integer, label: Text, parts: List<Number> }"
RECORDS += "\nrecord Board { cells: List<Number>, shift: Number }"
RECORDS += """
enum Colour { red, green = 5, blue, black = -2 }
type Level = -10..10
type Mixed = Number | Text | Rational | Colour | List<Number> | none
record Parcel { colour: Colour, share: Rational, content: Mixed, level: Level, seal: Bytes }"""


def array_kinds(element: str, fill: str, python: str | None) -> dict[str, Kind]:
    """Lists that are large enough for the positions of kernels.py, until something upsets them."""

    def row(last: str) -> Form:
        return Form(
            f"([0..{last}] -> {fill})",
            python and f"[{python} for this in span(0, {last}, 1)]",
        )

    square = Form(
        f"listof({row('SIDE').uro}, SIDE + 1)",
        python and f"[{row('SIDE').python} for _ in span(0, SIDE, 1)]",
    )
    return {
        f"{element}Array": Kind([row("SIDE * SIDE")], f"List<{element}>", weight=2),
        f"{element}Matrix": Kind([square], f"List<List<{element}>>"),
        f"{element}Line": Kind([row("SIDE")]),
    }


KINDS = {
    "Logic": Kind([Form("true", "True"), Form("false", "False")], "Logic"),
    "Number": Kind(
        numbers(SMALL) + numbers(EDGES, 0.3) + numbers(BEYOND, 0.1) + numbers(FRACTIONS, 0.06),
        "Number",
        weight=3,
    ),
    "Integer": Kind(integers(SMALL, 1) + integers(EDGES, 0.03), "Integer", weight=2),
    "Real": Kind(unmodelled("0f", "1f", "0.1f", "(-2.5f)", "1e308f", "5e-324f", "1e16f"), "Real"),
    "Text": Kind(
        [alike(f'"{text}"') for text in ("", "a", "żółw", "12", "a b c", "one longer than a word")],
        "Text",
        "substring({}, 0, 60)",
        "{}[:60]",
    ),
    "Numbers": Kind(
        [alike("[$Number, $Number, $Number]"), alike("[$Small, $Small, $Number, $Small]")],
        "List<Number>",
        "({} first 12)",
        "{}[:12]",
        weight=2,
    ),
    "Texts": Kind([alike("[$Text, $Text]")], "List<Text>", "({} first 8)", "{}[:8]"),
    "Grid": Kind(
        [alike("[$Numbers, $Numbers]")], "List<List<Number>>", "({} first 4)", "copy({}[:4])"
    ),
    "Table": Kind(
        [Form("[1 => $Number, 2 => $Number]", "{{D(1): {0}, D(2): {1}}}")], "Map<Number, Number>"
    ),
    "Tally": Kind(unmodelled('["a" => $Integer]'), "Map<Text, Integer>"),
    "Item": Kind(unmodelled('Item($Number, $Integer, "item", [$Small, $Number])'), "Item"),
    "Items": Kind(unmodelled("[$Item, $Item]"), "List<Item>", "({} first 4)"),
    "Board": Kind(unmodelled("Board($NumberArray, 0)"), "Board"),
    "Maybe": Kind(unmodelled('parsenumber("x")', 'parsenumber("42")'), "Number?"),
    "Rational": Kind(
        unmodelled("0r", "1r", "(1r / 3)", "(-7r / 2)", "(22r / 7)"),
        "Rational",
        "(rational({}.numerator % 1000) / 12)",
    ),
    "Complex": Kind(unmodelled("1j", "(1 + 2j)", "(0.5 - 3j)", "0j"), "Complex"),
    "Bytes": Kind(
        unmodelled("b'a'", r"b'\x00\xff'", 'bytes("one longer than a word")'),
        "Bytes",
        "shortened({})",
    ),
    "Set": Kind(unmodelled("set([$Small, $Small, $Number])"), "Set<Number>", "set({} first 8)"),
    "Words": Kind(unmodelled("set([$Text, $Text])"), "Set<Text>", "set({} first 6)"),
    "Colour": Kind(unmodelled("Colour.red", "Colour.green", "Colour.black"), "Colour"),
    "Level": Kind(unmodelled("level(0)", "level(-9)", "level(7)"), "Level"),
    "Mixed": Kind(
        unmodelled(*(f"mixed({held})" for held in ("none", "$Number", "$Text", "$Rational")))
        + unmodelled("mixed($Colour)", "mixed([$Small, $Number])"),
        "Mixed",
    ),
    "Parcel": Kind(unmodelled("Parcel($Colour, $Rational, $Mixed, $Level, $Bytes)"), "Parcel"),
    # None captures another, lest a loop build a chain that takes for ever to call.
    "Rule": Kind(
        unmodelled(
            "(function(x: Number): Number { return x + $Small })",
            "(function(x: Number): Number { return x + length(?Text) })",
            "(function(x: Number): Number { return ?Numbers[0] - ?Number % 7 + x })",
            "adder($Text, [$Small, $Number])",
        ),
        "Function(Number): Number",
        shown="{}(1)",
    ),
    **array_kinds("Number", "this * 7 % 11 - 3", "this * 7 % 11 - 3"),
    **array_kinds("Integer", "integer(this * 5 % 13 - 4)", "int(this * 5 % 13 - 4)"),
    **array_kinds("Real", "real(this) / 3f", None),
    "Small": Kind(numbers(SMALL)),
    "Edge": Kind(numbers(EDGES)),
    "Factor": Kind(numbers("2 3 4 5 8 10 31 1000 -1 -2 -3")),
    "Divisor": Kind(numbers("1 2 2 3 4 7 10 10 1000000007 4294967296 -1 -2 -7")),
    "Count": Kind([*numbers("0 1 2 3 4 5"), Form("min(side, 5)", "D(min(side, 5))", 6)]),
    "Near": Kind(numbers("0 1 -1 -2") + numbers("2 -3 0.5 7", 0.03)),
    # These fail a guard, and are out of sight of the guess that a Number has a fraction.
    "Surprise": Kind(numbers(EDGES, 0.3) + numbers(BEYOND) + [Form("hidden(5)", "D('2.5')", 8)]),
}

# A tested remainder makes the division look exact.
HELPERS = """function hidden(n: Number): Number {
    if n % 2 = 7 { return 0 }
    return n / 2
}
function bump(ref n: Number): Number {
    n += 1
    return n
}
function noisy(n: Number): Number {
    print n
    return n
}
function shortened(b: Bytes): Bytes { return length(b) > 40 ? b'cut' : b }
function level(n: Level): Level { return n }
function mixed(held: Mixed): Mixed { return held }
function adder(t: Text, l: List<Number>): Function(Number): Number {
    return function(x: Number): Number { return x + length(t + "!") + l[0] }
}
function twice(f: Function(Number): Number, n: Number): Number { return f(f(n)) }
function gcd(a: Number, b: Number, fuel: Number): Number {
    return b = 0 or fuel = 0 ? a : gcd(b, a % b, fuel - 1)
}"""
