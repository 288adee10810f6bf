"""Follows the links and images of Markdown pages."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path

from support.text import FENCE


def prose(page: Path) -> str:
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def broken_links(pages: Iterable[Path]) -> Iterator[str]:
    for page in pages:
        for link in re.findall(r"\]\((?!https?:)(.*?)\)", re.sub("`.*?`", "", prose(page))):
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield f"{page.name}: {link}"
