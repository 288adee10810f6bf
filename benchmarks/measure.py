"""Times the programs of one workload, and makes sure that they print the same."""

import hashlib
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from suite import ROOT, Program, Workload

# After the least number of runs, a program sits out once it has used this many seconds.
LEAST_RUNS = 5
PATIENCE = 6


class Failure(Exception):
    pass


@dataclass
class Samples:
    case: str = ""
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)


def fill(command: list[str], **values: object) -> list[str]:
    """Puts in the values, leaves other braces alone, and drops a word that becomes empty."""
    words = (re.sub(r"\{(\w+)\}", lambda m: str(values.get(m[1], m[0])), w) for w in command)
    return [word for word in words if word]


def generate(generator: list[str], folder: Path, inputs: Path, is_tree: bool = False) -> Path:
    """Returns what the generator makes. Workloads that ask for the same share it."""
    command = [sys.executable, str((folder / generator[0]).resolve()), *generator[1:]]
    path = inputs / hashlib.sha256(repr(command).encode()).hexdigest()[:16]
    if path.exists():
        return path
    if is_tree:
        path.mkdir()
        subprocess.run([*command, str(path)], check=True)
        return path
    with path.open("wb") as file:
        subprocess.run(command, stdout=file, check=True)
        # Otherwise the disk would catch up while the first programs are timed.
        os.fsync(file)
    return path


def prepare_source(program: Program, folder: Path, inputs: Path, scratch: Path) -> Path:
    if program.generate:
        return generate(program.generate, folder, inputs)
    source = folder / program.source
    if not program.replace:
        return source
    old, new = program.replace
    text = source.read_text()
    if text.count(old) != 1:
        raise Failure(f"{source} must hold `{old}` exactly once")
    (scratch / source.name).write_text(text.replace(old, new))
    return scratch / source.name


class Contestant:
    """A program that is built and ready to be timed, with a scratch folder of its own."""

    def __init__(self, workload: Workload, program: Program, uro: Path, inputs: Path) -> None:
        self.workload, self.program = workload, program
        self.scratch = Path(tempfile.mkdtemp(dir=inputs))
        self.samples = Samples(program.case)
        self.spent = 0.0
        maker = program.tree or program.input
        data = generate(maker, workload.folder, inputs, bool(program.tree)) if maker else ""
        self.standard_input = data if program.input else os.devnull
        self.values = {
            "uro": uro,
            "root": ROOT,
            "build": uro.parent,
            "source": prepare_source(program, workload.folder, inputs, self.scratch),
            "program": self.scratch / "program",
            "input": data,
        }
        # The C locale is the one in which gawk and sort are fastest.
        self.environment = os.environ | {"LC_ALL": "C"}
        for name in "XDG_CACHE_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME":
            self.environment[name] = str(self.scratch)
        if program.build:
            subprocess.run(fill(program.build, **self.values), env=self.environment, check=True)
        if program.warm_up:
            self.run(0)
            self.samples, self.spent = Samples(program.case), 0.0

    def run(self, number: int) -> bytes:
        """Adds a sample and returns what was printed."""
        command = fill(self.program.run, round=number, **self.values)
        peak, printed = self.scratch / "peak", self.scratch / "output"
        if self.workload.memory:
            # The peak of a direct child would start from this interpreter's own.
            command = ["/usr/bin/time", "-f", "%M", "-o", str(peak), *command]
        with open(self.standard_input, "rb") as source, printed.open("wb") as output:
            start = time.perf_counter()
            result = subprocess.run(
                command, stdin=source, stdout=output, stderr=subprocess.PIPE, env=self.environment
            )
            seconds = time.perf_counter() - start
        errors = result.stderr.decode(errors="replace").strip()
        if result.returncode != 0:
            raise Failure(f"`{shlex.join(command)}` ended with {result.returncode}\n{errors}")
        self.spent += seconds
        self.samples.seconds.append(own_time(errors) if self.program.times_itself else seconds)
        if self.workload.memory:
            self.samples.megabytes.append(int(peak.read_text()) * 1024 / 1e6)
        content = printed.read_bytes()
        printed.unlink()
        return content


def own_time(errors: str) -> float:
    try:
        return float(errors.rpartition("\n")[2])
    except ValueError:
        raise Failure(f"expected seconds on the last line of standard error:\n{errors}") from None


def measure(workload: Workload, uro: Path, inputs: Path, rounds: int) -> dict[str, Samples]:
    contestants = [Contestant(workload, program, uro, inputs) for program in workload.programs]
    expected: dict[str, tuple[str, bytes]] = {}
    for number in range(rounds):
        # Each round starts with the next program, so that none always leads.
        lead = number % len(contestants)
        for contestant in contestants[lead:] + contestants[:lead]:
            if number >= LEAST_RUNS and contestant.spent > PATIENCE:
                continue
            name, printed = contestant.program.name, contestant.run(number + 1)
            if not printed and not workload.silent:
                raise Failure(f"{name} printed nothing")
            if workload.any_order:
                printed = b"\n".join(sorted(printed.split(b"\n")))
            first, wanted = expected.setdefault(contestant.program.case, (name, printed))
            if printed != wanted:
                raise Failure(f"{name} and {first} print differently")
    return {contestant.program.name: contestant.samples for contestant in contestants}
