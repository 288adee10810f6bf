"""The rows that programs are made of. A new type is one `Kind` and the `Form`s that use it.

A form is Uro source with holes, which are filled from left to right:

    $Kind     an expression              ?Kind     a variable in scope
    @Kind     a variable to change       ~Kind     a new variable to read, in this form's blocks
    $fresh    a new name                 $0, $1    the same as that earlier hole
    $block    statements                 $loop     statements that may `break` and `continue`
    $kernel   the body of a counted loop over arrays

Its `python` says the same in the terms of its family's model, with {0}, {1} for the holes. A form
without one is left out of the programs that are held to the model. focused/generate.py lists some
more holes.
"""

import re
from dataclasses import dataclass
from functools import cached_property

HOLE = re.compile(r"([$?@~^&])([A-Za-z]+|\d)")


@dataclass(frozen=True)
class Form:
    uro: str
    python: str | None = None
    weight: float = 1

    @cached_property
    def needs(self) -> set[str]:
        """The holes that only a variable in scope can fill."""
        return {hole[0] for hole in HOLE.finditer(self.uro) if hole[1] in "?@"}


@dataclass(frozen=True)
class Kind:
    """A type, or a part that values of a type play, such as a divisor or a position."""

    leaves: list[Form]  # these must end the recursion
    annotation: str | None = None  # only a kind that has one gets variables and functions
    stored: str = "{}"  # cuts a value to size, lest a loop double it at each turn
    stored_python: str = "copy({})"
    weight: float = 1  # its share of the variables and functions
    shown: str = "{}"  # what to print for a variable
    shown_python: str = "{}"
    is_scalar: bool = False  # it can be a constant

    @property
    def is_modelled(self) -> bool:
        return any(leaf.python for leaf in self.leaves)


def numbers(texts: str, weight: float = 1) -> list[Form]:
    return [
        Form(f"({text})" if "-" in text else text, f"D('{text}')", weight) for text in texts.split()
    ]


def unmodelled(*texts: str, weight: float = 1) -> list[Form]:
    return [Form(text, None, weight) for text in texts]


def alike(text: str, weight: float = 1) -> Form:
    """A form that Python spells as Uro does."""
    positions = iter(range(len(text)))
    python = HOLE.sub(lambda hole: f"{{{hole[2] if hole[2].isdigit() else next(positions)}}}", text)
    return Form(text, python, weight)
