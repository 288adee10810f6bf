"""Runs the Python of a program, piece by piece, and can take a piece back."""

import decimal
import operator
from collections.abc import Callable, Iterator
from typing import Any

from .. import scalars
from ..drawing import Expected
from . import chains, places, values
from .places import Variable
from .values import Excessive

MAX_STEPS = 1500
MAX_LINES = 1500


class Model:
    def __init__(self, most_steps: int = MAX_STEPS) -> None:
        self.most_steps = most_steps  # in one piece
        self.lines: list[str] = []
        self.steps = 0
        self.has_failed = False
        self.names = scalars.VOCABULARY | values.VOCABULARY | places.VOCABULARY | chains.VOCABULARY
        self.names |= {each.__name__: each for each in (self.show, self.step, self.span)}
        self.names |= {"closure": self.closure, "plus": operator.add, "minus": operator.sub}

    def step(self) -> bool:
        """Counts a turn of a loop."""
        self.steps += 1
        if self.steps > self.most_steps or len(self.lines) > MAX_LINES:
            raise Excessive
        return True

    def show(self, value: Any) -> None:
        self.lines += values.lines_of(value)

    def span(self, first: Any, last: Any, stride: Any = 1) -> Iterator[Any]:
        """A range, whose elements have the type of `first`."""
        scalars.expect(stride != 0)

        def elements() -> Iterator[Any]:
            element = first
            while (element <= last if stride > 0 else element >= last) and self.step():
                yield element
                element += stride

        return elements()

    def closure(self, body: Callable[..., Any], *captured: Variable) -> Callable[..., Any]:
        """Each call starts from the values that the captured variables have now."""
        copies = [each.value for each in captured]
        return lambda *arguments: self.step() and places.call(body, *copies, *arguments)

    def run(self, python: str) -> None:
        self.steps = 0
        try:
            with decimal.localcontext(scalars.NUMBERS):
                exec(python, self.names)
        except (ArithmeticError, LookupError):
            self.has_failed = True
        except RecursionError as error:
            raise Excessive from error

    def attempt(self, python: str, must_fail: bool = False) -> bool:
        """Runs a piece. If it does not end as wanted, leaves no trace of it and says so."""
        held = [(each, each.value) for each in self.names.values() if isinstance(each, Variable)]
        printed = len(self.lines)
        try:
            self.run(python)
            if self.has_failed == must_fail:
                return True
        except Excessive:
            pass
        for variable, value in held:
            variable.store(value)
        del self.lines[printed:]
        self.has_failed = False
        return False

    def expected(self) -> Expected:
        return Expected(int(self.has_failed), "".join(line + "\n" for line in self.lines))


def evaluate(python: str) -> Expected | None:
    """None if the program is not worth running, or has lost a line that it needs."""
    model = Model(most_steps=10 * MAX_STEPS)
    try:
        model.run(python)
    except (Excessive, SyntaxError, NameError, TypeError):
        return None
    return model.expected()
