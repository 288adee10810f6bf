"""The package as pip installs it: from the wheel, and from a repository."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import unittest
from importlib import metadata
from pathlib import Path

import uro
from support.environment import ROOT, isolated_environment

# A third needs the decimal library, and a capital needs utf8proc.
SCRIPT = 'print 1 / 3; print upper("żółw")'
SCRIPT_OUTPUT = "0." + "3" * 34 + "\nŻÓŁW\n"
PACKAGE = Path(sysconfig.get_path("platlib"), "uro")


class WheelTest(unittest.TestCase):
    def setUp(self):
        self.work = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def succeed(self, *command):
        environment = isolated_environment(self.work)
        result = subprocess.run(
            command, cwd=self.work, env=environment, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def check_command(self, command):
        (self.work / "script.uro").write_text(SCRIPT)
        self.assertEqual(self.succeed(command, "script.uro"), SCRIPT_OUTPUT)
        self.succeed(command, "build", "script.uro", "-o", "program")
        self.assertEqual(self.succeed("./program"), SCRIPT_OUTPUT)


class Installed(WheelTest):
    COMMAND = Path(sysconfig.get_path("scripts"), "uro")

    def test_these_tests_use_the_wheel(self):
        self.assertEqual(Path(uro.__file__).parent, PACKAGE)
        self.assertEqual(Path(uro.find_library()).parent, PACKAGE)
        self.assertEqual(metadata.version("uro-lang"), uro.version())
        self.assertTrue((PACKAGE / "py.typed").exists())
        self.assertIn("Tag: py3-none-linux", metadata.distribution("uro-lang").read_text("WHEEL"))

    def test_the_command_runs_and_builds(self):
        self.check_command(self.COMMAND)

    def test_the_binaries_are_stripped_and_need_no_llvm(self):
        system = {"libc.so.6", "libm.so.6", "libgcc_s.so.1", "ld-linux-x86-64.so.2"}
        for binary in self.COMMAND, PACKAGE / "liburo.so":
            listing = self.succeed("readelf", "--dynamic", "--sections", binary)
            needed = set(re.findall(r"Shared library: \[(.*)\]", listing))
            self.assertIn("libc.so.6", needed)
            self.assertLessEqual(needed, system)
            self.assertNotRegex(listing, r"\.symtab|RUNPATH|RPATH")

    def test_it_carries_the_licences(self):
        distribution = metadata.distribution("uro-lang")
        self.assertIn("The Uro authors", distribution.read_text("licenses/LICENSE"))
        notices = distribution.read_text("licenses/copyright")
        for words in "LLVM Exceptions", "Intel Corp", "University of Cambridge", "Anthony Green":
            self.assertTrue(words in notices, words)

    def test_importing_it_loads_no_client(self):
        program = "import sys, uro; uro.compile('1')(); print(*sys.modules)"
        loaded = set(self.succeed(sys.executable, "-c", program).split())
        self.assertEqual(loaded & {"uro", "numpy", "pandas", "polars", "pyarrow"}, {"uro"})

    def test_a_copy_of_the_examples_finds_it(self):
        examples = shutil.copytree(ROOT / "examples/python", self.work / "a/b/c")
        printed = self.succeed(sys.executable, examples / "orders.py")
        names = ("Python", "pyarrow", "Polars", "DuckDB")
        self.assertEqual(printed, "".join(f"{name}: ['A100-red', 'A731']\n" for name in names))


@unittest.skipUnless((ROOT / ".git").exists(), "the source is not a git checkout")
class FromGit(WheelTest):
    """This installs the last commit, into an environment that has nothing else."""

    def install(self, define):
        """pip fetches the build's tools, so it needs the user's own settings."""
        self.succeed(sys.executable, "-m", "venv", "--without-pip", "environment")
        pip = sys.executable, "-m", "pip", "--python", "environment/bin/python"
        return subprocess.run(
            [*pip, "install", "--no-cache-dir", f"git+{ROOT.as_uri()}"],
            cwd=self.work,
            env=os.environ | {"SKBUILD_CMAKE_DEFINE": define},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def test_it_installs(self):
        # Optimising would only make the test slower.
        result = self.install("CMAKE_C_FLAGS_RELEASE=-O0")
        self.assertEqual(result.returncode, 0, result.stdout)
        program = "import uro; print(uro.compile('6 * 7')())"
        self.assertEqual(self.succeed("environment/bin/python", "-c", program), "42\n")
        self.check_command("environment/bin/uro")

    def test_a_missing_package_is_named(self):
        result = self.install("CMAKE_C_COMPILER=absent")
        self.assertEqual(result.returncode, 1)
        self.assertIn("sudo apt install clang-19\n", result.stdout)
