"""Checks the benchmark driver's logic and that its scripts compile. Nothing here is timed."""

import contextlib
import io
import math
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support.build import URO
from support.environment import ROOT, isolated_environment

sys.path.insert(0, str(ROOT / "benchmarks"))

import report
import results
import time_tables
from commands import Places, fill, show
from driver import publish
from measure import QUIET_RUNS, Failure, Samples, measure, prepare_source
from notation import table
from results import Result
from suite import Group, Program, Target, Workload, read_groups
from verdicts import Figure, figure_of, judge, mean_of

# By the name of the generator, which needs packages that these tests lack.
TABLES = {
    "lineitem": "l_orderkey,l_partkey,l_quantity,l_extendedprice,l_discount,l_tax,l_returnflag,"
    "l_linestatus,l_shipdate,l_shipinstruct,l_shipmode\n1,2,3,4.50,0.06,0.07,N,O,1996-03-13,NONE,AIR",
    "readings": "station,temperature\nBalo,12.5",
    "events": '{"status": 404, "bytes": 12, "user": {"country": "FI"}}',
}


def shell(name, code, **settings):
    return Program(name, ["sh", "-c", code], **settings)


def result(**seconds):
    return Result({name: Samples(seconds=each) for name, each in seconds.items()}, "", 0, {})


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class Measuring(InFolder):
    def measure(self, *programs):
        return measure(Workload(self.folder, list(programs), "", "", ""), URO, self.folder, 2)

    def test_programs_that_agree_get_a_sample_each_round(self):
        samples = self.measure(shell("a", "echo 1"), shell("b", "echo 1", warm_up=True))
        self.assertEqual([len(each.seconds) for each in samples.values()], [2, 2])

    def test_wrong_runs_fail(self):
        for code, message in [
            ("echo 2", "print differently"),
            ("echo $$", "print differently"),
            ("true", "printed nothing"),
            ("echo 1; exit 4", "ended with 4"),
        ]:
            with self.subTest(code), self.assertRaisesRegex(Failure, message):
                self.measure(shell("a", "echo 1"), shell("b", code))

    def test_only_programs_of_one_case_must_agree(self):
        programs = shell("a", "echo 1"), shell("b", "echo 2", case="short")
        self.assertEqual(list(self.measure(*programs)), ["a", "b"])
        with self.assertRaisesRegex(Failure, "c and b"):
            self.measure(*programs, shell("c", "echo 1", case="short"))

    def test_a_program_may_time_itself(self):
        samples = self.measure(shell("a", "echo 1; echo 2.5e-9 >&2", times_itself=True))
        self.assertEqual(samples["a"].seconds, [2.5e-9, 2.5e-9])
        with self.assertRaisesRegex(Failure, "expected seconds"):
            self.measure(shell("a", "echo 1", times_itself=True))

    def test_a_program_may_time_many_cases_and_runs(self):
        code = r"echo 1; printf 'a warning\nx + y\t1\nz\t2\nz\t3\n' >&2"
        first = shell("a", code, times_itself=True)
        self.assertEqual(
            self.measure(first),
            {"a, x + y": Samples("x + y", [1, 1]), "a, z": Samples("z", [2, 3, 2, 3])},
        )
        with self.assertRaisesRegex(Failure, "b and a time different cases"):
            self.measure(first, shell("b", r"echo 1; printf 'z\t1' >&2", times_itself=True))

    def test_a_program_may_be_given_fewer_threads(self):
        samples = self.measure(
            shell("a", "echo 1; echo $URO_THREADS >&2", times_itself=True, threads=3)
        )
        self.assertEqual(samples["a"].seconds, [3, 3])

    def test_each_run_finds_the_cache_empty(self):
        code = 'cd "$XDG_CACHE_HOME"; echo 1; echo x >> runs; wc -l < runs >&2'
        samples = self.measure(shell("a", code, times_itself=True, warm_up=True))
        self.assertEqual(samples["a"].seconds, [1, 1])

    def test_a_cached_program_is_timed_once_the_cache_has_settled(self):
        # Reports the number of its run, and changes the cache in the first and the fourth.
        code = """cd "$XDG_CACHE_HOME"; echo 1; echo x >> ../runs; run=$(wc -l < ../runs)
            case $run in 1|4) echo $run > entry; esac; echo $run >&2"""
        samples = self.measure(shell("a", code, times_itself=True, cached=True))
        self.assertEqual(samples["a"].seconds, [5 + QUIET_RUNS, 6 + QUIET_RUNS])

    def test_generated_files_and_trees_reach_the_programs(self):
        (self.folder / "file.py").write_text("print('leaf')")
        (self.folder / "tree.py").write_text("import os, sys; os.mkdir(sys.argv[1] + '/leaf')")
        samples = self.measure(
            shell("plain", "echo leaf"),
            shell("piped", "cat", input=["file.py"]),
            shell("named", "cat {input}", input=["file.py"]),
            shell("tree", "ls {input}", tree=["tree.py"]),
        )
        self.assertEqual(len(samples), 4)


