"""Holds the files of editors/ to their script, to Vim, and to babi's TextMate tokenizer."""

import importlib.util
import json
import re
import shutil
import unittest

from support.command import CommandTest
from support.environment import ROOT
from support.scripts import load_script

highlighting = load_script("highlighting")
EDITORS = ROOT / "editors"

# In «STYLE TOKEN», each character of the token must have that style.
SAMPLE = r"""«Comment #!/usr/bin/env uro»
«Keyword use» «Text "a.uro"» «Comment // print "x»
«Comment /* if»
«Comment 1 */» «Keyword PRINT» «Constant True» «Keyword and» «Plain printer» «Operator <=» «Plain żif»
x = «Number 1_000.5e-3» + «Number .5» + «Number 0xFF» + «Number 0b101» + «Number 10MB» + «Number 2kk»
x = «Number 1.5f», «Number 3r», «Number 2j», «Plain x1», «Number 1»«Operator ..»«Number 5», «Plain 5zz»
x = «Text "a\n // b»«Escape ""»«Text "» «Operator +» «Text ""» «Operator +» «Text "{one}»
«Text if two"» «Operator +» «Text U+03B2» + «Text "»«Escape ""»«Text "» «Operator +» x
x = «Text 'a»«Escape \n\'\u{3b2}\\»«Text '» «Operator +» «Text b'»«Escape \xff»«Text '», «Text '\xff'»
x = «Text 'never closed»
«Keyword print» «Text $"a »«Escape {{»«Text b»«Escape }}""»«Brace {»«Plain n» «Operator *» «Number 2»«Brace }»«Text c"»
x = $"{«Builtin size»«Format :>10,.2f»«Brace }»«Text z»{«Plain open»«Format :<»«Brace {»«Plain w»«Brace }}»«Text "» «Operator +» x
x = $"{«Function join»(l, «Text "}:"»)«Brace }» {a «Operator ?» «Number 1» «Operator :» «Number 2»«Format :3»}«Text "»
x = $'«Escape \t»{(«Number 9»:«Number 15»)«Format :%H:%M»} {«Text $"»{«Plain y»}«Text "»«Brace }»«Text '» «Operator +» x
«Command Move» «Builtin files» «Keyword WHERE» «Builtin extension» = "a" «Keyword to» d «Keyword keeping» «Keyword both»
if x { «Command force» «Command to» «Command create» «Command file» "a" }; «Command log» «Command off»
l «Keyword order» «Keyword by» «Builtin this» «Keyword desc» «Operator =>» «Command delete»
print «Function Rows»("a") «Keyword group» «Keyword by» k «Keyword giving» «Plain last» = «Builtin count» «Keyword as» «Keyword csv»
x = «Number 3» «Constant days» «Keyword before» «Number 4» «Constant July» «Keyword otherwise» «Constant none»
«Keyword record» «Plain Sale» { «Plain name»: «Type Text», «Plain first»: «Type List»<«Type number»> }
«Keyword function» «Plain sum»(«Keyword ref» «Plain size»: «Type integer»): «Type Real» | «Type Error» { }
«Plain copy» = 1; «Plain size» «Operator +=» 1; «Plain first»++; «Plain move»(a); «Plain type» = 2
«Keyword const» «Plain lines» = «Plain sum» + «Plain text» + «Plain days» + a.«Plain first» + a.«Function trim»()
«Keyword for» «Plain path» «Keyword in» l { print «Plain file», «Plain table», «Plain open», «Plain last»[0] }
"""  # noqa: E501
MARK = re.compile("«(\\w+) (.*?)»")
SOURCE = MARK.sub(r"\2", SAMPLE)

STYLES_IN_VIM = r"""
let styles = []
for number in range(1, line('$'))
  let columns = map(range(strchars(getline(number))), 'byteidx(getline(number), v:val) + 1')
  call add(styles, map(columns, 'synIDattr(synID(number, v:val, 1), "name")'))
endfor
call writefile([json_encode([&filetype, styles])], 'styles.json')
quit!
"""


class Highlighting(CommandTest):
    def check_styles(self, styles):
        """`styles` has a list for each line, with the style of each character."""
        faults = []
        for line, found in zip(SAMPLE.splitlines(), styles, strict=True):
            for mark in MARK.finditer(line):
                start = len(MARK.sub(r"\2", line[: mark.start()]))
                seen = found[start : start + len(mark[2])]
                seen = {"Plain" if style in ("", "Name", "Code") else style for style in seen}
                if seen != {mark[1]}:
                    faults.append(f"{mark[0]} is {sorted(seen)} in {line[:30]}")
        self.assertFalse(faults, "\n".join(faults))

    def open_in_vim(self, name, text):
        self.write("styles.vim", STYLES_IN_VIM)
        setup = f"set encoding=utf-8 | let &rtp = '{EDITORS}/vim,' . &rtp | filetype on | syntax on"
        options = "-Nes", "-u", "NONE", "-i", "NONE", "--cmd", setup, "-S", "styles.vim"
        self.succeed("vim", *options, self.write(name, text))
        return json.loads((self.work / "styles.json").read_text())

    def test_files_are_current(self):
        for path, render in highlighting.FILES.items():
            self.assertTrue(path.read_text() == render(), "run scripts/highlighting.py")

    @unittest.skipUnless(shutil.which("vim"), "vim is not installed")
    def test_vim_gives_each_token_its_style(self):
        _, groups = self.open_in_vim("sample.uro", SOURCE)
        self.check_styles([[re.sub(r"^uro|\d+$", "", name) for name in line] for line in groups])

    @unittest.skipUnless(shutil.which("vim"), "vim is not installed")
    def test_vim_knows_a_script_by_its_extension_or_first_line(self):
        for name, text, expected in [
            ("a.uro", "print 1", "uro"),
            ("tidy", "#!/usr/bin/env uro", "uro"),
            ("tidy", "#!/usr/bin/uro -O2", "uro"),
            ("other", "#!/opt/uro/bin/python3", "python"),
        ]:
            self.assertEqual(self.open_in_vim(name, text + "\n")[0], expected, text)

    @unittest.skipUnless(importlib.util.find_spec("babi"), "babi is not installed")
    def test_textmate_gives_each_token_its_style(self):
        from babi.highlight import Grammars, highlight_line

        extension = json.loads((EDITORS / "vscode/package.json").read_text())
        (grammar,) = extension["contributes"]["grammars"]
        shutil.copy(EDITORS / "vscode" / grammar["path"], self.work / "source.uro.json")
        compiler = Grammars(str(self.work)).compiler_for_scope(grammar["scopeName"])
        style_of = {f"{scope}.uro": style for style, (scope, _) in highlighting.STYLES.items()}
        state, styles = compiler.root_state, []
        for line in SOURCE.splitlines(keepends=True):
            state, regions = highlight_line(compiler, state, line, first_line=not styles)
            styles.append(
                [style_of.get(r.scope[-1], "") for r in regions for _ in range(r.start, r.end)]
            )
        self.check_styles(styles)
