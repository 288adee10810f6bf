"""Random programs agree at -O0, at -O2, in tiers and in Python. See random_programs/."""

import os
import unittest
from concurrent.futures import ThreadPoolExecutor

from random_programs.focused.model import evaluate
from random_programs.generate import SUBJECTS, generate
from random_programs.judge import Compiler, judge
from random_programs.reduce import reduce
from support.build import SANITIZED, URO

BROAD_SEEDS = range(6 if SANITIZED else 16)
SEEDS_OF_A_SUBJECT = 2 if SANITIZED else 6
FOCUSED = [name for name in SUBJECTS if name != "broad"]

# The first seed of each subject differs, lest they all make the same choices.
CASES = [(seed, "broad") for seed in BROAD_SEEDS] + [
    (100 * number + seed, subject)
    for number, subject in enumerate(FOCUSED)
    for seed in range(SEEDS_OF_A_SUBJECT)
]


def judge_case(case):
    program = generate(case[0], [case[1]])
    return judge(Compiler(URO), program.code.uro, program.expected)


class RandomPrograms(unittest.TestCase):
    def test_levels_and_model_agree(self):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            verdicts = list(pool.map(judge_case, CASES))
        for (seed, subject), (fault, outcome, detail) in zip(CASES, verdicts, strict=True):
            with self.subTest(seed=seed, subject=subject):
                again = f"python3 -m random_programs {URO} {seed} --only {subject} --reduce"
                self.assertIsNone(
                    fault, f"\n{detail}\n{outcome.errors}\nTo shrink it: cd tests && {again}"
                )
        # Programs that all stopped early would agree too, and so would those that never failed.
        outcomes = [verdict.outcome for verdict in verdicts]
        self.assertGreater(sum(bool(each.output) for each in outcomes), 0.9 * len(CASES))
        self.assertGreater(sum(each.status == 0 for each in outcomes), 0.6 * len(CASES))
        self.assertTrue(any(each.status == 1 and each.output for each in outcomes))

    def test_a_seed_names_one_program(self):
        for seed in (1, 7):
            self.assertEqual(generate(seed), generate(seed))
            self.assertNotEqual(generate(seed), generate(seed + 20))

    def test_model_follows_a_focused_program_line_for_line(self):
        for seed in range(20):
            with self.subTest(seed=seed):
                program = generate(seed, FOCUSED)
                self.assertEqual(program.code.uro.count("\n"), program.code.python.count("\n"))
                self.assertEqual(evaluate(program.code.python), program.expected)

    def test_reducer_keeps_only_what_fails(self):
        source = "a = 1\nb = 2\nwhile b < 3 {\nb++\nif b > 0 {\nprint a\n}\n}\nprint b"

        def still_fails(text):
            return "a = 1" in text and "print a" in text and text.count("{") == text.count("}")

        self.assertEqual(reduce(source, still_fails), "a = 1\nprint a")
