"""Tries a range of seeds, and prints each fault."""

import argparse
import sys
from pathlib import Path

from .generate import generate
from .judge import judge_seed, judge_source
from .reduce import reduce

# Dropping a line may leave a loop without an end.
REDUCING_LIMIT = 5


def reduced(uro: Path, source: str) -> str:
    def symptom(source: str) -> tuple[str | None, str]:
        fault, outcome = judge_source(uro, source, REDUCING_LIMIT)
        message = outcome.errors.partition("error: ")[2].partition("\n")[0]
        return fault, message if outcome.status == 2 else ""

    wanted = symptom(source)
    # The model cannot follow a program that has lost lines.
    return reduce(source, lambda each: symptom(each) == wanted) if wanted[0] else source


def main() -> int:
    parser = argparse.ArgumentParser(prog="random_programs", description=__doc__)
    parser.add_argument("uro", type=Path, help="the command to test")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, nargs="?", default=1, help="how many seeds")
    parser.add_argument("--show", action="store_true", help="print the programs and run nothing")
    parser.add_argument("--reduce", action="store_true", help="shrink and print those that fail")
    options = parser.parse_args()
    uro, seeds = options.uro.resolve(), range(options.first, options.first + options.count)
    if options.show:
        print(*(generate(seed).uro for seed in seeds), sep="\n// ---\n")
        return 0
    faults = printed = finished = 0
    for seed in seeds:
        fault, outcome = judge_seed(uro, seed)
        printed += bool(outcome.output)
        finished += outcome.status == 0
        if fault:
            faults += 1
            print(f"seed {seed}: {fault}\n{outcome.errors[:600]}", flush=True)
            if options.reduce:
                print(reduced(uro, generate(seed).uro), flush=True)
    print(f"{len(seeds)} programs: {printed} printed, {finished} ran to the end, {faults} faults")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
