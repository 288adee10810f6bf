"""The pages of the manual lead to each other."""

from support.command import CommandTest
from support.environment import ROOT
from support.links import broken_links

PAGES = list(ROOT.glob("docs/*.md"))


class Links(CommandTest):
    def test_no_link_is_broken(self):
        self.assertEqual(list(broken_links([*ROOT.glob("*.md"), *PAGES])), [])

    def test_a_missing_file_or_heading_is_found(self):
        self.write("a.md", "# A `b`\n[1](#a-b) [2](a.md#c) ![3](d.svg) `l[1](5)`")
        self.assertEqual(list(broken_links([self.work / "a.md"])), ["a.md: a.md#c", "a.md: d.svg"])

    def test_the_readme_lists_every_page(self):
        linked = (ROOT / "README.md").read_text() + (ROOT / "docs/performance.md").read_text()
        self.assertEqual([page.name for page in PAGES if f"{page.name})" not in linked], [])
