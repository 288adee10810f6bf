"""The cache of native code, and the choices that keep compiling quick."""

import os
import re
import shutil
import stat
import struct
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from support.build import URO
from support.command import LOOP, LOOP_OUTPUT, CommandTest

SHELF_ENTRIES = 32
SHELF_BYTES = 8 << 20


class CacheTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.cache = Path(self.environment["XDG_CACHE_HOME"], "uro")

    def entries(self):
        return sorted(self.cache.glob("*/*"))

    def phases(self, *words, expected="3\n", program=URO, **options):
        result = self.start(program, "--time", *(words or ("-e", "print 1 + 2")), **options)
        self.assertEqual((result.returncode, result.stdout), (0, expected), result.stderr)
        self.assertRegex(result.stderr, r"\A(\w+ +\d+\.\d\d ms\n)+\Z")
        return re.findall(r"(?m)^\w+", result.stderr)

    def hits(self, *words, **options):
        return "generate" not in self.phases(*words, **options)


class Cache(CacheTest):
    def test_second_run_skips_the_compiler(self):
        first, second = (self.phases("-O2", "-e", LOOP, expected=LOOP_OUTPUT) for _ in range(2))
        self.assertEqual(" ".join(first), "cache check lower optimise generate link run total")
        self.assertEqual(" ".join(second), "cache link run total")
        self.assertEqual(stat.S_IMODE(self.cache.stat().st_mode), 0o700)

    def test_code_follows_the_columns_of_its_table(self):
        code = 'print rows("t.csv") order by n -> n'
        for table, expected, is_hit in (
            ("k,n\na,10\nb,9\n", "9\n10\n", False),
            ("k,n\nc,7\n", "7\n", True),
            ("n,k\n5,a\n", "5\n", False),
            ("k,n\na,x\nb,y\n", "x\ny\n", False),
            ('{"k":"a","n":3}\n', "3\n", False),
            ("k,n\nd,8\n", "8\n", True),
        ):
            self.write("t.csv", table)
            self.assertEqual(self.hits("-O2", "-e", code, expected=expected), is_hit, table)
        self.write("t.csv", "k,m\na,1\n")
        self.fail_with(2, "there is no column `n`", URO, "-O2", "-e", code)

    def test_no_cache_neither_writes_nor_reads(self):
        self.assertFalse(self.hits("--no-cache", "-e", "print 1 + 2"))
        self.assertFalse(self.cache.exists())
        self.assertFalse(self.hits())
        self.assertFalse(self.hits("--no-cache", "-e", "print 1 + 2"))

    def test_home_is_used_without_an_absolute_cache_home(self):
        self.environment["XDG_CACHE_HOME"] = "relative"
        self.assertEqual([self.hits(), self.hits()], [False, True])
        self.assertTrue(Path(self.environment["HOME"], ".cache/uro").is_dir())
        self.assertEqual(list(self.work.iterdir()), [])
        del self.environment["HOME"]
        self.assertEqual([self.hits(), self.hits()], [False, False])

    def test_source_and_level_are_in_the_key(self):
        self.assertFalse(self.hits(self.write("a.uro", "print 1 + 2")))
        self.assertFalse(self.hits(self.write("a.uro", "print 1 + 3"), expected="4\n"))
        self.assertFalse(self.hits("-O0", "a.uro", expected="4\n"))
        self.assertTrue(self.hits("a.uro", expected="4\n"))

    def test_another_build_does_not_use_the_entry(self):
        other = Path(shutil.copy(URO, self.work))
        self.assertEqual([self.hits(), self.hits(program=other)], [False, True])
        with other.open("r+b") as file:
            note = struct.pack("<3I", 4, 20, 3) + b"GNU\0"
            file.seek(file.read(4096).index(note) + len(note))
            file.write(bytes(20))
        self.assertFalse(self.hits(program=other))

    def test_diagnostics_are_the_same_on_a_hit(self):
        for code, shown in ('print 10 < "9"', "warning"), ("print 1 / count arguments", "error"):
            first = self.start(URO, self.write("a.uro", code))
            count = len(self.entries())
            second = self.start(URO, self.write("b.uro", code))
            self.assertRegex(first.stderr, rf"^a.uro:1:\d+: {shown}: .*\n +print 1")
            self.assertEqual(second.stderr, first.stderr.replace("a.uro", "b.uro"))
            self.assertEqual((second.returncode, second.stdout), (first.returncode, first.stdout))
            self.assertEqual(len(self.entries()), count)
        self.assertEqual(len(self.entries()), 2)

    def test_a_bad_entry_is_replaced(self):
        self.succeed(URO, "-e", "print 5")
        [other] = self.entries()
        self.hits()
        [entry] = set(self.entries()) - {other}
        good = entry.read_bytes()
        cut = [good[:length] for length in (0, 20, 56, len(good) - 1)]
        places = [*range(7, 64, 8), len(good) // 2, len(good) - 1]
        flipped = [good[:i] + bytes([good[i] ^ 1]) + good[i + 1 :] for i in places]
        for bad in [*cut, *flipped, good + b"\0", other.read_bytes()]:
            entry.write_bytes(bad)
            self.assertFalse(self.hits())
            self.assertEqual(entry.read_bytes(), good)
        entry.unlink()
        os.mkfifo(entry)
        self.assertEqual([self.hits(), self.hits()], [False, True])

    def test_what_others_can_write_is_passed_over(self):
        self.hits()
        [entry] = self.entries()
        for path in self.cache, entry.parent, entry:
            for mode in 0o720, 0o702:
                path.chmod(mode)
                self.assertFalse(self.hits())
            path.chmod(0o700)
            self.assertTrue(self.hits())

    def test_what_others_own_is_passed_over(self):
        if os.geteuid() != 0:
            self.skipTest("only root can give a directory away")
        self.hits()
        os.chown(self.cache, 12345, -1)
        self.assertFalse(self.hits())
        self.succeed(URO, "-e", "print 5")
        self.assertEqual(len(self.entries()), 1)

    def test_an_unwritable_cache_only_costs_time(self):
        limited = self.succeed("sh", "-c", 'ulimit -f 0; exec "$0" -e "print 1 + 2"', URO)
        self.assertEqual((limited, self.entries()), ("3\n", []))
        shutil.rmtree(self.cache)
        self.cache.write_text("a file")
        self.assertEqual([self.hits(), self.hits()], [False, False])
        self.assertEqual(self.cache.read_text(), "a file")

    def test_concurrent_runs(self):
        def run(number):
            self.assertEqual(self.succeed(URO, "-e", f"print {number}"), f"{number}\n")

        with ThreadPoolExecutor(12) as pool:
            list(pool.map(run, [0, 1] * 12))
        self.assertEqual(len(self.entries()), 2)

    def test_the_least_recently_used_make_room(self):
        self.hits()
        [entry] = self.entries()
        notes = entry.with_name("notes")
        notes.write_text("not an entry")
        for count, size, kept in (40, 1, SHELF_ENTRIES - 1), (4, SHELF_BYTES // 4, 3):
            for path in set(self.entries()) - {notes}:
                path.unlink()
            old = [entry.with_name(f"{i:032x}") for i in range(count)]
            for i, path in enumerate(old):
                path.write_bytes(bytes(size))
                os.utime(path, (i, i))
            self.hits()
            self.assertEqual(set(self.entries()), {entry, notes, *old[-kept:]})
        os.utime(entry, (0, 0))
        self.assertTrue(self.hits())
        self.assertGreater(entry.stat().st_mtime, 0)


class CompileTime(CacheTest):
    def test_much_cold_code_beside_a_hot_loop(self):
        steps = "".join(f"t += twice({i})\n" for i in range(400))
        code = f"""function twice(x: Number): Number {{ return x * 2 }}
            function long(): Number {{ t = 0\n{steps * 3} return t }}
            t = 0; {{ {steps} }}
            while t < 1e6 {{ t += twice(1) + long() }}
            print t"""
        total = 2 * sum(range(400))
        while total < 1e6:
            total += 2 + 3 * 2 * sum(range(400))
        jit, built = self.both_ways(code)
        for command in jit, jit, built, [URO, "-O2", "-e", code]:
            self.assertEqual(self.succeed(*command), f"{total}\n")

    def test_more_loops_than_are_optimised(self):
        code = "k = 0\n" + "".join(f"while k < {i} {{ k++ }}\n" for i in range(330)) + "print k"
        self.assertEqual(self.succeed(URO, "-O2", "-e", code), "329\n")
