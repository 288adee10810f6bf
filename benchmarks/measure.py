"""Times the programs of one workload, and makes sure that they print the same."""

import hashlib
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass, field
from pathlib import Path

from commands import Places, fill
from suite import LEAST_RUNS, ROOT, Program, Workload

# After the least number of runs, a program sits out once it has used this many seconds.
PATIENCE = 3
# A short script earns its optimised code over several runs, and not each of them adds to the cache.
# So the cache has settled only once so many in a row have left it as it was.
QUIET_RUNS = 5
MOST_WARM_UPS = 20

CLIENTS_PYTHON = ROOT / "build/clients/bin/python"

OWN_TIME = re.compile(r"(?:(.+)\t)?(\d+\.?\d*(?:e[-+]?\d+)?)")


class Failure(Exception):
    pass


@dataclass
class Samples:
    case: str = ""
    seconds: list[float] = field(default_factory=list)
    megabytes: list[float] = field(default_factory=list)


def generate(
    generator: list[str],
    folder: Path,
    inputs: Path,
    is_tree: bool = False,
    python: str = sys.executable,
) -> Path:
    """Returns what the generator makes. Workloads that ask for the same share it."""
    command = [python, str((folder / generator[0]).resolve()), *generator[1:]]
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
        self.cache = self.scratch / "cache"
        # By the name of the row.
        self.samples: dict[str, Samples] = {}
        self.spent = 0.0
        maker = program.tree or program.input
        python = str(CLIENTS_PYTHON) if program.needs_clients else sys.executable
        data = generate(maker, workload.folder, inputs, bool(program.tree), python) if maker else ""
        self.standard_input = data if program.input else os.devnull
        source = prepare_source(program, workload.folder, inputs, self.scratch)
        self.places = Places(uro, source=source, program=self.scratch / "program", input=data)
        # The C locale is the one in which gawk and sort are fastest.
        self.environment = os.environ | {"LC_ALL": "C", "XDG_CACHE_HOME": str(self.cache)}
        for name in "XDG_DATA_HOME", "XDG_STATE_HOME":
            self.environment[name] = str(self.scratch)
        if program.threads:
            self.environment["URO_THREADS"] = str(program.threads)
        if program.build:
            subprocess.run(fill(program.build, self.places), env=self.environment, check=True)
        if program.cached:
            self.settle()
        elif program.warm_up:
            self.run()
        self.samples, self.spent = {}, 0.0

    def settle(self) -> None:
        states = []
        for _ in range(MOST_WARM_UPS):
            self.run()
            states.append({p: p.read_bytes() for p in self.cache.rglob("*") if p.is_file()})
            if states[-1 - QUIET_RUNS :].count(states[-1]) > QUIET_RUNS:
                return
        print(f"warning: {self.workload.name}: the cache has not settled", file=sys.stderr)

    def row(self, own_case: str) -> Samples:
        name = f"{self.program.name}, {own_case}" if own_case else self.program.name
        return self.samples.setdefault(name, Samples(own_case or self.program.case))

    def run(self) -> bytes:
        """Adds to the samples and returns what was printed."""
        if not self.program.cached:
            shutil.rmtree(self.cache, ignore_errors=True)
        self.cache.mkdir(exist_ok=True)
        command = fill(self.program.run, self.places)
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
        for case, taken in own_times(errors) if self.program.times_itself else [("", seconds)]:
            self.row(case).seconds.append(taken)
            if self.workload.memory:
                self.row(case).megabytes.append(int(peak.read_text()) * 1024 / 1e6)
        content = printed.read_bytes()
        printed.unlink()
        return content


def own_times(errors: str) -> list[tuple[str, float]]:
    """Returns the cases and the seconds in the last lines of standard error."""
    times = []
    for line in reversed(errors.splitlines()):
        if not (match := OWN_TIME.fullmatch(line)):
            break
        times.append((match[1] or "", float(match[2])))
    if not times or any(seconds == 0 for _, seconds in times):
        raise Failure(f"expected seconds above 0 at the end of standard error:\n{errors}")
    return times[::-1]


def measure(workload: Workload, uro: Path, inputs: Path, rounds: int) -> dict[str, Samples]:
    contestants = [Contestant(workload, program, uro, inputs) for program in workload.programs]
    expected: dict[str, tuple[str, bytes]] = {}
    for number in range(rounds):
        # Each round starts with the next program, so that none always leads.
        lead = number % len(contestants)
        for contestant in contestants[lead:] + contestants[:lead]:
            if number >= LEAST_RUNS and contestant.spent > PATIENCE:
                continue
            name, printed = contestant.program.name, contestant.run()
            if not printed and not workload.silent:
                raise Failure(f"{name} printed nothing")
            if workload.any_order:
                printed = b"\n".join(sorted(printed.split(b"\n")))
            first, wanted = expected.setdefault(contestant.program.case, (name, printed))
            if printed != wanted:
                raise Failure(f"{name} and {first} print differently")
    timed = {each.program.name: {row.case for row in each.samples.values()} for each in contestants}
    if many := [name for name, cases in timed.items() if len(cases) > 1]:
        for name, cases in timed.items():
            if cases != timed[many[0]]:
                raise Failure(f"{name} and {many[0]} time different cases")
    return {name: row for each in contestants for name, row in each.samples.items()}
