"""Counted loops over arrays, with affine positions and cheap branches. A guard may fail halfway.

An array has side * side + 1 elements, and a matrix side + 1 rows of side + 1. `Row` and `Column`
count below `side`, and `Cell` below side * side. The rare forms leave those bounds.
"""

from ..table import Form, Kind, alike, numbers, unmodelled

HEADS = [
    ("0..LIMIT - 1", "span(0, LIMIT - 1, 1)", 4),
    ("1..LIMIT - 1", "span(1, LIMIT - 1, 1)", 2),
    ("LIMIT - 1..0 step -1", "span(LIMIT - 1, 0, -1)", 2),
    ("0..LIMIT - 1 step 2", "span(0, LIMIT - 1, 2)", 1),
    ("LIMIT - 1..0 step -3", "span(LIMIT - 1, 0, -3)", 1),
    ("-2..LIMIT - 1", "span(-2, LIMIT - 1, 1)", 0.5),
    ("LIMIT..0", "[]", 0.2),
    ("0..LIMIT + 1", "span(0, LIMIT + 1, 1)", 0.2),
]


def loops(counter: str, limit: str) -> list[Form]:
    """Every way to count up to `limit` around a kernel."""
    forms = [
        Form(f"for ~{counter} in {uro} {{\n$kernel\n}}", f"for {{0}} in {python}:\n{{1}}", weight)
        for uro, python, weight in HEADS
    ]
    forms += [
        Form(
            f"LIMIT {{\n    ~{counter} = index\n$kernel\n}}",
            "for {0} in span(0, LIMIT - 1, 1):\n{1}",
            2,
        ),
        Form(
            f"~{counter} = -1\nwhile $0 < LIMIT - 1 {{\n    $0++\n$kernel\n}}",
            "for {0} in span(0, LIMIT - 1, 1):\n{1}",
        ),
    ]
    return [
        Form(
            form.uro.replace("LIMIT", limit), str(form.python).replace("LIMIT", limit), form.weight
        )
        for form in forms
    ]


def inside_rows(inner: Form) -> Form:
    """The outer counter has a fixed name, so that the holes of `inner` keep their numbers."""
    uro, python = (str(text).replace("\n", "\n    ") for text in (inner.uro, inner.python))
    return Form(
        f"for row in 0..side - 1 {{\n    {uro}\n}}",
        f"for row in span(0, side - 1, 1):\n    {python}",
        inner.weight * 2,
    )


LOOPS = loops("Cell", "side * side") + [inside_rows(form) for form in loops("Column", "side")]
LOOPS += [
    Form(
        "?NumberArray {\n    ~Cell = index\n$kernel\n}",
        "for {1} in span(0, len({0}) - 1, 1):\n{2}",
        0.5,
    ),
    Form("~Cell = 0\nside {\n    $0 = index\n    index += side\n$kernel\n}", None, 0.5),
]

KINDS = {
    "Cell": Kind([]),
    "Column": Kind([]),
    "Local": Kind([]),
    "Turn": Kind([alike("?Cell"), alike("?Column")]),
    "Side": Kind(
        [
            *map(
                alike, ("?Column", "?Column + 1", "?Column - 1", "side - ?Column", "-?Column - 1")
            ),
            alike("?Column", 3),
            Form("row + 0 * ?Column", "row", 0.3),
            *numbers("0 -1", 0.3),
        ]
    ),
    "Position": Kind(
        [
            *map(alike, ("?Cell", "?Cell + 1", "?Cell - 1", "side * side - ?Cell", "-1 - ?Cell")),
            *map(
                alike, ("row * side + ?Column", "row * side + ?Column - 1", "?Column * side + row")
            ),
            *map(alike, ("(row - 1) * side + ?Column", "2 * ?Column", "?Column - row")),
            alike("?Cell", 3),
            alike("?Local", 6),
            Form("count(?NumberArray) - 1 - $Turn", "len({0}) - 1 - {1}"),
            Form("?NumberArray[2] + $Turn", "at({0}, 2) + {1}", 0.3),
            Form("?Board.shift + $Turn"),
            alike("?Cell / 2", 0.3),
            alike("?Column * ?Column", 0.3),
            alike("2 * ?Cell", 0.05),
            alike("(row + 1) * side + ?Column", 0.1),
            alike("$Turn * 4611686018427387904", 0.02),
            Form("$Turn + 9223372036854775807 - 9223372036854775806", None, 0.2),
            *numbers("0 -1", 0.2),
        ]
    ),
}


