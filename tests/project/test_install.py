"""Uro as it is installed: from its package, from a clone, and as part of other projects."""

import gzip
import os
import re
import shutil
import subprocess
import sys
import unittest
from collections import Counter
from pathlib import Path

from support.build import BUILD, SANITIZED, URO
from support.command import CommandTest
from support.environment import ROOT
from support.links import broken_links

MANUAL = ROOT / "packaging/uro.1"
COMPLETION = ROOT / "packaging/uro.bash"

# A third needs the decimal library, and a capital needs utf8proc.
SCRIPT = 'print 1 / 3; print upper("żółw")'
SCRIPT_OUTPUT = "0." + "3" * 34 + "\nŻÓŁW\n"
HOST = r"""#include <string.h>
#include <uro.h>
int main(void) {
    const char *source = "print 6 * 7";
    uro_options options = {.allow = URO_ALLOW_OUTPUT};
    uro_script *script = uro_compile("answer", source, strlen(source), &options);
    uro_status status = uro_build(script, URO_EXECUTABLE, "answer");
    uro_free(script);
    return status != URO_OK;
}
"""
PROJECT = """cmake_minimum_required(VERSION 3.25)
project(Client LANGUAGES C)
find_package(Uro 0.1 REQUIRED)
find_package(Uro REQUIRED)
add_executable(host host.c)
target_link_libraries(host PRIVATE Uro::uro)
add_custom_command(OUTPUT script.o DEPENDS script.uro
    COMMAND Uro::command build -c ${PROJECT_SOURCE_DIR}/script.uro -o script.o)
add_executable(script script.o)
set_target_properties(script PROPERTIES LINKER_LANGUAGE C)
target_link_libraries(script PRIVATE Uro::runtime)
"""


