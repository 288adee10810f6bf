"""Runs a program at both levels and says what, if anything, is wrong."""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from .generate import generate, is_modelled
from .model import evaluate

TIME_LIMIT = 60
TIMED_OUT = 124


class Outcome(NamedTuple):
    status: int
    output: str
    errors: str


class Verdict(NamedTuple):
    fault: str | None
    outcome: Outcome  # of the run that is at fault, if one is


def run(uro: Path, level: str, source: str, limit: float) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "random.uro").write_text(source + "\n", encoding="utf-8")
        try:
            result = subprocess.run(
                (uro, level, "random.uro"),
                cwd=folder,
                env=os.environ | {"XDG_CACHE_HOME": folder, "URO_VERIFY": "1"},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="backslashreplace",
                timeout=limit,
            )
        except subprocess.TimeoutExpired:
            return Outcome(TIMED_OUT, "", "")
    return Outcome(result.returncode, result.stdout, result.stderr)


def judge_source(uro: Path, source: str, limit: float = TIME_LIMIT) -> Verdict:
    outcomes = []
    for level in ("-O0", "-O2"):
        outcome = run(uro, level, source, limit)
        # A sanitizer's report also ends with status 1.
        is_run_error = outcome.status == 1 and outcome.errors.startswith("random.uro:")
        if (outcome.status != 0 and not is_run_error) or "Sanitizer" in outcome.errors:
            return Verdict(f"status {outcome.status} at {level}", outcome)
        outcomes.append(outcome)
    return Verdict("-O0 and -O2 differ" if outcomes[0] != outcomes[1] else None, outcomes[1])


def judge_seed(uro: Path, seed: int) -> Verdict:
    program = generate(seed)
    fault, outcome = judge_source(uro, program.uro)
    if not fault and is_modelled(seed) and evaluate(program.python) != outcome[:2]:
        fault = "both levels differ from the model"
    return Verdict(fault, outcome)
