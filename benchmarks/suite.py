"""Reads the suite, which is data: runners.toml, groups.toml and workloads/*/workload.toml.

In a command, {uro} is the compiler, {root} the checkout, {source} the program's file, {program}
what `build` makes of it, {input} the generated file or tree, and {round} the number of the round.
{build} is the folder of the compiler and its library.
Generators are Python scripts with their arguments, named from the workload's folder.
"""

import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

Settings = dict[str, Any]


@dataclass
class Program:
    """A row of a workload's table: a runner's settings, overridden by [programs.NAME]."""

    name: str
    run: list[str]
    runner: str = ""
    source: str = ""
    build: list[str] = field(default_factory=list)
    version: list[str] = field(default_factory=list)
    package: str = ""
    # Whether it runs in build/clients, the environment of scripts/clients.txt, with liburo.so.
    needs_clients: bool = False
    # A generator that prints the source.
    generate: list[str] = field(default_factory=list)
    # A text of the source, which must occur once, and what takes its place.
    replace: list[str] = field(default_factory=list)
    # A generator that prints {input}, which is also standard input.
    input: list[str] = field(default_factory=list)
    # A generator that fills the directory {input}, which it gets as its last argument.
    tree: list[str] = field(default_factory=list)
    # Programs of the same case must print the same.
    case: str = ""
    # Whether an untimed run goes first.
    warm_up: bool = False
    # Whether the last line of standard error is the time in seconds, in place of the wall clock.
    times_itself: bool = False


@dataclass
class Workload:
    folder: Path
    programs: list[Program]
    group: str
    title: str
    description: str
    rounds: int = 5
    # Whether to record peak memory.
    memory: bool = False
    # Whether the programs may print nothing, because they check themselves.
    silent: bool = False
    # Whether the programs may print their lines in different orders.
    any_order: bool = False

    @property
    def name(self) -> str:
        return self.folder.name


@dataclass
class Target:
    """A limit on the subject's median over the best peer's, or without peers on the median."""

    claim: str
    limit: float
    peers: list[str] = field(default_factory=list)
    subject: str = "Uro"
    # "seconds" or "megabytes".
    quantity: str = "seconds"
    # All those of the group, if empty.
    workloads: list[str] = field(default_factory=list)
    # Whether the geometric mean of the workloads counts, rather than the worst.
    mean: bool = False
    # Whether a figure equal to the limit misses.
    strict: bool = False


@dataclass
class Group:
    title: str
    workloads: list[Workload]
    targets: list[Target]


def read_programs(folder: Path, settings: Settings, runners: Settings) -> list[Program]:
    """Takes the settings that concern programs out of `settings`."""
    shared = {key: settings.pop(key) for key in ("input", "tree") if key in settings}
    without = settings.pop("without", [])
    found = {
        name: {"source": path.name}
        for name, runner in runners.items()
        for path in folder.glob(runner["source"])
        if name not in without
    }
    for name, own in settings.pop("programs", {}).items():
        found[name] = found.get(name, {"source": ""}) | own
    programs = []
    for name, own in found.items():
        runner = own.get("runner", name)
        programs.append(
            Program(name, **runners.get(runner, {}) | shared | own | {"runner": runner})
        )
    return programs


def shorten(programs: list[Program], peer: str, change: list[str]) -> list[Program]:
    """Moves a very slow peer to a smaller problem, which Uro then solves as well."""
    return [program for program in programs if program.name != peer] + [
        replace(program, name=f"{program.name}, short", case="short", replace=change)
        for program in programs
        if program.name in ("Uro", peer)
    ]


def read_workload(path: Path, runners: Settings, full_size: bool) -> Workload:
    settings = tomllib.loads(path.read_text())
    programs = read_programs(path.parent, settings, runners)
    if (short := settings.pop("short", None)) and not full_size:
        programs = shorten(programs, short["peer"], short["replace"])
    return Workload(path.parent, programs, **settings)


def read_groups(full_size: bool = False) -> list[Group]:
    runners = tomllib.loads((HERE / "runners.toml").read_text())
    groups = {
        name: Group(table["title"], [], [Target(**each) for each in table.get("targets", [])])
        for name, table in tomllib.loads((HERE / "groups.toml").read_text()).items()
    }
    for path in sorted(HERE.glob("workloads/*/workload.toml")):
        workload = read_workload(path, runners, full_size)
        groups[workload.group].workloads.append(workload)
    return list(groups.values())
