"""Scripts and input as editors save them give the clean result, or a message on the cause."""

import codecs
import itertools

from support.build import URO
from support.command import CommandTest

SCRIPT = '// Größe\nword = "café"\nprint word + 1\nprint length("a\nb")\n'
SCRIPT_OUTPUT = "café1\n3\n"
INPUT = "12 café\n\n7 😀\n"
INPUT_OUTPUT = "<12 café>\n<>\n<7 😀>\n"
WIDE = ("utf-16le", "utf-16be", "utf-32le", "utf-32be")
SHOW = 'print {} -> "<" + this + ">"'


def harmless_forms(text, marked_encodings):
    forms = {
        "clean": text.encode(),
        "a mark": codecs.BOM_UTF8 + text.encode(),
        "CRLF": text.replace("\n", "\r\n").encode(),
        "CR": text.replace("\n", "\r").encode(),
        "no final line end": text[:-1].encode(),
        "Ctrl-Z on a line of its own": (text + "\x1a").replace("\n", "\r\n").encode(),
        "Ctrl-Z for the final line end": (text[:-1] + "\x1a").encode(),
    }
    windows = "\ufeff" + text.replace("\n", "\r\n")
    return forms | {encoding: windows.encode(encoding) for encoding in marked_encodings}


class Scripts(CommandTest):
    def save(self, content):
        (self.work / "saved.uro").write_bytes(content)
        return "saved.uro"

    def test_harmless_forms_give_the_same_result(self):
        forms = harmless_forms(SCRIPT, WIDE[:2])
        for space in "\u00a0\u202f\u3000":
            forms[ascii(space)] = SCRIPT.replace(" ", space).encode()
        for name, content in forms.items():
            with self.subTest(name):
                self.assertEqual(self.succeed(URO, self.save(content)), SCRIPT_OUTPUT)

    def test_other_forms_name_their_cause(self):
        for cause, content in [
            ("UTF-16 without a byte-order mark", SCRIPT.encode("utf-16le")),
            ("UTF-16 without a byte-order mark", SCRIPT.encode("utf-16be")),
            ("UTF-32", SCRIPT.encode("utf-32")),
            ("line 1 is not valid UTF-8: the byte 0xF6", SCRIPT.encode("windows-1252")),
            ("curly quote “", "print “hello”".encode()),
            ("curly quote ‘", "print ‘hello’".encode()),
            ("invisible character U+200B", "print\u200b 1".encode()),
            ("invisible character U+001A", b"print 1\n\x1a\nprint 2\n"),
        ]:
            with self.subTest(cause):
                self.fail_with(2, cause, URO, self.save(content))


class Input(CommandTest):
    def read(self, command, content):
        """Runs the command with the content both in `saved.txt` and on standard input."""
        path = self.work / "saved.txt"
        path.write_bytes(content)
        with path.open("rb") as file:
            result = self.start(*command, input=None, stdin=file, errors="replace")
        return result.returncode, result.stdout, result.stderr

    def test_harmless_forms_give_the_same_lines(self):
        commands = [*self.both_ways(SHOW.format("lines"))]
        commands.append([URO, "-e", SHOW.format('lines("saved.txt")')])
        for name, content in harmless_forms(INPUT, WIDE).items():
            for command in commands:
                with self.subTest(name, command=command):
                    self.assertEqual(self.read(command, content), (0, INPUT_OUTPUT, ""))

    def test_an_unmarked_encoding_gets_a_warning_whose_advice_works(self):
        cases = [(encoding, text) for encoding in WIDE for text in ("12\n7\n", "привет\nмир\n")]
        for encoding, text in [*cases, ("windows-1252", "tea\ncafé\n")]:
            with self.subTest(encoding, text=text):
                content = text.encode(encoding)
                for source in ("lines", 'lines("saved.txt")'):
                    status, _, errors = self.read([URO, "-e", f"print {source}"], content)
                    self.assertEqual((status, errors.count("warning:")), (0, 1))
                    self.assertIn(f'lines(path, "{encoding}")', errors)
                named = [URO, "-e", f'print lines("saved.txt", "{encoding}")']
                self.assertEqual(self.read(named, content), (0, text, ""))

    def test_a_bad_wide_unit_spoils_only_its_character(self):
        half = (0xDC0A, b"\xed\xb0\x8a")
        for codec, names, faults in [
            ("utf-16le", ["utf-16", "ucs-2", "UCS-2LE", "unicodelittle"], [half]),
            ("utf-16be", ["utf-16be", "ucs-2be", "unicodebig"], [half]),
            ("utf-32le", ["utf-32", "utf32le"], [half, (0x11000A, b"\xff")]),
            ("utf-32le", ["ucs-4le", "wchar_t"], [half, (0x8000000A, b"\xff")]),
            ("utf-32be", ["utf-32be", "ucs-4", "UCS4"], [half, (0xFF0A0A0A, b"\xff")]),
        ]:
            for name, (unit, shown) in itertools.product(names, faults):
                with self.subTest(name, unit=unit):
                    bad = unit.to_bytes(
                        len("a".encode(codec)), "big" if "be" in codec else "little"
                    )
                    content = "k,v\na".encode(codec) + bad + "b,1\nż,2\n".encode(codec)
                    (self.work / "t.csv").write_bytes(content)
                    code = f'''print lines("t.csv", "{name}")
                        print rows("t.csv", encoding = "{name}") -> k; print rows("t.csv") -> v'''
                    spoilt = f"a{shown.decode(errors='surrogateescape')}b"
                    result = self.start(URO, "-e", code, errors="surrogateescape")
                    self.assertEqual(result.stdout, f"k,v\n{spoilt},1\nż,2\n{spoilt}\nż\n1\n2\n")
                    self.assertIn("warning:", result.stderr)

    def test_other_control_characters_pass_through_quietly(self):
        for text in ("one\0three\0seven\0", "a\x1a\nb\x1ac"):
            with self.subTest(text):
                result = self.read([URO, "-e", "print lines"], text.encode())
                self.assertEqual(result, (0, text + "\n", ""))

    def test_unusual_spaces_may_stand_around_a_value(self):
        code = """for space in arguments {
            twelve = space + 12 + space
            print number(twelve), parsenumber(twelve), parseinteger(twelve), parsereal(twelve)
            print parseduration(space + 2 + space + "hours" + space)
            print parsetime(space + "2020-01-02" + space), parsetime(space + 2021 + space, "%Y")
        }"""
        spaces = "\u00a0\u2007\u2009\u202f\u3000\u200b\u2060\ufeff"
        each = "12\n" * 4 + "2 hours\n2 January 2020, 00:00:00\n1 January 2021, 00:00:00\n"
        self.assertEqual(self.succeed(URO, "-e", code, *spaces), each * len(spaces))
        self.assertEqual(self.succeed(URO, "-e", 'print parsenumber("12€")'), "none\n")
