"""Times the programs of one workload, and makes sure that they all print the same."""

import hashlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from suite import Runner, Workload

# The seconds of each round, by the runner's name.
Timings = dict[str, list[float]]


class Disagreement(Exception):
    pass


def fill(command: list[str], **paths: Path) -> list[str]:
    return [word.format(**paths) for word in command]


def prepare_command(workload: Workload, runner: Runner, uro: Path, scratch: Path) -> list[str]:
    source, program = workload.folder / runner.source, scratch / runner.name
    if runner.build:
        subprocess.run(fill(runner.build, uro=uro, source=source, program=program), check=True)
    return fill(runner.run, uro=uro, source=source, program=program)


def prepare_input(workload: Workload, scratch: Path) -> Path:
    if not workload.input:
        return Path(os.devnull)
    path = scratch / "input"
    with path.open("wb") as file:
        subprocess.run([sys.executable, workload.folder / workload.input], stdout=file, check=True)
        # Otherwise the disk would catch up while the first programs are timed.
        os.fsync(file)
    return path


def time_once(command: list[str], input_path: Path) -> tuple[float, bytes]:
    """Returns the seconds from start to exit, and a digest of what was printed."""
    with input_path.open("rb") as source, tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        subprocess.run(command, stdin=source, stdout=output, check=True)
        seconds = time.perf_counter() - start
        output.seek(0)
        printed = output.read()
    if not printed:
        raise Disagreement(f"`{' '.join(command)}` printed nothing")
    return seconds, hashlib.sha256(printed).digest()


def measure(workload: Workload, uro: Path, rounds: int) -> Timings:
    with tempfile.TemporaryDirectory(prefix="uro-benchmark-") as temporary:
        scratch = Path(temporary)
        input_path = prepare_input(workload, scratch)
        commands = {
            runner.name: prepare_command(workload, runner, uro, scratch)
            for runner in workload.runners
        }
        names = list(commands)
        timings: Timings = {name: [] for name in names}
        expected = b""
        # Round 0 warms the caches. Each round starts with the next program, so none always leads.
        for number in range(rounds + 1):
            lead = number % len(names)
            for name in names[lead:] + names[:lead]:
                seconds, digest = time_once(commands[name], input_path)
                expected = expected or digest
                if digest != expected:
                    raise Disagreement(f"{workload.title}: {name} and {names[0]} print differently")
                if number > 0:
                    timings[name].append(seconds)
        return timings
