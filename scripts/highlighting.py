#!/usr/bin/env python3
"""Writes the syntax files of editors/ from the tables of the lexer, the parser and the built-ins.

One list of rules serves both Vim and TextMate. Its patterns are Oniguruma's, but with Vim's `\\<`
and `\\>` for the ends of a word. Of the rules that match at one place, the first wins.
"""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from parser_tables import table_rows, table_words
from reference import ROOT, read_topics

NOTE = "Written by scripts/highlighting.py. Change the rules there."

# For each style, TextMate's scope and the group that Vim links it to.
STYLES = {
    "Comment": ("comment", "Comment"),
    "Text": ("string.quoted", "String"),
    "Escape": ("constant.character.escape", "SpecialChar"),
    "Brace": ("punctuation.section.embedded", "Special"),
    "Format": ("constant.other.placeholder", "Special"),
    "Code": ("meta.embedded.line", None),
    "Number": ("constant.numeric", "Number"),
    "Constant": ("constant.language", "Constant"),
    "Keyword": ("keyword.control", "Keyword"),
    "Command": ("keyword.other", "Statement"),
    "Operator": ("keyword.operator", "Operator"),
    "Type": ("support.type", "Type"),
    "Function": ("support.function", "Function"),
    "Builtin": ("variable.language", "Identifier"),
    "Name": ("variable.other", None),
}


@dataclass(frozen=True)
class Rule:
    """A token, or with `end` a region. `inner` names the set of rules that apply within it."""

    style: str
    start: str
    end: str = ""
    inner: str = ""
    ends_style: str = ""


def one_of(words: Iterable[str]) -> str:
    return "(?:" + "|".join(sorted(set(words), key=lambda word: (-len(word), word))) + ")"


def word(words: Iterable[str], before: str = "", after: str = "") -> str:
    """Any of these words or phrases, in either case."""
    return rf"(?i){before}\<{one_of(words)}\>{after}".replace(" ", r"\s+")


# Only reserved words are certain. Any other is passed over where it looks like a variable.
ASSIGNED = r"\s*(?:[-+*/%]\s*)?=(?!>)|\+\+|--"
NOT_A_NAME = rf"(?!{ASSIGNED}|[:\[]|\.(?!\.))"
STATEMENT_START = r"(?:^|(?<=[{};])|(?<==>))\s*"


def number_rule() -> Rule:
    digits = "[0-9](?:_?[0-9])*"
    decimal = rf"(?:\<{digits}(?:\.{digits})?|\.{digits})(?:e[-+]?{digits})?"
    based = r"\<0x[0-9a-f](?:_?[0-9a-f])*|\<0b[01](?:_?[01])*"
    suffix = one_of(table_words("lexer_number.c", "suffixes"))
    return Rule("Number", rf"(?i)(?:(?:{based}){suffix}?|{decimal}(?:{suffix}|[fjr])?)\>")


def literal_rules() -> list[Rule]:
    return [
        Rule("Comment", r"//.*|^#!.*"),
        Rule("Comment", r"/\*", r"\*/"),
        Rule("Text", r'\$"', '"(?!")', "PlainTemplate"),
        Rule("Text", r"\$'", "'|$", "EscapedTemplate"),
        Rule("Text", '"', '"(?!")', "PlainText"),
        Rule("Text", "'", "'|$", "EscapedText"),
        Rule("Text", r"\<[bB]'", "'|$", "Bytes"),
        Rule("Text", r"\<U\+[0-9a-fA-F]{4,6}\>"),
        number_rule(),
    ]


