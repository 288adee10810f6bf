#!/usr/bin/env python3
"""Fills docs/grammar.md with the rules that stand above the functions of frontend/parse/.

A rule is a comment of the form `// name = ...`, and goes on in the lines that are indented further.
"""

import re
import textwrap
from dataclasses import dataclass

from parser_tables import PARSER, table_words
from reference import ROOT

PAGE = ROOT / "docs/grammar.md"

RULE = re.compile(r"(?m)^// ([a-z-]+) += (.*(?:\n//  +.*)*)")
SYMBOL = re.compile(r""""[^"]*"|'[^']*'|<[^>]*>|[a-z-]+|\S""")
BLOCK = re.compile(
    r"(?s)(<!-- The (?:table (\w+)|rules) of ([\w. ]+) -->\n\n```\w+\n).*?(?=```\n)",
)


@dataclass(frozen=True)
class Rule:
    file: str
    lines: list[str]

    def symbols(self) -> list[str]:
        return SYMBOL.findall(" ".join(self.lines))


def read_rules(sources: dict[str, str]) -> dict[str, Rule]:
    """The rules from the top down: each comes after one that names it."""
    rules: dict[str, Rule] = {}
    for file, source in sources.items():
        for name, body in RULE.findall(source):
            if name in rules:
                raise ValueError(f"{file} defines `{name}` a second time")
            rules[name] = Rule(file, re.split(r"\n// +", body))
    ordered: dict[str, Rule] = {}
    waiting = ["script"]

    def visit(name: str) -> None:
        if name in ordered:
            return
        ordered[name] = rules[name]
        for symbol in rules[name].symbols():
            if symbol in rules and rules[symbol].file == rules[name].file:
                visit(symbol)
            elif symbol in rules:
                waiting.append(symbol)
            elif symbol[0] not in "\"'<()|?*+":
                raise ValueError(f"`{name}` names `{symbol}`, which is not defined")

    while waiting:
        visit(waiting.pop(0))
    if unused := sorted(rules.keys() - ordered.keys()):
        raise ValueError(f"no rule leads to {unused}")
    return ordered


def parser_rules() -> dict[str, Rule]:
    return read_rules({path.name: path.read_text("utf-8") for path in sorted(PARSER.glob("*.c"))})


def lay_out(rules: dict[str, Rule]) -> str:
    width = max(map(len, rules))
    lines = []
    for name, rule in rules.items():
        first, *rest = rule.lines
        lines.append(f"{name:{width}} = {first}\n")
        lines += [" " * (width + (1 if line[0] == "|" else 3)) + line + "\n" for line in rest]
    return "".join(lines)


def render() -> str:
    left = parser_rules()

    def fill(block: re.Match[str]) -> str:
        opening, table, files = block.groups()
        if table:
            return opening + textwrap.fill(" ".join(table_words(files, table)), 100) + "\n"
        names = [name for file in files.split() for name in left if left[name].file == file]
        return opening + lay_out({name: left.pop(name) for name in names})

    page = BLOCK.sub(fill, PAGE.read_text(encoding="utf-8"))
    if left:
        raise ValueError(f"the page has no place for {sorted(left)}")
    return page


if __name__ == "__main__":
    PAGE.write_text(render(), encoding="utf-8")
