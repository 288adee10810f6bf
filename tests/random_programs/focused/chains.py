"""The list operations, as iterators: a step's argument runs at once, and its body on demand."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import islice
from typing import Any

from ..scalars import expect
from .places import Variable

Body = Callable[[Variable, Variable], Any]  # of `this` and `index`


def results(source: Iterable[Any], body: Body) -> Iterator[tuple[Any, Any]]:
    for index, element in enumerate(source):
        yield element, body(Variable(element), Variable(Decimal(index)))


def where(source: Iterable[Any], test: Body) -> Iterator[Any]:
    return (element for element, passes in results(source, test) if passes)


def mapped(source: Iterable[Any], body: Body) -> Iterator[Any]:
    return (result for _, result in results(source, body))


def unique(source: Iterable[Any]) -> Iterator[Any]:
    seen = set()
    for element in source:
        if element not in seen:
            seen.add(element)
            yield element


def ordered(source: Iterable[Any], key: Body, is_descending: bool) -> Iterator[Any]:
    pairs = sorted(results(source, key), key=lambda pair: pair[1], reverse=is_descending)
    return (element for element, _ in pairs)


def as_count(number: Decimal) -> int:
    return min(max(int(number), 0), 2**62)


def first(source: Iterable[Any], count: Decimal) -> Iterator[Any]:
    return islice(source, as_count(count))


def skip(source: Iterable[Any], count: Decimal) -> Iterator[Any]:
    return islice(source, as_count(count), None)


def last(source: Iterable[Any], count: Decimal) -> Iterator[Any]:
    return iter(deque(source, as_count(count)))


def each(source: Iterable[Any], stride: Decimal) -> Iterator[Any]:
    expect(stride >= 1)
    return islice(source, 0, None, as_count(stride))


def without(source: Iterable[Any], unwanted: tuple[Any, ...]) -> Iterator[Any]:
    return (element for element in source if element not in unwanted)


VOCABULARY: dict[str, Any] = {
    step.__name__: step
    for step in (where, mapped, unique, ordered, first, skip, last, each, without)
}
