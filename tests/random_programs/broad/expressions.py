"""The expressions of each kind. One that is likely to end the run has a low weight."""

from ..table import Form, alike, unmodelled

NUMBER = [
    alike("($Number + $Number)", 5),
    alike("($Number - $Number)", 4),
    alike("(-$Number)"),
    alike("abs($Number)"),
    alike("min($Number, $Number)"),
    alike("max($Number, $Number)"),
    Form("($Number * $Number)", "times({0}, {1})", 1.5),
    Form("($Number * $Factor)", "times({0}, {1})", 3),
    Form("($Number / $Divisor)", "over({0}, {1})", 0.3),
    Form("($Number / $Number)", "over({0}, {1})", 0.05),
    Form("($Number % $Divisor)", "rest({0}, {1})", 3),
    Form("($Number % $Number)", "rest({0}, {1})", 0.05),
    Form("floor($Number / $Divisor)", "floor(over({0}, {1}))", 2),
    Form("ceil($Number / $Divisor)", "ceil(over({0}, {1}))"),
    Form("truncate($Number / $Divisor)", "truncate(over({0}, {1}))"),
    Form("round($Number)", "rounded({0}, 0)", 0.5),
    Form("round($Number, 2)", "rounded({0}, 2)", 0.3),
    Form("((?Number - $0 % $Divisor) / $1)", "over({0} - rest({0}, {1}), {1})"),
    Form(
        "(?Number % 2 = 0 ? $0 / 2 : 3 * $0 + 1)",
        "(over({0}, 2) if rest({0}, 2) == 0 else times(3, {0}) + 1)",
    ),
    Form("(?Number != 0 ? $Number % $0 : $Small)", "(rest({1}, {0}) if {0} != 0 else {2})"),
    Form("number($Integer)", "D({0})", 0.5),
    Form("count($Numbers)", "D(len({0}))", 0.5),
    Form("length($Text)", "D(len({0}))", 0.3),
    Form("sum($Numbers)", "sum({0}, D(0))", 0.5),
    Form("?Numbers[$Near]", "at({0}, {1})", 2),
    Form("?Grid[$Near][$Near]", "at(at({0}, {1}), {2})"),
    Form("?Table[1]", "{0}[1]", 0.5),
    Form("(get(?Table, $Number) otherwise $Small)", "{0}.get({1}, {2})", 0.5),
    Form("$Surprise", "{0}", 0.5),
    *unmodelled("$Item.amount", "?Items[$Near].amount", "($Maybe otherwise $Number)"),
    *unmodelled("number($Rational)", "($Level + $Number)", "count($Set)", weight=0.3),
    *unmodelled("?Rule($Number)", "twice($Rule, $Number)", "length($Bytes)", weight=0.5),
    *unmodelled("(?Mixed is Number ? $0 : $Small)", weight=0.5),
    *unmodelled("bump(@Number)", "noisy($Number)", "gcd($Number, $Number, 9)", weight=0.5),
    *unmodelled(
        "(count $Numbers where this > $Number)", "sum(1..$Count -> this * $Number)", weight=0.5
    ),
]

INTEGER = [
    Form("($Integer + $Integer)", "fit({0} + {1})", 4),
    Form("($Integer - $Integer)", "fit({0} - {1})", 3),
    Form("($Integer * $Integer % 1009)", "int(rest(fit({0} * {1}), 1009))"),
    Form("($Integer * 3)", "fit({0} * 3)"),
    Form("($Integer * -2)", "fit({0} * -2)", 0.5),
    Form("(-$Integer)", "fit(-{0})", 0.5),
    Form("($Integer % integer($Divisor))", "int(rest({0}, {1}))", 2),
    Form("integer($Number % 1000)", "int(rest({0}, 1000))"),
    Form("integer($Number)", "fit(int({0}))", 0.05),
    Form("bitand($Integer, $Integer)", "({0} & {1})"),
    Form("bitxor($Integer, $Integer)", "({0} ^ {1})"),
    Form("(wrapmul($Integer, $Edge) % 4096)", "int(rest(wrap({0} * int({1})), 4096))"),
    Form("integer(max($Integer, $Integer))", "max({0}, {1})", 0.5),
    *unmodelled("div($Integer, $Divisor)", "shiftright($Integer, $Count)", "$Item.tally"),
    *unmodelled("(get(?Tally, $Text) otherwise $Integer)"),
    *unmodelled("integer($Colour)", "$Rational.denominator", "$Bytes[0]", weight=0.3),
]

