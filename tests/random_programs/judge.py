"""Runs a program at both levels and with random switches of tier, and says what is wrong."""

import os
import re
import subprocess
import tempfile
import zlib
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from .drawing import Expected

TIME_LIMIT = 60
TIMED_OUT = 124

LEVELS_DIFFER = "-O0 and -O2 differ"
TIERS = "tiers"
RUN_ERROR = re.compile(r"^random\.uro:\S* error: ", re.MULTILINE)  # warnings may come before it
TIERS_DIFFER = "a switch of tier shows"
MODEL_DIFFERS = "both levels differ from the model"


class Compiler(NamedTuple):
    path: Path
    flags: tuple[str, ...] = ()
    time_limit: float = TIME_LIMIT


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str


class Verdict(NamedTuple):
    fault: str | None
    outcome: Outcome  # of the run that is at fault, if one is
    detail: str = ""


def run(compiler: Compiler, level: str, source: str) -> Outcome:
    options = () if level == TIERS else (level,)
    switch = {"URO_SWITCH": str(zlib.crc32(source.encode()))}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "random.uro").write_text(source + "\n", encoding="utf-8")
        try:
            result = subprocess.run(
                (compiler.path, *options, *compiler.flags, "random.uro"),
                cwd=folder,
                env=os.environ | switch | {"XDG_CACHE_HOME": folder, "URO_VERIFY": "1"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="backslashreplace",
                timeout=compiler.time_limit,
            )
        except subprocess.TimeoutExpired:
            return Outcome(TIMED_OUT, "", "")
    return Outcome(result.returncode, result.stdout, result.stderr)


def difference(name: str, outcome: Outcome, wanted: Expected | Outcome) -> str:
    pairs = zip_longest(outcome.output.splitlines(), wanted.output.splitlines())
    for number, (line, wanted_line) in enumerate(pairs, 1):
        if line != wanted_line:
            return f"line {number} at {name} is {line!r:.100}, not {wanted_line!r:.100}"
    if outcome.status != wanted.status:
        return f"the status at {name} is {outcome.status}, not {wanted.status}"
    return ""


def judge(compiler: Compiler, source: str, expected: Expected | None) -> Verdict:
    outcomes = {}
    for level in ("-O0", "-O2", TIERS):
        outcome = outcomes[level] = run(compiler, level, source)
        # A sanitizer's report also ends with status 1.
        is_run_error = outcome.status == 1 and RUN_ERROR.search(outcome.errors)
        if (outcome.status != 0 and not is_run_error) or "Sanitizer" in outcome.errors:
            return Verdict(f"status {outcome.status} at {level}", outcome)
    switched = outcomes.pop(TIERS)
    plain, optimised = outcomes.values()
    if plain != optimised:
        details = (difference(level, each, expected or plain) for level, each in outcomes.items())
        detail = "; ".join(filter(None, details)) or f"the errors at -O0 are {plain.errors!r:.300}"
        return Verdict(LEVELS_DIFFER, optimised, detail)
    if switched != plain:
        return Verdict(TIERS_DIFFER, switched, difference(TIERS, switched, plain))
    if expected and expected != optimised[:2]:
        return Verdict(MODEL_DIFFERS, optimised, difference("both", optimised, expected))
    return Verdict(None, optimised)
