"""What a subject is made of, and shorthands for its forms."""

from dataclasses import dataclass, field

from ..drawing import Code
from ..table import Form, Kind


@dataclass(frozen=True)
class Subject:
    variables: str  # the kinds of those that it adds to a program, with repeats
    kinds: dict[str, Kind] = field(default_factory=dict)  # any subject may use these
    # By kind. Those of `Statement` fit on a line, and those of `Compound` and `Loop` hold blocks.
    forms: dict[str, list[Form]] = field(default_factory=dict)
    helpers: dict[str, Code] = field(default_factory=dict)  # by name, and a line each


def compound(uro: str, python: str, weight: float = 1) -> Form:
    """Gives the Python a line for each closing brace, so that the two match line for line."""
    lines = python.split("\n")
    for number, line in enumerate(uro.split("\n")):
        if line.strip() == "}":
            lines.insert(number, line.replace("}", "    pass"))
    return Form(uro, "\n".join(lines), weight)


def update(place: str, sign: str, right: str, weight: float = 1, kind: str = "Number") -> Form:
    """`place sign= right`, each being one hole."""
    operation, zero = {
        ("Number", "+"): ("plus", "D(0)"),
        ("Number", "-"): ("minus", "D(0)"),
        ("Number", "*"): ("times", "None"),
        ("Number", "%"): ("rest", "None"),
        ("Integer", "+"): ("lambda a, b: fit(a + b)", "0"),
        ("Integer", "-"): ("lambda a, b: fit(a - b)", "0"),
        ("Integer", "*"): ("lambda a, b: fit(a * b)", "None"),
        ("Text", "+"): ("lambda a, b: a + text(b)", "''"),
    }[kind, sign]
    python = f"update({{}}, {operation}, {zero}, lambda: {{}}, [{{lent}}])"
    return Form(f"{place} {sign}= {right}", python, weight)


def assign(place: str, right: str, weight: float = 1) -> Form:
    """`place = right`, each being one hole."""
    return Form(f"{place} = {right}", "store({}, {})", weight)


def helper(name: str, uro: str, python: str) -> dict[str, Code]:
    """A function, given from its parameters on."""
    return {name: Code(f"function {name}{uro}", f"def {name}{python}")}
