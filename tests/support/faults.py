"""Starting a program with files/faults/shim.c, which lists the faults that it can stage."""

import signal
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path

from support.command import Result, Word
from support.environment import ROOT
from support.files import FileTest


def build_shim(directory: Path) -> dict[str, str]:
    """Returns the settings of the environment that load it."""
    source, shim = ROOT / "tests/files/faults/shim.c", directory / "shim.so"
    flags = ["-D_GNU_SOURCE", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC"]
    subprocess.run(["clang-19", *flags, source, "-o", shim], check=True)
    return {"LD_PRELOAD": str(shim), "ASAN_OPTIONS": "verify_asan_link_order=0"}


class FaultTest(FileTest):
    shim: dict[str, str]

    @classmethod
    def setUpClass(cls) -> None:
        cls.shim = build_shim(Path(cls.enterClassContext(tempfile.TemporaryDirectory())))

    def inject(self, command: Sequence[Word], **faults: object) -> Result:
        settings = {f"FAULT_{name.upper()}": str(value) for name, value in faults.items()}
        return self.start(
            *command,
            env=self.environment | self.shim | settings,
            # A test run in the background would hand down an ignored SIGINT.
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        )

    def trace(self, command: Sequence[Word], **faults: object) -> list[str]:
        """Runs the command, and returns the names of its calls that change the disk."""
        trace = self.scratch / "trace"
        trace.write_text("")
        result = self.inject(command, trace=trace, **faults)
        self.assertEqual(result.returncode, 0, result.stderr)
        return trace.read_text().split()
