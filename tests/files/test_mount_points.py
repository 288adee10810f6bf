"""`drop` and `delete` at a mount point, however little statx tells of mounts."""

import os

from support.build import URO
from support.faults import build_shim
from support.files import FileTest, with_private_mounts


class MountPoints(FileTest):
    def each_kernel(self):
        """Mounts a file system and binds a directory in `tree`, and yields for each kernel."""
        self.environment |= build_shim(self.scratch)
        (self.work / "tree").mkdir()
        (self.work / "origin").mkdir()
        self.mount("tree/disk")
        self.mount("tree/bound", "--bind", self.work / "origin")
        for lacks in ("", "mount-root", "mount-root mount-id"):
            self.environment["FAULT_LACKS"] = lacks
            self.make({"tree/disk/a": "a", "tree/bound/b": "b", "tree/plain/c": "c"})
            yield lacks

    @with_private_mounts
    def test_drop_enters_no_mount(self):
        for lacks in self.each_kernel():
            for name in ("tree/disk", "tree/bound", "tree"):
                self.fail_with(1, "mounted", URO, "-e", f'drop "{name}"')
            self.assertEqual(
                self.contents(self.work / "tree"), {"disk/a": "a", "bound/b": "b"}, lacks
            )

    @with_private_mounts
    def test_delete_refuses_a_mount_and_finds_the_trash_within(self):
        for _ in self.each_kernel():
            for name in ("tree/disk", "tree/bound"):
                self.refuse("busy", f'delete "{name}"')
            self.uro('delete "tree/disk/a", "tree/bound/b", "tree/plain/c"')
            for name in ("disk/.Trash-{}/files/a", "bound/.Trash-{}/files/b"):
                self.assertTrue((self.work / "tree" / name.format(os.geteuid())).exists())