def cheap(element: str) -> tuple[Kind, list[Form]]:
    """Arithmetic that may become a select, in the type of an array's elements."""
    it = f"$Cheap{element}"
    check = "fit" if element == "Integer" else ""
    leaves = [
        Form(f"?{element}Array[$Position]", "at({0}, {1})", 5),
        Form(f"?{element}Matrix[$Side][$Side]", "at(at({0}, {1}), {2})"),
        Form(f"?{element}Matrix[row][?Column]", "at(at({0}, row), {1})", 2),
        Form(f"?{element}", "{0}", 2),
        Form(f"{element.lower()}($Turn)", "int({0})" if check else "{0}", 0.5),
    ]
    forms = [
        Form(f"({it} + {it})", check + "({0} + {1})", 3),
        Form(f"({it} - {it})", check + "({0} - {1})", 2),
        Form(f"({it} * 3 + 1)", f"{check}({check}({{0}} * 3) + 1)"),
        Form(f"({it} * -2)", check + "({0} * -2)"),
        Form(f"({it} * {it} % 1009)", f"{check}(rest({check}({{0}} * {{1}}), 1009))"),
        Form(f"({it} < {it} ? {it} : {it})", "({2} if {0} < {1} else {3})", 2),
        Form(f"{element.lower()}(max({it}, {it}))", "max({0}, {1})", 0.5),
        Form(f"${element}", "{0}", 0.7),
        Form(f"blend{element}({it}, {it})", check + "(blend({0}, {1}))"),
        # The branch that is not taken would fail.
        Form(f"(?Cell > 1 ? ?{element}Array[$0 - side * side - 3] : {it})", None, 0.4),
        Form(f"(?{element} != 0 ? {it} % $0 : $0)", check + "(rest({1}, {0}) if {0} else {0})"),
    ]
    return Kind(model_unless_real(element, leaves)), model_unless_real(element, forms)


def blend(element: str) -> str:
    """A pure function, whose calls may be repeated."""
    head = f"function blend{element}(a: {element}, b: {element}): {element}"
    return f"{head} {{\n    if a < b {{ return b - a }}\n    return a + b\n}}"


def model_unless_real(element: str, forms: list[Form]) -> list[Form]:
    return [Form(form.uro, None, form.weight) for form in forms] if element == "Real" else forms


def statements(element: str) -> list[Form]:
    it, array, matrix = f"$Cheap{element}", f"@{element}Array", f"@{element}Matrix"
    check = "fit" if element == "Integer" else ""
    surprise = {"Number": "$Surprise", "Integer": "integer($Edge)", "Real": "$Real"}[element]
    forms = [
        Form(f"{array}[$Position] = {it}", "put({0}, {1}, {2})", 5),
        Form(
            f"{array}[$Position] += {it}",
            f"put({{0}}, {{1}}, {check}(at({{0}}, {{1}}) + {{2}}))",
            3,
        ),
        Form(f"{matrix}[row][?Column] = {it}", "put(at({0}, row), {1}, {2})", 3),
        Form(f"{matrix}[$Side][$Side] = {it}", "put(at({0}, {1}), {2}, {3})", 2),
        Form(f"@{element} += {it}", f"{{0}} = {check}({{0}} + {{1}})", 4),
        Form(f"if {it} > @{element} {{ $1 = {it} }}", "if {0} > {1}: {1} = {2}"),
        Form(
            f"if @{element} % 2 = 0 {{ $0 = $0 - {it} }} else {{ $0 = $0 * 3 + 1 }}",
            f"{{0}} = {check}({{0}} - {{1}} if rest({{0}}, 2) == 0 else {check}({{0}} * 3) + 1)",
        ),
        Form(f"swap {array}[$Position] and $0[$Position]", "exchange({0}, {1}, {2})"),
        Form(f"print {it}", "show({0})", 0.5),
    ]
    upsets = [
        (f"{array}[$Position] = {surprise}", f"put({{2}}, {{3}}, {'int' if check else ''}({{4}}))"),
        (f"{array} = ?{element}Array", "{2} = copy({3})"),
        (f"{array}.push({it})", "{2}.append({3})"),
        (f"{array}.pop()", "{2}.pop()"),
        (f"{matrix} = ?{element}Matrix", "{2} = copy({3})"),
        (f"{matrix}[$Side] = ${element}Line", "put({2}, {3}, {4})"),
        (f"{matrix}[$Side] = $2[$Side]", "put({2}, {3}, copy(at({2}, {4})))"),
    ]
    if element == "Number":
        forms += unmodelled(
            f"@Board.cells[$Position] += {it}", "@Number += ?Board.cells[$Position]"
        )
        forms += unmodelled("@Board = ?Board", "@Board.shift = $Turn % 2", weight=0.3)
        forms += unmodelled("@Board.cells = ?NumberArray", weight=0.3)
    forms += [
        Form(f"{array} = ?{element}Array", "{0} = copy({1})", 0.7),
        Form(f"{matrix}[row + 1] = $0[?Column]", "put({0}, row + 1, copy(at({0}, {1})))", 0.5),
    ]
    forms += [
        Form(f"if $Turn = $Count {{ {uro} }}", f"if {{0}} == {{1}}: {python}", 0.4)
        for uro, python in upsets
    ]
    return model_unless_real(element, forms)


ELEMENTS = ("Number", "Integer", "Real")
KINDS |= {f"Cheap{element}": cheap(element)[0] for element in ELEMENTS}
EXPRESSIONS = {f"Cheap{element}": cheap(element)[1] for element in ELEMENTS}
HELPERS = "\n".join(map(blend, ELEMENTS))
STATEMENTS = {element: statements(element) for element in ELEMENTS}
