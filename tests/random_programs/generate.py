"""Chooses the family of a seed."""

from collections.abc import Sequence

from .broad import generate as broad
from .drawing import Program
from .focused import generate as focused
from .focused.subjects import SUBJECTS as FOCUSED_SUBJECTS

SUBJECTS = ("broad", *FOCUSED_SUBJECTS)

# Broad programs are slow to compile. Two seeds in each round give one, with a model and without.
ROUND = 20


def generate(seed: int, subjects: Sequence[str] = SUBJECTS) -> Program:
    """The same seed and subjects always give the same program."""
    others = [name for name in FOCUSED_SUBJECTS if name in subjects]
    if "broad" in subjects and (seed % ROUND < 2 or not others):
        return broad.generate(seed)
    return focused.generate(seed, others)
