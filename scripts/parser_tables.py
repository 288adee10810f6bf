"""Reads the tables of words and symbols in frontend/parse/."""

import re

from reference import ROOT, STRING, unquote

PARSER = ROOT / "frontend/parse"


def table_body(file: str, table: str) -> str:
    source = (PARSER / file).read_text(encoding="utf-8")
    found = re.search(rf"\b{table}\[](?:\[\d+])? = \{{((?:{STRING}|[^\";])*)}};", source)
    if not found:
        raise ValueError(f"{file} has no table `{table}`")
    return found[1]


def strings_in(source: str) -> list[str]:
    return [unquote(literal) for literal in re.findall(STRING, source)]


def table_words(file: str, table: str) -> list[str]:
    return strings_in(table_body(file, table))


def table_rows(file: str, table: str) -> list[list[str]]:
    """The strings of each row, in a table whose rows each begin a line."""
    return [strings_in(row) for row in re.split(r"\n    \{", table_body(file, table))[1:]]
