"""Times Real formulas through `uro_native`, in ExprTk and as clang's code behind a pointer.

By default it reports on all three, by family. With --engine it gives the times of one, as the
suite's driver reads them.
"""

import argparse
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean, median

from formula_program import ROOT, VERSION, build_program

ENGINES = "uro_native", "ExprTk", "C"


@dataclass
class Timing:
    formula: str
    family: str
    seconds: dict[str, float]
    compiling: float

    def against(self, peer: str) -> float:
        return self.seconds["uro_native"] / self.seconds[peer]


def time_formulas(build: Path, runs: int) -> list[Timing]:
    """Each figure is the median of so many processes."""
    program, families = build_program(build)
    outputs = [subprocess.check_output([program], text=True).splitlines() for _ in range(runs)]
    timings = []
    for formula, *lines in zip(families, *outputs, strict=True):
        if not lines[0]:
            print(f"Left out, as ExprTk cannot compile it: {formula}\n")
            continue
        columns = zip(*(map(float, line.split()) for line in lines), strict=True)
        *seconds, compiling = map(median, columns)
        by_engine = dict(zip(ENGINES, seconds, strict=True))
        timings.append(Timing(formula, families[formula], by_engine, compiling))
    return timings


def summarise(title: str, timings: list[Timing]) -> str:
    cells = [title, str(len(timings))]
    for peer in ENGINES[1:]:
        ratios = [timing.against(peer) for timing in timings]
        cells += [f"{geometric_mean(ratios):.2f}", f"{max(ratios):.2f}"]
    cells.append(str(sum(timing.against("ExprTk") > 1 for timing in timings)))
    return f"| {' | '.join(cells)} |"


def report(timings: list[Timing], listed: int) -> None:
    print("Uro's time over the peer's: the geometric mean, and the worst.\n")
    print("| Formulas | Count | ExprTk | Worst | C | Worst | Slower than ExprTk |")
    print("| --- " * 7 + "|")
    for family in dict.fromkeys(timing.family for timing in timings):
        print(summarise(family, [timing for timing in timings if timing.family == family]))
    print(summarise("all", timings))
    for peer in ENGINES[1:]:
        print(f"\nThe worst against {peer}, with the nanoseconds of {', '.join(ENGINES)}:\n")
        for timing in sorted(timings, key=lambda each: -each.against(peer))[:listed]:
            times = "".join(f"{seconds * 1e9:8.2f}" for seconds in timing.seconds.values())
            print(f"    {timing.against(peer):.2f}{times}  {timing.formula}")
    compiling = [timing.compiling * 1e3 for timing in timings]
    print(
        f"\nUro compiles one in {median(compiling):.1f} ms, and at worst in {max(compiling):.1f}."
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("build", type=Path, nargs="?", default=ROOT / "build", help="the folder of liburo.so")
    add("--runs", type=int, default=5, help="processes to take the median of")
    add("--list", type=int, default=10, help="how many of the worst formulas to show")
    add("--engine", choices=ENGINES, help="give only its times, from one process")
    add("--version", action="version", version=VERSION)
    options = parser.parse_args()
    timings = time_formulas(options.build.resolve(), 1 if options.engine else options.runs)
    if options.engine:
        print(f"All three agree on {len(timings)} formulas")
        for timing in timings:
            print(timing.formula, timing.seconds[options.engine], sep="\t", file=sys.stderr)
    else:
        report(timings, options.list)


if __name__ == "__main__":
    main()