class Verdicts(unittest.TestCase):
    def judge(self, limit, peers, measured=None, **settings):
        measured = measured or {
            "a": result(Uro=[3, 4, 90], C=[1], D=[180]),
            "b": result(Uro=[1], C=[4], D=[2]),
        }
        workloads = [Workload(Path(name), [], "", name.upper(), "") for name in measured]
        return judge(Target("", limit, peers, **settings), Group("", workloads, []), measured)

    def test_the_worst_median_decides(self):
        verdict = self.judge(1.2, ["C"])
        self.assertEqual(verdict.cases[verdict.worst], Figure(3, 4, 90))
        self.assertEqual((verdict.lost, report.outcome(verdict)), (1, "**missed**"))

    def test_the_worst_case_stands_beside_the_geometric_mean(self):
        verdict = self.judge(5, ["C"], mean=True)
        self.assertEqual(report.mean_and_worst(verdict), ["1.00, a tie", "4.00 (A)"])
        self.assertEqual(report.outcome(verdict), "met")

    def test_the_faster_peer_counts(self):
        self.assertEqual(self.judge(1, ["C", "D"], workloads=["b"]).mean.middle, 0.5)

    def test_a_lead_within_the_spread_is_a_tie(self):
        for ours, limit, strict, outcome in [
            ([7, 8, 9], 1, True, "met"),
            ([7, 8, 10.5], 1, True, "**missed**: a tie"),
            ([7, 8, 10.5], 1, False, "a tie"),
            ([11.5, 14, 15], 1, False, "a tie"),
            ([13, 14, 15], 1, False, "**missed**"),
            ([19, 20, 21], 2, False, "met, within the spread"),
            ([22, 23, 24], 2, False, "**missed**, within the spread"),
        ]:
            with self.subTest(ours=ours, strict=strict):
                measured = {"a": result(Uro=ours, C=[10, 11, 12])}
                verdict = self.judge(limit, ["C"], measured, strict=strict)
                self.assertEqual(report.outcome(verdict), outcome)

    def test_a_tie_does_not_hide_a_loss(self):
        measured = {"a": result(Uro=[1, 9, 9], C=[2]), "b": result(Uro=[3], C=[2])}
        verdict = self.judge(1, ["C"], measured)
        self.assertEqual((verdict.is_met, report.losses(verdict)), (False, "1 of 2, 1 tied"))

    def test_the_spread_of_many_runs_leaves_out_a_tenth_at_each_end(self):
        self.assertEqual(figure_of([*range(1, 9), 99]), Figure(1, 5, 99))
        self.assertEqual(figure_of([*range(1, 11), 99]), Figure(2, 6, 10))

    def test_a_mean_of_four_has_half_the_spread(self):
        mean = mean_of([Figure(1, 4, 64)] * 4)
        for found, wanted in (mean.low, 2), (mean.middle, 4), (mean.high, 16):
            self.assertAlmostEqual(found, wanted)

    def test_a_peer_is_compared_on_its_own_problem(self):
        measured = result(Uro=[50], C=[25])
        measured.samples["Uro, short"] = Samples("short", [1])
        measured.samples["D, short"] = Samples("short", [4])
        for peer, ratio in ("C", 2), ("D", 0.25):
            self.assertAlmostEqual(self.judge(1, [peer], {"a": measured}).mean.middle, ratio)

    def test_a_peer_with_a_case_of_its_own_is_compared_with_the_first(self):
        measured = result(Uro=[6])
        measured.samples["Uro, short"] = Samples("short", [1])
        measured.samples["wc"] = Samples("lines", [2])
        verdict = self.judge(math.inf, ["wc"], {"a": measured})
        self.assertAlmostEqual(verdict.mean.middle, 3)
        self.assertEqual((verdict.lost, report.outcome(verdict)), (0, "no limit"))

    def test_hundreds_of_cases_are_summed_up(self):
        measured = result()
        for number in range(300):
            ours = {7: [8], 8: [4], 9: [1, 1, 3]}.get(number, [1])
            measured.samples[f"Uro, f{number}"] = Samples(f"f{number}", ours)
            measured.samples[f"C, f{number}"] = Samples(f"f{number}", [2])
        verdict = self.judge(1, ["C"], {"a": measured})
        # 0.5 times the 300th root of 8 * 4.
        self.assertEqual(report.mean_and_worst(verdict), ["0.506", "4.00 (A: `f7`)"])
        self.assertEqual(report.losses(verdict), "2 of 300, 1 tied")
        section = time_tables.section(Workload(Path("a"), [], "", "A", ""), measured)
        self.assertIn("| C | 300 | 2.00 s | 1 | 0.506 | 4.00 | 2 | 1 |", section)
        self.assertLess(section.count("\n"), 20)

    def test_without_peers_the_median_itself_counts(self):
        self.assertEqual(report.mean_and_worst(self.judge(60, [])), ["2.00 s", "4.00 s (A)"])

    def test_a_target_covers_the_workloads_that_have_its_peer(self):
        measured = {"a": result(Uro=[1], C=[2]), "b": result(Uro=[1], D=[4])}
        self.assertEqual(report.mean_and_worst(self.judge(1, ["D"], measured))[0], "0.250")
        self.assertIsNone(self.judge(1, ["D"], measured, workloads=["a", "b"]))

    def test_no_verdict_without_every_result(self):
        self.assertIsNone(self.judge(9, ["C"], workloads=["a", "c"]))
        self.assertIsNone(self.judge(9, ["E"]))


