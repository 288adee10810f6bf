"""Tries a range of seeds, and prints each fault and a count of them."""

import argparse
import os
import shlex
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple

from .generate import SUBJECTS, generate
from .judge import MODEL_DIFFERS, Compiler, judge
from .reduce import reduce_program


class Trial(NamedTuple):
    fault: str | None
    report: str
    is_modelled: bool
    has_finished: bool


def try_seed(compiler: Compiler, subjects: list[str], reduces: bool, seed: int) -> Trial:
    program = generate(seed, subjects)
    verdict = judge(compiler, program.code.uro, program.expected)
    fault, report = verdict.fault, ""
    if fault:
        if fault == MODEL_DIFFERS and "order" in program.subjects:
            fault += ", where the order of evaluation shows"
        lines = [f"seed {seed} ({', '.join(program.subjects)}): {fault}", verdict.detail]
        lines.append(verdict.outcome.errors[:600].rstrip())
        if reduces:
            lines.append(reduce_program(compiler, program, verdict))
        report = "\n".join(filter(None, lines))
    return Trial(fault, report, program.expected is not None, verdict.outcome.status == 0)


def subject_list(text: str) -> list[str]:
    names = text.split(",")
    if unknown := [name for name in names if name not in SUBJECTS]:
        raise argparse.ArgumentTypeError(f"no such subject: {', '.join(unknown)}")
    return names


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="random_programs",
        description=__doc__,
        epilog=f"The subjects are {', '.join(SUBJECTS)}. A seed's program depends on those chosen.",
    )
    add = parser.add_argument
    add("uro", type=Path, help="the command to test")
    add("first", type=int, help="the first seed")
    add("count", type=int, nargs="?", default=1, help="how many seeds")
    add("-j", "--jobs", type=int, default=os.cpu_count(), help="how many processes to run")
    add("--flags", type=shlex.split, default=[], help="more for uro, as in --flags='--without all'")
    add(
        "--only", type=subject_list, default=SUBJECTS, metavar="SUBJECT,...", help="draw from these"
    )
    add("--skip", type=subject_list, default=[], metavar="SUBJECT,...", help="leave these out")
    add("--show", action="store_true", help="print the programs and run nothing")
    add("--reduce", action="store_true", help="shrink and print those that fail")
    options = parser.parse_args()
    options.subjects = [name for name in options.only if name not in options.skip]
    if not options.subjects:
        parser.error("no subject is left")
    if options.jobs < 1:
        parser.error("--jobs must be at least 1")
    return options


def main() -> int:
    options = parse_options()
    seeds = range(options.first, options.first + options.count)
    if options.show:
        print(*(generate(seed, options.subjects).code.uro for seed in seeds), sep="\n// ---\n")
        return 0
    compiler = Compiler(options.uro.resolve(), tuple(options.flags))
    faults: Counter[str] = Counter()
    modelled = finished = 0
    with ProcessPoolExecutor(options.jobs) as pool:
        for trial in pool.map(partial(try_seed, compiler, options.subjects, options.reduce), seeds):
            modelled += trial.is_modelled
            finished += trial.has_finished
            if trial.fault:
                faults[trial.fault] += 1
                print(trial.report, flush=True)
    print(
        f"{len(seeds)} programs: {modelled} held to the model, {finished} ran to the end, "
        f"{faults.total()} faults"
    )
    for fault, count in faults.most_common():
        print(f"{count:7} {fault}")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
