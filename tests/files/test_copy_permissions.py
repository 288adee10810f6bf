"""Owners, modes, ACLs and attributes after a copy or a move, held to `cp -a` and `mv`."""

import os
import shutil
import stat
import struct

from support.build import URO
from support.files import FileTest, with_private_mounts

USER, OTHER_USER, GROUP, EXTRA_GROUP, OTHER_GROUP = 4001, 4002, 4003, 4004, 4005
UNPRIVILEGED = {"user": USER, "group": GROUP, "extra_groups": [EXTRA_GROUP]}
ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"


def acl(owner, guest, group, mask, other):
    """An ACL as the kernel takes it, with an entry for one more user."""
    entries = [(1, owner, -1), (2, guest, 4321), (4, group, -1), (16, mask, -1), (32, other, -1)]
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


def describe(top):
    found = {}
    for path in top.rglob("*"):
        status = path.lstat()
        names = os.listxattr(path, follow_symlinks=False)
        found[str(path.relative_to(top))] = (
            stat.filemode(status.st_mode),
            (status.st_uid, status.st_gid, status.st_nlink, status.st_mtime_ns),
            {name: os.getxattr(path, name, follow_symlinks=False) for name in names},
        )
    return found


class CopyPermissions(FileTest):
    maxDiff = None

    def set_attribute(self, path, name, value):
        try:
            os.setxattr(path, name, value)
        except OSError as error:
            self.skipTest(f"{name} cannot be set here: {error}")

    def give(self, path, user, group):
        try:
            os.lchown(path, user, group)
        except OSError as error:
            self.skipTest(f"files cannot be given away here: {error}")

    def stage(self, top, owners):
        """Each kind of file for each owner, in `top` and again in a directory below it."""
        for directory in (top, top / "tree"):
            directory.mkdir()
            for user, group in owners:
                self.stage_kinds(directory, user, group)
        os.mkfifo(top / "tree/twin")
        os.link(top / "tree/twin", top / "tree/other twin")
        for path in (top, top / "tree", top / "tree/twin"):
            self.give(path, *owners[0])
        for path in top.rglob("*"):
            os.utime(path, ns=(10**18, 10**18 + 1), follow_symlinks=False)

    def stage_kinds(self, directory, user, group):
        def touch(path):
            path.write_text("text")

        for name, make, mode, attributes in (
            ("file", touch, 0o644, {}),
            ("program", touch, 0o6755, {}),
            ("shared", touch, 0o664, {ACCESS: acl(6, 6, 4, 6, 4)}),
            ("read-only", touch, 0o444, {ACCESS: acl(4, 4, 4, 4, 4), "user.note": b"kept"}),
            ("directory", os.mkdir, 0o2755, {"user.note": b"kept"}),
            ("with defaults", os.mkdir, 0o755, {DEFAULT: acl(7, 5, 0, 5, 0)}),
            ("fifo", os.mkfifo, 0o660, {}),
            ("shared fifo", os.mkfifo, 0o660, {ACCESS: acl(6, 6, 0, 6, 0)}),
            ("link", lambda path: path.symlink_to("nowhere"), None, {}),
        ):
            path = directory / f"{name} {user} {group}"
            make(path)
            self.give(path, user, group)
            for attribute, value in attributes.items():
                self.set_attribute(path, attribute, value)
            if mode:
                path.chmod(mode)

    def compare(self, verb, tool, disk, owners, user):
        program = shutil.copy(URO, self.scratch) if user else URO
        self.home.chmod(0o755)
        targets = {"plain": None, "open": acl(7, 7, 5, 7, 5), "read-only": acl(5, 7, 5, 7, 0)}
        for name, default in targets.items():
            results = []
            for side in ("theirs", "ours"):
                source, target = self.work / f"{name} {side}", disk / f"to {name} {side}"
                self.stage(source, owners)
                target.mkdir()
                self.give(target, *owners[0])
                # The tools cannot all cope with the last kind, whose ACL is to leave no trace.
                if default and (side, name) != ("theirs", "read-only"):
                    self.set_attribute(target, DEFAULT, default)
                code = f'log off; {verb} arguments to "{target}"'
                command = [*tool, "-t", target] if side == "theirs" else [program, "-e", code]
                self.succeed(*command, *sorted(source.iterdir()), **user)
                results.append((describe(target), describe(source)))
            with self.subTest(name):
                self.assertEqual(results[1][0], results[0][0])
                self.assertEqual(results[1][1], results[0][1])

    def compare_as_oneself(self, *how):
        owners = [(os.geteuid(), os.getegid())]
        self.compare(*how, owners + [(OTHER_USER, OTHER_GROUP)] * (os.geteuid() == 0), {})

    def compare_unprivileged(self, *how):
        self.environment["URO_JOURNAL"] = "0"  # the home is not that user's
        owners = [(user, group) for user in (USER, OTHER_USER) for group in (GROUP, EXTRA_GROUP)]
        self.compare(*how, [*owners, (USER, OTHER_GROUP), (OTHER_USER, OTHER_GROUP)], UNPRIVILEGED)

    def test_a_copy(self):
        self.compare_as_oneself("copy", ["cp", "-a"], self.work)

    def test_a_copy_by_an_unprivileged_user(self):
        self.compare_unprivileged("copy", ["cp", "-a"], self.work)

    @with_private_mounts
    def test_a_move_across_file_systems(self):
        self.compare_as_oneself("move", ["mv"], self.mount("disk"))

    @with_private_mounts
    def test_a_move_across_file_systems_by_an_unprivileged_user(self):
        self.compare_unprivileged("move", ["mv"], self.mount("disk"))

    @with_private_mounts
    def test_the_group_gains_nothing_where_an_acl_cannot_be_kept(self):
        disk = self.mount("disk", "-t", "ramfs", "ramfs")
        self.make({"a": "a"})
        self.set_attribute(self.work / "a", ACCESS, acl(6, 6, 4, 6, 0))
        self.uro('copy "a" to "disk"')
        self.assertEqual(stat.filemode((disk / "a").stat().st_mode), "-rw-r-----")