LOGIC = [
    *(alike(f"($Number {sign} $Number)", 2) for sign in ("<", "<=", ">", "==", "!=")),
    *(alike(f"($Integer {sign} $Integer)") for sign in ("<", ">=", "==")),
    Form("($Number % $Divisor = 0)", "(rest({0}, {1}) == 0)", 3),
    alike("($Logic and $Logic)", 2),
    alike("($Logic or $Logic)", 2),
    alike("(not $Logic)"),
    alike("($Number in ?Numbers)"),
    alike("($Number in ?Table)"),
    alike("($Numbers == $Numbers)", 0.5),
    *unmodelled("($Real < $Real)", "($Real != $Real)", "($Text < $Text)", "($Item = $Item)"),
    *unmodelled('($Text like "%a_%")', "($Number in $Small..$Number step 3)", "($Maybe is none)"),
    *unmodelled("($Number between $Number and $Number)"),
    *unmodelled(*(f"(${kind} < ${kind})" for kind in ("Rational", "Colour", "Level")), weight=0.3),
    *unmodelled(
        *(f"(${kind} = ${kind})" for kind in ("Complex", "Bytes", "Set", "Mixed", "Parcel")),
        *("($Number in $Set)", "($Text in $Words)", "($Number in Level)", "($Mixed is Text)"),
        weight=0.3,
    ),
]

EXPRESSIONS = {
    "Number": NUMBER,
    "Integer": INTEGER,
    "Logic": LOGIC,
    "Real": unmodelled(
        *(f"($Real {sign} $Real)" for sign in "+-*/"),
        *("sqrt($Real)", "abs($Real)", "floor($Real)", "min($Real, $Real)", "(-$Real)"),
        *("real($Number)", "real($Integer)", "($Real * $Real + $Real)"),
    ),
    "Text": [
        alike("($Text + $Text)", 3),
        Form("text($Number)", "text({0})", 2),
        *unmodelled("upper($Text)", "substring($Text, $Small, $Count)", "($Text + $Real)"),
        *unmodelled('join($Texts, "-")', "?Texts[$Near]", "$Item.label", "fixed($Number, 2)"),
        *unmodelled("format($Number, '>9,.2f')", "format($Real, '+.1e')", "casefold($Text)"),
        *unmodelled("hex($Bytes)", "type($Mixed)", '("" + $Parcel)', "text($Colour)", weight=0.5),
    ],
    "Numbers": [
        Form("($Numbers with $Numbers)", "({0} + {1})"),
        Form("?Grid[$Near]", "at({0}, {1})"),
        Form("listof($Number, 3)", "([{0}] * 3)"),
        Form("($Numbers order by this desc)", "sorted({0}, reverse=True)"),
        Form("[1..$Count + 2]", "span(1, {0} + 2, 1)"),
        *unmodelled("($Numbers -> this * $Factor + index)", "($Numbers -> this + $Number)"),
        *unmodelled("($Numbers where this > $Number with [$Small, $Small])", "$Item.parts"),
        *unmodelled("($Numbers -> unique this % 3 with values($Table) last 4)"),
        *unmodelled("($Edge.. each 7 skip 1 first 4)"),
    ],
    "Texts": unmodelled(
        'words($Text + " x y")', "($Texts order by this)", "($Numbers -> $Text + this)"
    ),
    "Grid": [Form("listof($Numbers, 3)", "rows({0}, 3)")],
    "Item": unmodelled(
        "?Items[$Near]", "Item($Number, $Integer, substring($Text, 0, 9), ($Numbers first 4))"
    ),
    "Items": unmodelled("($Items order by this.amount)", "($Items with [$Item])"),
    "Maybe": unmodelled("get($Numbers, $Small)", "get($Table, $Number)", "parsenumber($Text)"),
    "Rational": unmodelled(
        *(f"($Rational {sign} $Rational)" for sign in "+-*"),
        *("($Rational / 7)", "(-$Rational)", "rational($Integer % 100)", "$Parcel.share"),
    ),
    "Complex": unmodelled(
        *(f"($Complex {sign} $Complex)" for sign in "+-*/"),
        *("conjugate($Complex)", "sqrt($Complex)", "($Complex * $Real)", "(abs($Complex) + 1j)"),
    ),
    "Bytes": unmodelled("($Bytes + $Bytes)", 'bytes($Text + "!")', "$Parcel.seal"),
    "Set": unmodelled(
        "set($Numbers)", "($Set with $Set)", "($Set without $Set)", "intersection($Set, $Set)"
    ),
    "Words": unmodelled("set($Texts)", "($Words with $Words)", "intersection($Words, $Words)"),
    "Colour": unmodelled("$Parcel.colour", "([$Colour, $Colour] order by this)[0]"),
    "Level": unmodelled("level(truncate($Number % 11))", "$Parcel.level"),
    "Mixed": unmodelled("$Parcel.content", "[$Mixed, $Mixed][1]"),
    "Rule": unmodelled("[$Rule, $Rule][-1]"),
}


def choice(kind: str) -> Form:
    return Form(f"($Logic ? ${kind} : ${kind})", "({1} if {0} else {2})")
