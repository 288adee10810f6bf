"""Writes figures and Markdown tables. Every table of the pages is made here."""

from collections.abc import Iterable

from verdicts import Figure

LONGEST_NAME = 40


def significant(figure: float) -> str:
    return f"{figure:.0f}" if figure >= 99.95 else f"{figure:#.3g}"


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{significant(seconds / size)} {unit}"
    return f"{significant(seconds * 1e9)} ns"


def ratio(figure: Figure) -> str:
    return significant(figure.middle) + (", a tie" if figure.spans(1) else "")


def case_name(name: str) -> str:
    """It may be a formula, which is long and full of stars."""
    return f"`{name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 3] + '...'}`"


def table(headings: list[str], rows: Iterable[Iterable[object]]) -> str:
    """A heading that ends in a colon is that of a column of figures, which is aligned right."""

    def line(cells: Iterable[object]) -> str:
        # A pipe ends a cell even in backquotes, and a line end ends the table.
        safe = (str(cell).replace("|", "\\|").replace("\n", " ") for cell in cells)
        return f"| {' | '.join(safe)} |"

    head = line(heading.removesuffix(":") for heading in headings)
    rule = line("---:" if heading.endswith(":") else "---" for heading in headings)
    return "\n".join([head, rule, *map(line, rows)])
