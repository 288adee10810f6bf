"""The journal as a stored format, beside the reader and the writer in support/journal.py.

journals/version1 has every kind of record. It must always open, so it is never written anew.
"""

import os
import re
import stat
import time
from dataclasses import replace
from pathlib import Path

from support import journal
from support.build import URO
from support.environment import ROOT
from support.files import FileTest
from support.journal import Step, identity

SAMPLE = (Path(__file__).parent / "journals/version1").read_bytes()
SAMPLE_TIME = 1_700_000_000_123_456_789
Y2K = 946_684_800


class JournalFormat(FileTest):
    maxDiff = None

    def install(self, data, number=1):
        self.store.mkdir(0o700, parents=True, exist_ok=True)
        path = self.store / f"{number:012}"
        path.write_bytes(data)
        return path

    def test_the_sample_opens_and_has_every_kind(self):
        source = (ROOT / "runtime/undo/record.c").read_text()
        kinds = set(re.findall(r'\[RECORD_\w+\] = "(\w+)"', source))
        self.assertEqual({step.kind for step in journal.decode(SAMPLE)[1]}, kinds)
        self.install(SAMPLE)
        self.assertEqual(
            self.succeed(URO, "undo", "--list"),
            "2024-03-15 10:20:30 tidy.uro in /home/me/notes: "
            "2 moved, 1 deleted, 3 made, 1 appended, 3 altered, 1 dropped, 1 run\n",
        )

    def test_the_sample_is_undone(self):
        def here(path):
            path = path.replace("/home/me/.local/share/Trash", str(self.trash))
            return re.sub("^/home/me/notes|^/media/me", str(self.work), path)

        steps = journal.decode(SAMPLE)[1]
        self.install(
            journal.encode([replace(s, path=here(s.path), other=here(s.other)) for s in steps])
        )
        kept = {"locked": "locked\n", "dated": "dated\n", "read": "read\n"}
        after = kept | {"kept/a.txt": "a\n", "disk/far.txt": "far\n", "diary": "one\ntwo\n"}
        after |= {".uro-partial-1-1": "co", "copy.txt": "copy\n", "empty": ""}
        after |= {self.trash / "files/old.log": "old\n"}
        self.make(after)
        for name in after:
            os.utime(self.work / name, ns=(Y2K * 10**9, SAMPLE_TIME))
        os.utime(self.work / "dated", (Y2K, Y2K))
        (self.work / "locked").chmod(0o444)

        result = self.start(URO, "undo")
        self.assertEqual((result.returncode, result.stderr.count("error: ")), (1, 3), result.stderr)
        self.assertRegex(result.stderr, r'was full\n.*"gzip" "big".*\n.*"junk"')
        self.assertEqual((self.work / "read").stat().st_atime_ns, -86400 * 10**9 + 5)
        self.assertEqual((self.work / "dated").stat().st_mtime_ns, SAMPLE_TIME)
        self.assertEqual(stat.S_IMODE((self.work / "locked").stat().st_mode), 0o644)
        back = {"a\tb\nc\\ż.txt": "a\n", "far.txt": "far\n", "old.log": "old\n", "diary": "one\n"}
        self.assertEqual(self.contents(), kept | back)
        self.assertFalse((self.work / "kept").exists())

    def test_a_run_writes_what_the_format_says(self):
        odd = os.fsdecode(b"a\tb\nc\\\xff")
        code = """log off; move arguments to "d" exactly as "b"; delete "c"; copy "tree" to "d"
            append "two" to "e"; lock "f"; remodify "g" to 1 January 2000
            reaccess "h" to 1 January 2000; create file "i"; drop "j"; run "true", "x" """
        for command in self.each_way(code, dict.fromkeys([odd, *"cefghj", "tree/in/k"], "one\n")):
            (self.work / "f").chmod(0o664)
            os.utime(self.work / "h", ns=(7, SAMPLE_TIME))
            was = {path.name: identity(path) for path in self.work.iterdir()}
            self.succeed(*command, odd)
            (path,) = self.journals()
            state, (run, *steps) = journal.decode(path.read_bytes())
            self.assertEqual(
                (state, run.kind, run.path, run.other), ("done", "run", str(self.work), "-e")
            )
            self.assertAlmostEqual(run.numbers[0], time.time(), delta=300)
            partial = steps.pop(3)
            self.assertRegex(f"{partial.kind} {partial.path}", r"^partial /.*/d/\.uro-partial-")
            at, tree = f"{self.work}/", self.work / "d/tree"
            added = journal.signed(journal.xxh64(b"two\n"))
            expected = [
                Step("directory", at + "d"),
                Step("moved", at + odd, at + "d/b", was[odd]),
                Step("trashed", at + "c", f"{self.trash}/files/c", was["c"]),
                Step("made", str(tree), "", identity(tree), (journal.tree_digest(tree), 0, 0)),
                Step("appended", at + "e", "", was["e"], (4, added, 0)),
                Step("mode", at + "f", "", was["f"], (0o664, 0o444, 0)),
                Step("modified", at + "g", "", was["g"], (*was["g"][3:], Y2K)),
                Step("accessed", at + "h", "", was["h"], (0, 7, Y2K)),
                Step("made", at + "i", "", (stat.S_IFREG, 0, 0, 0, -1)),
                Step("dropped", at + "j"),
                Step("ran", 'true" "x'),
            ]
            self.assertEqual(steps, expected)

    def renaming(self):
        """The steps of a run that has renamed `a` to `b`."""
        self.reset({"b": "text"})
        moved = Step("moved", f"{self.work}/a", f"{self.work}/b", identity(self.work / "b"))
        return [Step("run", str(self.work), "script"), moved]

    def assert_refused(self, data, reason):
        path = self.install(data, 2)
        self.fail_with(1, f"{path}: {reason}", URO, "undo")
        self.assertEqual((self.contents(), path.read_bytes()), ({"b": "text"}, data))
        return path

    def test_a_damaged_journal_is_refused(self):
        run, moved = steps = self.renaming()
        whole, unfinished = journal.encode(steps), journal.encode(steps, "open")
        self.install(whole)
        cases = [whole[:length] for length in (0, 5, 14, 32, len(journal.encode([run])), -1)]
        cases += [whole + b"\n", whole + journal.encode_step(moved), bytes(len(whole))]
        cases += [
            data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
            for data in (whole, unfinished)
            for at in range(0, len(data) - 1, 11)
        ]
        cases += [unfinished[:-1] + b"\0junk\n", unfinished.replace(b"journal 1", b"journal 0")]
        for wrong in (
            [],
            [moved],
            [run, run, moved],
            [run, replace(moved, kind="melted"), moved],
            [run, replace(moved, numbers=(0, 0)), moved],
            [run, replace(moved, numbers=(0, 0, 0, 0)), moved],
        ):
            cases.append(journal.encode(wrong))
        for data in cases:
            with self.subTest(data):
                self.assert_refused(data, "it is damaged")

    def test_a_later_version_is_refused_until_it_is_moved_away(self):
        whole = journal.encode(self.renaming())
        self.install(whole)
        for data in (whole.replace(b"journal 1", b"journal 2"), b"uro journal 10\nanything"):
            path = self.assert_refused(data, "a later version")
        listed = self.fail_with(1, f"{path}: a later version", URO, "undo", "--list")
        self.assertIn("1 moved", listed.stdout)
        path.unlink()
        self.succeed(URO, "undo")
        self.assertEqual(self.contents(), {"a": "text"})

    def test_an_unfinished_journal_may_end_within_a_line(self):
        for state, remark in (("open", "(cut short)"), ("undo", "(partly undone)")):
            self.install(journal.encode(self.renaming(), state) + b"moved\t/half")
            self.assertIn(f"1 moved {remark}\n", self.succeed(URO, "undo"))
            self.assertEqual(self.contents(), {"a": "text"})
