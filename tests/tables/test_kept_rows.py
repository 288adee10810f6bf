"""Rows of a sampled table as values: kept after the read, changed, and taken apart."""

from support.build import URO
from support.command import CommandTest

HEADER = "k,price,day\n"
FIRST, SECOND = "a,2.50,2024-03-01\n", "b,NA,2024-03-02\n"
READ = 'rows("t.csv")'


class KeptRows(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("t.csv", HEADER + FIRST + SECOND)

    def expect(self, code, printed):
        for command in self.both_ways(code):
            self.assertEqual(self.succeed(*command), printed, code)

    def test_they_outlast_their_chunks(self):
        different = [f"name {n:030},{n}.50,2024-03-01\n" for n in range(200)]
        self.write("t.csv", HEADER + "".join(different * 3))
        self.environment |= {"URO_CHUNK": "200", "URO_THREADS": "2"}
        code = f"""
            once = {READ} -> unique this
            all = set({READ} where price > 0)
            seen = [once[0] => 0]; pushed = once first 0
            for row in {READ} {{ seen[row] += 1; index < 200 => pushed.push(row) }}
            groups = {READ} group by k giving same = list(this)
            print once; print all; print keys(seen); print pushed; print groups -> same[2]
        """
        self.expect(code, (HEADER + "".join(different)) * 5)

    def test_a_changed_column_is_written_with_its_new_value(self):
        code = f'l = {READ}; l[0].price = 7; l[1].k = "z"; print l; print l giving price first 1'
        self.expect(code, f"{HEADER}a,7,2024-03-01\nz,,2024-03-02\nprice\n7\n")

    def test_swapped_cells_are_written_in_their_new_rows(self):
        code = f"l = {READ}; swap l[0].k and l[1].k; print l"
        self.expect(code, f"{HEADER}b{FIRST[1:]}a{SECOND[1:]}")

    def test_the_text_of_a_column_is_its_cell(self):
        code = f"""
            print {READ} -> text(price) + " " + text(day)
            for row in {READ} {{ print text(row.price) }}
            print {READ} group by key = text(day) -> key
        """
        self.expect(code, "2.50 2024-03-01\nnone\n2.50\nnone\n2024-03-01\n2024-03-02\n")
        self.expect(f"l = {READ}; l[0].price = 7; print l giving price -> text(price)", "7\nnone\n")

    def test_a_column_that_an_argument_names_may_have_a_fallback(self):
        code = f'print {READ} -> text(this[arguments[0]] otherwise "-")'
        self.assertEqual(self.succeed(URO, "-e", code, "k"), "a\nb\n")

    def test_only_a_time_or_a_plain_text_has_a_year(self):
        self.write("t.csv", "serial,either,day,title\n45352,03/04/2024,2023-01-02,Alien 1979\n")
        for use, message in (("serial.year", "is Number"), ("year(either)", "dates")):
            self.fail_with(2, message, URO, "-e", f"print {READ} -> {use}")
        self.expect(f"print {READ} -> day.year - year(title)", "44\n")

    def test_a_missing_value_fails_only_where_it_is_needed(self):
        code = f"""
            row = {READ}[1]; l = [1, 2, 3]; t = 0
            for i in 0..2 + count arguments {{ t = t > 5 ? t + row.price : t + 1 }}
            print t
            for i in 0..2 + count arguments {{ print "turn"; t += l[row.price + i] }}
        """
        for level in "-O0", "-O2":
            result = self.fail_with(1, 'line 3 of "t.csv", column 2', URO, level, "-e", code)
            self.assertEqual(result.stdout, "3\nturn\n")
