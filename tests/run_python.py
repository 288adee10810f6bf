#!/usr/bin/env python3
"""Runs files of Python tests: run_python.py FILE... URO_BUILD names the build directory.

Unlike unittest's own summary, the tally counts each test once: however many of its subtests fail,
and also if its whole class or module is skipped.
"""

import sys
import unittest
from pathlib import Path

from support.tally import Tally


class Result(unittest.TestResult):
    passed = 0

    def addSuccess(self, test: unittest.TestCase) -> None:
        super().addSuccess(test)
        self.passed += 1


def load(path: Path) -> unittest.TestSuite:
    """Imports the file as FOLDER.NAME."""
    sys.path.append(str(path.parents[1]))
    return unittest.defaultTestLoader.loadTestsFromName(f"{path.parent.name}.{path.stem}")


def main() -> int:
    suite = unittest.TestSuite(load(Path(name).resolve()) for name in sys.argv[1:])
    total = suite.countTestCases()
    result = Result()
    suite.run(result)
    for test, traceback in result.failures + result.errors:
        print(f"FAILED {test}\n{traceback}")
    failed = {getattr(test, "test_case", test).id() for test, _ in result.failures + result.errors}
    skipped = max(total - result.passed - len(failed), 0)
    tally = Tally(result.passed, len(failed), skipped).confirmed(result.wasSuccessful())
    print(tally)
    return 1 if tally.failed else 0


if __name__ == "__main__":
    sys.exit(main())
