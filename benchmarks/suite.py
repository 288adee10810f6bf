"""Reads the suite, which is data: runners.toml, groups.toml and workloads/*/workload.toml.

commands.py describes the names in braces that a command may hold.
Generators are Python scripts with their arguments, named from the workload's folder.
"""

import math
import tomllib
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent

# No figure is published from fewer.
LEAST_RUNS = 5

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
    # The groups in which a runner takes part unasked. All, if empty.
    groups: list[str] = field(default_factory=list)
    # How Uro compiles the code that is timed, in words for the pages.
    tier: str = ""
    # Whether it runs in build/clients, the environment of scripts/clients.txt, with liburo.so.
    # The generator of its input then runs there too.
    needs_clients: bool = False
    # A generator that prints the source.
    generate: list[str] = field(default_factory=list)
    # A text of the source, which must occur once, and what takes its place.
    replace: list[str] = field(default_factory=list)
    # A generator that prints {input}, which is also standard input.
    input: list[str] = field(default_factory=list)
    # A generator that fills the directory {input}, which it gets as its last argument.
    tree: list[str] = field(default_factory=list)
    # Programs of the same case must print the same, and are compared with each other. To a target,
    # a program that is called "NAME, CASE" is NAME.
    case: str = ""
    # The most threads that Uro may use for a query. One for each core, if 0.
    threads: int = 0
    # Whether an untimed run goes first.
    warm_up: bool = False
    # Whether untimed runs fill Uro's cache until it settles. Otherwise each run finds it empty.
    cached: bool = False
    # Whether standard error ends with times, in place of the wall clock. Each line is one run:
    # the seconds, after the name of a case and a tab if the program goes through many.
    times_itself: bool = False


@dataclass
class Workload:
    folder: Path
    programs: list[Program]
    group: str
    title: str
    description: str
    rounds: int = LEAST_RUNS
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
    # Without one, the figure is only stated.
    limit: float = math.inf
    peers: list[str] = field(default_factory=list)
    subject: str = "Uro"
    # "seconds" or "megabytes".
    quantity: str = "seconds"
    # If empty, all those of the group in which the subject and a peer take part.
    workloads: list[str] = field(default_factory=list)
    # Whether the geometric mean of the cases counts, rather than the worst.
    mean: bool = False
    # Whether it claims a lead, with a limit of 1, so that a tie misses.
    strict: bool = False
    # What the summary and the README call the peers. Without it, they leave this target out.
    headline: str = ""


@dataclass
class Group:
    title: str
    workloads: list[Workload]
    targets: list[Target]
    # Whether its times are mostly compiling, so that the summary page lists them with their tiers.
    shows_tiers: bool = False


def read_programs(folder: Path, settings: Settings, runners: Settings) -> list[Program]:
    """Takes the settings that concern programs out of `settings`."""
    keys = "input", "tree", "needs_clients"
    shared = {key: settings.pop(key) for key in keys if key in settings}
    without, group = settings.pop("without", []), settings["group"]
    found = {
        name: {"source": path.name}
        for name, runner in runners.items()
        for path in folder.glob(runner["source"])
        if name not in without and group in runner.get("groups", [group])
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


def shorten(programs: list[Program], peers: list[str], **changes: Any) -> list[Program]:
    """Moves very slow peers to a smaller problem, which Uro then solves as well."""
    return [program for program in programs if program.name not in peers] + [
        replace(program, name=f"{program.name}, short", case="short", **changes)
        for program in programs
        if program.name in ("Uro", *peers)
    ]


def read_workload(path: Path, runners: Settings, full_size: bool) -> Workload:
    settings = tomllib.loads(path.read_text())
    programs = read_programs(path.parent, settings, runners)
    if (short := settings.pop("short", None)) and not full_size:
        programs = shorten(programs, **short)
    return Workload(path.parent, programs, **settings)


def read_groups(full_size: bool = False) -> list[Group]:
    runners = tomllib.loads((HERE / "runners.toml").read_text())
    groups = {}
    for name, table in tomllib.loads((HERE / "groups.toml").read_text()).items():
        targets = [Target(**each) for each in table.pop("targets", [])]
        groups[name] = Group(workloads=[], targets=targets, **table)
    for path in sorted(HERE.glob("workloads/*/workload.toml")):
        workload = read_workload(path, runners, full_size)
        groups[workload.group].workloads.append(workload)
    return [group for group in groups.values() if group.workloads]