def statement_rules() -> list[Rule]:
    commands = [row[0] for row in table_rows("command.c", "commands")]
    for first, *rest in table_rows("files.c", "file_commands"):
        commands.append(f"{first} {rest[0]}" if rest[0].isalpha() else first)
    commands += ["inside", "log on", "log off", "uroboros stop"]
    declarations = ["const", "record", "enum", "type", "use", "export", "extern"]
    forced = rf"{STATEMENT_START}(?:force to )?"
    return [
        Rule("Command", word(commands, forced, rf"{NOT_A_NAME}(?!\()")),
        Rule("Keyword", word(declarations, STATEMENT_START, r'(?=\s+(?:\w|"))')),
        Rule("Keyword", word(["ref"], after=r"(?=\s+\w+\s*:)")),
        Rule("Name", rf"{STATEMENT_START}\<\w+(?={ASSIGNED})"),
        Rule("Name", r"(?i)(?:(?<=\<for\s)|(?<=\<const\s)|(?<=\<function\s))\w+"),
        Rule("Name", r"\<(?![0-9])\w+(?=:\s)"),
    ]


def built_in_names(*flags: str) -> list[str]:
    """The names of the functions; with flags, of those that have one of them."""
    return [
        name
        for rows in read_topics().values()
        for row in rows
        for name in row.names.split("/")
        if name.isalnum() and (not flags or any(flag in row.flags for flag in flags))
    ]


def word_rules() -> list[Rule]:
    constants = ["true", "false", "none", "nil", "null", "empty list"]
    reserved = table_words("lexer.c", "reserved_words")
    joining = table_words("word.c", "step_words") + table_words("word.c", "joining_words")
    joining += ["by", "group by", "giving", "unique", "glob", "matches", "skipping", "keeping both"]
    joining += [f"as (?:exact )?{style}" for style in table_words("table.c", "words")]
    calendar = table_words("time.c", "month_words") + table_words("time.c", "unit_words")
    types = table_words("type.c", "built_in_types")
    bare = [*built_in_names("BUILTIN_BARE", "BUILTIN_ON_THIS"), "this", "index", "count"]
    return [
        Rule("Constant", word(constants)),
        Rule("Keyword", word(reserved)),
        Rule("Constant", word(calendar, before=r"(?<=[0-9)]\s)")),
        Rule("Function", word(built_in_names(), before=r"\<(?=\w+\()")),
        Rule("Keyword", word(joining, after=NOT_A_NAME)),
        Rule("Type", rf"\<{one_of(name.title() for name in types)}\>"),
        Rule("Type", word(types, before=r"(?:(?<=\w:\s)|(?<=\):\s)|(?<=\w<)|(?<=\<is\s))")),
        Rule("Builtin", word(bare)),
    ]


def symbol_rules() -> list[Rule]:
    symbols = set(table_words("lexer.c", "symbols")) - set("()[]{},;:.")
    return [
        Rule("Operator", one_of(re.sub(r"[.*+?^|]", r"\\\g<0>", symbol) for symbol in symbols)),
        Rule("Name", r"\.\w+\>(?!\()"),
    ]


def rule_sets() -> dict[str, list[Rule | str]]:
    """A text among the rules stands for the set of that name."""
    hole = Rule("Code", r"\{", r"\}|$", "Hole", "Brace")
    return {
        "Script": ["Literals", *statement_rules(), "Words"],
        "Literals": [*literal_rules()],
        "Words": [*word_rules(), *symbol_rules()],
        "PlainText": [Rule("Escape", '""')],
        "EscapedText": [Rule("Escape", r"\\(?:[nrt\\']|u\{[0-9a-fA-F]+\})")],
        "Bytes": ["EscapedText", Rule("Escape", r"\\x[0-9a-fA-F]{2}")],
        "PlainTemplate": ["PlainText", "Template"],
        "EscapedTemplate": ["EscapedText", "Template"],
        "Template": [Rule("Escape", r"\{\{|\}\}"), "Format"],
        "Format": [hole],
        # A colon begins the format, unless it is in brackets or a `?` waits for it.
        "Hole": [Rule("Format", ":", r"(?=\})|$", "Format"), "Choice"],
        "Choice": [Rule("Code", r"\?", r":|(?=\})|$", "Choice", "Operator"), "Bracketed"],
        "Bracketed": [Rule("Code", r"[(\[]", r"[)\]]|$", "Bracketed"), "Literals", "Words"],
    }


