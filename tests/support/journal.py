"""A reader and a writer of version 1 of the journal's format, by docs/undo.md."""

import ctypes
import os
import re
import stat
import struct
from dataclasses import dataclass
from pathlib import Path

_xxh64 = ctypes.CDLL("libxxhash.so.0").XXH64
_xxh64.argtypes = [ctypes.c_char_p, ctypes.c_size_t, ctypes.c_uint64]
_xxh64.restype = ctypes.c_uint64

ESCAPES = {b"\t": rb"\t", b"\n": rb"\n", b"\\": rb"\\"}
TITLE = b"uro journal 1\n"


@dataclass(frozen=True)
class Step:
    kind: str
    path: str = ""
    other: str = ""
    identity: tuple[int, ...] = (0, 0, 0, 0, 0)
    numbers: tuple[int, ...] = (0, 0, 0)


def xxh64(data: bytes, seed: int = 0) -> int:
    return int(_xxh64(data, len(data), seed))


def signed(number: int) -> int:
    return (number + 2**63) % 2**64 - 2**63


def identity(path: Path) -> tuple[int, ...]:
    status = path.lstat()
    time = divmod(status.st_mtime_ns, 10**9)
    return (stat.S_IFMT(status.st_mode), status.st_ino, status.st_size, *time)


def tree_digest(top: Path) -> int:
    total = 0
    for path in (top, *top.rglob("*")):
        kind, _, *rest = identity(path)
        facts = [kind] if kind == stat.S_IFDIR else [kind, *rest]
        name = b"" if path == top else os.fsencode(path.relative_to(top))
        total += xxh64(name, xxh64(struct.pack(f"<{len(facts)}q", *facts)))
    return signed(total)


def escape(path: str) -> bytes:
    return re.sub(rb"[\t\n\\]", lambda found: ESCAPES[found[0]], os.fsencode(path))


def unescape(field: bytes) -> str:
    plain = {escaped: byte for byte, escaped in ESCAPES.items()}
    return os.fsdecode(re.sub(rb"\\.", lambda found: plain[found[0]], field))


def encode_step(step: Step) -> bytes:
    numbers = (b"%d" % number for number in (*step.identity, *step.numbers))
    line = b"\t".join([step.kind.encode(), escape(step.path), escape(step.other), *numbers])
    return b"%s\t%d\n" % (line, xxh64(line) % 2**32)


def encode(steps: list[Step], state: str = "done") -> bytes:
    body = b"".join(map(encode_step, steps))
    length = len(TITLE) + len("done 000000000000\n") + len(body) if state == "done" else 0
    return b"%s%s %012d\n%s" % (TITLE, state.encode(), length, body)


def decode(data: bytes) -> tuple[str, list[Step]]:
    """The state and the steps, `run` first. Only an unfinished journal may end within a line."""
    _, header, *lines, rest = data.split(b"\n")
    steps = []
    for line in lines:
        kind, path, other, *fields, _ = line.split(b"\t")
        numbers = tuple(map(int, fields))
        steps.append(Step(kind.decode(), unescape(path), unescape(other), numbers[:5], numbers[5:]))
    state = header[:4].decode()
    if state not in ("open", "done", "undo") or encode(steps, state) + rest != data:
        raise ValueError(f"no journal of version 1: {data!r}")
    return state, steps
