"""What the library reports, as Python's values and exceptions."""

from dataclasses import dataclass
from typing import Self


@dataclass(frozen=True)
class Diagnostic:
    message: str
    hint: str
    # Both count from 1, and are 0 if it is about no place in the source.
    line: int
    column: int

    def __str__(self) -> str:
        place = f"{self.line}:{self.column}: " if self.line else ""
        return place + self.message + (f" ({self.hint})" if self.hint else "")


class Error(Exception):
    # The row of the table, from 0, at which a batch failed.
    row: int | None = None

    @classmethod
    def of(cls, message: str) -> Self:
        return cls(Diagnostic(message, "", 0, 0))

    @property
    def diagnostics(self) -> tuple[Diagnostic, ...]:
        return self.args

    def __str__(self) -> str:
        return "\n".join(map(str, self.args))


class RunError(Error):
    """The expression failed, passed a limit or was cancelled. It can be used again."""


class CompileError(Error):
    """The source has mistakes."""


class UsageError(Error):
    """A value, a column or an option does not suit."""


# By uro_status.
ERRORS = {1: RunError, 2: CompileError, 3: UsageError}
