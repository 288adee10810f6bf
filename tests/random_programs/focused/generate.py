"""Draws a program of a few hot loops, and runs the model on each as it goes.

A loop that fails in the model, or runs for too long, is drawn again. So forms need few guards, and
still most programs reach their end. Each program uses only some of its subjects' forms and has few
variables, which makes those meet often.

Uro and Python match line for line. Besides the holes of table.py there are:

    ^Kind      a variable to narrow, which the rest of the form cannot draw
    &Kind      hole 0, which the rest of the form may read as this kind
    $each      nothing; the rest of the form may read `this` and `index`
    $frozen    nothing; the rest of the form changes no variable
    $constant  nothing; the rest of the form sees only constants
    $body      the statements of a function value that gives a Number

In Python, `?` and `&` give a value and the other signs a `Variable`. {free} lists the variables
that the holes mention, and {lent} those that the last hole passes by `ref`.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache, partial

from ..drawing import Code, Drawer, Program, Variable, joined
from ..table import HOLE, Form
from .model import Model
from .subject import assign
from .subjects import CORE, HELPERS, KINDS, SUBJECTS

LOOPS = 3
MAX_NESTING = 2
MAX_ATTEMPTS = 12
SHARE_OF_FORMS = 0.6
SHARE_OF_OTHER_SUBJECTS = 0.09
SHARE_OF_STRAIGHT_LOOPS = 0.5  # a compiler proves most about a body without jumps
SHARE_OF_FAILING_PROGRAMS = 0.2

WORD = re.compile(r"\w+")
NOTHING = Code("", "")
JUMPS = [
    Form("if $Logic { break }", "if {}: break", 0.5),
    Form("if $Logic { continue }", "if {}: continue", 0.5),
]


@cache
def needs_of(uro: str) -> frozenset[str]:
    """The holes that cannot be filled everywhere, and `side`, which is no constant."""
    holes = (hole[0].replace("^", "@") for hole in HOLE.finditer(uro))
    needs = {hole for hole in holes if hole[0] in "$?@" and hole[1].isupper()}
    return frozenset(needs | {"side"} & set(WORD.findall(uro)))


@cache
def is_daring(uro: str) -> bool:
    """Whether the form tends to leave 64 bits."""
    return re.search(r"\$(Large|Brink|Edge|Affine)|\d{10}|\de\d\d", uro) is not None


@cache
def fillable(offered: frozenset[str]) -> frozenset[str]:
    """Adds to the holes that variables fill those that can be built on them."""
    built = {
        f"${name}"
        for name, kind in KINDS.items()
        if any(needs_of(leaf.uro) <= offered for leaf in kind.leaves)
    }
    return offered if built <= offered else fillable(offered | built)


def printing(variable: Variable) -> Code:
    kind = KINDS[variable.kind]
    shown = kind.shown_python.format(f"{variable.name}.value")
    return Code(f"print {kind.shown.format(variable.name)}", f"show({shown})")


def returning(kind: str) -> Form:
    return Form(f"if $Logic {{ return ${kind} }}", "if {}: return {}", 4)


class Generator(Drawer):
    def __init__(self, seed: int, subjects: Sequence[str]) -> None:
        super().__init__(seed)
        main = self.random.choice(subjects)
        others = [name for name in subjects if self.chance(SHARE_OF_OTHER_SUBJECTS)]
        self.subjects = tuple(dict.fromkeys([main, *others]))
        self.forms: dict[str, list[Form]] = {name: [] for name in KINDS}
        self.kinds: list[str] = []  # of the program's variables
        for subject in (CORE, *(SUBJECTS[name] for name in self.subjects)):
            self.kinds += self.some(subject.variables.split(), 1 if subject is CORE else 0.75)
            for kind, forms in subject.forms.items():
                self.forms[kind] += [
                    replace(each, weight=each.weight * (2 if subject is SUBJECTS[main] else 1))
                    for each in forms
                    if self.chance(SHARE_OF_FORMS)
                ]
        self.forms["Statement"] += [
            assign(f"@{kind}", f"${kind}", 0.5) for kind in dict.fromkeys(self.kinds)
        ]
        self.leading_kinds = {"Number", "Numbers", SUBJECTS[main].variables.split()[0]}
        is_numeric = main in ("arithmetic", "constants")
        # A loop that overflows in each turn never stays in its speculative version.
        self.daring = self.random.choice((0.3, 1, 2) if is_numeric else (0.03, 0.2, 1))
        self.model = Model()
        self.constants: list[Variable] = []
        self.pending: list[Variable] = []  # declared by a form, for its next block
        self.may_print = True
        self.is_constant = False

    @contextmanager
    def inner_scope(self) -> Iterator[None]:
        was_constant = self.is_constant
        with super().inner_scope():
            yield
        self.is_constant = was_constant

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def some(self, kinds: list[str], share: float) -> list[str]:
        return kinds[:1] + [each for each in kinds[1:] if self.chance(share)]

    def pick(self, forms: list[Form]) -> Form | None:
        offered = {f"?{each.kind}" for each in self.scope}
        offered |= {f"@{each.kind}" for each in self.scope if each.is_writable}
        offered |= set() if self.is_constant else {"side"}
        holes = fillable(frozenset(offered))
        forms = [
            form
            for form in forms
            if needs_of(form.uro) <= holes and (self.may_print or "print " not in form.uro)
        ]
        weights = [form.weight * (self.daring if is_daring(form.uro) else 1) for form in forms]
        return self.random.choices(forms, weights)[0] if forms else None

    def python_of(self, form: Form, holes: list[Code]) -> str:
        assert form.python
        texts = [hole.python for hole in holes]
        free = self.mentioned(" ".join(texts)) if "{free}" in form.python else []
        lent = re.findall(r"Lent\((\w+)", texts[-1]) if texts else []
        names = "".join(f"{name}, " for name in dict.fromkeys(each.name for each in free))
        return form.python.format(*texts, free=names, lent=", ".join(lent))

    def mentioned(self, source: str) -> list[Variable]:
        words = set(WORD.findall(source))
        return [each for each in self.scope if each.name in words]

    def hole(self, sign: str, name: str, depth: int, earlier: Sequence[Code] = ()) -> Code:
        if sign == "$" and name not in KINDS:
            return self.special(name)
        if sign == "$":
            # Without a second try there are too many of `x = x` and `c ? x : x`.
            code = self.expression(name, depth)
            is_repeated = any(code.uro == each.uro for each in earlier)
            return self.expression(name, depth) if is_repeated else code
        if sign == "~":
            word = self.fresh(name)
            self.pending.append(Variable(word, name, False))
        elif sign == "&":
            word = earlier[0].uro
            self.scope.append(Variable(word, name, False))
        else:
            word = self.random.choice(self.variables(name, to_write=sign != "?"))
        if sign == "^":
            self.scope = [each for each in self.scope if each.name != word]
        return Code(word, f"{word}.value" if sign in "?&" else word)

    def special(self, name: str) -> Code:
        match name:
            case "fresh":
                word = self.fresh("held")
                return Code(word, word)
            case "block" | "loop":
                return self.block(JUMPS if name == "loop" else [])
            case "body":
                return self.body("Number", has_loop=False)
            case "each":
                self.scope += [Variable("this", "Number", False), Variable("index", "Turn", False)]
            case "frozen":
                self.scope = [each._replace(is_writable=False) for each in self.scope]
            case _:
                assert name == "constant", name
                self.scope, self.is_constant = list(self.constants), True
        return NOTHING

    def expression(self, kind: str, depth: int) -> Code:
        if depth > 0 and self.chance(0.6) and self.pick(self.forms[kind]):
            return self.draw(self.forms[kind], depth - 1)
        if self.variables(kind) and self.chance(0.35 if kind == "Number" else 0.7):
            return self.hole("?", kind, 0)
        return self.draw(KINDS[kind].leaves, max(depth - 1, 0))

    def declaration(self, kind: str, value: Code, is_writable: bool = True) -> Code:
        name = self.declare(kind, is_writable)
        return Code(
            f"{name}: {KINDS[kind].annotation} = {value.uro}", f"{name} = Variable({value.python})"
        )

    def local(self) -> Code:
        """One that never changes may be found to rise steadily with a loop's variable."""
        if self.chance(0.75):
            kind, source = self.random.choice((("Turn", "Position"), *[("Number", "Affine")] * 2))
            return self.declaration(kind, self.expression(source, 1), is_writable=False)
        kind = self.random.choice(self.kinds)
        return self.declaration(kind, self.expression(kind, 2))

    def statement(self) -> Code:
        if self.nesting < MAX_NESTING and self.chance(0.3):
            kind = "Compound" if self.chance(0.75) else "Loop"
            return self.draw(self.forms[kind] + KINDS[kind].leaves, 1)
        return self.plain_statement(self.exits, 0.15)

    def plain_statement(self, exits: list[Form], share_of_locals: float) -> Code:
        if self.chance(share_of_locals):
            return self.local()
        return self.draw(self.forms["Statement"] + KINDS["Statement"].leaves + exits)

    def take_pending(self) -> None:
        self.scope += self.pending
        self.pending = []

    def straight_body(self) -> list[Code]:
        """Goes through a list, and may measure things and change their size on the way."""
        makers: list[Callable[[], Code]] = [partial(self.plain_statement, [], 0.1)]
        makers *= self.random.randint(1, 2)
        makers += [self.local] * self.chance(0.6)
        for forms, share in ((self.forms["Growth"], 0.7), (KINDS["Sweep"].leaves, 1)):
            if self.pick(forms) and self.chance(share):
                makers.append(partial(self.draw, forms, 1))
        self.random.shuffle(makers)
        return [make() for make in makers]

    def block(self, exits: list[Form]) -> Code:
        with self.inner_scope():
            self.take_pending()
            self.exits += exits
            outer = len(self.scope)
            self.nesting += 1
            if exits and self.chance(SHARE_OF_STRAIGHT_LOOPS):
                body = self.straight_body()
            else:
                body = self.several(self.statement, 4 if self.nesting == 1 else 2)
            self.nesting -= 1
            if self.may_print:
                body += map(printing, self.scope[outer:])
        return joined(body, "    ")

    @contextmanager
    def inside_function(self, exits: list[Form], may_print: bool) -> Iterator[None]:
        outer = self.nesting, self.may_print
        with self.inner_scope():
            self.take_pending()
            self.exits, self.nesting, self.may_print = exits, MAX_NESTING, may_print
            yield
        self.nesting, self.may_print = outer

    def body(self, kind: str, has_loop: bool) -> Code:
        """Of a function that gives a value. Output from it would show the order of operands."""
        with self.inside_function([returning(kind)], "order" in self.subjects):
            lines = [self.loop()] if has_loop else []
            for _ in range(self.random.choice((0, 0, 1, 1, 2))):
                lines.append(self.draw(self.exits, 1) if self.chance(0.5) else self.statement())
            lines.append(self.draw([Form(f"return ${kind}", "return {}")]))
        return joined(lines, "    ")

    def loop(self) -> Code:
        return self.draw(self.forms["Loop"] + KINDS["Loop"].leaves, 1)

    def function(self) -> Code:
        """Later code may call it. Only the subject `order` lets an expression pass a `ref`."""
        name, kind = self.fresh("work"), self.random.choice(self.kinds)
        is_ref = self.chance(0.4)
        result = self.random.choice(("Number", "Number", "Logic", kind))
        gives = not is_ref or "order" in self.subjects
        with self.inner_scope():
            self.scope = list(self.constants)
            subject, amount = self.declare(kind, True), self.declare("Number", True)
            if gives:
                body = self.body(result, has_loop=self.chance(0.15))
            else:
                with self.inside_function([Form("if $Logic { return }", "if {}: return")], True):
                    body = joined([self.loop() if self.chance(0.5) else self.statement()], "    ")
        place = f"${kind}Place" if f"{kind}Place" in KINDS else f"@{kind}"
        uro, python = (place, "Lent({})") if is_ref else (f"${kind}", "{}")
        call = Form(f"{name}({uro}, $Number)", f"call({name}, {python}, {{}})", 4)
        self.forms[result if gives else "Statement"].append(call)
        head = f"{'ref ' * is_ref}{subject}: {KINDS[kind].annotation}, {amount}: Number"
        annotation = f": {KINDS[result].annotation}" if gives else ""
        return Code(
            f"function {name}({head}){annotation} {{\n{body.uro}\n}}",
            f"def {name}({subject}, {amount}):\n{body.python}\n    pass",
        )

    def constant(self) -> Code:
        kind = self.random.choice([each for each in self.kinds if KINDS[each].is_scalar])
        value = self.draw([Form(f"$constant${kind}", "{1}")])
        code = self.declaration(kind, value, is_writable=False)
        return Code(f"const {code.uro}", code.python)

    def section(self) -> Code:
        """A hot loop, with what leads up to it and what shows its results."""
        self.nesting = MAX_NESTING
        parts = [self.statement() for _ in range(self.random.randint(0, 2))]
        self.nesting = 0
        with self.inner_scope():
            self.scope = list(filter(self.is_wanted, self.scope))
            loop = self.loop()
        named = [each for each in self.mentioned(loop.uro) if each.is_writable]
        # Earlier loops have filled the maps, parted the shared lists and made the Numbers large.
        parts += [self.reset(each) for each in named if self.chance(0.75)]
        return joined([*parts, loop, *map(printing, named)])

    def is_wanted(self, variable: Variable) -> bool:
        """A loop sees only some of the variables, so that it uses each in several ways."""
        is_first = variable.name in self.variables(variable.kind, to_write=True)[:1]
        return is_first and variable.kind in self.leading_kinds or self.chance(0.45)

    def reset(self, variable: Variable) -> Code:
        with self.inner_scope():
            self.scope.remove(variable)
            value = self.expression(variable.kind, 0)
        return Code(f"{variable.name} = {value.uro}", f"store({variable.name}, {value.python})")

    def accepted(self, make: Callable[[], Code], must_fail: bool = False) -> list[Code]:
        """The first piece that the model can run, if one turns up."""
        for _ in range(MAX_ATTEMPTS):
            scope = list(self.scope)
            code = make()
            if self.model.attempt(code.python, must_fail):
                return [code]
            self.scope = scope
        return []

    def variable(self, kind: str) -> list[Code]:
        return self.accepted(lambda: self.declaration(kind, self.expression(kind, 0)))

    def declarations(self) -> list[Code]:
        # The compiler cannot know how short the loops are, so it optimises them.
        side = self.random.choice((3, 4, 5, 6, 9))
        parts = [Code(f"const side = count(arguments) + {side}", f"side = D({side})")]
        self.model.run(joined([*HELPERS.values(), *parts]).python)
        for _ in range(3 if "constants" in self.subjects else self.random.randint(0, 1)):
            parts += self.accepted(self.constant)
            self.constants = list(self.scope)
        for _ in range(self.random.randint(0, 2)):
            parts += self.accepted(self.function)
        return parts

    def script(self) -> list[Code]:
        parts = [code for kind in self.kinds for code in self.variable(kind)]
        for _ in range(LOOPS - 1):
            parts += self.accepted(self.section)
        if self.chance(SHARE_OF_FAILING_PROGRAMS):
            parts += self.accepted(self.section, must_fail=True)
            if self.model.has_failed:
                return parts
        parts += self.accepted(self.section)
        # A change that leaked into a copy shows only here.
        return parts + [
            each for each in map(printing, self.scope) if self.model.attempt(each.python)
        ]

    def program(self) -> Program:
        parts, script = self.declarations(), self.script()
        # The variables of a function are kept in other places than those of a script.
        if self.chance(0.15):
            head, tail = Code("function run() {", "def run():"), Code("}\nrun()", "    pass\nrun()")
            script = [head, joined(script, "    "), tail]
        code = joined(parts + script)
        words = set(WORD.findall(code.uro))
        helpers = [each for name, each in HELPERS.items() if name in words]
        return Program(joined([*helpers, code]), self.subjects, self.model.expected())


def generate(seed: int, subjects: Sequence[str]) -> Program:
    return Generator(seed, subjects).program()
