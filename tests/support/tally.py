"""How many tests passed, failed and were skipped, and the line that ends a runner's output."""

import re
from dataclasses import dataclass, replace


@dataclass(frozen=True)
class Tally:
    passed: int = 0
    failed: int = 0
    skipped: int = 0

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(
            self.passed + other.passed, self.failed + other.failed, self.skipped + other.skipped
        )

    def __str__(self) -> str:
        return f"{self.passed} passed, {self.failed} failed, {self.skipped} skipped"

    def confirmed(self, succeeded: bool) -> "Tally":
        """A runner that fails without naming a test, or finds none, counts as one failure."""
        return replace(self, failed=max(self.failed, int(not succeeded or self == Tally())))


def read_tally(output: str) -> Tally:
    """The tally on the last line that holds one, or else an empty one."""
    lines = re.findall(r"(?m)^(\d+) passed, (\d+) failed, (\d+) skipped$", output)
    return Tally(*map(int, lines[-1])) if lines else Tally()


def read_criterion_tally(report: str) -> Tally:
    """The tally in Criterion's JSON, where the totals come first and `failed` includes crashes."""
    # It is searched and not parsed, so that a report that was never written gives zeros.
    found = (re.search(rf'"{key}": (\d+)', report) for key in ("passed", "failed", "skipped"))
    return Tally(*(int(count[1]) if count else 0 for count in found))
