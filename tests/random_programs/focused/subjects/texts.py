"""Texts that grow in place while copies and slices of them are alive."""

from ...table import Form, Kind, alike
from ..subject import Subject, assign, compound, update

SUBJECT = Subject(
    "Text Text Texts Notes",
    {
        "Text": Kind(
            [alike(f'"{text}"') for text in ("", "a", "żółw", "12", "one longer than a word")],
            "Text",
            is_scalar=True,
        ),
        "Texts": Kind([Form("listof($Text, side + 1)", "listof({}, side + 1)")], "List<Text>"),
        "Notes": Kind([Form("[0 => $Text]", "table((D(0), {}))")], "Map<Number, Text>"),
        "TextPlace": Kind(
            [
                alike("@Text", 4),
                alike("@Texts[$Line]", 2),
                alike("@Notes[$Key]"),
                Form("$BoxPlace.label", "{}['label']", 2),
            ]
        ),
    },
    {
        "Text": [
            alike("($Text + $Text)", 3),
            Form("($Text + $Number)", "({} + text({}))"),
            Form("text($Number)", "text({})"),
            Form("substring($Text, $Few)", "{}[int({}) :]", 2),
            Form("substring($Text, -2)", "{}[-2:]", 2),
            Form("substring($Text, $Few, side)", "{}[int({}) :][: int(side)]", 2),
            Form("upper($Text)", "{}.upper()", 0.5),
            Form("trim($Text)", "{}.strip()", 0.5),
            Form("?Texts[$Line]", "at({}, {})", 2),
            Form('(get(?Notes, $Key) otherwise "")', "{}.get({}, '')"),
            Form("($Logic ? $Text : $Text)", "({1} if {0} else {2})"),
        ],
        "Number": [Form("length($Text)", "count({})", 2)],
        "Logic": [
            alike("($Text == $Text)"),
            Form("endswith($Text, $Text)", "{}.endswith({})"),
            Form("contains($Text, $Text)", "{}.__contains__({})"),
        ],
        "Growth": [update("$TextPlace", "+", "$Turn", kind="Text")],
        "Statement": [
            update("$TextPlace", "+", "$Text", 6, "Text"),
            update("$TextPlace", "+", "$Number", 3, "Text"),
            update("@Text", "+", "?Text", 2, "Text"),
            assign("$TextPlace", "$Text", 3),
            Form("@Text = $0 + $Text + $Turn", "store({0}, {0}.value + {1} + text({2}))", 3),
            Form("@Text = $Text + $0", "store({0}, {1} + {0}.value)"),
            Form("@Texts.push($Text)", "call(push, Lent({}), {})"),
            Form("swap @Text and @Texts[$Line]", "swap({}, {}[{}])"),
            Form("print $Text", "show({})"),
        ],
        "Loop": [
            compound("for ~Text in ?Texts {\n$loop\n}", "for {} in map(Variable, {}):\n{}"),
            compound(
                "for ~Text in words(?Text) {\n$loop\n}", "for {} in map(Variable, {}.split()):\n{}"
            ),
        ],
    },
)
