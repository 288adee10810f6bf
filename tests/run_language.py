#!/usr/bin/env python3
"""Runs the scripts of tests/language/ and the `uro` blocks of the manual.

Each script runs at -O0, at -O2, with switches of tier at random turns and as a built executable, in
an empty directory, in UTC, with the clock at 15 March 2024, 10:20:30.
Comments say what it is given and what it must do:

    // expect: LINE           the next line of standard output
    // error: PART            a compile error on this line, whose message or hint holds PART
    // warning: PART          a warning on this line
    // runtime error: PART    the run ends with an error on this line
    // input: LINE            the next line of standard input
    // arguments: A 'B C'     command-line arguments, split as a shell would
    // env: NAME=VALUE        an environment variable
    // status: N              the exit status, where it does not follow from the above

Anything else on standard output or standard error fails the test. A line `// ---` starts a new,
independent script. In the manual, an `output` block after a `uro` block is its expected output,
and a block that calls `rows` finds the tables of examples/, both here and under that name.
"""

import argparse
import difflib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

from support.environment import ROOT, SAMPLE_TABLES, isolated_environment
from support.text import FENCE, decode, encode

MODES = ("-O0", "-O2", "tiers", "built")
SCRIPT = "test.uro"
TIME_LIMIT = 60

KEYS = "expect|error|warning|runtime error|input|arguments|env|status"
DIRECTIVE = re.compile(rf"// ({KEYS}):(?: (.*?))??(?= +// (?:{KEYS}):|$)")
DIAGNOSTIC = re.compile(
    rf"{re.escape(SCRIPT)}:(\d+):\d+: (error|warning): (.*)\n"
    r"(?:    .*\n[ \t]*\^~*\n)?"
    r"(?:hint: (.*)\n)?"
)

Result = subprocess.CompletedProcess[bytes]


@dataclass(frozen=True)
class Diagnostic:
    line: int
    severity: str
    text: str


@dataclass
class Test:
    name: str
    source: str
    output: str = ""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    status: int = 0
    compiles: bool = True
    input: str = ""
    arguments: list[str] = field(default_factory=list)
    environment: dict[str, str] = field(default_factory=dict)
    needs_tables: bool = False


def parse_test(name: str, source: str) -> Test:
    test = Test(name, source)
    chosen_status = None
    for number, line in enumerate(re.split(r"\r\n|\r|\n", source), 1):
        for key, value in DIRECTIVE.findall(line):
            match key:
                case "expect":
                    test.output += value + "\n"
                case "input":
                    test.input += value + "\n"
                case "arguments":
                    test.arguments += shlex.split(value)
                case "env":
                    variable, _, setting = value.partition("=")
                    test.environment[variable] = setting
                case "status":
                    chosen_status = int(value)
                case "warning":
                    test.diagnostics.append(Diagnostic(number, "warning", value))
                case _:
                    test.diagnostics.append(Diagnostic(number, "error", value))
                    test.compiles &= key != "error"
                    test.status = 1 if test.compiles else 2
    if chosen_status is not None:
        test.status = chosen_status
    return test


def read_script_file(path: Path, name: str) -> Iterator[Test]:
    line = 1
    for source in re.split(r"(?m)^// ---\r?\n", decode(path.read_bytes())):
        yield parse_test(f"{name}:{line}", source)
        line += source.count("\n") + 1


def read_manual_page(path: Path, name: str) -> Iterator[Test]:
    text = decode(path.read_bytes())
    test = None
    for fence in FENCE.finditer(text):
        indent, language, body = fence.groups()
        body = re.sub(f"(?m)^{indent}", "", body)
        if test:
            if language == "output":
                test.output += body
            yield test
        line = text.count("\n", 0, fence.start()) + 2
        test = parse_test(f"{name}:{line}", body) if language == "uro" else None
        if test:
            test.needs_tables = "rows(" in body
    if test:
        yield test


def find_tests(part_of_name: str = "") -> list[Test]:
    tests: list[Test] = []
    for path in sorted(ROOT.glob("tests/language/**/*.uro")):
        tests += read_script_file(path, str(path.relative_to(ROOT)))
    for path in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        tests += read_manual_page(path, str(path.relative_to(ROOT)))
    return [test for test in tests if part_of_name in test.name]


