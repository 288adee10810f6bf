"""Fills in the names in braces of a command. Running one and showing one go by the same record."""

import re
import shlex
from dataclasses import dataclass
from pathlib import Path

from suite import ROOT

# A shell's `${name}` is not one.
NAME = re.compile(r"(?<!\$)\{(\w+)\}")


@dataclass
class Places:
    """Each field and property is a name that a command may hold in braces."""

    # The compiler.
    uro: Path
    # The checkout.
    root: Path = ROOT
    # The program's file.
    source: Path | str = ""
    # What the `build` command makes of it.
    program: Path | str = ""
    # The generated file or tree.
    input: Path | str = ""

    @property
    def build(self) -> Path:
        """The folder of the compiler and its library."""
        return self.uro.parent


def fill(command: list[str], places: Places) -> list[str]:
    """Drops a word that becomes empty. An unknown name is an error."""
    words = (NAME.sub(lambda name: str(getattr(places, name[1])), word) for word in command)
    return [word for word in words if word]


def show(command: list[str], has_input: bool) -> str:
    """Returns the command as it would be typed in the checkout."""
    places = Places(Path("build/uro"), Path(), "SOURCE", "PROGRAM", "INPUT" if has_input else "")
    return " ".join(map(quote, fill(command, places)))


def quote(word: str) -> str:
    """As `shlex.quote`, but easier to read where the word has quotes, and always on one line."""
    if "'" not in word and "\n" not in word:
        return shlex.quote(word)
    return "$'" + word.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n") + "'"
