"""Shrinks a program by dropping lines and blocks for as long as it still fails."""

from collections.abc import Callable, Iterator

from .drawing import Program
from .focused.model import evaluate
from .judge import MODEL_DIFFERS, Compiler, Verdict, judge

# Dropping a line may leave a loop without an end.
TIME_LIMIT = 5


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


def symptom(verdict: Verdict) -> tuple[str | None, str]:
    message = verdict.outcome.errors.partition("error: ")[2].partition("\n")[0]
    return verdict.fault, message if verdict.outcome.status == 2 else ""


def reduce_program(compiler: Compiler, program: Program, verdict: Verdict) -> str:
    compiler = compiler._replace(time_limit=TIME_LIMIT)
    if verdict.fault != MODEL_DIFFERS:
        return reduce(
            program.code.uro, lambda each: symptom(judge(compiler, each, None)) == symptom(verdict)
        )
    # Only a focused program matches its Python line for line, so that both can lose the same lines.
    if "broad" in program.subjects:
        return program.code.uro

    def side(paired: str, number: int) -> str:
        return "\n".join(line.split("\t")[number] for line in paired.splitlines())

    def still_differs(paired: str) -> bool:
        expected = evaluate(side(paired, 1))
        return bool(expected) and judge(compiler, side(paired, 0), expected).fault == MODEL_DIFFERS

    pairs = zip(*(each.splitlines() for each in program.code), strict=True)
    paired = reduce("\n".join(map("\t".join, pairs)), still_differs)
    return f"{side(paired, 0)}\n// The model: {evaluate(side(paired, 1))}"
