"""Compares programs case by case, and judges targets. Each figure carries its spread along."""

from collections.abc import Collection
from dataclasses import dataclass
from math import exp, hypot, log
from statistics import geometric_mean, median

from results import Result, Results
from suite import Group, Target


@dataclass
class Figure:
    """A median, or a ratio of two, between the least and the most that the runs allow."""

    low: float
    middle: float
    high: float

    def spans(self, limit: float) -> bool:
        return self.low <= limit <= self.high

    def over(self, other: "Figure") -> "Figure":
        return Figure(self.low / other.high, self.middle / other.middle, self.high / other.low)


def figure_of(runs: list[float]) -> Figure:
    """Leaves a tenth at each end out of the spread, which would else grow with every run."""
    ordered, outliers = sorted(runs), len(runs) // 10
    return Figure(ordered[outliers], median(ordered), ordered[-1 - outliers])


def mean_of(figures: Collection[Figure]) -> Figure:
    """The cases do not all have their worst runs at once, so their spreads add as errors do."""
    middle = geometric_mean(each.middle for each in figures)
    below = hypot(*(log(each.middle / each.low) for each in figures)) / len(figures)
    above = hypot(*(log(each.high / each.middle) for each in figures)) / len(figures)
    return Figure(middle / exp(below), middle, middle * exp(above))


def compare(
    result: Result, subject: str, peers: list[str], quantity: str = "seconds"
) -> dict[str, Figure]:
    """Returns the subject's figure over the best peer's, for each case that a peer took part in.

    In a case that the subject lacks, its first counts. Without peers, it stands alone.
    """
    figures = {
        name: {case: figure_of(getattr(row, quantity)) for case, row in rows.items()}
        for name, rows in result.by_program().items()
        if name in (subject, *peers)
    }
    own = figures.pop(subject, {})
    if not peers or not own:
        return own
    ratios = {}
    for case in dict.fromkeys(case for theirs in figures.values() for case in theirs):
        rivals = (theirs[case] for theirs in figures.values() if case in theirs)
        ours = own.get(case, next(iter(own.values())))
        ratios[case] = ours.over(min(rivals, key=lambda rival: rival.middle))
    return ratios


@dataclass
class Verdict:
    target: Target
    # By the title of the workload and, where it has several, the name of the case.
    cases: dict[tuple[str, str], Figure]

    @property
    def mean(self) -> Figure:
        return mean_of(self.cases.values())

    @property
    def worst(self) -> tuple[str, str]:
        return max(self.cases, key=lambda case: self.cases[case].middle)

    @property
    def lost(self) -> int:
        return sum(each.low > self.target.limit for each in self.cases.values())

    @property
    def tied(self) -> int:
        return sum(each.spans(self.target.limit) for each in self.cases.values())

    @property
    def is_close(self) -> bool:
        """Whether other runs within the spread could have given the other answer."""
        if self.target.mean:
            return self.mean.spans(self.target.limit)
        return self.tied > 0 and not self.lost

    @property
    def is_tie(self) -> bool:
        return self.is_close and self.target.limit == 1

    @property
    def is_met(self) -> bool:
        """Going by the medians alone."""
        figure = self.mean if self.target.mean else self.cases[self.worst]
        return figure.middle <= self.target.limit


def judge(target: Target, group: Group, results: Results) -> Verdict | None:
    """Returns None unless every workload that the target covers has been measured with a peer."""
    titles = {workload.name: workload.title for workload in group.workloads}
    cases = {}
    for name in target.workloads or titles:
        if name not in results:
            return None
        found = compare(results[name], target.subject, target.peers, target.quantity)
        if target.workloads and not found:
            return None
        for case, figure in found.items():
            cases[titles[name], case if len(found) > 1 else ""] = figure
    return Verdict(target, cases) if cases else None
