"""liburo.so as a file: what it exports, the manual's example, and life in a host."""

import re
import subprocess
import sys
import unittest

from support.build import BUILD, SANITIZED
from support.command import CommandTest
from support.environment import ROOT

LIBRARY = BUILD / "liburo.so"

WITH_ANOTHER_LLVM = """
import ctypes, sys
llvm = ctypes.CDLL("libLLVM-19.so", ctypes.RTLD_GLOBAL)
llvm.LLVMInitializeX86TargetInfo()
uro = ctypes.CDLL(sys.argv[1], ctypes.RTLD_GLOBAL)
uro.uro_compile_expression.restype = uro.uro_context_new.restype = ctypes.c_void_p
script = ctypes.c_void_p(uro.uro_compile_expression(None, b"sum(1..9)", None))
result = (ctypes.c_int64 * 3)()
print(uro.uro_evaluate(ctypes.c_void_p(uro.uro_context_new(script)), None, result), result[1])
"""


def output_of(*command):
    return subprocess.run(command, check=True, text=True, stdout=subprocess.PIPE).stdout


class Library(CommandTest):
    def test_exports_are_those_of_the_header(self):
        exported = output_of("nm", "-D", "--defined-only", "-j", LIBRARY).split()
        header = (ROOT / "include/uro.h").read_text()
        declared = re.findall(r"(?m)^(?!static|typedef)\w[^(\n]*\b(uro_\w+)\(", header)
        self.assertEqual(sorted(exported), sorted(declared))

    def test_the_header_is_c_and_cpp(self):
        self.write("use.c", f'#include "{ROOT}/include/uro.h"\n')
        for language, standard in (("c", "c99"), ("c++", "c++11")):
            strict = (f"-std={standard}", "-Wall", "-Wextra", "-pedantic", "-Werror")
            output_of("clang-19", "-x", language, *strict, "-fsyntax-only", self.work / "use.c")

    def test_the_example_in_the_manual(self):
        manual = (ROOT / "docs/embedding.md").read_text()
        self.write("rule.c", re.search(r"(?s)```c\n(#include.*?)```", manual)[1])
        compiler = ["clang-19", "-fsanitize=address,undefined"] if SANITIZED else ["cc"]
        library = (f"-I{ROOT}/include", f"-L{BUILD}", f"-Wl,-rpath,{BUILD}", "-luro")
        output_of(*compiler, "-Werror", self.work / "rule.c", *library, "-o", self.work / "rule")
        self.assertEqual(output_of(self.work / "rule"), "yes\n")

    def test_threads(self):
        self.assertEqual(output_of(BUILD / "api_threads"), "")

    @unittest.skipIf(SANITIZED, "the sanitizer must be loaded first")
    def test_a_host_with_another_llvm(self):
        self.assertEqual(output_of(sys.executable, "-c", WITH_ANOTHER_LLVM, LIBRARY), "0 45\n")

    @unittest.skipIf(SANITIZED, "the sanitizer keeps freed memory back")
    def test_compiling_and_freeing_leaves_memory_flat(self):
        resident, in_use, last_resident, last_in_use = map(
            int, output_of(BUILD / "api_cycles", "1000").split()
        )
        # Less than the smallest block, or a page, for each of the 800 rounds between.
        self.assertLess(last_in_use - in_use, 800 * 16)
        self.assertLess(last_resident - resident, 800 * 2)
