"""Random programs give the same results at -O0, at -O2 and in Python. See random_programs/."""

import os
import unittest
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from random_programs.generate import generate
from random_programs.judge import judge_seed
from random_programs.reduce import reduce
from support.build import SANITIZED, URO

SEEDS = range(16 if SANITIZED else 48)


class RandomPrograms(unittest.TestCase):
    def test_levels_and_model_agree(self):
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            verdicts = list(pool.map(partial(judge_seed, URO), SEEDS))
        for seed, (fault, outcome) in zip(SEEDS, verdicts, strict=True):
            with self.subTest(seed=seed):
                again = f"cd tests && python3 -m random_programs {URO} {seed} --reduce"
                self.assertIsNone(fault, f"\n{outcome.errors}\nTo shrink it: {again}")
        # Programs that all stopped early would agree too, and so would those that never failed.
        outcomes = [verdict.outcome for verdict in verdicts]
        self.assertGreater(sum(bool(each.output) for each in outcomes), 0.75 * len(SEEDS))
        self.assertGreater(sum(each.status == 0 for each in outcomes), 0.4 * len(SEEDS))
        self.assertTrue(any(each.status == 1 and each.output for each in outcomes))

    def test_a_seed_names_one_program(self):
        self.assertEqual(generate(7), generate(7))
        self.assertNotEqual(generate(7), generate(9))

    def test_reducer_keeps_only_what_fails(self):
        source = "a = 1\nb = 2\nwhile b < 3 {\nb++\nif b > 0 {\nprint a\n}\n}\nprint b"

        def still_fails(text):
            return "a = 1" in text and "print a" in text and text.count("{") == text.count("}")

        self.assertEqual(reduce(source, still_fails), "a = 1\nprint a")