class Writing(unittest.TestCase):
    def test_no_text_breaks_a_table(self):
        self.assertEqual(
            table(["a", "b:"], [["`x | y`", "one\ntwo"]]).splitlines(),
            ["| a | b |", "| --- | ---: |", r"| `x \| y` | one two |"],
        )

    def test_a_name_in_braces_is_filled_or_refused(self):
        places = Places(Path("/b/uro"))
        self.assertEqual(
            fill(["-L{build}", "{input}", "${Version}"], places), ["-L/b", "${Version}"]
        )
        with self.assertRaisesRegex(AttributeError, "biuld"):
            fill(["{biuld}"], places)

    def test_a_shell_reads_a_shown_command_as_the_same_words(self):
        words = ["plain", "a b | c", "it's \\n $x", "two\nlines"]
        shown = show(words, False)
        self.assertNotIn("\n", shown)
        read = subprocess.check_output(["bash", "-c", rf"printf '%s\0' {shown}"], text=True)
        self.assertEqual(read.split("\0")[:-1], words)


class Suite(InFolder):
    def check(self, program, source):
        """A script that takes its columns from an argument is run, on one row."""
        content = TABLES.get(Path(program.input[0]).stem) if program.input else None
        command = [URO, "check", source]
        if content:
            (self.folder / "table").write_text(content)
            command = [URO, source, self.folder / "table"]
        check = subprocess.run(command, capture_output=True, env=isolated_environment(self.folder))
        self.assertEqual((check.returncode, check.stderr), (0, b""))

    def test_every_source_is_there_and_every_script_compiles(self):
        for workload in (each for group in read_groups() for each in group.workloads):
            for program in (each for each in workload.programs if each.source or each.generate):
                with self.subTest(workload=workload.name, program=program.name):
                    source = prepare_source(program, workload.folder, self.folder, self.folder)
                    self.assertTrue(source.is_file())
                    if program.runner == "Uro":
                        self.check(program, source)

    def test_programs_of_one_case_get_the_same_input(self):
        for workload in (each for group in read_groups() for each in group.workloads):
            inputs = {(each.case, *each.input) for each in workload.programs}
            self.assertEqual(len(inputs), len({case for case, *_ in inputs}), workload.name)

    def test_ordinary_programs_have_every_runner(self):
        for workload in (each for group in read_groups() for each in group.workloads):
            if workload.group == "ordinary":
                self.assertEqual(
                    [each.name for each in workload.programs],
                    ["Uro", "Uro, cached", "Uro -O0", "LuaJIT", "CPython"],
                )


