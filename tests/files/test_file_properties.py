"""`skipping`, the properties of a file's kind and content, and the order of file times."""

import hashlib
import os
import random
from datetime import UTC, datetime

from support.build import URO
from support.files import FileTest


class Properties(FileTest):
    def test_skipping_and_depth_beside_find(self):
        names = ["a", ".git/x", "node_file", "s/.git/y", "s/node_modules/m/z", "s/t/b", "u/t/c"]
        pruned = "( -name .git -o -name node_* -o -path ./u/t ) -type d -prune -o -type"
        for listing, kind in (("recursivefiles", "f"), ("recursivedirectories", "d")):
            code = f'print {listing} skipping ".git", "node_*", "u/t" -> (depth + 1) + " " + this'
            for command in self.each_way(code, dict.fromkeys(names, "")):
                found = self.succeed(
                    "find", "-mindepth", "1", *pruned.split(), kind, "-printf", r"%d %P\n"
                )
                self.assertEqual(
                    sorted(self.succeed(*command).splitlines()), sorted(found.splitlines())
                )
        self.fail_with(2, "belongs straight after", URO, "-e", 'print files skipping "a"')

    def test_kinds(self):
        code = 'print (files, directories, "none") -> this + " " + islink + "" + isregular'
        for command in self.each_way(code, {"d/a": "", "file": ""}):
            os.mkfifo(self.work / "pipe")
            for name, target in (("broken", "none"), ("link", "file"), ("way", "d")):
                (self.work / name).symlink_to(target)
            expected = "broken 10,file 01,link 10,pipe 00,way 10,d 00,none 00"
            self.assertEqual(self.succeed(*command).splitlines(), expected.split(","))

    def test_a_variable_hides_a_new_property(self):
        self.make({"d/a": ""})
        code = 'depth = 7; content = "c"; print recursivefiles -> depth + content + depth(this)'
        self.assertEqual(self.uro(code), "7c1\n")

    def test_sha256_beside_hashlib(self):
        data = [random.Random(n).randbytes(n) for n in (0, 1, 55, 56, 64, 32 << 10, 100_001)]
        for command in self.each_way("print files -> sha256", {}):
            for n, each in enumerate(data):
                (self.work / str(n)).write_bytes(each)
            digests = [hashlib.sha256(each).hexdigest() for each in data]
            self.assertEqual(self.succeed(*command).split(), digests)

    def test_content(self):
        text = "żółw\r\n\nend" * 3000
        for command in self.each_way('print files -> "<" + content + ">"', {"empty": ""}):
            for encoding in ("utf-8", "utf-8-sig", "utf-16"):
                (self.work / encoding).write_bytes(text.encode(encoding))
            with open(self.scratch / "output", "wb") as output:
                self.succeed(*command, stdout=output)
            expected = "<>\n" + f"<{text}>\n" * 3
            self.assertTrue((self.scratch / "output").read_bytes() == expected.encode())

    def test_only_a_regular_file_is_read(self):
        self.make({"d/a": "a"})
        os.mkfifo(self.work / "pipe")
        (self.work / "link").symlink_to("d/a")
        for function in ("content", "sha256"):
            for command in self.programs(f"print {function}(arguments[0])"):
                for name in ("d", "pipe", "link"):
                    self.fail_with(1, f'"{name}": it is no regular file', *command, name)
                self.fail_with(1, "No such file", *command, "none")

    def test_order_by_the_true_instant(self):
        """The clocks go back at 01:00 UTC, so by the local clock `a` comes before `d`."""
        change = int(datetime(2024, 10, 27, 1, tzinfo=UTC).timestamp()) * 10**9
        minute = 60 * 10**9
        times = {"f": -2, "e": -1, "d": change - minute, "b": change - minute + 1}
        times |= {"c": change - minute + 999_999_999, "a": change + minute}
        self.environment["TZ"] = "CET-1CEST,M3.5.0,M10.5.0/3"
        code = """print files order by modification; print files order by access desc
            print files order by size, modification(this) desc first 2"""
        for command in self.each_way(code, dict.fromkeys(times, "")):
            for name, time in times.items():
                os.utime(self.work / name, ns=(time, time))
            self.assertEqual(self.succeed(*command).split(), [*times, *reversed(times), "a", "c"])
