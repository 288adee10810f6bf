#!/usr/bin/env python3
"""Checks that includes go one way: check_includes.py [ROOT].

A C file may include the folders of its own row of LAYERS and of the rows above it. Each include
that does not is printed, and the exit status is then 1. A new folder needs a place in the table.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

LAYERS = [
    ["runtime/core"],
    ["runtime/number", "runtime/text", "runtime/time", "runtime/collections"],
    ["runtime/io", "runtime/files", "runtime/undo"],
    ["runtime/query"],
    ["runtime/tables"],
    ["runtime/host", "runtime/hot"],
    ["frontend", "frontend/builtins"],
    ["frontend/parse"],
    ["frontend/check"],
    ["ir/analysis", "ir/rewrite"],
    ["ir/lower", "ir/chain", "ir/speculate", "ir/batch", "ir/host", "ir/tiers"],
    ["jit", "jit/tiers"],
    ["jit/link", "jit/api", "jit/arrow"],
]
# The public header includes nothing of Uro, and only the code that stands behind it includes it.
PUBLIC = "include"
# These see Uro as any host does: they include the public header and each other.
CLIENTS = ["cli", "cli/repl", "cli/bench"]

RANKS = {folder: rank for rank, row in enumerate(LAYERS) for folder in row}
FIRST_WITH_LLVM = RANKS["ir/lower"]
FIRST_WITH_PUBLIC = RANKS["jit"]
FOLDERS = {*RANKS, PUBLIC, *CLIENTS}
TOPS = {folder.split("/")[0] for folder in FOLDERS}
INCLUDE = re.compile(r'\s*#\s*include\s*([<"])(.*?)[>"]')


def may_include(folder: str, other: str) -> bool:
    if folder in CLIENTS:
        return other in (PUBLIC, *CLIENTS)
    if folder == PUBLIC or other in CLIENTS:
        return folder == other
    return RANKS[folder] >= (FIRST_WITH_PUBLIC if other == PUBLIC else RANKS[other])


def objection(folder: str, header: str, is_quoted: bool) -> str:
    """Why a file of `folder` may not include `header`, or an empty text."""
    top, other = header.split("/")[0], str(PurePosixPath(header).parent)
    if top in ("llvm", "llvm-c"):
        return "" if RANKS.get(folder, 0) >= FIRST_WITH_LLVM else f"{folder}/ may not use LLVM"
    if not is_quoted and top not in TOPS:
        return ""
    if other not in FOLDERS:
        return "its path must lead from the root to a folder of the table"
    return "" if may_include(folder, other) else f"{folder}/ may not include {other}/"


def find_faults(root: Path) -> Iterator[str]:
    paths = (path for top in TOPS for path in (root / top).rglob("*"))
    for path in sorted(path for path in paths if path.suffix in (".c", ".h", ".def")):
        name = path.relative_to(root)
        folder = str(name.parent)
        if folder not in FOLDERS:
            yield f"{name}: {folder}/ is not in the table of scripts/check_includes.py"
            continue
        for number, line in enumerate(path.read_text(encoding="utf-8").split("\n"), 1):
            found = INCLUDE.match(line)
            if found and (reason := objection(folder, found[2], found[1] == '"')):
                yield f"{name}:{number}: {found[2]}: {reason}"


def main() -> int:
    root = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent
    faults = list(find_faults(root))
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
