"""The names by which an expression knows a table's columns."""

import re
from collections.abc import Mapping, Sequence

# No input can have these names, in any letter case.
_RESERVED = re.compile(
    "and|or|xor|not|is|in|like|true|false|if|else|while|for|function|return|break|continue|print"
    "|this|index|location",
    re.IGNORECASE,
)
# A template is matched only so that nothing in it is taken for a comment or a text.
_TOKEN = re.compile(
    r"""(?P<code>\$"(?:\{\{|\{[^}]*\}|""|[^"])*"|\$'(?:\{\{|\{[^}]*\}|\\.|[^'])*')"""
    r"""|//[^\n]*|/\*.*?\*/|"[^"]*"|'(?:\\.|[^'\\])*'""",
    re.DOTALL,
)
_WORD = re.compile(r"[^\W\d]\w*")


def is_name(title: str) -> bool:
    is_word = all(each.isalpha() or each in "_0123456789" for each in title)
    return is_word and title.isidentifier() and not _RESERVED.fullmatch(title)


def _as_name(title: str) -> str:
    kept = "".join(
        each if each.isalpha() or each in "0123456789" else " " for each in title.lower()
    )
    name = "_".join(kept.split())
    return name if is_name(name) else "_" + name


def input_names(titles: Sequence[str]) -> list[str]:
    """A title that is no name is put in lower case, with `_` for what is neither letter nor digit.
    If another column has that name, it gets a number.
    """
    names, taken = list(titles), set(titles)
    for place, title in enumerate(titles):
        if not is_name(title):
            name = stem = _as_name(title)
            number = 1
            while name in taken:
                number += 1
                name = f"{stem}_{number}"
            names[place] = name
            taken.add(name)
    return names


def bound_names(titles: Sequence[str], bound: Mapping[str, str]) -> list[str]:
    """The same for a rule that was made from a table. Each of its inputs takes the column with the
    title that it had there, or else with that title in another case, or with its own name.
    """
    names = ["" if name in bound else name for name in input_names(titles)]
    for name, known in bound.items():
        places = [at for at, title in enumerate(titles) if title == known] or [
            at for at, title in enumerate(titles) if title.lower() in (known.lower(), name.lower())
        ]
        for at in places:
            names[at] = name
    return names


def code_of(source: str) -> str:
    """Without comments and plain texts."""
    return _TOKEN.sub(lambda token: token["code"] or " ", source)


def words_of(source: str) -> set[str]:
    """All that may be a name: the words outside comments and plain texts."""
    return set(_WORD.findall(code_of(source)))
