"""`delete` without a usable home trash. All that is deleted lies on a mount of the test."""

import os
import re
import shutil
import unittest

from support.build import SANITIZED, URO
from support.files import FileTest, with_private_mounts


class TrashWithoutHome(FileTest):
    def homes(self, top):
        """Environments without a home, and with one in `top` where a file blocks the way."""
        bare = {k: v for k, v in self.environment.items() if k not in ("HOME", "XDG_DATA_HOME")}
        bare["URO_JOURNAL"] = "0"
        return bare, bare | {"HOME": "relative"}, bare | {"XDG_DATA_HOME": f"{top}/blocked"}

    @with_private_mounts
    def test_a_mount_gets_a_trash_and_keeps_using_it(self):
        top = self.mount("disk")
        trash = top / f".Trash-{os.geteuid()}"
        for environment in self.homes(top):
            self.make({"disk/a": "a", "disk/in/b": "b", "disk/blocked": ""})
            dry = self.start(URO, "--dry-run", "-e", 'delete "disk/a"', env=environment)
            self.assertEqual((dry.returncode, trash.exists()), (0, False))
            self.uro('delete "disk/a"; delete "disk/in/b"', env=environment)
            self.assertEqual(self.contents(trash / "files"), {"a": "a", "b": "b"})
            self.assertIn("\nPath=in/b\n", (trash / "info/b.trashinfo").read_text())
            shutil.rmtree(trash)

    @unittest.skipIf(SANITIZED, "the sanitizers need /proc")
    @with_private_mounts
    def test_a_trash_at_the_root_is_used_but_not_made(self):
        root = self.mount("root")
        self.succeed(URO, "build", "-e", 'log off; delete "a"', "-o", root / "program")
        for library in re.findall(r"/\S+", self.succeed("ldd", root / "program")):
            (root / library[1:]).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(library, root / library[1:])
        command = ["unshare", "--root", root, "--wd", "/", "/program"]
        user = os.geteuid()
        for environment in self.homes(""):
            for made, used in ((f".Trash-{user}", f".Trash-{user}"), (".Trash", f".Trash/{user}")):
                self.make({"root/a": "a", "root/blocked": ""})
                self.fail_with(1, "no usable trash", *command, env=environment)
                self.assertEqual(list(root.glob(".*")), [])
                (root / made).mkdir(0o1700)
                self.succeed(*command, env=environment)
                self.assertEqual(self.contents(root / used / "files"), {"a": "a"})
                shutil.rmtree(root / made)
