"""Ways of building and reading a list, a map or a text that take time in step with its size.

Each makes a million turns at -O0. One that copied or walked its value in each would have at least
5e11 bytes to get through, and be stopped long before its end.
"""

from support.build import SANITIZED, URO
from support.command import CommandTest

N = 20_000 if SANITIZED else 1_000_000
TRIANGLE = N * (N - 1) // 2

DECLARATIONS = f"""const n = {N}
record R {{ t: Text, l: List<Number> }}
type Numbers = List<Number>
function pushed(l: Numbers, x: Number): Numbers {{ l.push(x); return l }}
function longer(l: Numbers, x: Number): Numbers {{ return l with [x] }}
function renamed(l: Numbers, x: Number): Numbers {{ other = l; add x to other; return other }}
function passed(l: Numbers, x: Number): Numbers {{ return longer(l, x) }}
function counted(l: Numbers, i: Number): Numbers {{ return i = 0 ? l : counted(l with [i], i - 1) }}
function lent(ref l: Numbers) {{ l = l with [1] }}
function joined(t: Text, x: Text): Text {{ return t + x + "," }}
function entered(m: Map<Number, Number>, x: Number): Map<Number, Number> {{ m[x] = x; return m }}
function rebuilt(r: R): R {{ return R(r.t + "a", r.l with [1]) }}
function changed(r: R): R {{ r.l.push(1); return r }}
l: Numbers = []; rows = [l]; all = [0..n - 1]; names = empty list
m = [0 => l]; notes = [0 => ""]; seen: Map<Number, Number> = []; k = count arguments
t = ""; wide = repeat("é", n); r = R("", []); z = 0
"""

