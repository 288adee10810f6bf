"""Lists of files and their properties, compared with what Python finds in the same tree."""

import os
import pty
import random
import resource
import shutil
import subprocess
import time
import unittest

from support.build import SANITIZED, URO
from support.command import CommandTest


def in_text_order(names):
    """For ASCII names."""
    return sorted(names, key=lambda name: (name.lower(), name.swapcase()))


def walk(root, prefix=""):
    """Yields each directory, with a slash at its end, then its files, then all below it."""
    names = in_text_order(os.listdir(root / prefix))
    folders = [name for name in names if (root / prefix / name).is_dir()]
    yield from (prefix + name for name in names if name not in folders)
    for name in folders:
        yield f"{prefix}{name}/"
        yield from walk(root, f"{prefix}{name}/")


class Queries(CommandTest):
    def setUp(self):
        super().setUp()
        self.tree = self.work / "tree"
        self.tree.mkdir()
        self.environment |= {"HOME": str(self.work), "XDG_DATA_HOME": str(self.work), "TZ": "UTC"}

    def make(self, *paths, size=0):
        for path in paths:
            (self.tree / path).parent.mkdir(parents=True, exist_ok=True)
            (self.tree / path).write_bytes(b"x" * size)

    def grow(self):
        chance, folders = random.Random(6), [self.tree]
        for number in range(120):
            folders.append(chance.choice(folders) / f"{chance.choice('aAbB_')}{number}")
            folders[-1].mkdir()
        for number in range(2000):
            name = "".join(chance.choices("aAbB.", k=chance.randint(0, 12))) + f"{number % 9}.f"
            folder = chance.choice(folders) if number % 4 else folders[60]
            (folder / name).write_bytes(b"x" * number)
        return [path for path in walk(self.tree) if not path.endswith("/")]

    def start(self, code, *flags, before=(), **options):
        options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
        command = [*before, URO, *flags, "-e", code]
        return subprocess.run(command, cwd=self.tree, env=self.environment, timeout=60, **options)

    def query(self, code, *flags, **options):
        result = self.start(code, *flags, **options)
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        return os.fsdecode(result.stdout).split("\0" if "-0" in flags else "\n")[:-1]

    def calls(self, name, code):
        if SANITIZED or not shutil.which("strace"):
            self.skipTest("needs strace, and a build without the leak checker")
        log = self.work / "trace"
        self.query(code, before=["strace", "-f", "-o", log, "-e", f"trace={name}"])
        return log.read_text().count(f"{name}(")

    def test_order_and_sizes_of_a_large_tree(self):
        files = self.grow()
        sizes = [(self.tree / path).stat().st_size for path in files]
        self.assertEqual(self.query("print recursivefiles"), files)
        self.assertEqual(self.query("print recursivefiles -> size"), [*map(str, sizes)])
        self.assertEqual(self.query('print size(".")'), [str(sum(sizes))])
        folders = [path[:-1] for path in walk(self.tree) if path.endswith("/")]
        self.assertEqual(self.query("print recursivedirectories"), folders)

    def test_a_file_costs_one_statx_and_its_kind_none(self):
        count = len(self.grow())
        chain = "print recursivefiles where size > 1 order by size desc first 10 -> size"
        self.assertEqual(self.calls("statx", chain), count)
        self.assertEqual(self.calls("statx", "print recursivefiles where isfile and exists"), 0)
        self.assertEqual(self.calls("statx", "l = everything; print l where isdirectory"), 0)

    def test_first_stops_early(self):
        self.grow()
        self.assertLess(self.calls("getdents64", "print recursivefiles first 1"), 10)

    def test_an_error_in_the_middle_of_a_walk(self):
        self.grow()
        result = self.start("recursivefiles where size >= 0 { x = 1 / (1000 - index) }")
        self.assertEqual(result.returncode, 1)
        self.assertIn(b"zero", result.stderr)

    def test_names_are_bytes(self):
        names = ["-dash", "a b", "line\nbreak", os.fsdecode(b"z\xff")]
        self.make(*names, size=1)
        self.assertEqual(self.query("print files where size = 1", "-0"), names)

    def test_a_terminal_shows_controls_of_names_only(self):
        self.make("a\x1b[2J\n.txt")
        ours, theirs = pty.openpty()
        self.start("files { print 'x\\t' + this; print name }", stdout=theirs)
        os.close(theirs)
        with open(ours, "rb", buffering=0) as terminal:
            shown = terminal.read(1000)
        self.assertEqual(shown, b"x\ta\\u{1b}[2J\\n.txt\r\na\\u{1b}[2J\\n\r\n")

    def test_links_are_files(self):
        self.make("d/f", size=100)
        (self.tree / "d/cycle").symlink_to("..")
        (self.tree / "broken").symlink_to("nowhere")
        self.assertEqual(self.query("print recursivefiles"), ["broken", "d/cycle", "d/f"])
        code = 'print size("d"), exists("broken"), isdirectory("d/cycle/")'
        self.assertEqual(self.query(code), ["102", "1", "0"])

    def test_a_deep_tree_with_few_descriptors(self):
        name, descriptor = "d" * 100, os.open(self.tree, os.O_PATH)
        for _ in range(100):
            os.mkdir(name, dir_fd=descriptor)
            outer, descriptor = descriptor, os.open(name, os.O_PATH, dir_fd=descriptor)
            os.close(outer)
        with open(os.open("f", os.O_CREAT | os.O_WRONLY, dir_fd=descriptor), "w") as file:
            file.write("deep")
        os.close(descriptor)
        printed = self.query(
            "l = recursivefiles; l { print this, size, lines(this) }",
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (20, 20)),
        )
        self.assertEqual(printed, [f"{name}/" * 100 + "f", "4", "deep"])

    def test_an_unreadable_directory_is_passed_over(self):
        self.make("a/x", "b/y", "c/z")
        (self.tree / "b").chmod(0)
        self.addCleanup((self.tree / "b").chmod, 0o700)
        as_user = ["setpriv", "--bounding-set=-dac_override,-dac_read_search"]
        result = self.start("print recursivefiles", before=[] if os.getuid() else as_user)
        self.assertEqual((result.returncode, result.stdout), (1, b"a/x\nc/z\n"))
        self.assertIn(b':1:7: error: cannot read the directory "b"', result.stderr)

    def test_a_file_that_vanishes(self):
        self.make("a", "b")
        result = self.start('log off; files { index = 0 => drop "b"; print exists; print size }')
        self.assertEqual((result.returncode, result.stdout), (1, b"1\n0\n0\n"))
        self.assertIn(b'cannot get the size of "b"', result.stderr)

    def test_a_walk_gives_the_list_as_it_was(self):
        self.make("a", "z/b")
        code = 'log off; recursivefiles { print this; create file "z/new" + index }'
        self.assertEqual(self.query(code), ["a", "z/b"])

    def test_polling_sees_a_change(self):
        self.make("a")
        code = "files { x = size; while size = 0 { x++ }; print size }"
        options = {"cwd": self.tree, "env": self.environment, "stdout": subprocess.PIPE}
        with subprocess.Popen([URO, "-e", code], **options) as process:
            time.sleep(0.3)
            os.truncate(self.tree / "a", 5)
            try:
                self.assertEqual(process.communicate(timeout=20)[0], b"5\n")
            finally:
                process.kill()

    def test_location_and_inside(self):
        self.make("a/b/f", size=2)
        code = 'location = "a"; inside "b" { print location, path, wholelocation, lines("f") }'
        here = self.tree.resolve()
        self.assertEqual(self.query(code), [f"{here}/a", "b", f"{here}/a/b", "xx"])
        self.assertEqual(self.start('location = "no"').returncode, 1)

    def test_properties(self):
        self.make("d/.f")
        os.utime(self.tree / "d/.f", (86400, 951782400))
        (self.tree / "d/.f").chmod(0o444)
        code = "recursivefiles { print modification; print access; print parent, hidden, readonly }"
        times = ["29 February 2000, 00:00:00", "2 January 1970, 00:00:00"]
        self.assertEqual(self.query(code), [*times, "d", "1", "1"])
        code = 'print empty("d"), empty("d/.f"), existinside(".f", "d"), iscorrect("a/b")'
        self.assertEqual(self.query(code), ["0", "1", "1", "0"])
        self.assertIn(b"U+0000", self.start("print exists('d\\u{0}')").stderr)


if __name__ == "__main__":
    unittest.main()
