"""Draws seeded formulas over a, b and c, in the style of the public math-parser benchmark lists.

They are in Python's syntax. A drawn one is kept only if it is finite and well conditioned on every
row, so that programs which round differently must still agree on it.
"""

import math
import random
from collections.abc import Callable

Row = tuple[float, float, float]

SEED = 1
ROW_COUNT = 1024

FIXED = {
    "short": """a+1; a*2; a+b; a-b; a*b; a/b; -a; 1/a; a/2; 2*a+1; a*b+c; a+b+c; a*b*c; (a+b)*c;
        (2*a+1)*3; (a+b)/(a-c+9); a/b/c; 1.1*a+2.2*b; (a+1)*(b+2); a-(b-c); 2*pi*a; abs(a-b);
        min(a,b); max(a,b); max(min(a,b),c); floor(a*b); ceil(a/b); sqrt(a); a%b;
        a if a<b else c""",
    "powers": """a**2; a**3; a**4; a**5; a**6; a**7; a**8; a**10; a**16; a**25; a**-1; a**-2; a**-3;
        a**0.5; a**1.5; a**b; 2**a; a**2+1; a**2+b**2; sqrt(a**2+b**2); (a+b)**2; (a-b)**3;
        a**2*b**3; (a**2+b**2+c**2)**-1.5; 1.1*a**2+2.2*b**3; 1.1*a**2.01+2.2*b**3.01""",
    "functions": """sin(a); cos(a); tan(a); atan(a); exp(a); log(a); log10(a); asin(a/4); acos(a/4);
        sin(a)+cos(b); sin(a)*cos(a); sin(a)**2+cos(a)**2; sin(2*a)+cos(pi/b); exp(-a**2/2);
        1/(1+exp(-a)); log(a+sqrt(a**2+1)); sqrt(111.111-sin(2*a)+cos(pi/b)/333.333)""",
}
FUNCTIONS = "sin", "cos", "tan", "atan", "exp", "log", "sqrt", "abs"


class Drawer:
    def __init__(self) -> None:
        self.random = random.Random(SEED)

    def variable(self) -> str:
        return self.random.choice("abc")

    def constant(self) -> str:
        return str(round(self.random.uniform(1, 9), self.random.choice((0, 1, 3))))

    def sum_of(self, terms: list[str]) -> str:
        return terms[0] + "".join(self.random.choice("+-") + term for term in terms[1:])

    def tree(self, leaves: int, calls: float) -> str:
        """`calls` is the chance that a part is put into a function or a power."""
        if leaves == 1:
            text = self.variable()
        else:
            left = self.random.randrange(1, leaves)
            sides = [self.tree(left, calls), self.tree(leaves - left, calls)]
            if left == 1 and self.random.random() < 0.6:
                sides[0] = self.constant()
            self.random.shuffle(sides)
            text = "(" + self.random.choice("++--**/").join(sides) + ")"
        if self.random.random() >= calls:
            return text
        if self.random.random() < 0.25:
            return f"({text}**{self.random.choice((2, 2, 2, 3, 3, 4, 5))})"
        return f"{self.random.choice(FUNCTIONS)}({text})"

    def short(self) -> str:
        return self.tree(self.random.randint(2, 6), 0)

    def powers(self) -> str:
        exponents = self.random.choices((2, 2, 2, 3, 3, 4, 5, 7, 9, -1, -2, 0.5, 2.5), k=3)
        terms = [f"{self.tree(self.random.randint(1, 2), 0)}**{each}" for each in exponents]
        return self.sum_of(terms[: self.random.randint(1, 3)])

    def polynomials(self) -> str:
        x, degree = self.variable(), self.random.randint(2, 12)
        if self.random.random() < 0.6:
            terms = [f"{self.constant()}*{x}**{power}" for power in range(degree, 0, -1)]
            return self.sum_of([*terms, self.constant()])
        text = self.constant()
        for _ in range(degree):
            text = f"({self.sum_of([f'{text}*{x}', self.constant()])})"
        return text

    def functions(self) -> str:
        return f"{self.random.choice(FUNCTIONS)}({self.tree(self.random.randint(1, 5), 0.3)})"

    def choices(self) -> str:
        one, other, left, right = (self.tree(self.random.randint(1, 3), 0.15) for _ in range(4))
        choice = f"{one} if {left}{self.random.choice(('<', '<=', '>', '>='))}{right} else {other}"
        return self.random.choice((choice, choice, f"max({one},min({left},{right}))"))

    def long(self) -> str:
        return self.tree(self.random.randint(12, 60), self.random.choice((0, 0.1, 0.25)))


def draw_rows() -> list[Row]:
    draw = random.Random(SEED).uniform
    return [(draw(0.5, 3.5), draw(0.5, 3.5), draw(0.5, 3.5)) for _ in range(ROW_COUNT)]


def is_tame(formula: str, rows: list[Row]) -> bool:
    function = eval(f"lambda a, b, c: {formula}", dict(vars(math)))
    values = set()
    try:
        for a, b, c in rows:
            value, near = function(a, b, c), function(a + 1e-13, b - 1e-13, c + 2e-13)
            if not math.isfinite(value) or abs(value - near) > 1e-8 * (1 + abs(value)):
                return False
            values.add(round(value, 9))
    except (ArithmeticError, TypeError, ValueError):
        return False
    return len(values) > 1


def draw_formulas(rows: list[Row]) -> dict[str, str]:
    """Returns the family of each formula."""
    found = {each.strip(): family for family, text in FIXED.items() for each in text.split(";")}
    drawer = Drawer()
    families: list[tuple[Callable[[], str], int]] = [
        (drawer.short, 60),
        (drawer.powers, 40),
        (drawer.polynomials, 40),
        (drawer.functions, 60),
        (drawer.choices, 37),
        (drawer.long, 90),
    ]
    for draw, count in families:
        wanted = len(found) + count
        while len(found) < wanted:
            if is_tame(formula := draw(), rows):
                found.setdefault(formula, draw.__name__)
    return found
