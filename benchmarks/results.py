"""Keeps the latest result of each workload in a JSON file, and judges targets by them."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path
from statistics import geometric_mean, median

from measure import Samples
from suite import Group, Target


@dataclass
class Result:
    samples: dict[str, Samples]
    machine: str
    # The load average before the run that measured this.
    load: float
    # By runner.
    versions: dict[str, str]


# By the workload's name.
Results = dict[str, Result]


@dataclass
class Verdict:
    figure: float
    met: bool
    # The title of the workload that gave the figure, where it is the worst of several.
    worst: str


def load(path: Path) -> Results:
    results = {}
    for name, saved in (json.loads(path.read_text()) if path.exists() else {}).items():
        samples = {program: Samples(**each) for program, each in saved.pop("samples").items()}
        results[name] = Result(samples, **saved)
    return results


def save(path: Path, results: Results) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".new")
    draft.write_text(json.dumps({name: asdict(each) for name, each in results.items()}, indent=1))
    draft.replace(path)


def figure_of(target: Target, result: Result) -> float:
    subject, *peers = (
        float(median(getattr(result.samples[name], target.quantity)))
        for name in (target.subject, *target.peers)
    )
    return subject / min(peers, default=1)


def judge(target: Target, group: Group, results: Results) -> Verdict | None:
    """Returns None unless every workload that the target covers has been measured."""
    titles = {workload.name: workload.title for workload in group.workloads}
    names = target.workloads or list(titles)
    if any(name not in results for name in names):
        return None
    figures = {titles[name]: figure_of(target, results[name]) for name in names}
    worst = max(figures, key=lambda title: figures[title])
    figure = geometric_mean(figures.values()) if target.mean else figures[worst]
    met = figure < target.limit if target.strict else figure <= target.limit
    return Verdict(figure, met, worst if len(names) > 1 and not target.mean else "")
