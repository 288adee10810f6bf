"""Maps and sets that gain and lose keys while a loop measures them."""

from ...table import Form, Kind, alike
from ..subject import Subject, assign, compound, update

BY_SIZE = [alike("($Size * $Large)"), alike("($Ceiling + $Size)"), alike("(-$Ceiling - $Size)")]

MAPS = Subject(
    "Table Tally Index",
    {
        "Table": Kind(
            [
                Form("[$Few => $Number]", "table(({}, {}))", 2),
                Form("[0 => $Small, -1 => $Brink]", "table((D(0), {}), (D(-1), {}))"),
            ],
            "Map<Number, Number>",
        ),
        "Tally": Kind([Form('["a" => $Integer]', "table(('a', {}))")], "Map<Text, Integer>"),
        "Index": Kind(
            [Form("[0 => $Numbers, 1 => $Numbers]", "table((D(0), {}), (D(1), {}))")],
            "Map<Number, List<Number>>",
        ),
        "Name": Kind([alike('"a"'), Form('("k" + $Key)', "('k' + text({}))", 3)]),
        "Entry": Kind([alike("@Table[$Key]"), alike("@Table[?Turn]")]),
    },
    {
        "Number": [
            Form("(get(?Table, $Key) otherwise $Number)", "otherwise({}.get({}), lambda: {})", 2),
            Form("($Turn in ?Table ? $1[$0] : $Number)", "({1}[{0}] if {0} in {1} else {2})"),
            Form("($Key in ?Table ? $Small : $Brink)", "({2} if {0} in {1} else {3})"),
            alike("?Table[$Key]", 0.5),
            Form("sum(values(?Table))", "total({}.values())", 0.5),
            Form("keys(?Table)[$Near]", "at(tuple({}), {})", 0.5),
        ],
        "Integer": [
            Form("(get(?Tally, $Name) otherwise $Integer)", "otherwise({}.get({}), lambda: {})", 2)
        ],
        "Logic": [alike("($Key in ?Table)", 4), alike("($Name in ?Tally)", 2)],
        "Position": [
            alike("$Size", 3),
            alike("($Size + $Turn)"),
            alike("($Turn - $Size)"),
            alike("($Few - $Size)", 2),
            alike("(side - $Size)", 2),
            alike("$Turn", 6),
            Form("($Key in ?Table ? $Turn : $Near)", "({2} if {0} in {1} else {3})"),
        ],
        "Affine": BY_SIZE,
        "Growth": [
            assign("$Entry", "$Number"),
            update("$Entry", "+", "$Number"),
            Form("$Entry++", "update({}, plus, D(0), lambda: 1, [])"),
            Form("@Table[count($0)] = $Turn", "store({0}[count({0}.value)], {1})"),
        ],
        "Statement": [
            assign("$Entry", "$Number", 8),
            update("$Entry", "+", "$Number", 5),
            update("$Entry", "-", "$Number", 2),
            *(
                Form(
                    f"@Table[$Key] {sign}= {uro}",
                    f"update({{0}}[{{1}}], {operation}, D(0), lambda: {python}, [])",
                )
                for sign, operation in (("+", "plus"), ("-", "minus"))
                for uro, python in (
                    ("($1 in $0 ? $Small : $Brink)", "{2} if {1} in {0}.value else {3}"),
                    ("(get($0, $1) otherwise $Brink)", "{0}.value.get({1}, {2})"),
                    ("count($0) * $Large", "count({0}.value) * {2}"),
                )
            ),
            Form("@Tally[$Name]++", "update({}[{}], lambda a, b: fit(a + b), 0, lambda: 1, [])", 2),
            Form("@Index[$Key] = $Numbers", "store({}[{}], {})"),
            Form("remove $Key from @Table", "remove({}, {})", 2),
            Form("remove $Name from @Tally", "remove({}, {})"),
            Form("@Table.clear()", "store({}, table())"),
        ],
        "Loop": [
            compound(
                "for ~Number, ~Number in ?Table {\n$loop\n}",
                "for {}, {} in (map(Variable, entry) for entry in {}.items()):\n{}",
                2,
            )
        ],
    },
)

SETS = Subject(
    "Set Set",
    {"Set": Kind([Form("set([$Few, $Small])", "set_of(({}, {}))")], "Set<Number>")},
    {
        "Set": [
            Form("($Set with $Set)", "set_of({} + {})"),
            Form("($Set without $Set)", "set_of(without({}, {}))"),
            Form("intersection(?Set, ?Set)", "set_of(filter({1}.__contains__, {0}))"),
            Form("set($Numbers)", "set_of({})"),
        ],
        "Number": [
            Form("?Set[$Near]", "at({}, {})"),
            Form("sum(?Set)", "total({})"),
            Form("($Key in ?Set ? $Small : $Brink)", "({2} if {0} in {1} else {3})"),
        ],
        "Logic": [alike("($Key in $Set)", 5), Form("($Set = $Set)", "(set({}) == set({}))")],
        "Position": [alike("$Size"), alike("(side - $Size)"), alike("$Turn", 3)],
        "Affine": BY_SIZE,
        "Growth": [Form("add $Key to @Set", "add(({},), {})")],
        "Statement": [
            Form("add $Key to @Set", "add(({},), {})", 5),
            Form("add $Number to @Set", "add(({},), {})", 3),
            Form("add [$Key, $Key] to @Set", "add(({}, {}), {})"),
            Form("remove $Key from @Set", "remove({}, {})", 3),
        ],
        "Loop": [compound("for ~Number in ?Set {\n$loop\n}", "for {} in map(Variable, {}):\n{}")],
    },
)
