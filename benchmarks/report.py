"""Turns timings into the Markdown of docs/performance.md."""

import os
import platform
import re
import subprocess
from pathlib import Path
from statistics import median

from measure import Timings, fill
from suite import Runner, Workload

PAGE = """\
# Performance

<!-- Written by benchmarks/run. Change benchmarks/report.py, not this page. -->

`benchmarks/run` measures these figures and writes this page. A ratio below 1 means that Uro is
faster.

{sections}
## Method

A time is the wall clock of a whole process. Uro's includes compiling the script; C's does not.
The programs of a workload take turns, for one round of warm-up and {rounds} timed rounds. Input
comes from a cached file and output goes to a file. Every run must print the same bytes.

{machine}

| Runner | Version | Command |
| --- | --- | --- |
{runners}

## Adding a workload

Make a folder in `benchmarks/workloads/` with a `workload.toml` and one program for each runner that
takes part, named as `benchmarks/runners.toml` says. The settings are `title`, `description` and,
if the programs read standard input, `input`: a Python script that prints it.
`benchmarks/run FOLDER` runs that workload alone and leaves this page as it is.
"""


def section(workload: Workload, timings: Timings) -> str:
    lines = [
        f"## {workload.title}\n\n{workload.description.strip()}\n",
        "| Runner | Median | Fastest to slowest | Uro's time / this |",
        "| --- | ---: | ---: | ---: |",
    ]
    for name, seconds in timings.items():
        spread = f"{min(seconds):.3f} to {max(seconds):.3f} s"
        ratio = median(timings["Uro"]) / median(seconds)
        lines.append(f"| {name} | {median(seconds):.3f} s | {spread} | {ratio:.2f} |")
    return "\n".join(lines) + "\n"


def describe_machine(load: float) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    return (
        f"Hardware: {model[1] if model else platform.machine()}, {os.cpu_count()} cores, "
        f"{memory:.0f} GiB, {system}.\nThe load average at the start was {load:.1f}."
    )


def describe_runner(runner: Runner, uro: Path) -> str:
    answer = subprocess.check_output(fill(runner.version, uro=uro), stderr=subprocess.STDOUT)
    version = answer.decode().splitlines()[0].partition(" -- ")[0]
    names = {"uro": Path("uro"), "source": Path(runner.source), "program": Path("main")}
    return (
        f"| {runner.name} | {version} | `{' '.join(fill(runner.build or runner.run, **names))}` |"
    )


def page(sections: list[str], runners: list[Runner], uro: Path, rounds: int, load: float) -> str:
    return PAGE.format(
        sections="\n".join(sections),
        rounds=rounds,
        machine=describe_machine(load),
        runners="\n".join(describe_runner(runner, uro) for runner in runners),
    )
