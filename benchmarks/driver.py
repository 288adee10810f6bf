"""Times Uro beside its peers. A run of all workloads also writes docs/performance.md."""

import argparse
import os
import subprocess
import sys
from pathlib import Path

import report
from measure import Disagreement, measure
from suite import ROOT, Runner, Workload, read_workloads


def install_peers(runners: list[Runner]) -> None:
    packages = sorted({runner.package for runner in runners if runner.package})
    script = 'source "$0" && need_packages "$@"'
    subprocess.run(["bash", "-ec", script, ROOT / "scripts/setup.sh", *packages], check=True)


def build_uro() -> Path:
    subprocess.run([ROOT / "scripts/run", "--version"], stdout=subprocess.DEVNULL, check=True)
    return ROOT / "build/uro"


def run(workloads: list[Workload], uro: Path | None, rounds: int, writes_page: bool) -> None:
    load = os.getloadavg()[0]
    runners = list({each.name: each for work in workloads for each in work.runners}.values())
    install_peers(runners)
    uro = uro.resolve() if uro else build_uro()
    sections = []
    for workload in workloads:
        sections.append(report.section(workload, measure(workload, uro, rounds)))
        print(sections[-1], flush=True)
    if writes_page:
        page = report.page(sections, runners, uro, rounds, load)
        (ROOT / "docs/performance.md").write_text(page, encoding="utf-8")
        print("Wrote docs/performance.md", file=sys.stderr)


def main() -> int:
    known = {workload.folder.name: workload for workload in read_workloads()}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="WORKLOAD", help=", ".join(known))
    parser.add_argument("--rounds", type=int, default=7, help="timed runs of each program (7)")
    parser.add_argument("--uro", type=Path, help="the compiler to time, in place of build/uro")
    options = parser.parse_args()
    for name in options.names:
        if name not in known:
            parser.error(f"there is no workload `{name}`; choose from {', '.join(known)}")
    if options.rounds < 1:
        parser.error("--rounds must be at least 1")
    workloads = [known[name] for name in options.names or known]
    try:
        run(workloads, options.uro, options.rounds, writes_page=not options.names)
    except (Disagreement, OSError, subprocess.CalledProcessError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0