def textmate_rule(rule: Rule | str) -> dict[str, object]:
    if isinstance(rule, str):
        return {"include": f"#{rule}"}
    start, end = (re.sub(r"\\[<>]", r"\\b", pattern) for pattern in (rule.start, rule.end))
    entry: dict[str, object] = {"name": f"{STYLES[rule.style][0]}.uro"}
    entry |= {"begin": start, "end": end} if end else {"match": start}
    if rule.ends_style:
        captures = {"0": {"name": f"{STYLES[rule.ends_style][0]}.uro"}}
        entry |= {"beginCaptures": captures, "endCaptures": captures}
    if rule.inner:
        entry["patterns"] = [textmate_rule(rule.inner)]
    return entry


def render_textmate() -> str:
    grammar = {
        "comment": NOTE,
        "name": "Uro",
        "scopeName": "source.uro",
        "fileTypes": ["uro"],
        "patterns": [textmate_rule("Script")],
        "repository": {
            name: {"patterns": [textmate_rule(rule) for rule in rules]}
            for name, rules in rule_sets().items()
        },
    }
    return json.dumps(grammar, indent=2) + "\n"


def vim_pattern(pattern: str) -> str:
    """The same in Vim's "very magic" form, where a look-around is marked after its bracket."""
    # With long lists of words, Vim's older engine is much the faster.
    parts = [r"\%#=1", r"\v\c" if pattern.startswith("(?i)") else r"\v\C"]
    closers = []
    spellings = {r"\<": "<", r"\>": ">", r"\w": r"\k"} | {sign: "\\" + sign for sign in "<>=%&@"}
    for part in re.findall(r"\[(?:\\.|[^]])+]|\\.|\(\?<?[:=!]|.", pattern.removeprefix("(?i)")):
        if part.startswith("(?"):
            # Without a limit, Vim looks behind as far as the line before.
            look = part[2:].replace("<", "9<")
            closers.append(")" if look == ":" else f")@{look}")
            parts.append("%(")
        else:
            parts.append(closers.pop() if part == ")" else spellings.get(part, part))
    return "`" + "".join(parts) + "`"


def flatten(sets: dict[str, list[Rule | str]], name: str) -> Iterator[Rule]:
    for rule in sets[name]:
        yield from flatten(sets, rule) if isinstance(rule, str) else [rule]


def vim_lines() -> Iterator[str]:
    sets = rule_sets()
    top_level = list(flatten(sets, "Script"))
    # Vim has one order for all rules, in which the last wins. An inner rule must beat an outer one.
    inner = [rule for name in sets for rule in flatten(sets, name) if rule not in top_level]
    inner.sort(key=lambda rule: rule.style != "Escape")
    rules = reversed(dict.fromkeys(inner + top_level))
    groups = {rule: f"uro{rule.style}{number}" for number, rule in enumerate(rules, 1)}
    for rule, group in groups.items():
        options = "" if rule in top_level else " contained"
        options += f" contains=@uro{rule.inner}" if rule.inner else ""
        if rule.end:
            ends = f"start={vim_pattern(rule.start)} end={vim_pattern(rule.end)}"
            options += f" matchgroup=uro{rule.ends_style or rule.style} {ends}"
            yield f"syntax region {group}{options}"
        else:
            yield f"syntax match {group}{options} {vim_pattern(rule.start)}"
        yield f"highlight default link {group} uro{rule.style}"
    yield ""
    for name in sorted({rule.inner for rule in groups} - {""}):
        members = ",".join(groups[rule] for rule in flatten(sets, name))
        yield f"syntax cluster uro{name} contains={members}"
    yield ""
    for style, (_, link) in STYLES.items():
        if link:
            yield f"highlight default link uro{style} {link}"


def render_vim() -> str:
    body = "\n".join(vim_lines())
    return f"""\
" Vim syntax file for Uro. {NOTE}
if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,192-255
" A text may span lines, and its two ends look alike.
syntax sync fromstart

{body}

let b:current_syntax = "uro"
"""


FILES = {
    ROOT / "editors/vim/syntax/uro.vim": render_vim,
    ROOT / "editors/vscode/uro.tmLanguage.json": render_textmate,
}

if __name__ == "__main__":
    for path, render in FILES.items():
        path.write_text(render(), encoding="utf-8")
