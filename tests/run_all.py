#!/usr/bin/env python3
"""Runs every check and test on finished builds: run_all.py RELEASE SANITIZED THREAD_SANITIZED.

`run_all.py --quick RELEASE` runs those that take little time. scripts/test calls this. A stage that
fails does not stop the later ones.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import run_language
from fuzz import run as fuzz
from support.environment import ROOT
from support.tally import Tally, read_criterion_tally, read_tally

C_FOLDERS = ("cli", "frontend", "include", "ir", "jit", "runtime", "tests")

# What `--quick` leaves out of the command tests.
SLOW_FILES = (
    "test_debugging",
    "test_file_faults",
    "test_install",
    "test_limits",
    "test_random_programs",
    "test_undo_faults",
)

Stages = dict[str, Callable[[], Tally]]


def run(*command: str | Path, **environment: str) -> tuple[bool, str]:
    """Returns whether the command succeeded and its output, which is shown if it did not."""
    result = subprocess.run(
        command,
        cwd=ROOT,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="backslashreplace",
    )
    if result.returncode != 0:
        print(result.stdout, end="", flush=True)
    return result.returncode == 0, result.stdout


def check(*command: str | Path) -> Tally:
    succeeded, _ = run(*command)
    return Tally(int(succeeded), int(not succeeded))


def c_files(pattern: str) -> list[Path]:
    return sorted(path for folder in C_FOLDERS for path in (ROOT / folder).rglob(pattern))


def lint_c(build: Path) -> Tally:
    # The largest go first, so that no core is left waiting for one at the end.
    files = sorted(c_files("*.c"), key=lambda path: -path.stat().st_size)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(run, "clang-tidy-19", "--quiet", "-p", build), files))
    clean = all(succeeded for succeeded, _ in results)
    return Tally(int(clean), int(not clean))


def run_unit_tests(program: Path) -> Tally:
    with tempfile.NamedTemporaryFile("r", errors="replace") as report:
        succeeded, output = run(program, "--color=never", f"--json={report.name}")
        tally = read_criterion_tally(report.read())
    # Criterion runs each test in a process of its own, and passes one that leaks as it exits.
    if succeeded and "Sanitizer" in output:
        print(output, end="")
        succeeded = False
    return tally.confirmed(succeeded)


def run_command_tests(build: Path, without: tuple[str, ...] = ()) -> Tally:
    paths = sorted((ROOT / "tests").rglob("test_*.py"))
    files = [path for path in paths if path.parent.name != "clients" and path.stem not in without]
    runner = partial(run, sys.executable, "tests/run_python.py", URO_BUILD=str(build))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(runner, files))
    return sum((read_tally(output).confirmed(succeeded) for succeeded, output in results), Tally())


def run_scripts(build: Path, modes: tuple[str, ...]) -> Tally:
    return Tally(*run_language.run_tests(build, run_language.find_tests(), modes))


def run_random_programs(build: Path) -> Tally:
    command = sys.executable, "-m", "random_programs", build / "uro", "0", "24", "--skip", "broad"
    succeeded, _ = run(*command, PYTHONPATH="tests")
    return Tally(int(succeeded), int(not succeeded))


def run_fuzzers(build: Path) -> Tally:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(partial(fuzz.short_pass, build), fuzz.TARGETS))
    print("".join(reports), end="")
    return Tally(reports.count(""), sum(map(bool, reports)))


def common_stages(release: Path) -> Stages:
    python = partial(check, sys.executable, "-m")
    return {
        "clang-format": partial(check, "clang-format-19", "-n", "-Werror", *c_files("*.[ch]")),
        "includes": partial(check, sys.executable, "scripts/check_includes.py"),
        "ruff format": partial(python, "ruff", "format", "--diff"),
        "ruff check": partial(python, "ruff", "check"),
        "mypy": partial(python, "mypy"),
        "unit tests": partial(run_unit_tests, release / "unit_tests"),
        "library tests": partial(run_unit_tests, release / "api_tests"),
    }


def quick_stages(release: Path) -> Stages:
    return common_stages(release) | {
        "language tests": partial(run_scripts, release, ("-O0", "-O2", "tiers")),
        "command tests": partial(run_command_tests, release, SLOW_FILES),
    }


def all_stages(release: Path, sanitized: Path, threads: Path) -> Stages:
    return common_stages(release) | {
        "clang-tidy": partial(lint_c, release),
        "language tests": partial(run_scripts, release, run_language.MODES),
        "command tests": partial(run_command_tests, release),
        "sanitized unit tests": partial(run_unit_tests, sanitized / "unit_tests"),
        "sanitized library tests": partial(run_unit_tests, sanitized / "api_tests"),
        "threads under ThreadSanitizer": partial(check, threads / "api_threads"),
        "random switches under ThreadSanitizer": partial(run_random_programs, threads),
        "sanitized language tests": partial(run_scripts, sanitized, ("-O2", "tiers")),
        "sanitized command tests": partial(run_command_tests, sanitized),
        "fuzzers": partial(run_fuzzers, sanitized),
    }


def main() -> int:
    is_quick = sys.argv[1] == "--quick"
    builds = [Path(argument).resolve() for argument in sys.argv[1 + is_quick :]]
    total = Tally()
    for name, stage in (quick_stages(*builds) if is_quick else all_stages(*builds)).items():
        start = time.monotonic()
        tally = stage().confirmed(True)
        ran = tally.passed + tally.failed
        outcome = f"{tally.failed} of {ran} FAILED" if tally.failed else f"{ran} ok"
        skipped = f", {tally.skipped} skipped" if tally.skipped else ""
        print(f"{name}: {outcome}{skipped} ({time.monotonic() - start:.0f} s)", flush=True)
        total += tally
    print(total)
    return 1 if total.failed else 0


if __name__ == "__main__":
    sys.exit(main())