def execute(uro: Path, test: Test, mode: str) -> Result:
    with tempfile.TemporaryDirectory(prefix="uro-test-") as temporary:
        home, work = Path(temporary, "home"), Path(temporary, "work")
        home.mkdir()
        work.mkdir()
        (work / SCRIPT).write_bytes(encode(test.source))
        if test.needs_tables:
            (work / "examples").symlink_to(".")
            for table in SAMPLE_TABLES:
                shutil.copy(table, work)

        switch = {"URO_SWITCH": str(len(test.source))} if mode == "tiers" else {}

        def run(*command: str | Path) -> Result:
            return subprocess.run(
                command,
                input=encode(test.input),
                cwd=work,
                env=isolated_environment(home) | switch | test.environment,
                capture_output=True,
                timeout=TIME_LIMIT,
            )

        if mode == "tiers":
            return run(uro, SCRIPT, *test.arguments)
        if mode != "built":
            # Most tests are of constants, so one mode leaves those to the compiled code.
            switches = ["--without=fold"] if mode == "-O0" else []
            return run(uro, mode, *switches, SCRIPT, *test.arguments)
        program = Path(temporary, "program")
        build = run(uro, "build", SCRIPT, "-o", program)
        if build.returncode != 0:
            return build
        result = run(program, *test.arguments)
        result.stdout = build.stdout + result.stdout
        result.stderr = build.stderr + result.stderr
        return result


def compare_diagnostics(expected: list[Diagnostic], errors: str) -> Iterator[str]:
    found = [
        Diagnostic(int(line), severity, f"{message} {hint}".strip())
        for line, severity, message, hint in DIAGNOSTIC.findall(errors)
    ]
    for wanted in expected:
        for candidate in found:
            same_kind = (candidate.line, candidate.severity) == (wanted.line, wanted.severity)
            if same_kind and wanted.text in candidate.text:
                found.remove(candidate)
                break
        else:
            yield f"missing {wanted.severity} on line {wanted.line}: {wanted.text}"
    for extra in found:
        yield f"unexpected {extra.severity} on line {extra.line}: {extra.text}"
    if rest := DIAGNOSTIC.sub("", errors):
        yield "unexpected on standard error:"
        yield from rest.splitlines()[:30]


def find_faults(test: Test, result: Result) -> Iterator[str]:
    if result.returncode != test.status:
        yield f"exit status {result.returncode}, not {test.status}"
    output = decode(result.stdout)
    if output != test.output:
        difference = difflib.unified_diff(
            test.output.split("\n"), output.split("\n"), "expected", "printed", n=1, lineterm=""
        )
        yield from list(difference)[:30]
    yield from compare_diagnostics(test.diagnostics, decode(result.stderr))


def run_test(uro: Path, test: Test, modes: tuple[str, ...]) -> str:
    """Returns a report of the first mode that fails, or an empty text."""
    # A script that does not compile never gets as far as the modes differ.
    for mode in modes if test.compiles else modes[:1]:
        try:
            faults = list(find_faults(test, execute(uro, test, mode)))
        except subprocess.TimeoutExpired:
            faults = [f"no end after {TIME_LIMIT} seconds"]
        if faults:
            return "\n    ".join([f"FAILED {test.name} ({mode})", *faults])
    return ""


def run_tests(build: Path, tests: list[Test], modes: tuple[str, ...] = MODES) -> tuple[int, int]:
    """Prints the failures, and returns how many tests passed and how many failed."""
    uro = build.resolve() / "uro"
    failed = 0
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for report in filter(None, pool.map(lambda test: run_test(uro, test, modes), tests)):
            print(encode(report).decode("utf-8", "backslashreplace"), flush=True)
            failed += 1
    return len(tests) - failed, failed


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("build", type=Path, help="the directory that holds `uro`")
    parser.add_argument("filter", nargs="?", default="", help="a part of the tests' paths")
    parser.add_argument("--mode", choices=MODES, help="run in one mode only, as in --mode=-O0")
    options = parser.parse_args()
    modes = (options.mode,) if options.mode else MODES
    passed, failed = run_tests(options.build, find_tests(options.filter), modes)
    print(f"{passed} passed, {failed} failed")
    return 0 if passed and not failed else 1


if __name__ == "__main__":
    sys.exit(main())
