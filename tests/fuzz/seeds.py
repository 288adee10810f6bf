"""The first inputs and the dictionary of each fuzz target."""

import re
from collections.abc import Iterator

from run_language import find_tests
from support.environment import ROOT
from support.text import encode

LONGEST_SCRIPT = 1024

NUMBERS = """0 -12 +7 1.50 .5 5. 1e3 1E-7 12345678 0.000000000000000001 9223372036854775807
-9223372036854775808 1234567890123456789012345678901234.5 9.99e6144 1e-6143 1.7976931348623157e308
5e-324 9007199254740993 1e+21 inf -inf nan 1_000 0xff"""

TIMES = """2024-02-29|0001-01-01T00:00|9999-12-31 23:59:59|2005-02-05T08:03:40.5-07:00
26 December 2000, 06:05:01|1 day 2 hours 5 seconds|-1.5 weeks 10 milliseconds|01:01:01"""

TIME_PATTERNS = [
    "15.03.2024 10:20\n%d.%m.%Y %H:%M",
    "Fri Mar 15 24 10 PM\n%a %b %e %y %I %p",
    "2024 075 +0100\n%Y %j %z",
    "1107615820\n%s",
    "2024-W11-5\n%G-W%V-%u",
    "2024-03-15 10:20:30\n%F %T",
]

CONTENTS = [
    b"one\ntwo\r\nthree\rfour",
    b"x" * 70 + "\nżółć two\n".encode() + b"y\n" * 9,
    b"\xef\xbb\xbftwo\n\xe9\x81\n",
    "\ufefftwo\r\n😀\n".encode("utf-16-le"),
    "\ufefftwo\r😀".encode("utf-16-be"),
    "\ufefftwo\n😀\x1a".encode("utf-32-le"),
]

CSV_TABLES = [
    'name,n,day\nann,1.50,2024-03-01\n"b, ""c""\r\nd",NA,2024-03-02 10:00:00\n,-7,\n',
    "a;b;c\r\n1,5;03.04.2024;true\r\n1.234,5;13.04.2024;FALSE\r\n;;\r\nTotal;;\r\n",
    'a\tb\t\r 5" nail \t "x" \t\r"Al" Y\t2024-03-01T10:00:00.5Z\t\r',
    "\ufeffsep=|\nA title\n\nid|Unit Price|id\n007|1,250|żółć\n8|2,250.5|😀\x1a",
    "one\n" + "x" * 61 + '\n"' + "y\n" * 40 + '"\n\nz',
    'a,b\n1,2\n3,4,5\n6,"7\n',
]

JSON_TABLES = [
    '{"a":1,"b":"x","c":null}\n{"b":"\\"\\n\\u017c\\ud83d\\ude00","a":-1.5e3,"c":true}\n',
    '[{"a":{"b":[1,2],"c":{}}},\n{"a":{"b":[]},"d":[{"e":"}"},null]}]',
    '[\r\n {\r\n  "t": "2024-03-01T10:00:00Z",\r\n  "t": "NA"\r\n },\r\n {}\r\n]\r\n[{"u": 1}]',
    '{"Unit Price": 1, "day": "2024-03-01"} {"unit\\u0020price": "two", "day": "13/04/2024"}',
    '{"a":' + "[" * 20 + "]" * 20 + '}\n\n{"a":"' + "ż" * 40 + '"}\n{"a":',
]


def scripts() -> Iterator[bytes]:
    """Each test without its comments, and each of its statements with those that it names."""
    for test in find_tests():
        source = re.sub(r"(?m)(^| +)//.*", "", test.source)
        statements = [part for part in re.split(r"\n+(?=[^\s}])", source.strip()) if part]
        yield encode("\n".join(statements))
        declared = [
            re.match(r"(?:(?:function|record|enum|type|const) +(\w+)|(\w+) *[:=])", statement)
            for statement in statements
        ]
        for end, last in enumerate(statements):
            script, names = last, set(re.findall(r"\w+", last))
            for match in reversed(declared[:end]):
                if match and (match[1] or match[2]) in names:
                    script = f"{match.string}\n{script}"
                    names.update(re.findall(r"\w+", match.string))
            yield encode(script.removeprefix("print "))


def seeds(target: str) -> list[bytes]:
    if target == "compiler":
        return sorted({script for script in scripts() if len(script) <= LONGEST_SCRIPT})
    if target == "lines":
        return [
            bytes([index, 5 * index, 255 if index == 2 else index, index]) + part + b"\n" + content
            for index in range(8)
            for part in (b"", b"two")
            for content in CONTENTS
        ]
    if tables := {"csv": CSV_TABLES, "json": JSON_TABLES}.get(target):
        return [
            bytes([9 * index, 255 if index == 2 else index, 9 * index, place]) + encode(table)
            for index in range(8)
            for place, table in enumerate(tables)
        ]
    texts = {
        "like": ["a%b_#\naxxbż1", "%ab%ab\naabab", "100!%%\n100% ż\n!", "%ż_\nżżż\nż"],
        "numbers": NUMBERS.split(),
        "times": re.split(r"[|\n]", TIMES) + TIME_PATTERNS,
    }
    return [encode(text) for text in texts[target]]


def quoted_words(*patterns: str) -> set[str]:
    sources = [path.read_text() for pattern in patterns for path in ROOT.glob(pattern)]
    names = re.findall(r'"([\w/]+)"', "".join(sources), re.ASCII)
    return {word for name in names for word in name.split("/") if word}


def dictionary(target: str) -> list[bytes]:
    words = {"\n", " ", "ż", "😀", "\u00a0"}
    if target == "compiler":
        words |= {f" {word} " for word in quoted_words("frontend/**/*.c")}
        words |= {f".{word}" for word in quoted_words("frontend/builtins/*.def")}
    elif target == "times":
        words |= quoted_words("runtime/time/time*.c", "runtime/time/duration.c")
        words |= {f"%{chr(code)}" for code in range(ord("A"), ord("z") + 1)}
    elif target == "csv":
        words |= {'"', '""', '","', '"\n"', "\r\n", "sep=", "NA", "true", "1,250", "2024-03-01"}
    elif target == "json":
        words |= {'{"a":', "},{", "}\n{", '","', "\r\n", "\\ud83d", "null", "false", "1e-9", "[]"}
    else:
        words |= {"%", "_", "#", "\r\n", "e-", "00000000", "99999999"}
    return sorted(map(encode, words))
