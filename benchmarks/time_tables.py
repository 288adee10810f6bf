"""Turns results into docs/performance-tables.md: a table for each workload, then the commands."""

from statistics import median

from commands import show
from notation import case_name, duration, ratio, significant, table
from results import Result, Results
from suite import Group, Target, Workload
from verdicts import Verdict, compare, figure_of, mean_of

# A workload with more cases than this is summed up, and only this many of its worst are listed.
MOST_CASES = 5

PAGE = """\
# Performance tables

<!-- Written by benchmarks/run. Change benchmarks/time_tables.py, not this page. -->

The times behind [the summary](performance.md), which also gives the method. "Uro's time / this"
compares a row with the first one for the same problem.

{sections}

## Commands

{commands}
"""


def each_row(workload: Workload, result: Result) -> str:
    rows = []
    firsts: dict[str, str] = {}
    for name, samples in result.samples.items():
        figure = figure_of(samples.seconds)
        first = firsts.setdefault(samples.case, name)
        last = "" if first == name else ratio(figure_of(result.samples[first].seconds).over(figure))
        if samples.megabytes:
            last = f"{median(samples.megabytes):.1f} MB"
        spread = f"{duration(figure.low)} to {duration(figure.high)}"
        rows.append([name, duration(figure.middle), spread, len(samples.seconds), last])
    last = "Peak memory:" if workload.memory else "Uro's time / this:"
    return table(["Runner", "Median:", "Spread:", "Runs:", last], rows)


def summed_up(result: Result) -> str:
    """A row for each program, and then the cases in which the first does worst beside each peer."""
    programs = result.by_program()
    subject = next(iter(programs))
    rows, worst = [], []
    for name, cases in programs.items():
        time = mean_of([figure_of(each.seconds) for each in cases.values()]).middle
        runs = min(len(each.seconds) for each in cases.values())
        beside: list[object] = [""] * 4
        if name != subject:
            ratios = compare(result, subject, [name])
            verdict = Verdict(Target("", 1), {("", case): each for case, each in ratios.items()})
            highest = significant(verdict.cases[verdict.worst].middle)
            beside = [ratio(verdict.mean), highest, verdict.lost, verdict.tied]
            ranked = sorted(ratios.items(), key=lambda each: -each[1].middle)
            for case, figure in ranked[:MOST_CASES]:
                times = (duration(median(programs[each][case].seconds)) for each in (subject, name))
                worst.append([name, case_name(case), *times, ratio(figure)])
        rows.append([name, len(cases), duration(time), runs, *beside])
    about = ["Runner", "Cases:", "Mean time:", "Runs:"]
    totals = table([*about, "Uro's time / this:", "Worst:", "Lost:", "Tied:"], rows)
    listed = table(["Peer", "Uro's worst cases", "Uro:", "The peer:", "Ratio:"], worst)
    return f"{totals}\n\n{listed}"


def section(workload: Workload, result: Result) -> str:
    has_many = len({each.case for each in result.samples.values()}) > MOST_CASES
    figures = summed_up(result) if has_many else each_row(workload, result)
    return (
        f"### {workload.title} (`{workload.name}`)\n\n{workload.description.strip()}\n\n{figures}"
    )


def commands(groups: list[Group], results: Results) -> str:
    users: dict[tuple[str, str], set[str]] = {}
    for workload in (each for group in groups for each in group.workloads):
        for program in workload.programs:
            command = show(program.build or program.run, bool(program.tree))
            users.setdefault((program.runner, command), set()).add(workload.name)
    rows = []
    for runner, command in sorted(users, key=lambda key: (key[0].lower(), -len(users[key]))):
        names = sorted(users[runner, command])
        versions = {results[name].versions.get(runner, "") for name in names} - {""}
        where = f"{len(names)} workloads" if names[3:] else ", ".join(f"`{n}`" for n in names)
        rows.append([runner, "; ".join(sorted(versions)), where, f"`{command}`"])
    return table(["Runner", "Version", "In", "Built or run with"], rows)


def page(groups: list[Group], results: Results) -> str:
    sections = []
    for group in groups:
        sections.append(f"## {group.title}")
        sections += [section(each, results[each.name]) for each in group.workloads]
    return PAGE.format(sections="\n\n".join(sections), commands=commands(groups, results))