@unittest.skipIf(SANITIZED, "a sanitized build is not for installing")
class Installed(CommandTest):
    def setUp(self):
        super().setUp()
        self.prefix = self.work.parent / "prefix"
        self.write("script.uro", SCRIPT)
        self.write("host.c", HOST)

    def tool(self, *command):
        """Runs a build tool, which may be slow and may warn."""
        result = subprocess.run(
            command, cwd=self.work, env=self.environment, capture_output=True, text=True
        )
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr)
        return result.stdout

    def install_and_move(self, build):
        self.tool("cmake", "--install", build, "--prefix", self.work / "first place")
        (self.work / "first place").rename(self.prefix)

    def check_command(self):
        (self.work / "uro").symlink_to(self.prefix / "bin/uro")
        self.assertEqual(self.succeed("./uro", "script.uro"), SCRIPT_OUTPUT)
        self.succeed("./uro", "build", "script.uro", "-o", "program")
        self.assertEqual(self.succeed("./program"), SCRIPT_OUTPUT)

    def check_host(self, host, **environment):
        self.succeed(host, env=self.environment | environment)
        self.assertEqual(self.succeed("./answer"), "42\n")

    def check_manual(self):
        manual = self.prefix / "share/doc/uro"
        for path in [*ROOT.glob("docs/*.md"), *ROOT.glob("examples/python/*.py")]:
            self.assertEqual((manual / path.relative_to(ROOT)).read_bytes(), path.read_bytes())
        self.assertEqual(list(broken_links(manual.rglob("*.md"))), [])
        named = re.findall(r"(?m)^\.I PREFIX/(\S+)", MANUAL.read_text())
        self.assertIn("share/doc/uro/docs/tutorial.md", named)
        self.assertEqual([name for name in named if not (self.prefix / name).exists()], [])
        example = "totals.uro", "expenses.csv", "category", "amount"
        totals = self.succeed(self.prefix / "bin/uro", *example, cwd=manual / "examples")
        self.assertIn("rent: 950.00\n", totals)

    def check_highlighting(self):
        for place, source in [
            ("vim/vimfiles", "vim"),
            ("nvim/site", "vim"),
            ("uro/vscode", "vscode"),
        ]:
            self.tool("diff", "-r", ROOT / "editors" / source, self.prefix / "share" / place)

    def check_no_file_names(self, *directories):
        files = [path for path in self.prefix.rglob("*") if path.is_file()]
        self.assertIn(self.prefix / "lib/uro/liburort.a", files)
        for path in files:
            contents = path.read_bytes()
            for directory in directories:
                # A checkout in /uro is not named by `lib/uro`.
                name = re.escape(bytes(directory))
                whole_path = rb"%s(?<![A-Za-z.}]%s)\b" % (name, name)
                self.assertIsNone(re.search(whole_path, contents), path)

    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "dpkg-dev is not installed")
    def test_debian_package(self):
        self.tool("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", "packed")
        (package,) = self.work.glob("packed/uro_*_amd64.deb")
        self.tool("dpkg-deb", "--raw-extract", package, "root")
        for line in self.tool("dpkg-deb", "--contents", package).splitlines():
            self.assertRegex(line, r"^(-rw-r--r--|[-d]rwxr-xr-x|lrwxrwxrwx) root/root ")
        shutil.rmtree(self.work / "packed")
        (self.work / "root/usr").rename(self.prefix)
        self.check_command()
        self.check_no_file_names(ROOT, BUILD)
        self.check_manual()
        self.check_highlighting()

        control = (self.work / "root/DEBIAN/control").read_text()
        self.assertIn("Maintainer: The Uro authors\n", control)
        declared = int(re.search(r"(?m)^Installed-Size: (.*)", control)[1])
        measured = int(self.tool("du", "-sk", "--apparent-size", self.prefix).split()[0])
        self.assertAlmostEqual(declared, measured, delta=measured // 100)
        depends = re.search(r"(?m)^Depends: (.*)", control)[1]
        for name in "c-compiler", "libc6-dev", "ncurses-base", "libc6 (>=":
            self.assertIn(name, depends)
        self.assertIn("ldconfig", (self.work / "root/DEBIAN/triggers").read_text())

        library = self.prefix / "lib/liburo.so.0"
        self.assertIn("soname: [liburo.so.0]", self.tool("readelf", "--dynamic", library))
        for binary in library, self.prefix / "bin/uro":
            self.assertNotIn(".symtab", self.tool("readelf", "--sections", binary))

        share = self.prefix / "share"
        manual = gzip.decompress((share / "man/man1/uro.1.gz").read_bytes())
        self.assertEqual(manual, MANUAL.read_bytes())
        completion = share / "bash-completion/completions/uro"
        self.assertEqual(completion.read_bytes(), COMPLETION.read_bytes())
        notices = (share / "doc/uro/copyright").read_text()
        holders = "The Uro authors", "LLVM Exceptions", "Intel Corp", "Unicode, Inc", "Yann Collet"
        holders += "Anthony Green", "Mark Adler", "Regents of the University of California"
        for words in *holders, "GCC Runtime Library Exception":
            self.assertTrue(words in notices, words)

    @unittest.skipUnless((ROOT / ".git").exists(), "the source is not a git checkout")
    def test_clone_that_is_then_removed(self):
        clone = self.work / "clone"
        self.tool("git", "clone", "--depth=1", ROOT.as_uri(), clone)
        # Optimising would only make the test slower.
        self.tool("cmake", "-GNinja", "-DCMAKE_C_FLAGS_RELEASE=-O0", "-S", clone, "-B", "build")
        self.tool("cmake", "--build", "build", "--target", "uro", "uro_library")
        self.install_and_move("build")
        shutil.rmtree(clone)
        shutil.rmtree(self.work / "build")
        self.check_command()
        self.check_no_file_names(self.work)

    def test_manual_and_highlighting(self):
        self.install_and_move(BUILD)
        self.check_manual()
        self.check_highlighting()

    def test_the_installed_python_example_finds_its_package(self):
        self.install_and_move(BUILD)
        self.environment["LD_LIBRARY_PATH"] = str(self.prefix / "lib")
        command = sys.executable, "-S", "-c", "import uro; print(uro.compile('6 * 7')())"
        examples = self.prefix / "share/doc/uro/examples/python"
        self.assertEqual(self.succeed(*command, cwd=examples), "42\n")

    def test_missing_packages_are_named_together(self):
        # CMake is shown a system whose libraries are links to all of the real ones but two.
        libraries = self.work / "system/usr/lib"
        libraries.mkdir(parents=True)
        for folder in "x86_64-linux-gnu", "llvm-*/lib", "gcc/*/*":
            for path in Path("/usr/lib").glob(f"{folder}/lib*.a"):
                if path.name not in ("libedit.a", "libpcre2-8.a"):
                    (libraries / path.name).unlink(missing_ok=True)
                    (libraries / path.name).symlink_to(path)
        hidden = f"-DCMAKE_FIND_ROOT_PATH={self.work}/system"
        command = ["cmake", "-GNinja", hidden, "-DCMAKE_FIND_ROOT_PATH_MODE_LIBRARY=ONLY", ROOT]
        for options, missing in ([], ""), (["-DCMAKE_C_COMPILER=absent"], "clang-19 "):
            result = subprocess.run(
                [*command, *options, "--fresh"], cwd=self.work, capture_output=True, text=True
            )
            self.assertEqual(result.returncode, 1)
            self.assertIn(f"sudo apt install {missing}libedit-dev libpcre2-dev\n", result.stderr)

    def functions_in(self, *files):
        rows = [line.split() for line in self.tool("nm", "--defined-only", *files).splitlines()]
        return [(row[0], row[2]) for row in rows if len(row) == 3 and row[1] in "tT"]

    def test_only_the_functions_of_libraries_are_folded(self):
        own = {name for _, name in self.functions_in(*BUILD.glob("liburo_*.a"))}
        self.assertIn("uro_compile", own)
        for binary in URO, BUILD / "liburo.so":
            functions = self.functions_in(binary)
            users = Counter(address for address, _ in functions)
            folded = {name for address, name in functions if users[address] > 1}
            self.assertEqual(folded & {*own, "__jit_debug_register_code"}, set())

    def test_cmake_project(self):
        self.install_and_move(BUILD)
        self.check_no_file_names(ROOT, BUILD, self.work)
        self.write("CMakeLists.txt", PROJECT)
        self.tool("cmake", "-GNinja", f"-DCMAKE_PREFIX_PATH={self.prefix}", "-B", "build")
        self.tool("cmake", "--build", "build")
        self.assertEqual(self.succeed("build/script"), SCRIPT_OUTPUT)
        self.check_host("build/host")

    @unittest.skipUnless(shutil.which("pkg-config"), "pkg-config is not installed")
    def test_pkg_config(self):
        self.install_and_move(BUILD)
        self.environment["PKG_CONFIG_LIBDIR"] = str(self.prefix / "lib/pkgconfig")
        flags = self.tool("pkg-config", "--cflags", "--libs", "uro").split()
        self.tool("cc", "host.c", *flags, "-o", "host")
        self.check_host("./host", LD_LIBRARY_PATH=os.path.relpath(self.prefix / "lib", self.work))

        command = self.tool("pkg-config", "--variable=command", "uro").strip()
        self.succeed(command, "build", "-c", "script.uro", "-o", "script.o")
        flags = self.tool("pkg-config", "--libs", "uro-runtime").split()
        self.tool("cc", "script.o", *flags, "-o", "script")
        self.assertEqual(self.succeed("./script"), SCRIPT_OUTPUT)


class ManualAndCompletion(CommandTest):
    def listed_in_help(self):
        """The subcommands, and the flags in the usage or in the help of any subcommand."""
        usage = self.succeed(URO, "--help")
        commands = set(re.findall(r"(?m)^(?:Usage:)? +uro \[?([a-z]+)[] ]", usage))
        usage += "".join(self.succeed(URO, "help", name) for name in commands - {"help"})
        flags = set(re.findall(r"(?<=[ `\[])--?\w[\w-]*", usage))
        self.assertLessEqual({"run", "check", "emit", "build", "bench"}, commands)
        self.assertLessEqual({"-e", "-o", "-O3", "--json"}, flags)
        return commands, flags

    def complete(self, line):
        program = 'source "$0"; COMP_WORDS=(uro "$@") COMP_CWORD=$#; _uro; echo "" ${COMPREPLY[*]}'
        return set(self.succeed("bash", "-c", program, COMPLETION, *line.split(" ")).split())

    def test_the_manual_has_an_entry_for_all_that_help_lists(self):
        commands, flags = self.listed_in_help()
        tags = " ".join(re.findall(r"(?m)^\.TP\n(.*)", MANUAL.read_text()))
        self.assertEqual((commands | flags) - set(tags.replace("\\-", "-").split()), set())

    @unittest.skipUnless(shutil.which("groff"), "groff is not installed")
    def test_the_manual_formats_without_warnings(self):
        self.assertIn("User Commands", self.succeed("groff", "-man", "-ww", "-Tutf8", MANUAL))

    def test_completion_offers_all_that_help_lists(self):
        commands, flags = self.listed_in_help()
        self.assertEqual(commands - self.complete(""), set())
        offered = self.complete("-").union(*(self.complete(f"{name} -") for name in commands))
        self.assertEqual(flags - offered, set())

    def test_completion_follows_the_line(self):
        self.write("a.uro", "")
        self.write("a.txt", "")
        (self.work / "archive").mkdir()
        for line, expected in {
            "b": "bench build",
            "a": "a.uro archive",
            "emit ": "typed ir asm",
            "emit ir a": "a.uro archive",
            "-C a": "archive",
            "-C archive --d": "--dry-run",
            "build --d": "",
            "build a.uro --s": "--shared",
            "build --cpu n": "native",
            "bench 1 --se": "--seed --seconds",
            "a.uro a": "a.uro a.txt archive",
            "-e 1 --t": "",
            "ex": "explain",
            "--th": "--threads",
            "--threads 2 d": "describe",
            "describe a": "a.uro a.txt archive",
            "describe a.txt s": "separator= skip=",
            "explain --without a": "all",
            "--without all b": "bench build",
        }.items():
            with self.subTest(line):
                self.assertEqual(self.complete(line), set(expected.split()))
