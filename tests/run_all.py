#!/usr/bin/env python3
"""Runs every check and test on finished builds: run_all.py RELEASE SANITIZED THREAD_SANITIZED.

scripts/test calls this. A stage that fails does not stop the later ones.
"""

import os
import re
import subprocess
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import run_language
from fuzz import run as fuzz
from run_language import ROOT

C_FOLDERS = ("cli", "frontend", "include", "ir", "jit", "runtime", "tests")

# How many passed and how many failed.
Tally = tuple[int, int]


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
    return int(succeeded), int(not succeeded)


def c_files(pattern: str) -> list[Path]:
    return sorted(path for folder in C_FOLDERS for path in (ROOT / folder).rglob(pattern))


def lint_c(build: Path) -> Tally:
    # The largest go first, so that no core is left waiting for one at the end.
    files = sorted(c_files("*.c"), key=lambda path: -path.stat().st_size)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(run, "clang-tidy-19", "--quiet", "-p", build), files))
    clean = all(succeeded for succeeded, _ in results)
    return int(clean), int(not clean)


def tally(succeeded: bool, total: int, failed: int) -> Tally:
    """A runner that fails without naming a test, or finds none, counts as one failure."""
    return max(total - failed, 0), max(failed, int(not succeeded or total == 0))


def run_unit_tests(program: Path) -> Tally:
    succeeded, output = run(program, "--color=never")
    counts = re.search(r"Tested: (\d+) \| Passing: (\d+)", output)
    total, passed = map(int, counts.groups()) if counts else (0, 0)
    # Criterion runs each test in a process of its own, and passes one that leaks as it exits.
    if succeeded and "Sanitizer" in output:
        print(output, end="")
        succeeded = False
    return tally(succeeded, total, total - passed)


def run_command_tests(build: Path) -> Tally:
    discover = (sys.executable, "-m", "unittest", "discover", "-s", "tests", "-p")
    files = sorted(path.name for path in (ROOT / "tests").glob("test_*.py"))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(partial(run, *discover, URO_BUILD=str(build)), files))
    output = "".join(text for _, text in results)
    ran = sum(map(int, re.findall(r"(?m)^Ran (\d+) test", output)))
    failures = set(re.findall(r"(?m)^(?:FAIL|ERROR): \S+ (\S+)", output))
    return tally(all(succeeded for succeeded, _ in results), ran, len(failures))


def run_scripts(build: Path, modes: tuple[str, ...]) -> Tally:
    tests = run_language.find_tests()
    _, failed = run_language.run_tests(build, tests, modes)
    return tally(True, len(tests), failed)


def run_fuzzers(build: Path) -> Tally:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        reports = list(pool.map(partial(fuzz.short_pass, build), fuzz.TARGETS))
    print("".join(reports), end="")
    return tally(True, len(reports), sum(map(bool, reports)))


def main() -> int:
    release, sanitized, threads = (Path(argument).resolve() for argument in sys.argv[1:])
    python = partial(check, sys.executable, "-m")
    stages: dict[str, Callable[[], Tally]] = {
        "clang-format": partial(check, "clang-format-19", "-n", "-Werror", *c_files("*.[ch]")),
        "clang-tidy": partial(lint_c, release),
        "includes": partial(check, sys.executable, "scripts/check_includes.py"),
        "ruff format": partial(python, "ruff", "format", "--diff"),
        "ruff check": partial(python, "ruff", "check"),
        "mypy": partial(python, "mypy"),
        "unit tests": partial(run_unit_tests, release / "unit_tests"),
        "library tests": partial(run_unit_tests, release / "api_tests"),
        "language tests": partial(run_scripts, release, run_language.MODES),
        "command tests": partial(run_command_tests, release),
        "sanitized unit tests": partial(run_unit_tests, sanitized / "unit_tests"),
        "sanitized library tests": partial(run_unit_tests, sanitized / "api_tests"),
        "threads under ThreadSanitizer": partial(check, threads / "api_threads"),
        "sanitized language tests": partial(run_scripts, sanitized, ("-O2",)),
        "sanitized command tests": partial(run_command_tests, sanitized),
        "fuzzers": partial(run_fuzzers, sanitized),
    }
    all_passed = all_failed = 0
    for name, stage in stages.items():
        start = time.monotonic()
        passed, failed = stage()
        outcome = f"{failed} of {passed + failed} FAILED" if failed else f"{passed} ok"
        print(f"{name}: {outcome} ({time.monotonic() - start:.0f} s)", flush=True)
        all_passed += passed
        all_failed += failed
    print(f"{all_passed} passed, {all_failed} failed")
    return 1 if all_failed else 0


if __name__ == "__main__":
    sys.exit(main())
