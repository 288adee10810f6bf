"""Turns verdicts into docs/performance.md, whose summary also goes into the README."""

import math
import re
from statistics import median

from measure import PATIENCE, QUIET_RUNS
from notation import case_name, duration, ratio, significant, table
from results import Results
from suite import LEAST_RUNS, Group, Target
from verdicts import Figure, Verdict, judge

OPENING, CLOSING = "<!-- benchmarks/run writes this table. -->", "<!-- End of its table. -->"
SUMMARY = re.compile(f"{re.escape(OPENING)}.*?{re.escape(CLOSING)}", re.DOTALL)

PAGE = """\
# Performance

<!-- Written by benchmarks/run. Change benchmarks/report.py, not this page. -->

`benchmarks/run` installs the peers, measures, and writes this page and
[the tables](performance-tables.md), which hold the times, commands and versions.
[The suite's guide](../benchmarks/README.md) tells how to run a part of it or add a workload.

## Method

- A time is the wall clock of a whole process, except for batches, a host's calls and the queries of
  Polars and DuckDB, which are timed inside theirs. Uro starts with an empty cache, so its time
  includes compiling; C's does not.
- A figure is the median of {runs} or more runs. The processes take turns, and past that number one
  that has used {patience} s sits out. All must print the same bytes.
- A ratio is Uro's time over the peer's, so below 1 Uro is faster. A mean is geometric, and the
  worst case stands beside it.
- The spread goes from the fastest run to the slowest, less a tenth at each end where there are ten
  or more. If two spreads overlap, it is a tie, whichever median is lower. The spread of a mean
  combines those of its cases as independent errors.
- The C twins of scripts have `-O2 -march=native -ffp-contract=off`. Without the last, clang fuses a
  multiplication and an addition, and rounds once where Uro rounds twice. With it, both do the same
  arithmetic.
- A peer that is far slower solves a smaller problem, in rows marked "short", and is compared with
  Uro on that one. Input is a file in the page cache, output goes to a file, and the locale is `C`.

{machine}

## Summary

{summary}

![Each peer's time over Uro's, for each workload](performance.svg)

## Start-up and compiling

By default a script starts in baseline code, and its hot parts are optimised on a second thread and
added to the cache. "Cached" is timed once {quiet} runs in a row have left the cache unchanged.
A named `-O` level and `uro build` compile ahead. A host's small expression starts in the baseline
tier.

{tiers}

## Targets

A case is a workload, or one of the many that a workload may hold. It is lost if its whole spread is
over the limit, and tied if the limit is within its spread. A target for "overall" judges the mean,
and any other the worst case.

{targets}
"""


def mean_and_worst(verdict: Verdict) -> list[str]:
    """A single case has no mean of its own, and needs no name."""

    def write(figure: Figure) -> str:
        if verdict.target.peers:
            return ratio(figure)
        in_seconds = verdict.target.quantity == "seconds"
        return duration(figure.middle) if in_seconds else f"{significant(figure.middle)} MB"

    worst = write(verdict.cases[verdict.worst])
    if len(verdict.cases) == 1:
        return [worst, "the only case"]
    title, case = verdict.worst
    name = f"{title}: {case_name(case)}" if case else title
    return [write(verdict.mean), f"{worst} ({name})"]


def losses(verdict: Verdict) -> str:
    tied = f", {verdict.tied} tied" if verdict.tied else ""
    return f"{verdict.lost} of {len(verdict.cases)}{tied}"


def outcome(verdict: Verdict) -> str:
    if math.isinf(verdict.target.limit):
        return "no limit"
    if verdict.is_tie:
        return "**missed**: a tie" if verdict.target.strict else "a tie"
    word = "met" if verdict.is_met else "**missed**"
    return f"{word}, within the spread" if verdict.is_close else word


def target_row(target: Target, group: Group, results: Results) -> list[str]:
    if not (verdict := judge(target, group, results)):
        return [group.title, target.claim, "", "", "", "not measured"]
    return [group.title, target.claim, *mean_and_worst(verdict), losses(verdict), outcome(verdict)]


def targets(groups: list[Group], results: Results) -> str:
    rows = (target_row(target, group, results) for group in groups for target in group.targets)
    return table(["Group", "Target", "Mean", "Worst", "Cases lost", "Verdict"], rows)


def summary(groups: list[Group], results: Results) -> str:
    rows = []
    for group in groups:
        for target in group.targets:
            if target.headline and (verdict := judge(target, group, results)):
                # Here a case is lost to the peer, whatever the target allows.
                level = Verdict(Target("", 1), verdict.cases)
                rows.append([group.title, target.headline, *mean_and_worst(verdict), losses(level)])
    headings = ["Work", "Uro's time over that of", "Mean", "Worst", "Slower in"]
    return f"{OPENING}\n\n{table(headings, rows)}\n\n{CLOSING}"


def tiers(groups: list[Group], results: Results) -> str:
    rows = []
    for workload in (each for group in groups if group.shows_tiers for each in group.workloads):
        for program in (each for each in workload.programs if each.tier):
            time = median(results[workload.name].samples[program.name].seconds)
            rows.append([workload.title, program.name, program.tier, duration(time)])
    return table(["Work", "Runner", "Tier", "Median:"], rows)


def describe_machines(results: Results) -> str:
    machines = "; ".join(sorted({result.machine for result in results.values()}))
    load = max(result.load for result in results.values())
    return f"Hardware: {machines}.\nThe load average before measuring was at most {load:.1f}."


def page(groups: list[Group], results: Results) -> str:
    return PAGE.format(
        runs=LEAST_RUNS,
        patience=PATIENCE,
        quiet=QUIET_RUNS,
        machine=describe_machines(results),
        summary=summary(groups, results),
        tiers=tiers(groups, results),
        targets=targets(groups, results),
    )
