"""What people bring from SQL and spreadsheets gives what they mean, or says that it does not."""

from support.build import URO
from support.saved_tables import SavedTableTest

ROWS = 'rows("t.csv", header = true)'
SALES = "Product,2023,day,code\nA,5,2024-03-01,1.10\nB,7,2024-03-02,1.2\n"


class Queries(SavedTableTest):
    def test_a_constant_in_place_of_a_column_is_named(self):
        for query, warning in {
            "order by 2 desc": "the same for every row",
            'order by "Product"': "write `product` for the column",
            "group by 1": "the same for every row",
            'group by "Product" giving count': "write `product` for the column",
            'where "Product" = "A"': "a text, and not the column",
            "giving sum(2023)": "write `_2023` for the column",
            "giving count(_2023 > 5)": "false too",
        }.items():
            with self.subTest(query):
                self.output_of(SALES, f"print {ROWS} {query}", warning)
        self.assertEqual(self.output_of(SALES, f"print {ROWS} giving n = sum(1)"), "n\n2\n")

    def test_the_words_of_files_are_no_columns(self):
        for word in ("name", "size", "extension"):
            self.refuses(SALES, f"there is no column `{word}`", f"print {ROWS} giving {word}")

    def test_a_column_hides_index(self):
        query = f"print {ROWS} where index > 5 group by index giving n = count"
        self.assertEqual(self.output_of("Index\n5\n7\n", query), "index,n\n7,1\n")
        self.assertEqual(self.output_of(SALES, f"print {ROWS} giving index"), "index\n0\n1\n")

    def test_a_number_equals_the_text_of_its_cell(self):
        query = f'wanted = "1.10"; print {ROWS} where code = wanted -> product'
        self.assertEqual(self.output_of(SALES, query), "A\n")

    def test_a_date_is_not_compared_as_a_text(self):
        for test in ("= arguments[0]", "!= arguments[0]", "in arguments"):
            self.refuses(SALES, "parsetime", f"print {ROWS} where day {test}")

    def test_amounts_with_a_unit_do_not_go_by_the_alphabet(self):
        for cells in ('$9.00\n"$1,200.00"', "9%\n100%", "9 €\n100 €"):
            table = "n,price\n" + "".join(f"1,{cell}\n" for cell in cells.split("\n"))
            self.refuses(table, "take out the unit", f"print {ROWS} giving max(price)")
            self.output_of(table, f"print {ROWS} order by price", "ordered as such")

    def test_files_that_were_put_together_are_named(self):
        self.output_of(
            "a,b\nx,y\n" * 2, f"print count {ROWS}", 'line 3 of "t.csv" repeats the header'
        )
        self.refuses("a,b\nx,1\n" * 2, "repeats the header", f"print {ROWS} giving sum(b)")

    def test_this_stands_for_all_the_columns(self):
        query = f"print {ROWS} giving this, product = lower(product), more = _2023 + 1"
        self.assertEqual(
            self.output_of(SALES, query),
            "Product,2023,day,code,more\na,5,2024-03-01,1.10,6\nb,7,2024-03-02,1.2,8\n",
        )
        self.refuses(SALES, "`this` stands for all the columns", f"print {ROWS} giving *")


class Appending(SavedTableTest):
    def append_to(self, content: str, name: str = "old.csv") -> tuple[str, str]:
        self.save("a,b\n3,x y\n")
        self.save(content, name)
        result = self.start(URO, "-e", f'log off; append {ROWS} to "{name}"')
        self.assertEqual(result.returncode, 1 if result.stderr else 0)
        return (self.work / name).read_text(), result.stderr

    def test_rows_fit_the_file(self):
        for content, added in {
            "": "a,b\n3,x y\n",
            "a,b\n1,2": "\n3,x y\n",
            "B,A\n1,2\n": "x y,3\n",
            '\ufeff"a";"b"\n1;2\n': "3;x y\n",
            "1,2\n": "3,x y\n",
            "1;2\n": "3;x y\n",
            "Sales\n\nb;a\nz;2\n": "x y;3\n",
            "sep=~\nb~a\n": "x y~3\n",
        }.items():
            with self.subTest(content):
                self.assertEqual(self.append_to(content), (content + added, ""))
        self.assertEqual(self.append_to("{}", "old.jsonl"), ('{}\n{"a":3,"b":"x y"}\n', ""))

    def test_other_columns_leave_the_file_as_it_was(self):
        for content, message in {
            "a,c\n1,2\n": '"c" is in the file, but not in these rows',
            "a\n1\n": '"b" is in these rows, but not in the file',
        }.items():
            after, error = self.append_to(content)
            self.assertEqual(after, content)
            self.assertIn(message, error)
