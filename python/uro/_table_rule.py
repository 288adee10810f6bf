"""Makes a rule whose inputs are the columns of a table that its source names."""

import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from ._errors import CompileError, Diagnostic
from ._expression import Definition, Expression
from ._names import code_of, is_name, words_of
from ._schema import ANY, Field, as_inputs, fields_of, inputs_of

Fields = dict[str, Field]


def _compile_with(definition: Definition, named: Fields, for_any: str) -> Expression:
    inputs = as_inputs(named, for_any)
    titles = {name: named[name].title for name in inputs}
    return Expression(replace(definition, inputs=inputs, titles=titles))


def _guess_types(definition: Definition, named: Fields) -> Expression:
    """A null column is Text, unless that fails or would make a text of a sum."""
    if all(field.kind != ANY for field in named.values()):
        return _compile_with(definition, named, "Text")
    rules, errors = [], []
    for guess in "Text", "Number", "Time", "Logic":
        try:
            rules.append(_compile_with(definition, named, guess))
        except CompileError as error:
            errors.append(error)
    if not rules:
        raise errors[0]
    has_sum = "+" in code_of(definition.source)
    return next((rule for rule in rules if has_sum and rule.result_type == "Number"), rules[0])


def _is_built_in(word: str) -> bool:
    """Whether it means something without an input, as `name` and `today` do."""
    try:
        Expression(Definition(word, {}))
    except CompileError as error:
        return "not allowed" in error.diagnostics[0].message
    return True


def _in_other_case(words: set[str], fields: Fields) -> Fields:
    found = {}
    for word in sorted(words - fields.keys()):
        alike = [name for name in fields if name.lower() == word.lower()]
        if len(alike) == 1 and alike[0] not in words and is_name(word):
            found[word] = fields[alike[0]]
    return found


def _doubts(source: str, fields: Fields, named: Fields) -> Iterator[str]:
    code, words = code_of(source), {word.lower() for word in words_of(source)}
    for name, field in fields.items():
        if name == "_" + field.title.lower() and name[1:] in words and name not in words:
            yield f"`{name[1:]}` is a word of Uro; the column `{field.title}` is `{name}`"
    for name, field in named.items():
        if field.is_ordered and re.search(rf"\b{name}\s*[<>]|(?<![-=])[<>]=?\s*{name}\b", code):
            yield f"`{name}` is compared by its values, and not by the order of its categories"


def _hints(error: CompileError, source: str, fields: Fields, named: Fields) -> Iterator[str]:
    yield from _doubts(source, fields, {})
    for name, field in fields.items():
        if not is_name(field.title) and field.title in code_of(source) and name not in named:
            yield f"the column `{field.title}` is `{name}`"
    for name, field in named.items():
        if not field.kind:
            yield f"the column `{name}` has a type that a rule cannot read"
    if "never none" in str(error):
        yield "to see a column's nulls, take `uro.inputs_of(table)` and put a `?` after its type"


def _explain(definition: Definition, table: object, error: CompileError) -> CompileError:
    """With all of the columns for inputs, the compiler can tell which one a slip was meant for."""
    try:
        Expression(replace(definition, inputs=inputs_of(table)))
    except CompileError as better:
        return better
    return error


def compile_for_table(definition: Definition, table: object) -> Expression:
    """A column in another case hides a built-in, but not a variable that the source makes."""
    source, words = definition.source, words_of(definition.source)
    fields = fields_of(table, {word.lower() for word in words})
    exact = {name: field for name, field in fields.items() if name in words}
    others = _in_other_case(words, fields)
    hiding = {word: field for word, field in others.items() if _is_built_in(word)}
    named, rule = exact | hiding, None
    try:
        rule = _guess_types(definition, named)
    except CompileError as first:
        if others != hiding:
            named = exact | others
            with suppress(CompileError):
                rule = _guess_types(definition, named)
        if not rule:
            error = first if others else _explain(definition, table, first)
            hints = (Diagnostic(hint, "", 0, 0) for hint in _hints(error, source, fields, named))
            raise CompileError(*error.diagnostics, *hints) from None
    if unreadable := [
        word for word, field in named.items() if not field.kind and _is_built_in(word)
    ]:
        raise CompileError.of(f"the column `{unreadable[0]}` has a type that a rule cannot read")
    rule.warnings += [Diagnostic(doubt, "", 0, 0) for doubt in _doubts(source, fields, named)]
    for warning in rule.warnings:
        warnings.warn(f"uro: {warning}", stacklevel=3)
    return rule
