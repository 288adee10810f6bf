#!/usr/bin/env python3
"""Writes docs/functions.md from the table of built-ins. Run it after changing a row."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs/functions.md"

STRING = r'"(?:[^"\\]|\\.)*"'
STRINGS = rf"(?:{STRING}\s*)+"
ROW = re.compile(rf"ROW\(\s*({STRINGS}),\s*({STRINGS}),\s*\w+,([^,]+),\s*(NULL|{STRINGS})\)")

INTRODUCTION = """\
# Built-in functions

<!-- Written by scripts/reference.py from frontend/builtins/. Change the rows there. -->

Names ignore letter case, and positions count characters from 0. An argument may be of any type that
[casts](language.md#types) to the parameter's. `T` stands for any type. `Count` is a Number without
a fraction: an argument is cut toward zero. `Whole` is an Integer or a whole Number; as a result it
is a Number that, like a literal, can also be used as an Integer.
"""


@dataclass(frozen=True)
class Row:
    names: str
    signature: str
    flags: str
    help: str


def unquote(literals: str) -> str:
    """The value of neighbouring C string literals; NULL gives an empty text."""
    return "".join(re.sub(r"\\(.)", r"\1", part[1:-1]) for part in re.findall(STRING, literals))


def expand_flags(source: str) -> str:
    """Spells out the names that a file defines for sets of flags."""
    for name, flags in reversed(re.findall(r"(?m)^#define (\w+) \((.*)\)$", source)):
        source = re.sub(rf"\b{name}\b", flags, source)
    return source


def read_rows(source: str) -> list[Row]:
    source = expand_flags(source)
    rows = [
        Row(unquote(names), unquote(signature), flags, unquote(text))
        for names, signature, flags, text in ROW.findall(source)
    ]
    if len(rows) != len(re.findall(r"(?m)^ROW\(", source)):
        raise ValueError("a row is not of the form ROW(names, signature, symbol, flags, help)")
    return rows


def read_topics() -> dict[str, list[Row]]:
    """The rows that a script can call, under their headings and in the table's order."""
    topics: dict[str, list[Row]] = {}
    table = (ROOT / "frontend/builtin.c").read_text(encoding="utf-8")
    for topic, body in re.findall(r'(?s)#define TOPIC "(.*?)"(.*?)#undef TOPIC', table):
        for path in re.findall(r'#include "(.*?)"', body):
            rows = read_rows((ROOT / path).read_text(encoding="utf-8"))
            topics.setdefault(topic, []).extend(row for row in rows if row.help)
    return topics


def spell_call(name: str, parameters: str) -> str:
    if name.startswith("operator "):
        *left, right = (parameter.partition(":")[0] for parameter in parameters.split(", "))
        symbol = name.removeprefix("operator ")
        return f"{left[0]} {symbol} {right}" if left else symbol + right
    if name.startswith("."):
        field = parameters.partition(":")[0] + name.removesuffix("=")
        return f"{field} = value" if name.endswith("=") else field
    return f"{name}({parameters})"


def table_line(row: Row) -> str:
    name, *other_names = [row.names] if row.names.startswith("operator ") else row.names.split("/")
    parameters, _, result = row.signature[1:].rpartition(")")
    result = "" if name.endswith("=") else result.removeprefix(": ")
    notes = [row.help]
    if "BUILTIN_BARE" in row.flags:
        notes.append("The brackets may be left out.")
    if "BUILTIN_ON_THIS" in row.flags:
        notes.append("Without brackets it applies to `this`.")
    if other_names:
        notes.append("Also " + ", ".join(f"`{other}`" for other in other_names) + ".")
    cells = [f"`{spell_call(name, parameters)}`", result and f"`{result}`", " ".join(notes)]
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def page_lines() -> Iterator[str]:
    yield INTRODUCTION
    for topic, rows in read_topics().items():
        yield f"## {topic}\n\n| Form | Result | Meaning |\n| --- | --- | --- |"
        yield from map(table_line, rows)
        yield ""


def render() -> str:
    return "\n".join(page_lines())


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
