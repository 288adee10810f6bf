"""Reads the runners and the workloads, which are data: runners.toml and workloads/*/."""

import tomllib
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent


@dataclass
class Runner:
    name: str
    source: str
    run: list[str]
    version: list[str]
    build: list[str] = field(default_factory=list)
    package: str = ""


@dataclass
class Workload:
    folder: Path
    runners: list[Runner]
    title: str
    description: str
    # A Python script, named from the folder, that prints the programs' standard input.
    input: str = ""


def read_workloads() -> list[Workload]:
    table = tomllib.loads((HERE / "runners.toml").read_text())
    runners = [Runner(name, **settings) for name, settings in table.items()]
    return [
        Workload(
            path.parent,
            [runner for runner in runners if (path.parent / runner.source).exists()],
            **tomllib.loads(path.read_text()),
        )
        for path in sorted(HERE.glob("workloads/*/workload.toml"))
    ]