# For each: a loop, what to print after it, and the value of that.
LISTS = [
    ("n { l = l with [index] }", "sum(l)", TRIANGLE),
    ("n { l = l with [1, 2] with [3] }", "count l", 3 * N),
    ("n { l = l with [count l] }", "sum(l)", TRIANGLE),
    ("l = [0]; n { l = l with [l[-1] + 1] }", "l[-1]", N),
    ("n { next = l with [1]; l = next }", "count l", N),
    ("n { l = index % 2 = 0 ? (l with [1]) : l }", "count l", N // 2),
    ("n { names = names, 'a' }", "count names", N),
    ("n { rows[0] = rows[0] with [1] }", "count rows[0]", N),
    ("n { rows[count rows - 1] = rows[count rows - 1] with [1] }", "count rows[0]", N),
    ("n { l = [index] with l }", "l[0]", N - 1),
    ("n { l = [1] with l; l.push(2) }", "sum(l)", 3 * N),
    ("s = set([0]); n { s = s with [index] }; z = count s", "z", N),
]
CALLS = [
    *(
        (f"n {{ l = {name}(l, index) }}", "sum(l)", TRIANGLE)
        for name in ("pushed", "longer", "renamed", "passed")
    ),
    ("n { l = longer(pushed(l, 1), 2) }", "sum(l)", 3 * N),
    ("n { l = pushed(l, count l) }", "sum(l)", TRIANGLE),
    ("n { l = longer(pushed(l, 0), count l) }", "sum(l)", 2 * TRIANGLE),
    ("n { r = R(r.t + 'abcd', r.l with [length(r.t)]) }", "sum(r.l)", 4 * TRIANGLE),
    ("f = longer; n { l = f(l, 1) }", "count l", N),
    ("l = counted(l, n)", "count l", N),
    ("n { lent(l) }", "count l", N),
    ("n { t = joined(t, 'abc') }", "length(t)", 4 * N),
    ("n { seen = entered(seen, index) }", "count seen", N),
    ("n { r = rebuilt(r) }", "length(r.t) + count r.l", 2 * N),
    ("n { r = changed(r) }", "count r.l", N),
]
PARTS = [
    *(
        (f"n {{ {body} }}", "count m[0]", N)
        for body in (
            "m[k] = m[k] with [1]",
            "m[k] = pushed(m[k], 1)",
            "m[k] = (get(m, k) otherwise []) with [1]",
            "if k in m { m[k] = m[k] with [1] } else { m[k] = [1] }",
            "v = m[k]; v.push(1); m[k] = v",
            "v = m[k]; v.push(1); m[k] = v; m[k][0] = 2",
            "v = get(m, k) otherwise []; v.push(1); m[k] = v",
            "v = get(m, k); if v is none { m[k] = [1] } else { v.push(1); m[k] = v }",
            "v = k in m ? m[k] : []; add 1 to v; m[k] = v",
            "v: Numbers = []; if k in m { v = m[k] }; add 1 to v; m[k] = v",
        )
    ),
    ("n { r.t = r.t + 'abcd' }", "length(r.t)", 4 * N),
    ("n { notes[k] = notes[k] + 'abcd' }", "length(notes[0])", 4 * N),
    ("n { notes[k] = (get(notes, k) otherwise '') + 'abcd' }", "length(notes[0])", 4 * N),
    ("rs = [r]; n { e = rs[k]; e.l.push(1); rs[k] = e }", "count rs[0].l", N),
    ("mm = [0 => seen]; n { e = mm[k]; e[index] = 1; mm[k] = e }", "count mm[0]", N),
]
ENDS = [
    ("n { all.push(0); z += all.removeat(0) }", "z", TRIANGLE),
    ("n { all.push(0); z += sum(all.removerange(0, 1)) }", "z", TRIANGLE),
    ("n { z += all[0]; all = all skip 1 }", "z", TRIANGLE),
    ("n { z += all[-1]; all = all first (count all - 1) }", "z", TRIANGLE),
    ("n { all = all skip 1 with [1] }", "sum(all)", N),
    ("n { all = all with [1] last n }", "sum(all)", N),
    ("n { z += sum(all skip index first 1) }", "z", TRIANGLE),
    ("n { part = all first index + 1 skip index; z += part[0] }", "z", TRIANGLE),
    ("n { z += count (all skip index + 1) }", "z", TRIANGLE),
    ("n { z += count (all last 2) + sum(all last 1) }", "z", N * (N + 1)),
]
VIEWS = [
    ("n { if not (index in keys(seen)) { seen[index] = 1 } }", "count seen", N),
    ("n { z += count keys(seen); seen[index] = count values(seen) }", "z", TRIANGLE),
    ("n { seen[index] = 1; z += keys(seen)[index] * values(seen)[-1] }", "z", TRIANGLE),
    ("n { seen[index] = 1 }; n { key = keys(seen)[0]; remove key from seen }", "count seen", 0),
    ("n { if characters(wide)[index] = 'é' { z++ } }", "z", N),
    ("n { z += count characters(wide) }", "z", N * N),
]
TEXTS = [
    ("n { z += length(t); t += 'é' }", "z", TRIANGLE),
    ("n { t += 'é'; if at(t, index) = 'é' { z++ } }", "z", N),
    ("n { t += 'éab'; c = at(t, -1); t += c }", "length(t)", 4 * N),
    ("n { t = t + 'éab' + length(t) % 2 }", "length(t)", 4 * N),
    ("t = 'é'; n { t = t + at(t, -1) }", "length(t)", N + 1),
    ("n { if substring(wide, index, 1) = 'é' { z++ } }", "z", N),
    ("while length(wide) > 0 { wide = substring(wide, 1); z++ }", "z", N),
    ("while wide != '' { wide = substring(wide, 0, length(wide) - 1); z++ }", "z", N),
]


class Growth(CommandTest):
    def check(self, idioms):
        for loop, shown, value in idioms:
            with self.subTest(loop):
                printed = self.succeed(URO, "-O0", "-e", f"{DECLARATIONS}{loop}\nprint {shown}")
                self.assertEqual(printed, f"{value}\n")

    def test_a_list_that_is_made_from_itself(self):
        self.check(LISTS)

    def test_a_value_that_goes_through_a_function(self):
        self.check(CALLS)

    def test_a_part_that_is_taken_out_and_put_back(self):
        self.check(PARTS)

    def test_the_ends_of_a_list(self):
        self.check(ENDS)

    def test_questions_about_keys_and_characters(self):
        self.check(VIEWS)

    def test_positions_in_a_changing_text_beyond_ascii(self):
        self.check(TEXTS)
