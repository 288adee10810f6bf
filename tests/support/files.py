"""A test case for scripts that change files, and a way for one to mount file systems."""

import functools
import os
import shutil
import stat
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

from support.build import BUILD, URO
from support.command import CommandTest, Result, Word
from support.environment import ROOT


class FileTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        self.home = self.work.parent
        self.trash = self.home / "data/Trash"
        self.store = self.home / ".local/state/uro/undo"

    def start(self, *command: Word, **options: Any) -> Result:
        return super().start(*command, errors="surrogateescape", **options)

    def make(self, files: dict[str, str]) -> None:
        for name, content in files.items():
            (self.work / name).parent.mkdir(parents=True, exist_ok=True)
            (self.work / name).write_text(content)

    def reset(self, files: dict[str, str]) -> None:
        """Leaves `files` and nothing else, but for mount points. Trash and journals go too."""
        shutil.rmtree(self.trash, ignore_errors=True)
        shutil.rmtree(self.store, ignore_errors=True)
        for path in sorted(self.work.rglob("*"), reverse=True):
            if path.is_symlink() or not path.is_dir():
                path.unlink()
            elif not path.is_mount():
                path.rmdir()
        self.make(files)

    def snapshot(self) -> dict[str, tuple[object, ...]]:
        """All that an undo must bring back: each mode, and each file's content and time."""
        found: dict[str, tuple[object, ...]] = {}
        for path in self.work.rglob("*"):
            name, status = str(path.relative_to(self.work)), path.lstat()
            if "/.Trash-" not in name:
                found[name] = (stat.filemode(status.st_mode),)
                if path.is_symlink():
                    found[name] += (os.readlink(path),)
                elif path.is_file():
                    found[name] += (path.read_bytes(), status.st_mtime_ns)
        return found

    def journals(self) -> list[Path]:
        return sorted(self.store.glob("[0-9]*"))

    def contents(self, top: Path | None = None) -> dict[str, str]:
        """The text of each file below `top`, by its path from there."""
        top = top or self.work
        files = (path for path in top.rglob("*") if path.is_file() and not path.is_symlink())
        return {str(path.relative_to(top)): path.read_text() for path in files}

    def mount(self, name: str, *options: Word) -> Path:
        self.assertEqual(os.environ.get("PRIVATE_MOUNTS"), self.id())
        top = self.work / name
        top.mkdir()
        subprocess.run(["mount", *(options or ("-t", "tmpfs", "tmpfs")), top], check=True)
        self.addCleanup(lambda: subprocess.run(["umount", top], check=True))
        return top

    def programs(self, code: str) -> list[list[Word]]:
        """The commands that run `code` through the JIT and built, with nothing put in `work`."""
        program = self.scratch / "program"
        self.succeed(URO, "build", "-e", code, "-o", program)
        return [[URO, "-e", code], [program]]

    def each_way(self, code: str, files: dict[str, str]) -> Iterator[list[Word]]:
        """Yields each of `programs`, with nothing but `files` in `work`."""
        for command in self.programs(code):
            self.reset(files)
            yield command

    def uro(self, code: str, *arguments: Word, **options: Any) -> str:
        return self.succeed(URO, "-e", f"log off; {code}", *arguments, **options)

    def refuse(self, message: str, code: str) -> None:
        """Checks that `code` fails in a dry run and in a real one, and changes nothing."""
        before = self.contents()
        for flags in (["--dry-run"], []):
            self.fail_with(1, message, URO, *flags, "-e", code)
        self.assertEqual(self.contents(), before)


def with_private_mounts(test: Callable[[Any], None]) -> Callable[[Any], None]:
    """Runs the test in a process with a mount namespace of its own, where `mount` may be used."""

    @functools.wraps(test)
    def run(self: FileTest) -> None:
        if os.environ.get("PRIVATE_MOUNTS") == self.id():
            return test(self)
        unshare = ["unshare", "--mount"] + ["--map-root-user"] * (os.geteuid() != 0)
        if self.start(*unshare, "mount", "-t", "tmpfs", "tmpfs", self.scratch).returncode:
            self.skipTest("a private mount namespace is not allowed here")
        environment = os.environ | {"PRIVATE_MOUNTS": self.id(), "URO_BUILD": str(BUILD)}
        command = [*unshare, sys.executable, "-m", "unittest", self.id()]
        result = self.start(*command, cwd=ROOT / "tests", env=environment)
        self.assertEqual(result.returncode, 0, result.stderr)
        if "skipped=" in result.stderr:
            self.skipTest("it was skipped in its namespace")

    return run
