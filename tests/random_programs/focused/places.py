"""Variables and their parts, and the order in which a statement reads and changes them.

Python computes arguments from left to right, as Uro does operands. So `store(grid[i][j], x)` runs
i, j and x, and only then looks the place up.
"""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from .values import Set, check_size, set_of


def part_of(whole: Any, step: Any) -> Any:
    if isinstance(whole, dict):
        return whole[step]
    return getattr(whole, step) if isinstance(step, str) else whole[int(step)]


def with_part(whole: Any, step: Any, part: Any) -> Any:
    if isinstance(whole, dict):
        return whole | {step: part}
    if isinstance(step, str):
        return whole._replace(**{step: part})
    elements = list(whole)
    elements[int(step)] = part
    return tuple(elements)


class Variable:
    def __init__(self, value: Any) -> None:
        self.root = self
        self.store(value)

    def __getitem__(self, step: Any) -> "Part":
        return Part(self.root, self, step)

    def store(self, value: Any) -> None:
        check_size(value)
        self.value = value


@dataclass
class Part:
    """An element, entry or field. It is looked up anew at each use."""

    root: Variable
    container: "Place"
    step: Any

    def __getitem__(self, step: Any) -> "Part":
        return Part(self.root, self, step)

    @property
    def value(self) -> Any:
        return part_of(self.container.value, self.step)

    def store(self, value: Any) -> None:
        check_size(value)
        self.container.store(with_part(self.container.value, self.step, value))


Place = Variable | Part


class Lent(NamedTuple):
    """A `ref` argument."""

    place: Place


def store(place: Place, value: Any) -> None:
    place.store(value)


def update(
    place: Place,
    operation: Callable[[Any, Any], Any],
    zero: Any,
    right: Callable[[], Any],
    changed: list[Variable],
) -> None:
    """A missing key starts at `zero`, if that is given. `right` may change those in `changed`."""
    try:
        if isinstance(place, Part) and isinstance(place.container.value, dict) and zero is not None:
            old = place.container.value.get(place.step, zero)
        else:
            old = place.value
    except LookupError:
        if place.root not in changed:
            right()
        raise
    place.store(operation(old, right()))


def increase(place: Place, amount: Any) -> None:
    place.store(place.value + amount)


def swap(one: Place, other: Place) -> None:
    first, second = one.value, other.value
    one.store(second)
    other.store(first)


def started(place: Place) -> Place:
    """A missing key gets an empty list."""
    if isinstance(place, Part) and isinstance(whole := place.container.value, dict):
        place.store(whole.get(place.step, ()))
    return place


def add(elements: tuple[Any, ...], place: Place) -> None:
    started(place)
    old = place.value
    place.store(set_of(old + elements) if isinstance(old, Set) else old + elements)


def remove(element: Any, place: Place) -> None:
    old = place.value
    if isinstance(old, dict):
        place.store({key: each for key, each in old.items() if key != element})
    else:
        place.store(type(old)(each for each in old if each != element))


def call(function: Callable[..., Any], *arguments: Any) -> Any:
    """A `ref` argument is read after all the others are computed, and put back after the call."""
    if function is push:
        started(arguments[0].place)
    parameters = [
        Variable(each.place.value if isinstance(each, Lent) else each) for each in arguments
    ]
    result = function(*parameters)
    for argument, parameter in zip(arguments, parameters, strict=True):
        if isinstance(argument, Lent):
            argument.place.store(parameter.value)
    return result


def push(values: Variable, element: Variable) -> None:
    values.store((*values.value, element.value))


def insert(values: Variable, position: Variable, element: Variable) -> None:
    at, old = int(position.value), values.value
    if abs(at) > len(old):
        raise IndexError(at)
    values.store((*old[:at], element.value, *old[at:]))


def removeat(values: Variable, position: Variable) -> Any:
    elements = list(values.value)
    taken = elements.pop(int(position.value))
    values.store(tuple(elements))
    return taken


def pop(values: Variable) -> Any:
    return removeat(values, Variable(Decimal(-1)))


VOCABULARY: dict[str, Any] = {
    each.__name__: each
    for each in (
        Variable,
        Lent,
        store,
        update,
        increase,
        swap,
        add,
        remove,
        call,
        push,
        insert,
        removeat,
        pop,
    )
}
