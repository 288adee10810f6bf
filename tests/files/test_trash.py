"""`delete` against the freedesktop.org trash specification, with trash-cli as the other party."""

import os
import shutil
import unittest
from datetime import UTC, datetime, timedelta
from pathlib import Path
from urllib.parse import unquote_to_bytes

from support.build import URO
from support.files import FileTest, with_private_mounts

needs_trash_cli = unittest.skipUnless(shutil.which("trash-list"), "trash-cli is not installed")


class Trash(FileTest):
    def notes(self, trash=None):
        """The fields of each info file, by the name of its entry."""
        notes = {}
        for path in ((trash or self.trash) / "info").iterdir():
            heading, *lines = path.read_text(encoding="ascii").splitlines()
            self.assertEqual((heading, path.suffix), ("[Trash Info]", ".trashinfo"))
            notes[path.stem] = dict(line.split("=", 1) for line in lines)
        return notes

    def assert_restores(self, path):
        self.assertFalse(os.path.lexists(path))
        self.assertIn(f" {path}\n", self.start("trash-list").stdout)
        self.start("trash-restore", path, input="0\n")
        self.assertTrue(os.path.lexists(path))

    @needs_trash_cli
    def test_trash_cli_restores_files_directories_and_links(self):
        files = {"zażółć 100%.txt": "text", "tree/inner/leaf": "leaf", "kept/file": "kept"}
        self.make(files)
        (self.work / "link").symlink_to("kept")
        for command in self.programs('log off; delete "zażółć 100%.txt", "tree/", "link"'):
            self.succeed(*command)
            self.assertEqual(self.contents(), {"kept/file": "kept"})
            for name in ("zażółć 100%.txt", "tree", "link"):
                self.assert_restores(self.work / name)
            self.assertEqual(self.contents(), files)
            self.assertEqual(os.readlink(self.work / "link"), "kept")

    def test_any_name_is_recorded_and_none_collides(self):
        every_byte = bytes(byte for byte in range(1, 256) if byte != ord("/"))
        names = [os.fsdecode(every_byte), "x" * 255, "x" * 254 + "y", "ż" * 127, "-f", "a.2", "a"]
        files = {f"{n}/{name}": f"{n} {i}" for n in range(12) for i, name in enumerate(names)}
        self.make(files)
        self.uro("delete recursivefiles")
        found = {}
        for name, note in self.notes().items():
            self.assertRegex(note["Path"], r"^/[\w/.~%-]+$")
            origin = Path(os.fsdecode(unquote_to_bytes(note["Path"])))
            found[str(origin.relative_to(self.work))] = (self.trash / "files" / name).read_text()
        self.assertEqual((found, self.contents()), (files, {}))

    def test_an_entry_without_a_note_is_not_replaced(self):
        self.make({"a": "new", "../data/Trash/files/a": "orphan"})
        self.uro('delete "a"')
        self.assertEqual(self.contents(self.trash / "files"), {"a": "orphan", "a.2": "new"})
        self.assertEqual(list(self.notes()), ["a.2"])

    def test_the_date_is_local(self):
        self.make({"a": ""})
        self.uro('delete "a"', env=self.environment | {"TZ": "EAST-9"})
        date = datetime.strptime(self.notes()["a"]["DeletionDate"], "%Y-%m-%dT%H:%M:%S")
        expected = datetime.now(UTC).replace(tzinfo=None) + timedelta(hours=9)
        self.assertLess(abs(date - expected), timedelta(minutes=5))

    def test_home_serves_without_an_absolute_data_home(self):
        for name, value in (("empty", ""), ("relative", "data")):
            self.make({name: name})
            self.uro("delete files", env=self.environment | {"XDG_DATA_HOME": value})
        trash = self.home / ".local/share/Trash"
        self.assertEqual(self.contents(trash / "files"), {"empty": "empty", "relative": "relative"})
        self.assertEqual(trash.stat().st_mode & 0o777, 0o700)

    def test_a_path_longer_than_path_max(self):
        deep = "/".join(["d" * 200] * 25)
        self.uro(f'create file "{deep}/leaf"; delete "{deep}/leaf"')
        self.assertEqual(self.notes()["leaf"]["Path"], f"{self.work}/{deep}/leaf")

    def test_a_dry_run_makes_no_trash(self):
        self.make({"a": "a"})
        self.assertEqual(self.start(URO, "--dry-run", "-e", 'delete "a"').returncode, 0)
        self.assertEqual((self.contents(), self.trash.parent.exists()), ({"a": "a"}, False))

    @with_private_mounts
    def test_without_a_usable_trash_the_file_stays(self):
        self.mount("disk")
        self.make({"disk/a": "a", "disk/b": "b", f"disk/.Trash-{os.geteuid()}": "in the way"})
        self.refuse("no usable trash", 'delete "disk/a"')
        self.refuse("no usable trash", 'force to rename "disk/a" to "b"')

    def test_the_trash_is_not_put_in_itself(self):
        self.make({"real/Trash/files/old": "old"})
        (self.home / "data").symlink_to("work/real")
        self.refuse("the trash itself", 'delete "real/Trash"')
        self.refuse("the trash is inside it", 'delete "real"')
        self.refuse("in the trash already", 'delete "real/Trash/files/old"')
        self.fail_with(1, "error: ", URO, "-e", 'delete "../data"')
        self.assertTrue((self.home / "data").is_symlink())

    @needs_trash_cli
    @with_private_mounts
    def test_another_mount_and_a_bind_mount(self):
        for top in (self.mount("other disk"), self.mount("bound", "--bind", self.scratch)):
            self.make({top / "in/a b": "text"})
            self.uro("delete arguments", top / "in/a b")
            self.assertEqual(self.notes(top / f".Trash-{os.geteuid()}")["a b"]["Path"], "in/a%20b")
            self.assert_restores(top / "in/a b")
            self.assertEqual((top / "in/a b").read_text(), "text")
            self.refuse("the trash itself", f'delete "{top}/.Trash-{os.geteuid()}"')
            self.refuse("error: ", f'delete "{top}"')

    @with_private_mounts
    def test_a_shared_trash_must_be_sticky_and_no_link(self):
        own, shared = f".Trash-{os.geteuid()}", f".Trash/{os.geteuid()}"
        for name, mode, expected in (
            ("sticky", 0o1777, shared),
            ("plain", 0o777, own),
            ("link", 0o1777, own),
        ):
            top = self.mount(name)
            if name == "link":
                (top / ".Trash").symlink_to("elsewhere")
            (top / ".Trash").resolve().mkdir()
            (top / ".Trash").chmod(mode)
            self.make({top / "a": "a"})
            self.uro("delete arguments", top / "a")
            self.assertEqual(self.contents(top / expected / "files"), {"a": "a"})

    @with_private_mounts
    def test_a_link_is_no_trash_for_a_mount(self):
        top = self.mount("disk")
        self.make({"disk/a": "a", "disk/elsewhere/b": "b"})
        (top / f".Trash-{os.geteuid()}").symlink_to("elsewhere")
        self.refuse("no usable trash", 'delete "disk/a"')
