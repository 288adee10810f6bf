"""Shrinks a program by dropping lines and blocks for as long as it still fails."""

from collections.abc import Callable, Iterator


def end_of_statement(lines: list[str], start: int) -> int:
    depth = 0
    for end in range(start, len(lines)):
        depth += lines[end].count("{") - lines[end].count("}")
        if depth <= 0:
            return end + 1
    return len(lines)


def smaller(lines: list[str], start: int) -> Iterator[list[str]]:
    """The program without the statement at `start`, and with only the inside of its block."""
    if lines[start].lstrip().startswith("}"):
        return
    end = end_of_statement(lines, start)
    yield lines[:start] + lines[end:]
    if end - start > 2:
        yield lines[:start] + lines[start + 1 : end - 1] + lines[end:]


def reduce(source: str, still_fails: Callable[[str], bool]) -> str:
    lines = source.splitlines()
    while True:
        before = len(lines)
        # From the end, so that a variable's uses go before its declaration.
        for start in reversed(range(before)):
            failing = (each for each in smaller(lines, start) if still_fails("\n".join(each)))
            lines = next(failing, lines)
        if len(lines) == before:
            return "\n".join(lines)