class Pages(InFolder):
    def setUp(self):
        super().setUp()
        self.groups = read_groups()
        self.measured = {
            workload.name: Result(
                {each.name: Samples(each.case, [1.0] * 5, [1.0] * 5) for each in workload.programs},
                "a machine",
                0,
                {},
            )
            for group in self.groups
            for workload in group.workloads
        }
        self.docs, self.readme = self.folder / "docs", self.folder / "README.md"
        self.docs.mkdir()
        self.readme.write_text(f"before\n{report.OPENING}\nstale\n{report.CLOSING}\nafter\n")

    def publish(self):
        with contextlib.redirect_stdout(io.StringIO()):
            publish(self.groups, self.measured, self.docs)
        return {path.name: path.read_text() for path in self.docs.iterdir()}

    def assert_well_formed(self, page):
        self.assertEqual(re.findall(r"(?<!\$)\{[a-z_]+\}", page), [])
        for block in re.findall(r"(?:^\|.*\n)+", page, re.MULTILINE):
            widths = {len(re.findall(r"(?<!\\)\|", row)) for row in block.splitlines()}
            self.assertEqual(len(widths), 1, block)

    def test_results_are_kept(self):
        results.save(self.folder / "kept.json", self.measured)
        self.assertEqual(results.load(self.folder / "kept.json"), self.measured)

    def test_every_target_gets_a_verdict(self):
        page = self.publish()["performance.md"]
        self.assertNotIn("not measured", page)
        self.assertRegex(page, r"Within 1.15x of C overall .* \| met \|")
        self.assertRegex(page, r"`_Decimal128` .* \| \*\*missed\*\* \|")

    def test_the_pages_are_well_formed(self):
        pages = self.publish()
        self.assert_well_formed(pages["performance.md"])
        self.assert_well_formed(pages["performance-tables.md"])
        self.assertIn("Collatz", ElementTree.fromstring(pages["performance.svg"]).itertext())

    def test_every_start_up_and_compile_figure_has_a_tier(self):
        for workload in (w for each in self.groups if each.shows_tiers for w in each.workloads):
            for program in (each for each in workload.programs if each.name.startswith("Uro")):
                self.assertTrue(program.tier, workload.name)

    def test_the_readme_gets_the_summary(self):
        summary = report.SUMMARY.search(self.publish()["performance.md"])[0]
        self.assertIn("| Ordinary programs | CPython |", summary)
        self.assertEqual(self.readme.read_text(), f"before\n{summary}\nafter\n")

    def test_nothing_is_written_from_four_runs(self):
        self.measured["collatz"].samples["C"].seconds.pop()
        self.assertEqual(self.publish(), {})

    def test_nothing_is_written_without_a_peer(self):
        del self.measured["collatz"].samples["C"]
        self.assertEqual(self.publish(), {})

    def test_the_committed_pages_are_well_formed_and_agree(self):
        for path in ROOT.glob("docs/performance*.md"):
            self.assert_well_formed(path.read_text())
        summary = report.SUMMARY.search((ROOT / "docs/performance.md").read_text())[0]
        self.assertIn(summary, (ROOT / "README.md").read_text())
