"""Lists inside lists and records, which share their memory until one of them is written to."""

from ...drawing import Code
from ...table import Form, Kind, alike
from ..subject import Subject, assign, compound

NESTED_LOOPS = compound(
    "for ~Row in $Range {\n    for ~Turn in $Range {\n    $loop\n    }\n}",
    "for {} in map(Variable, {}):\n    for {} in map(Variable, {}):\n    {}",
    25,
)

LIST_CHANGES = [
    assign("$NumbersPlace", "$Numbers", 3),
    Form("add $Number to $NumbersPlace", "add(({},), {})"),
    Form("add ?Numbers to $NumbersPlace", "add({}, {})", 0.3),
    Form("remove $Small from $NumbersPlace", "remove({}, {})", 0.3),
    Form("$NumbersPlace.pop()", "call(pop, Lent({}))", 0.5),
    Form("swap $NumbersPlace and $NumbersPlace", "swap({}, {})"),
    Form("swap $NumbersPlace[$Position] and $NumbersPlace[$Position]", "swap({}[{}], {}[{}])"),
    Form("reverse @Numbers", "store({0}, {0}.value[::-1])", 0.3),
]

ROWS = Subject(
    "Grid Grid",
    {
        "Grid": Kind(
            [
                Form("listof($Numbers, side + 1)", "listof({}, side + 1)", 3),
                Form(
                    "([0..side] -> listof(this, side + 1))",
                    "tuple(listof(each, side + 1) for each in span(D(0), side))",
                ),
            ],
            "List<List<Number>>",
        ),
        "Row": Kind([]),  # the variable of the outer one of two loops
        "Line": Kind(
            [
                alike("$Turn", 12),
                alike("?Row", 12),
                alike("$Near"),
                alike("(side - $Turn)"),
                alike("($Turn - 1)"),
            ]
        ),
    },
    {
        "Numbers": [Form("?Grid[$Line]", "at({}, {})", 4)],
        "Grid": [Form("(?Grid with [$Numbers])", "({} + ({},))"), alike("?Grid", 3)],
        "Number": [Form("sum(?Grid[$Line])", "total(at({}, {}))", 0.5)],
        "Logic": [alike("(?Grid[0] == ?Grid[-1])"), alike("(?Grid == ?Grid)")],
        "Statement": [
            *LIST_CHANGES,
            Form("@Grid[$Line][$Line] = $Number", "store({}[{}][{}], {})", 6),
            Form("@Grid[$Line] = ?Grid[$Line]", "store({}[{}], at({}, {}))", 2),
            Form("@Grid.push($Numbers)", "call(push, Lent({}), {})", 0.5),
            Form("reverse @Grid", "store({0}, {0}.value[::-1])", 0.3),
        ],
        "Loop": [
            NESTED_LOOPS,
            compound("for ~Numbers in ?Grid {\n$loop\n}", "for {} in map(Variable, {}):\n{}"),
        ],
    },
)

RECORDS = Subject(
    "Box Boxes Box Boxes",
    {
        "Box": Kind([Form('Box($Small, "box", $Numbers)', "Box({}, 'box', {})")], "Box"),
        "Boxes": Kind([Form("listof($Box, side + 1)", "listof({}, side + 1)")], "List<Box>"),
        "BoxPlace": Kind([alike("@Box"), alike("@Boxes[$Line]")]),
    },
    {
        "Box": [
            Form("?Boxes[$Line]", "at({}, {})", 2),
            alike("Box($Number, $Text, $Numbers)"),
            Form("($Logic ? $Box : $Box)", "({1} if {0} else {2})"),
        ],
        "Numbers": [alike("$Box.parts", 3)],
        "Number": [alike("$Box.amount")],
        "Text": [alike("$Box.label")],
        "Logic": [alike("($Box == $Box)")],
        "Statement": [
            *LIST_CHANGES,
            assign("$BoxPlace", "$Box", 2),
            Form("swap $BoxPlace and $BoxPlace", "swap({}, {})"),
            Form("@Boxes.push($Box)", "call(push, Lent({}), {})", 0.5),
            Form("$BoxPlace.label += $Turn", "update({}['label'], plus, '', lambda: text({}), [])"),
        ],
        "Loop": [
            NESTED_LOOPS,
            compound("for ~Box in ?Boxes {\n$loop\n}", "for {} in map(Variable, {}):\n{}"),
        ],
    },
    {"Box": Code("record Box { amount: Number, label: Text, parts: List<Number> }", "pass")},
)
