"""Exported functions work on a thread of 128 KB, with a context and without."""

import unittest

from support.build import BUILD, SANITIZED, URO
from support.command import CommandTest

# `large` adds 20 to its Real, in twenty records of 8 KB.
RULE = (
    "record R0 { a: Real }\n"
    + "".join(f"record R{n + 1} {{ a: R{n}, b: R{n} }}\n" for n in range(10))
    + "export function large(x: Real): Real { r0 = R0(x)\n"
    + "".join(f"r{n + 1} = R{n + 1}(r{n}, r{n})\n" for n in range(10))
    + "".join(f"r{n + 1} = r{n}; r{n + 1}{'.a' * 11} += 1\n" for n in range(10, 30))
    + f"return r30{'.a' * 11} }}\n"
    + """export function nested(n: Integer): Logic {
    return "a" matches repeat("(?:b|", n) + "a" + repeat(")+", n)
}
export function small(x: Real): Real { return x * 2 }
"""
)
HOST = r"""#include "rule.h"
#include <pthread.h>
#include <stdio.h>
static void *work(void *context) {
    double real;
    bool logic;
    if (!rule_large(context, 1, &real) && !rule_nested(context, 248, &logic))
        printf("%g %d\n", real, logic);
    return NULL;
}
int main(void) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, 128 << 10);
    rule_context *contexts[] = {rule_open(), NULL};
    for (int i = 0; i < 2; i++) {
        pthread_t thread;
        pthread_create(&thread, &attributes, work, contexts[i]);
        pthread_join(thread, NULL);
    }
    rule_close(contexts[0]);
}
"""


@unittest.skipIf(SANITIZED, "a sanitizer needs a larger stack for itself")
class SmallStack(CommandTest):
    def test_exports(self):
        self.write("rule.uro", RULE)
        self.write("host.c", HOST)
        self.succeed(URO, "build", "-O0", "-c", "rule.uro", "-o", "rule.o", "--header", "rule.h")
        self.succeed("clang-19", "host.c", "rule.o", BUILD / "liburort.a", "-lm", "-o", "host")
        self.assertEqual(self.succeed("./host"), "21 1\n21 1\n")

        # The others' needs cost a small function nothing.
        self.assertEqual(self.succeed("objdump", "-r", "rule.o").count("urt_export_call"), 2)
