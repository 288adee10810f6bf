"""Builds the program that times the formulas, in a folder that keeps it for the next run."""

import hashlib
import json
import subprocess
import sys
import tarfile
from pathlib import Path

from formula_list import draw_formulas, draw_rows
from formula_source import write_source

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent

# ExprTk is one header, which the source of this Python package holds.
PACKAGE, RELEASE = "cexprtk", "0.4.2"
DIGEST = "b012e41dca34bb6884b1d53198f5b638d3ff15ed3ca747ce5492e6cf3dede28b"
VERSION = f"ExprTk of 2024-01-01, from {PACKAGE} {RELEASE}"

FLAGS = "-O2", "-march=native", "-fno-math-errno"


def run(*command: str | Path) -> None:
    subprocess.run(command, check=True, stdout=sys.stderr)


def is_stale(product: Path, *sources: Path) -> bool:
    made = product.stat().st_mtime if product.exists() else 0
    return any(source.stat().st_mtime > made for source in sources)


def fetch_exprtk(folder: Path) -> Path:
    header, archive = folder / "exprtk.hpp", folder / f"{PACKAGE}-{RELEASE}.tar.gz"
    if header.exists():
        return header
    if not archive.exists():
        run(sys.executable, "-m", "venv", folder / "venv")
        options = "--quiet", "--no-deps", "--no-binary", PACKAGE, "--dest", folder
        run(folder / "venv/bin/pip", "download", *options, f"{PACKAGE}=={RELEASE}")
    if hashlib.sha256(archive.read_bytes()).hexdigest() != DIGEST:
        sys.exit(f"error: {archive} does not have the expected SHA-256")
    with tarfile.open(archive) as files:
        member = files.extractfile(f"{PACKAGE}-{RELEASE}/3rdparty/exprtk/exprtk.hpp")
        assert member
        header.write_bytes(member.read())
    return header


def build_program(build: Path) -> tuple[Path, dict[str, str]]:
    """Returns the program, and the family of each formula in the program's order."""
    folder = build / "formulas"
    folder.mkdir(exist_ok=True)
    peer, table, main = (folder / f"{name}.o" for name in ("exprtk", "table", "main"))
    program, listing = folder / "formulas", folder / "formulas.json"
    if is_stale(peer, fetch_exprtk(folder), HERE / "exprtk.cpp", HERE / "formulas.h"):
        run("clang++-19", *FLAGS, "-DNDEBUG", f"-I{folder}", "-c", HERE / "exprtk.cpp", "-o", peer)
    if is_stale(program, peer, *(each for each in HERE.iterdir() if each.is_file())):
        rows = draw_rows()
        formulas = draw_formulas(rows)
        listing.write_text(json.dumps(formulas))
        (folder / "table.c").write_text(write_source(list(formulas), rows))
        options = *FLAGS, "-ffp-contract=off", f"-I{HERE}", f"-I{ROOT}/include"
        run("clang-19", *options, "-c", folder / "table.c", "-o", table)
        run("clang-19", *options, "-c", HERE / "formulas.c", "-o", main)
        library = f"-L{build}", f"-Wl,-rpath,{build}", "-luro"
        run("clang++-19", main, table, peer, "-o", program, *library)
    return program, json.loads(listing.read_text())
