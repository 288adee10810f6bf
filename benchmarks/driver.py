"""Times Uro beside its peers. Once every workload has a result, writes the pages of figures."""

import argparse
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import chart
import report
import results
import time_tables
from commands import Places, fill
from measure import Failure, measure
from results import Result, Results
from suite import ROOT, Group, Workload, read_groups


def install_peers(workloads: list[Workload]) -> None:
    packages = {program.package for each in workloads for program in each.programs} - {""}
    script = 'source "$0" && need_packages time "$@"'
    if any(program.needs_clients for each in workloads for program in each.programs):
        script += "; need_clients"
    subprocess.run(["bash", "-ec", script, ROOT / "scripts/setup.sh", *packages], check=True)


def build_uro() -> Path:
    script = 'source "$0"; build "$root/build" uro; build "$root/build" uro_library'
    subprocess.run(["bash", "-ec", script, ROOT / "scripts/setup.sh"], check=True)
    return ROOT / "build/uro"


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    system = platform.freedesktop_os_release()["PRETTY_NAME"]
    processor = model[1] if model else platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {system}"


def ask_version(command: list[str], uro: Path) -> str:
    answer = subprocess.check_output(fill(command, Places(uro)), stderr=subprocess.STDOUT)
    return answer.decode().splitlines()[0].partition(" -- ")[0]


def measure_all(workloads: list[Workload], options: argparse.Namespace, kept: Results) -> bool:
    """Updates `kept` and its file. A workload that fails loses its result and stops no other."""
    load = os.getloadavg()[0]
    install_peers(workloads)
    uro = options.uro.resolve() if options.uro else build_uro()
    with tempfile.TemporaryDirectory(prefix="uro-benchmark-") as inputs:
        for workload in workloads:
            start = time.monotonic()
            try:
                samples = measure(workload, uro, Path(inputs), options.rounds or workload.rounds)
            except (Failure, subprocess.CalledProcessError) as error:
                print(f"error: {workload.name}: {error}", file=sys.stderr)
                kept.pop(workload.name, None)
            else:
                versioned = [program for program in workload.programs if program.version]
                versions = {each.runner: ask_version(each.version, uro) for each in versioned}
                kept[workload.name] = Result(samples, describe_machine(), load, versions)
                print(time_tables.section(workload, kept[workload.name]))
                print(f"Measuring it took {time.monotonic() - start:.0f} s.\n", flush=True)
            results.save(options.results, kept)
    return all(workload.name in kept for workload in workloads)


def publish(groups: list[Group], kept: Results, docs: Path) -> None:
    print(report.targets(groups, kept))
    workloads = (each for group in groups for each in group.workloads)
    if missing := [w.name for w in workloads if not results.is_complete(w, kept.get(w.name))]:
        print(f"The pages stay as they are until these have all their runs: {' '.join(missing)}")
        return
    pages = {
        docs / "performance.md": report.page(groups, kept),
        docs / "performance-tables.md": time_tables.page(groups, kept),
        docs / "performance.svg": chart.draw(groups, kept),
    }
    readme = docs.resolve().parent / "README.md"
    if readme.exists() and report.SUMMARY.search(old := readme.read_text(encoding="utf-8")):
        pages[readme] = report.SUMMARY.sub(lambda _: report.summary(groups, kept), old)
    for path, text in pages.items():
        path.write_text(text, encoding="utf-8")
        print(f"Wrote {path}")


def make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help="a workload or a group; all, if none is given")
    add("--rounds", type=int, help="timed runs of each program; the pages need at least 5")
    add("--uro", type=Path, help="the compiler to time, in place of build/uro")
    add("--full-size", action="store_true", help="give slow peers the whole of each problem")
    add("--page-only", action="store_true", help="write the pages from the kept results")
    add("--results", type=Path, default=ROOT / "build/benchmarks.json", help="the kept results")
    add("--docs", type=Path, default=ROOT / "docs", help="the pages' folder, beside the README")
    return parser


def main() -> int:
    parser = make_parser()
    options = parser.parse_args()
    groups = read_groups(options.full_size)
    workloads = [workload for group in groups for workload in group.workloads]
    known = dict.fromkeys(name for each in workloads for name in (each.group, each.name))
    for name in options.names:
        if name not in known:
            parser.error(f"there is no workload or group `{name}`; choose from {', '.join(known)}")
    if options.rounds is not None and options.rounds < 1:
        parser.error("--rounds must be at least 1")
    chosen = [each for each in workloads if {each.name, each.group} & set(options.names or known)]
    try:
        kept = {name: each for name, each in results.load(options.results).items() if name in known}
        succeeded = options.page_only or measure_all(chosen, options, kept)
        publish(groups, kept, options.docs)
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0 if succeeded else 1
