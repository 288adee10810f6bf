"""Runs the fuzz targets of a sanitized build, for a given time or as a short pass that repeats."""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from fuzz.seeds import LONGEST_SCRIPT, dictionary, seeds
from support.environment import ROOT, isolated_environment

FAULTS = Path(__file__).resolve().parent / "faults"
SHORT_PASS_SEEDS = 1500


@dataclass(frozen=True)
class Target:
    longest_input: int
    short_runs: int


TARGETS = {
    "compiler": Target(LONGEST_SCRIPT, 4000),
    "csv": Target(400, 2000),
    "json": Target(400, 2000),
    "like": Target(128, 50000),
    "lines": Target(400, 2000),
    "numbers": Target(128, 30000),
    "times": Target(128, 30000),
}


def prepare(build: Path, name: str, folder: Path, inputs: list[bytes]) -> list[str]:
    """Writes the dictionary and the seeds into `folder`, and returns the command that uses them."""
    shutil.rmtree(folder / "seeds", ignore_errors=True)
    for part in ("seeds", "corpus", "found"):
        (folder / part).mkdir(parents=True, exist_ok=True)
    for index, seed in enumerate(inputs):
        (folder / "seeds" / f"{index:05}").write_bytes(seed)
    entries = ("".join(f"\\x{byte:02x}" for byte in word) for word in dictionary(name))
    (folder / "dictionary").write_text("".join(f'"{entry}"\n' for entry in entries))
    return [
        str(build / f"fuzz_{name}"),
        f"-dict={folder}/dictionary",
        f"-artifact_prefix={folder}/found/",
        f"-max_len={TARGETS[name].longest_input}",
        "-timeout=20",
        "-malloc_limit_mb=256",
        "-print_final_stats=1",
    ]


def search(build: Path, name: str, seconds: int) -> "subprocess.Popen[bytes]":
    """Starts a target, which goes on from the corpus that earlier searches left in the build."""
    folder = build / "fuzz" / name
    command = prepare(build, name, folder, seeds(name))
    command += [f"-max_total_time={seconds}", "-entropic_scale_per_exec_time=1", "corpus", "seeds"]
    with (folder / "log").open("w") as log:
        return subprocess.Popen(command, cwd=folder, env=isolated_environment(folder), stderr=log)


def short_pass(build: Path, name: str) -> str:
    """Replays the faults of the past, then makes the same few mutations as every time.

    Returns libFuzzer's report if there is a fault, or else an empty text.
    """
    inputs = seeds(name)
    inputs = inputs[:: 1 + len(inputs) // SHORT_PASS_SEEDS]
    faults = sorted((FAULTS / name).glob("*"))
    with tempfile.TemporaryDirectory(prefix="uro-fuzz-") as temporary:
        folder = Path(temporary)
        command = prepare(build, name, folder, inputs)
        # A directory would be read in the file system's order, and compared values hold addresses.
        (folder / "list").write_text(",".join(map(str, sorted(folder.glob("seeds/*")))))
        seeded = ["-seed_inputs=@list", "-seed=1", "-use_cmp=0", "-reload=0"]
        seeded += [f"-runs={TARGETS[name].short_runs}"]
        for arguments in filter(None, (list(map(str, faults)), seeded)):
            result = subprocess.run(
                command + arguments,
                cwd=folder,
                env=isolated_environment(folder),
                stdin=subprocess.DEVNULL,
                stderr=subprocess.PIPE,
                errors="backslashreplace",
            )
            if result.returncode != 0:
                found = [path.read_bytes() for path in folder.glob("found/*")]
                return f"fuzz_{name} failed:\n{fault_report(result.stderr)}inputs: {found}\n"
    return ""


def fault_report(log: str) -> str:
    """The log without its lines of progress."""
    return re.sub(r"(?m)^(#\d+\t|\tNEW_FUNC|INFO: |Executed ).*\n", "", log)


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/fuzz", description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build" / "sanitize")
    parser.add_argument("--seconds", type=int, default=600, help="0 for the short pass")
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=", ".join(TARGETS))
    options = parser.parse_args()
    build, names = options.build.resolve(), options.targets or list(TARGETS)
    if unknown := set(names) - set(TARGETS):
        parser.error(f"no such target: {', '.join(sorted(unknown))}")
    if options.seconds <= 0:
        reports = "".join(short_pass(build, name) for name in names)
        print(reports, end="")
        return int(bool(reports))

    searches = {name: search(build, name, options.seconds) for name in names}
    for name, process in searches.items():
        process.wait()
        log = (build / "fuzz" / name / "log").read_text(errors="backslashreplace")
        done = re.search(r"(?m)^Done (.*)", log)
        print(f"{name}: {done[1] if done and not process.returncode else fault_report(log)}")
    return int(any(process.returncode for process in searches.values()))


if __name__ == "__main__":
    sys.exit(main())
