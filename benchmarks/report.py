"""Turns results into the Markdown of docs/performance.md."""

from statistics import median

from measure import PATIENCE, fill
from results import Result, Results, judge
from suite import Group, Target, Workload

PAGE = """\
# Performance

<!-- Written by benchmarks/run. Change benchmarks/report.py, not this page. -->

`benchmarks/run` installs the peers, measures these figures and writes this page.
`benchmarks/run NAME...` measures the named workloads again and keeps the other results, which are
in `build/benchmarks.json`.

![Each peer's time over Uro's, for each workload](performance.svg)

## Targets

A ratio is Uro's median over the peer's, so below 1 Uro is faster. Where a target holds for each
workload, the worst is shown.

{summary}
{sections}
## Method

A time is the wall clock of a whole process. Uro's includes compiling the script, with the cache
off, except as the start-up workloads say; C's does not. The programs of a workload take turns.
After five runs, one that has used {patience} s sits out the remaining rounds.
Input is a file in the page cache, output goes to a file, and the locale is `C`. Every run must
print the same bytes. Reals are printed rounded, as clang may fuse a multiplication and an addition.

CPython needs up to minutes for a numeric workload. In rows marked "short", it and Uro solve a
smaller problem and are compared with each other. `--full-size` gives CPython the whole problem.

{machine}

| Runner | Version | Command |
| --- | --- | --- |
{runners}

## Adding a workload

Make a folder in `benchmarks/workloads/` with a `workload.toml` and one program for each runner that
takes part, named as `benchmarks/runners.toml` says. Groups and their targets are in
`benchmarks/groups.toml`. `benchmarks/suite.py` describes every setting; the main ones are:

| Setting | Meaning |
| --- | --- |
| `group`, `title`, `description` | the workload's place and text on this page |
| `input`, `tree` | a Python script, with arguments, that prints the input or fills a directory |
| `[programs.NAME]` | a program with its own `build` or `run`, or one that `times_itself` |
"""


def duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{significant(seconds / size)} {unit}"
    return f"{significant(seconds * 1e9)} ns"


def significant(figure: float) -> str:
    return f"{figure:.0f}" if figure >= 99.95 else f"{figure:#.3g}"


def target_row(target: Target, group: Group, results: Results) -> str:
    unit = "" if target.peers else {"seconds": " s", "megabytes": " MB"}[target.quantity]
    start = f"| {group.title} | {target.claim} | {target.limit:.3g}{unit} |"
    if not (verdict := judge(target, group, results)):
        return f"{start} | not measured |"
    worst = f" ({verdict.worst})" if verdict.worst else ""
    word = "met" if verdict.met else "**missed**"
    return f"{start} {significant(verdict.figure)}{unit}{worst} | {word} |"


def summary(groups: list[Group], results: Results) -> str:
    lines = ["| Group | Target | Limit | Measured | Verdict |", "| --- | --- | ---: | --- | --- |"]
    lines += [target_row(target, group, results) for group in groups for target in group.targets]
    return "\n".join(lines) + "\n"


def section(workload: Workload, result: Result) -> str:
    lines = [
        f"### {workload.title} (`{workload.name}`)\n\n{workload.description.strip()}\n",
        "| Runner | Median | Fastest to slowest | Runs | "
        + ("Peak memory |" if workload.memory else "Uro's time / this |"),
        "| --- | ---: | ---: | ---: | ---: |",
    ]
    # The first program of a case is the one that the others are compared with.
    firsts: dict[str, float] = {}
    for name, samples in result.samples.items():
        seconds, middle = samples.seconds, median(samples.seconds)
        spread = f"{duration(min(seconds))} to {duration(max(seconds))}"
        last = significant(firsts.setdefault(samples.case, middle) / middle)
        if samples.megabytes:
            last = f"{median(samples.megabytes):.1f} MB"
        cells = [name, duration(middle), spread if seconds[1:] else "one run", len(seconds), last]
        lines.append(f"| {' | '.join(map(str, cells))} |")
    return "\n".join(lines) + "\n"


def describe_machines(results: Results) -> str:
    machines = "; ".join(sorted({result.machine for result in results.values()}))
    load = max(result.load for result in results.values())
    return f"Hardware: {machines}.\nThe load average before measuring was at most {load:.1f}."


def describe_runners(groups: list[Group], results: Results) -> str:
    commands: dict[str, list[str]] = {}
    for program in (p for group in groups for work in group.workloads for p in work.programs):
        commands.setdefault(program.runner, program.build or program.run)
    rows = []
    for runner, command in commands.items():
        versions = {each.versions[runner] for each in results.values() if runner in each.versions}
        words = fill(command, uro="uro", source="SOURCE", program="PROGRAM", input="", root=".")
        if versions:
            rows.append(f"| {runner} | {'; '.join(sorted(versions))} | `{' '.join(words)}` |")
    return "\n".join(rows)


def page(groups: list[Group], results: Results) -> str:
    sections = []
    for group in groups:
        sections.append(f"## {group.title}\n")
        sections += [section(w, results[w.name]) for w in group.workloads if w.name in results]
    return PAGE.format(
        summary=summary(groups, results),
        sections="\n".join(sections),
        patience=PATIENCE,
        machine=describe_machines(results),
        runners=describe_runners(groups, results),
    )
