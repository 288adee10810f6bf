"""What the file commands do when nothing goes wrong beneath them, and what they refuse."""

import os
import random
import stat
import sys
from datetime import UTC, datetime
from pathlib import Path

from support.build import URO
from support.command import CommandTest


class FileCommands(CommandTest):
    def setUp(self):
        super().setUp()
        data = self.scratch / "data"
        self.trash = data / "Trash" / "files"
        self.environment |= {"HOME": str(self.scratch), "XDG_DATA_HOME": str(data), "TZ": "UTC"}

    def make(self, *paths):
        """Each file holds the path that it had at first."""
        for path in paths:
            (self.work / path).parent.mkdir(parents=True, exist_ok=True)
            self.write(path, path)

    def files(self):
        paths = (path for path in self.work.rglob("*") if path.is_file() and not path.is_symlink())
        return {str(path.relative_to(self.work)): path.read_text() for path in paths}

    def uro(self, code, *arguments, status=0, options=()):
        result = self.start(URO, *options, "-e", code, *arguments)
        self.assertEqual(result.returncode, status, f"{code}\n{result.stderr}")
        return result

    def test_a_name_without_a_dot_keeps_the_extension_of_a_file(self):
        self.make("a.tar.gz", ".rc", "b.txt", "v1.2/x")
        self.uro('rename "a.tar.gz", ".rc", "v1.2" to "n" + index; rename "b.txt" to "c.md"')
        expected = {"n0.gz": "a.tar.gz", "n1": ".rc", "n2/x": "v1.2/x", "c.md": "b.txt"}
        self.assertEqual(self.files(), expected)

    def test_any_renumbering_succeeds(self):
        chance = random.Random(6)
        self.make(*(f"{number:02}" for number in range(30)))
        for force in ("", "force to ") * 3:
            before = sorted(self.files().items())
            names = [f"{number:02}" for number in chance.sample(range(33), 30)]
            self.uro(force + "rename files to arguments[index]", *names)
            self.assertEqual(self.files(), dict(zip(names, dict(before).values(), strict=True)))
        self.assertFalse(self.trash.exists())

    def test_two_items_to_one_name_both_live(self):
        for force in ("", "force to "):
            self.make("a", "b")
            result = self.uro(force + 'rename "a", "b" to "c"; print success', status=1)
            self.assertEqual((result.stdout, self.files()), ("0\n", {"c": "a", "b": "b"}))
            (self.work / "c").unlink()

    def test_nested_directories_are_renamed_and_dropped_together(self):
        self.make("a/b/c/x")
        self.uro("rename recursivedirectories to upper(fullname)")
        self.assertEqual(self.files(), {"A/B/C/x": "a/b/c/x"})
        self.uro("drop recursivedirectories")
        self.assertEqual(os.listdir(self.work), [])

    def test_force_trashes_what_is_in_the_way(self):
        self.make("a", "out/a")
        self.uro('copy "a" to "out"', status=1)
        self.uro('force to copy "a" to "out"')
        self.assertEqual(self.files(), {"a": "a", "out/a": "a"})
        self.assertEqual([path.read_text() for path in self.trash.iterdir()], ["out/a"])

    def test_refusals_change_nothing(self):
        self.make("a", "d/d")
        (self.work / "link").symlink_to("a")
        (self.work / "way").symlink_to("d")
        os.link(self.work / "a", self.work / "twin")
        before = sorted(self.work.rglob("*")), self.files()
        for code, message in {
            'drop "d/.."': "no command acts",
            'delete "./"': "no command acts",
            'rename "//" to "x"': "no command acts",
            'drop ""': "empty",
            'drop "../work"': "inside that directory",
            'move "d" to "way/new/deeper"': "into itself",
            'copy "d" to "d"': "into itself",
            'rename "a" to "d/a"': "cannot hold a `/`",
            'rename "a" to ""': "cannot be empty",
            'force to copy "a" to "d/.."': "same file",
            'force to rename "link" to "a"': "same file",
            'force to rename "a" to "twin"': "same file",
            'force to move "d/d" to "."': "holds it",
        }.items():
            for options in ((), ("--dry-run",)):
                self.assertIn(message, self.uro(code, status=1, options=options).stderr)
                self.assertEqual((sorted(self.work.rglob("*")), self.files()), before, code)

    def test_a_copy_keeps_modes_times_links_and_holes(self):
        self.make("d/e/f")
        source, copy = self.work / "d", self.work / "out" / "d"
        (source / "link").symlink_to("nowhere")
        os.link(source / "e/f", source / "twin")
        os.mkfifo(source / "pipe")
        with (source / "sparse").open("wb") as sparse:
            sparse.seek(1 << 20)
            sparse.write(b"middle")
            sparse.truncate(3 << 20)
        (source / "e/f").chmod(0o751)
        (source / "e").chmod(0o555)
        names = ("e/f", "e", "link", "pipe", "sparse", ".")
        for name in names:
            os.utime(source / name, ns=(5, 1_234_567_890_123), follow_symlinks=False)
        self.uro('copy "d" to "out"')
        for name in names:
            old, new = (source / name).lstat(), (copy / name).lstat()
            self.assertEqual((new.st_mode, new.st_mtime_ns), (old.st_mode, old.st_mtime_ns), name)
        self.assertEqual((copy / "link").readlink(), Path("nowhere"))
        self.assertTrue((copy / "twin").samefile(copy / "e/f"))
        self.assertEqual((copy / "sparse").read_bytes(), (source / "sparse").read_bytes())
        self.assertLess((copy / "sparse").stat().st_blocks * 512, 1 << 20)
        self.uro('drop "d", "out"')
        self.assertEqual(os.listdir(self.work), [])

    def test_trees_deeper_than_a_path(self):
        code = """way = repeat("/deep", 1200) + "/f"; create file "a" + way; copy "a" to "b"
                  print exists("b/a" + way); drop "a", "b" """
        self.assertEqual(self.uro(code).stdout, "1\n")
        self.assertEqual(os.listdir(self.work), [])

    def test_drop_follows_no_link(self):
        self.make("kept/x", "d/y")
        (self.work / "d/link").symlink_to("../kept")
        (self.work / "link").symlink_to("kept")
        self.uro('drop "d", "link/"')
        self.assertEqual((os.listdir(self.work), self.files()), (["kept"], {"kept/x": "kept/x"}))

    def test_attributes(self):
        self.make("a")
        (self.work / "a").chmod(0o664)
        self.uro('lock "a"; remodify "a" to 1 may 2020; reaccess "a" to 2 may 2020; hide "a"')
        status = (self.work / ".a").stat()
        times = [datetime(2020, 5, day, tzinfo=UTC).timestamp() for day in (1, 2)]
        self.assertEqual([status.st_mtime, status.st_atime], times)
        self.assertEqual(stat.S_IMODE(status.st_mode), 0o444)
        self.uro('unlock ".a"; unhide ".a"')
        self.assertEqual(stat.S_IMODE((self.work / "a").stat().st_mode), 0o644)

    def test_each_action_is_one_line_of_the_log(self):
        result = self.uro("create file 'a\\nb', 'c'; log off; drop 'c'; log on; hide files")
        lines = ['create file "a\\nb"', 'create file "c"', 'hide "a\\nb" to ".a\\nb"']
        self.assertEqual((result.stdout, result.stderr.splitlines()), ("", lines))

    def test_exactly_writes_no_line_end(self):
        self.uro('write "a", "b" exactly to "n"; append 3 exactly to "n"; append 4 to "n"')
        self.assertEqual(self.files(), {"n": "ab34\n"})

    def test_a_stray_dot_that_costs_an_extension_gets_one_warning(self):
        for code, warnings in [
            ('rename files to "Dr. Smith " + index', 1),
            ('rename files to name + "_21.12.2026"', 1),
            ('copy files to "d" as "2026.12.21_" + index', 1),
            ('rename files exactly to "Dr. Smith " + index', 0),
            ('rename files to "Dr. Smith " + index + "." + extension', 0),
            ('rename files to fullname + ".1"', 0),
            ('rename files to name + ".mp4"', 0),
            ("rename files to name", 0),
        ]:
            with self.subTest(code):
                self.make("a v1.2.pdf", "b.pdf")
                said = self.uro(code, options=["--dry-run"]).stderr
                self.assertEqual(said.count("loses its `.pdf`"), warnings, said)

    def test_a_dry_run_knows_what_it_cannot_know_of_a_program(self):
        dry = {"status": 1, "options": ["--dry-run"]}
        said = self.uro('run "touch", "a"; delete "a"', **dry).stderr
        self.assertIn("unless a program makes it", said)
        self.assertNotIn("unless", self.uro('delete "a"', **dry).stderr)
        self.assertIn("no such program; each argument", self.uro('run "touch a"', **dry).stderr)

    def test_a_dry_run_foretells_the_real_one(self):
        self.make("a", "b", "d/x")
        before = self.files()
        code = """rename "a", "b" to (this = "a" ? "b" : "a"); copy "d" to "new"; drop "d"
                  create file "new/d/x"; create file "d/x"; move "a" to "new" as "d"
                  move "new" to "far"; delete "far/new/d/x"; drop "new"; create file "c" from "b"
                  force to rename "c" to "a"; hide "c" """
        dry = self.uro(code, status=1, options=["--dry-run"]).stderr
        self.assertEqual(self.files(), before)
        self.assertEqual(dry.count("error:"), 4)
        self.assertEqual(dry.replace("would ", ""), self.uro(code, status=1).stderr)

    def test_open_passes_one_absolute_path(self):
        opener = self.scratch / "xdg-open"
        opener.write_text(f"#!{sys.executable}\nimport sys\nprint(sys.argv[1:])\n")
        opener.chmod(0o755)
        self.environment["PATH"] = str(self.scratch)
        self.make("-a $b; c")
        self.assertEqual(self.uro("open files").stdout, f"{[f'{self.work.resolve()}/-a $b; c']}\n")
        opener.unlink()
        self.assertIn("not installed", self.uro("open files", status=1).stderr)
