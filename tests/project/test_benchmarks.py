"""Checks the benchmark driver's logic and that its scripts compile. Nothing here is timed."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from xml.etree import ElementTree

from support.build import URO
from support.environment import ROOT

sys.path.insert(0, str(ROOT / "benchmarks"))

import chart
import report
import results
from measure import Failure, Samples, measure, prepare_source
from results import Result, judge
from suite import Group, Program, Target, Workload, read_groups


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
            ("echo {round}", "print differently"),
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
    def judge(self, limit, peers, **settings):
        workloads = [Workload(Path(name), [], "", name.upper(), "") for name in "ab"]
        measured = {"a": result(Uro=[1, 4, 90], C=[1], D=[8]), "b": result(Uro=[1], C=[4], D=[2])}
        return judge(Target("", limit, peers, **settings), Group("", workloads, []), measured)

    def test_the_worst_median_decides(self):
        self.assertEqual(self.judge(1.2, ["C"]), results.Verdict(4, False, "A"))

    def test_geometric_mean(self):
        verdict = self.judge(1.2, ["C"], mean=True)
        self.assertAlmostEqual(verdict.figure, 1)
        self.assertTrue(verdict.met)

    def test_the_faster_peer_counts(self):
        self.assertEqual(self.judge(1, ["C", "D"], workloads=["b"]).figure, 0.5)

    def test_a_tie_is_not_ahead(self):
        self.assertTrue(self.judge(0.5, ["D"]).met)
        self.assertFalse(self.judge(0.5, ["D"], strict=True).met)

    def test_without_peers_the_median_itself_counts(self):
        self.assertEqual(self.judge(60, []).figure, 4)

    def test_no_verdict_without_every_result(self):
        self.assertIsNone(self.judge(9, ["C"], workloads=["a", "c"]))


class Suite(InFolder):
    def test_every_source_is_there_and_every_script_compiles(self):
        for workload in (each for group in read_groups() for each in group.workloads):
            for program in (each for each in workload.programs if each.source or each.generate):
                with self.subTest(workload=workload.name, program=program.name):
                    source = prepare_source(program, workload.folder, self.folder, self.folder)
                    self.assertTrue(source.is_file())
                    if program.runner == "Uro":
                        check = subprocess.run([URO, "check", source], capture_output=True)
                        self.assertEqual((check.returncode, check.stderr), (0, b""))

    def test_kept_results_give_every_target_a_verdict_and_a_chart(self):
        groups = read_groups()
        measured = {
            workload.name: Result(
                {each.name: Samples(each.case, [1.0], [1.0]) for each in workload.programs},
                "a machine",
                0,
                {},
            )
            for group in groups
            for workload in group.workloads
        }
        results.save(self.folder / "kept.json", measured)
        self.assertEqual(results.load(self.folder / "kept.json"), measured)
        page = report.page(groups, measured)
        self.assertNotIn("not measured", page)
        self.assertIn("Within 1.2x of C, geometric mean | 1.2 | 1.00 | met |", page)
        self.assertIn("`_Decimal128` | 0.2 | 1.00 | **missed** |", page)
        labels = list(ElementTree.fromstring(chart.draw(groups, measured)).itertext())
        self.assertIn("Collatz", labels)
