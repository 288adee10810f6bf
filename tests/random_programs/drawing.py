"""Fills in the holes of forms, in Uro and at the same time in Python."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from random import Random
from textwrap import indent
from typing import NamedTuple

from .table import HOLE, Form

INDENTED_HOLE = re.compile(f"( *){HOLE.pattern}")


class Code(NamedTuple):
    uro: str
    python: str


class Expected(NamedTuple):
    status: int
    output: str


class Program(NamedTuple):
    code: Code
    subjects: tuple[str, ...]
    expected: Expected | None  # by the model, if it covers the program


class Variable(NamedTuple):
    name: str
    kind: str
    is_writable: bool


def joined(parts: Iterable[Code], margin: str = "") -> Code:
    return Code(*(indent("\n".join(side), margin) for side in zip(*parts, strict=True)))


class Drawer(ABC):
    """Keeps track of what is in scope. A family says which forms fit, and what goes in a hole."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.scope: list[Variable] = []
        self.exits: list[Form] = []  # the jumps that are allowed here
        self.names = self.nesting = 0

    @abstractmethod
    def pick(self, forms: list[Form]) -> Form | None:
        """One of the forms that can be filled in here."""

    @abstractmethod
    def hole(self, sign: str, name: str, depth: int, earlier: Sequence[Code] = ()) -> Code:
        """What goes in a hole, which follows the `earlier` ones of its form."""

    def python_of(self, form: Form, holes: list[Code]) -> str:
        return (form.python or "").format(*(hole.python for hole in holes))

    def fresh(self, stem: str) -> str:
        self.names += 1
        return f"{stem[0].lower()}{stem[1:]}{self.names}"

    def declare(self, kind: str, is_writable: bool) -> str:
        self.scope.append(Variable(self.fresh(kind), kind, is_writable))
        return self.scope[-1].name

    @contextmanager
    def inner_scope(self) -> Iterator[None]:
        scope, exits = list(self.scope), list(self.exits)
        yield
        self.scope, self.exits = scope, exits

    def variables(self, kind: str, to_write: bool = False) -> list[str]:
        return [
            each.name for each in self.scope if each.kind == kind and each.is_writable >= to_write
        ]

    def several(self, make: Callable[[], Code], most: int) -> list[Code]:
        return [make() for _ in range(self.random.randint(1, most))]

    def draw(self, forms: list[Form], depth: int = 2) -> Code:
        """Fills in one of the forms, with expressions nested to at most about `depth`."""
        form = self.pick(forms)
        assert form, forms
        holes: list[Code] = []

        def fill(hole: re.Match[str]) -> str:
            margin, sign, name = hole.groups()
            if name.isdigit():
                return margin + holes[int(name)].uro
            code = self.hole(sign, name, depth, holes)
            # The Python of a form has the same margin before a block's first line.
            holes.append(Code(code.uro, code.python.replace("\n", "\n" + margin)))
            return margin + code.uro.replace("\n", "\n" + margin)

        with self.inner_scope():
            uro = INDENTED_HOLE.sub(fill, form.uro)
        return Code(uro, self.python_of(form, holes))
