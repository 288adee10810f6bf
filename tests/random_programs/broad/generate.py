"""Draws a program from the tables, in Uro and at the same time in Python.

A program declares some functions and variables, and then runs a few loops that the compiler will
optimise, printing after each the variables that it names. Every loop is bounded.
"""

import re
from collections.abc import Sequence

from ..drawing import Code, Drawer, Program, Variable, joined
from ..table import Form
from . import expressions, kernels, kinds, statements
from .model import evaluate

KINDS = kinds.KINDS | kernels.KINDS
EXPRESSIONS = expressions.EXPRESSIONS | kernels.EXPRESSIONS
MAX_NESTING = 3


def printing(variable: Variable) -> Code:
    shown = KINDS[variable.kind].shown.format(variable.name)
    return Code(f"print {shown}", f"show({shown})")


def is_modelled(seed: int) -> bool:
    return seed % 2 == 0


class Generator(Drawer):
    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.is_modelled = is_modelled(seed)
        self.kinds = [
            name
            for name, kind in KINDS.items()
            if kind.annotation and (kind.is_modelled or not self.is_modelled)
        ]
        self.expressions = {name: list(EXPRESSIONS.get(name, [])) for name in KINDS}
        self.simple = list(statements.SIMPLE)
        for name in self.kinds:
            self.expressions[name].append(expressions.choice(name))
            self.simple.append(self.assignment(name))

    @staticmethod
    def assignment(name: str) -> Form:
        kind = KINDS[name]
        uro, python = kind.stored.format(f"${name}"), kind.stored_python.format("{1}")
        return Form(f"@{name} = {uro}", f"{{0}} = {python}", 5 if name == "Number" else 0.6)

    def pick(self, forms: list[Form]) -> Form | None:
        offered = {f"?{each.kind}" for each in self.scope}
        offered |= {f"@{each.kind}" for each in self.scope if each.is_writable}
        forms = [
            form
            for form in forms
            if form.needs <= offered and (form.python or not self.is_modelled)
        ]
        return self.random.choices(forms, [form.weight for form in forms])[0] if forms else None

    def hole(self, sign: str, name: str, depth: int, earlier: Sequence[Code] = ()) -> Code:
        if sign == "~":
            word = self.declare(name, is_writable=False)
        elif sign in "?@":
            word = self.random.choice(self.variables(name, sign == "@"))
        elif name == "fresh":
            word = self.fresh("held")
        elif name == "kernel":
            return self.kernel()
        elif name in ("block", "loop"):
            return self.block(statements.JUMPS if name == "loop" else [])
        else:
            return self.expression(name, depth)
        return Code(word, word)

    def expression(self, kind: str, depth: int) -> Code:
        if depth > 0 and self.random.random() < 0.6 and self.pick(self.expressions[kind]):
            return self.draw(self.expressions[kind], depth - 1)
        if self.variables(kind) and self.random.random() < 0.75:
            return self.hole("?", kind, 0)
        return self.draw(KINDS[kind].leaves, 0)

    def declaration(self, name: str, depth: int) -> Code:
        kind, value = KINDS[name], self.expression(name, depth)
        variable = self.declare(name, is_writable=True)
        return Code(
            f"{variable}: {kind.annotation} = {kind.stored.format(value.uro)}",
            f"{variable} = {kind.stored_python.format(value.python)}",
        )

    def any_kind(self) -> str:
        return self.random.choices(self.kinds, [KINDS[name].weight for name in self.kinds])[0]

    def statement(self) -> Code:
        chance = self.random.random()
        if chance < 0.25 and self.nesting < MAX_NESTING:
            return self.draw(statements.COMPOUND, 1)
        if chance > 0.9:
            return self.declaration(self.any_kind(), 2)
        return self.draw(self.simple + self.exits)

    def block(self, exits: list[Form]) -> Code:
        with self.inner_scope():
            self.exits += exits
            self.nesting += 1
            body = self.several(self.statement, 7 - 2 * min(self.nesting, 2))
            self.nesting -= 1
        return joined(body, "    ")

    def kernel(self) -> Code:
        elements = [name for name in kernels.ELEMENTS if self.variables(f"{name}Array")]
        forms = kernels.STATEMENTS[self.random.choice(elements)]
        body = []
        if self.random.random() < 0.3:
            position = self.expression("Position", 0)
            local = self.declare("Local", is_writable=False)
            body.append(Code(*(f"{local} = {side}" for side in position)))
        body += self.several(lambda: self.draw(forms), 3)
        if self.random.random() < 0.3:
            stranger = self.draw(self.simple + statements.JUMPS * 5 + self.exits, 1)
            body.insert(self.random.randint(1, len(body)), stranger)
        return joined(body, "    ")

    def hot_loop(self) -> Code:
        has_arrays = any(self.variables(f"{name}Array") for name in kernels.ELEMENTS)
        return self.draw(
            kernels.LOOPS if has_arrays and self.random.random() < 0.55 else [statements.WHILE]
        )

    def function(self, side: str) -> Code:
        """One that gives a value, or else changes its `ref` parameter. Later code may call it."""
        kind, name, is_ref = self.any_kind(), self.fresh("work"), self.random.random() < 0.4
        annotation, simple = KINDS[kind].annotation, self.simple
        with self.inner_scope():
            subject, amount = self.declare(kind, is_ref), self.declare("Number", False)
            given = "" if is_ref else f" {subject}"
            self.exits = [Form(f"if $Logic {{ return{given} }}", f"if {{0}}: return {subject}", 3)]
            # Calls may come in any order, so output is for the statement of a `ref` function.
            if not is_ref:
                self.simple = [form for form in simple if not form.uro.startswith("print")]
            self.nesting = MAX_NESTING
            body = [self.declaration(each, 1) for each in (kind, "Number", "Integer")]
            if is_ref:
                body.append(self.hot_loop())
                body.append(Code("return", f"return {subject}"))
            else:
                if self.random.random() < 0.6:
                    body += self.several(self.statement, 2)
                body.append(self.draw([Form(f"return ${kind}", "return {0}")]))
            self.nesting, self.simple = 0, simple
        parameters = f"{subject}: {annotation}, {amount}: Number, side: {side}"
        if is_ref:
            head = f"function {name}(ref {parameters}) {{"
            call = Form(f"{name}(@{kind}, $Number, side)", f"{{0}} = {name}({{0}}, {{1}}, side)", 4)
            self.simple.append(call)
        else:
            head = f"function {name}({parameters}): {annotation} {{"
            call = Form(f"{name}(${kind}, $Number, side)", f"{name}({{0}}, {{1}}, side)", 4)
            self.expressions[kind].append(call)
        inside = joined(body, "    ")
        return Code(
            f"{head}\n{inside.uro}\n}}", f"def {name}({subject}, {amount}, side):\n{inside.python}"
        )

    def program(self) -> Code:
        side, size = (
            self.random.choice(("Number", "Integer")),
            self.random.choice((3, 4, 5, 8, 11, 18)),
        )
        parts = [Code(f"const SIDE = {size}", f"SIDE = D({size})")]
        parts.append(Code(f"{kinds.RECORDS}\n{kinds.HELPERS}\n{kernels.HELPERS}", ""))
        parts += self.several(lambda: self.function(side), 3)
        # A changed variable hides from the compiler how short the loops are.
        parts.append(Code(f"side: {side} = 0\nside += {size}", f"side = D({size})"))
        for name in self.kinds:
            parts += [self.declaration(name, 0) for _ in range(int(KINDS[name].weight))]
        for _ in range(6):
            loop = self.hot_loop()
            named = [each for each in self.scope if re.search(rf"\b{each.name}\b", loop.uro)]
            parts += [loop, *map(printing, named)]
        # A change that leaked into a copy shows only here.
        parts += map(printing, self.scope)
        return joined(parts)


def generate(seed: int) -> Program:
    code = Generator(seed).program()
    return Program(code, ("broad",), evaluate(code.python) if is_modelled(seed) else None)
