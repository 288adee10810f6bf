"""The runtime runs on a host's threads, so its locale and its forks must not reach it."""

import re
import unittest

from support.environment import ROOT

# Each follows the locale, or takes a lock that a fork can leave taken.
RISKY = re.compile(
    r"\b(strn?casecmp|strcasestr|strcoll|strerror|strsignal|atof|sscanf|strptime|mktime|tzset"
    r"|localtime(_r)?|mbr?towc|wcwidth|tow?(lower|upper)"
    r"|isw?(al(num|pha)|blank|cntrl|graph|lower|print|punct|space|upper))\("
)


class HostCalls(unittest.TestCase):
    def test_only_the_wrappers_make_them(self):
        callers = {
            str(path.relative_to(ROOT))
            for path in (ROOT / "runtime").rglob("*.[ch]")
            if RISKY.search(path.read_text(encoding="utf-8"))
        }
        self.assertEqual(callers, {"runtime/core/system.c"})
