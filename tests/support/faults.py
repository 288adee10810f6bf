"""Starting a program with files/faults/shim.c, which lists the faults that it can stage."""

import subprocess
from pathlib import Path

from support.environment import ROOT


def build_shim(directory: Path) -> dict[str, str]:
    """Returns the settings of the environment that load it."""
    source, shim = ROOT / "tests/files/faults/shim.c", directory / "shim.so"
    flags = ["-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["clang-19", *flags, source, "-o", shim], check=True)
    return {"LD_PRELOAD": str(shim), "ASAN_OPTIONS": "verify_asan_link_order=0"}
