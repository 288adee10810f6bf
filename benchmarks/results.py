"""Keeps the latest result of each workload in a JSON file."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from measure import Samples
from suite import LEAST_RUNS, Workload


@dataclass
class Result:
    samples: dict[str, Samples]
    machine: str
    # The load average before the run that measured this.
    load: float
    # By runner.
    versions: dict[str, str]

    def by_program(self) -> dict[str, dict[str, Samples]]:
        """Returns each program's samples by case. The row "NAME, CASE" belongs to NAME."""
        programs: dict[str, dict[str, Samples]] = {}
        for name, row in self.samples.items():
            programs.setdefault(name.removesuffix(f", {row.case}"), {})[row.case] = row
        return programs


# By the workload's name.
Results = dict[str, Result]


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


def is_complete(workload: Workload, result: Result | None) -> bool:
    """Whether the result is of the programs that the workload has now, with enough runs of each."""
    if result is None:
        return False
    programs = {each.name.removesuffix(f", {each.case}") for each in workload.programs}
    fewest = min(len(row.seconds) for row in result.samples.values())
    return programs == set(result.by_program()) and fewest >= LEAST_RUNS
