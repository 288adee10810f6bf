"""Holds docs/grammar.md to the parser: its comments, its tables and the scripts that it takes."""

import re
import unittest
from functools import cache

from run_language import find_tests
from support.scripts import load_script

grammar = load_script("grammar")
tables = load_script("parser_tables")
RULES = grammar.parser_rules()
RESERVED = tables.table_words("lexer.c", "reserved_words")
SYMBOLS = tables.table_words("lexer.c", "symbols")

HOLE = r"\{(?:[^{}\n]|\{[^{}\n]*})*}"
DECIMAL = r"(?:\d[\d_]*(?:\.\d[\d_]*)?|\.\d[\d_]*)(?:e[-+]?\d[\d_]*)?"
TOKENS = {
    "space": r"\s+|//.*|^#!.*|/\*[\s\S]*?\*/",
    "template": rf"""\$"(?:""|\{{\{{|{HOLE}|[^"{{])*"|\$'(?:\\.|\{{\{{|{HOLE}|[^'{{\\])*'""",
    "bytes": r"b'(?:\\.|[^'\\])*'",
    "text": r""""(?:""|[^"])*"|'(?:\\.|[^'\\])*'|(?-i:U)\+[\da-f]{4,6}\b""",
    "real": DECIMAL + r"f\b",
    "rational": DECIMAL + r"r\b",
    "imaginary": DECIMAL + r"j\b",
    "number": DECIMAL + r"\w*",
    "word": r"\w+",
    "symbol": r"(?:\+\+|--)(?= *(?:$|//|[;}]))|[-+*/%] *=(?![=>])|"
    + "|".join(map(re.escape, SYMBOLS))
    + "|.",
}
TOKEN = re.compile("(?im)" + "|".join(f"(?P<{kind}>{form})" for kind, form in TOKENS.items()))


def read_choices(symbols):
    """Takes alternatives off the list, up to a `)`. Each is a list of (part, repeat)."""
    choices = [[]]
    while symbols and (symbol := symbols.pop(0)) != ")":
        if symbol == "|":
            choices.append([])
        else:
            part = read_choices(symbols) if symbol == "(" else symbol
            repeat = symbols.pop(0) if symbols[:1] in (["?"], ["*"], ["+"]) else ""
            choices[-1].append((part, repeat))
    return choices


TREES = {name: read_choices(rule.symbols()) for name, rule in RULES.items()}


def derives(source):
    """Whether the rules allow the script. A literal is one token, whatever it holds."""
    found = [match for match in TOKEN.finditer(source) if match.lastgroup != "space"]
    tokens = [(match.lastgroup, match[0].lower().replace(" ", "")) for match in found]
    line_starts = {len(found)} | {
        at for at in range(1, len(found)) if "\n" in source[found[at - 1].end() : found[at].start()]
    }

    def ends_statement(at):
        return at in line_starts or tokens[at][1] in (";", "}") or tokens[at - 1][1] == "}"

    @cache
    def after_symbol(symbol, at):
        kind, text = tokens[at] if at < len(tokens) else ("", "")
        if symbol == "<a line end>":
            return {at} & line_starts
        if symbol == "statement":
            return set(filter(ends_statement, after(TREES[symbol], {at})))
        if symbol[0] == '"':
            fits = text == symbol[1:-1].lower()
        elif symbol == "any-word":
            fits = kind == "word"
        elif symbol in TOKENS:
            fits = kind == symbol and text not in RESERVED
        else:
            return after(TREES[symbol], {at})
        return {at + 1} if fits else set()

    def after(part, starts):
        """All the places where the part can end, from any of these."""
        if isinstance(part, str):
            return set().union(*(after_symbol(part, at) for at in starts))
        ends = set()
        for sequence in part:
            places = starts
            for item, repeat in sequence:
                new = after(item, places)
                places = new | places if repeat in ("?", "*") else new
                while new and repeat in ("*", "+"):
                    new = after(item, new) - places
                    places = places | new
                if not places:
                    break
            ends |= places
        return ends

    return len(tokens) in after("script", {0})


class Grammar(unittest.TestCase):
    def test_page_is_current(self):
        self.assertTrue(grammar.PAGE.read_text() == grammar.render(), "run scripts/grammar.py")

    def test_faulty_rules_are_refused(self):
        for source, message in [
            ("// script = a", "not defined"),
            ('// script = "a"\n// b = "b"', "no rule leads"),
            ('// script = "a"\n// script = "b"', "second time"),
        ]:
            with self.assertRaisesRegex(ValueError, message):
                grammar.read_rules({"a.c": source})

    def test_each_word_of_the_parsers_tables_is_in_a_rule(self):
        words = {*RESERVED, *SYMBOLS}
        for file, table in [
            ("lexer_number.c", "suffixes"),
            ("word.c", "step_words"),
            ("word.c", "joining_words"),
            ("command.c", "commands"),
            ("table.c", "words"),
            ("time.c", "month_words"),
            ("time.c", "unit_words"),
        ]:
            words.update(tables.table_words(file, table))
        words.update(row[0] for row in tables.table_rows("files.c", "file_commands"))
        written = {symbol[1:-1] for rule in RULES.values() for symbol in rule.symbols()}
        self.assertEqual(words - written, set())

    def test_each_word_of_the_rules_is_highlighted(self):
        highlighted = set(re.findall("[a-z]+", load_script("highlighting").render_textmate()))
        rules = [rule for rule in RULES.values() if not rule.file.startswith("lexer")]
        words = re.findall('"([a-z]+)"', " ".join(line for rule in rules for line in rule.lines))
        self.assertEqual(set(words) - highlighted, set())

    def test_each_level_of_precedence_leads_to_the_next(self):
        levels = re.findall(r"(?m)^\| `([a-z]+)` \|", grammar.PAGE.read_text())
        self.assertEqual(len(levels), 15)
        # An operand is an atom by way of the time forms.
        for loose, tight in zip(levels[:-2], levels[1:-1], strict=True):
            self.assertIn(tight, RULES[loose].symbols())

    def test_the_rules_allow_the_examples_of_the_manual(self):
        examples = [test for test in find_tests(".md:") if test.compiles]
        self.assertGreater(len(examples), 50)
        self.assertEqual([test.name for test in examples if not derives(test.source)], [])

    def test_the_rules_refuse_what_is_no_script(self):
        for source in "if x print 1", "x = 1 < 2 < 3", "x = (1", "print = 1", "x = 1..2..3":
            self.assertFalse(derives(source), source)
