"""Where the source is, and the surroundings in which a test starts a program."""

import os
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SAMPLE_TABLES = [*ROOT.glob("examples/*.csv"), *ROOT.glob("examples/*.jsonl")]


def isolated_environment(home: Path) -> dict[str, str]:
    """The environment of a test: a fixed clock, and nothing that leads to the user's own files."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if name == "URO_VERIFY" or not name.startswith(("URO_", "XDG_"))
    }
    return inherited | {
        "HOME": str(home),
        "XDG_CACHE_HOME": str(home / "cache"),
        "XDG_DATA_HOME": str(home / "data"),
        "TZ": "UTC",
        "URO_NOW": "2024-03-15T10:20:30",
    }
