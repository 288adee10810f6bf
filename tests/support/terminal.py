"""`uro` on a pseudo-terminal."""

import fcntl
import os
import re
import select
import subprocess
import termios
import time

from support.build import URO
from support.command import CommandTest

PROMPT = r"(uro|\.\.\.)> $"


class Terminal:
    def __init__(self, test: CommandTest, *words: str, ahead: str = "", **environment: str) -> None:
        """`ahead` is typed before the program starts."""
        self.master, slave = os.openpty()
        termios.tcsetwinsize(slave, (50, 250))
        self.press(ahead)
        settings = {"TERM": "xterm", "NO_COLOR": "1", "XDG_STATE_HOME": str(test.scratch)}
        self.process = subprocess.Popen(
            [URO, *words],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=test.work,
            env=test.environment | settings | environment,
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)
        test.addCleanup(self.close)

    def close(self) -> None:
        self.process.kill()
        self.process.wait()
        os.close(self.master)

    def read_until(self, pattern: str) -> str:
        seen = b""
        while not re.search(pattern, text := seen.decode(errors="replace").replace("\r", "")):
            if not select.select([self.master], [], [], 60)[0]:
                raise AssertionError(f"no {pattern!r} in {text!r}")
            seen += os.read(self.master, 65536)
        return text

    def read_to_end(self) -> str:
        seen = b""
        while select.select([self.master], [], [], 60)[0]:
            try:
                seen += os.read(self.master, 65536)
            except OSError:  # the other side is closed
                return seen.decode(errors="replace").replace("\r", "")
        raise AssertionError(f"no end after {seen!r}")

    def press(self, keys: str) -> None:
        os.write(self.master, keys.encode())

    def enter(self, line: str) -> str:
        """What is printed between the line's echo and the next prompt."""
        self.press(line + "\n")
        shown = self.read_until(r"\n" + PROMPT)
        return "\n".join(shown.split("\n")[1:-1])

    def interrupt(self) -> str:
        time.sleep(0.3)  # until it waits, or loops
        self.press("\x03")
        return self.read_until(r"\nuro> $")
