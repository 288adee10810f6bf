"""Spells formulas for Uro, ExprTk and C, and writes the C file that formulas.h declares."""

import ast
from dataclasses import dataclass

from formula_list import Row

OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Mod: "%", ast.Pow: "^"}
COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}


@dataclass
class Language:
    names: dict[str, str]
    # The operators that are functions in it.
    calls: dict[str, str]

    def spell(self, node: ast.expr) -> str:
        match node:
            case ast.Constant(int(value) | float(value)):
                return repr(float(value))
            case ast.Name(name):
                return self.names.get(name, name)
            case ast.UnaryOp(ast.USub(), operand):
                return f"(-{self.spell(operand)})"
            case ast.Call(function, arguments):
                return f"{self.spell(function)}({', '.join(map(self.spell, arguments))})"
            case ast.BinOp(left, operator, right):
                sign, one, other = OPERATORS[type(operator)], self.spell(left), self.spell(right)
                if sign in self.calls:
                    return f"{self.calls[sign]}({one}, {other})"
                return f"({one} {sign} {other})"
            case ast.Compare(left, [comparison], [right]):
                return f"({self.spell(left)} {COMPARISONS[type(comparison)]} {self.spell(right)})"
            case ast.IfExp(test, body, otherwise):
                return f"({self.spell(test)} ? {self.spell(body)} : {self.spell(otherwise)})"
        raise ValueError(f"cannot spell {ast.unparse(node)}")


URO = Language({"pi": "pi()"}, {"^": "power"})
EXPRTK = Language({}, {})
C = Language({"pi": "M_PI", "abs": "fabs", "min": "fmin", "max": "fmax"}, {"^": "pow", "%": "fmod"})


def write_source(formulas: list[str], rows: list[Row]) -> str:
    trees = [ast.parse(formula, mode="eval").body for formula in formulas]
    lines = ['#include "formulas.h"', "#include <math.h>"]
    for at, tree in enumerate(trees):
        lines += [
            f"static double f{at}(double a, double b, double c) {{ return {C.spell(tree)}; }}"
        ]
    lines += [f"const int formula_count = {len(trees)};", "const Formula formulas[] = {"]
    for at, tree in enumerate(trees):
        lines += [f'{{"{URO.spell(tree)}", "{EXPRTK.spell(tree)}", f{at}}},']
    lines += ["};", f"const int row_count = {len(rows)};", "const Inputs rows[] = {"]
    lines += [f"{{{a}, {b}, {c}}}," for a, b, c in rows]
    return "\n".join([*lines, "};", ""])
