"""Draws docs/performance.svg: a row for each workload, and in it a dot for each peer."""

import math
from html import escape
from statistics import median

from results import Result, Results
from suite import Group

WIDTH, LEFT, RIGHT, TOP, ROW = 880, 270, 850, 96, 22
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000"]


def peer_ratios(result: Result) -> dict[str, float]:
    """Returns each peer's time over that of Uro on the same case."""
    medians = {name: median(each.seconds) for name, each in result.samples.items()}
    ours = {each.case: medians[name] for name, each in result.samples.items() if is_uro(name)}
    return {
        name.partition(",")[0]: medians[name] / ours[each.case]
        for name, each in result.samples.items()
        if not is_uro(name) and each.case in ours
    }


def is_uro(name: str) -> bool:
    return name.partition(",")[0] == "Uro"


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<line x1="{x1:.0f}" y1="{y1:.0f}" x2="{x2:.0f}" y2="{y2:.0f}" stroke="{colour}"/>'


def dot(x: float, y: float, colour: str) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="5.5" fill="{colour}" stroke="white"/>'


def chart_rows(groups: list[Group], results: Results) -> list[tuple[str, dict[str, float]]]:
    """Returns titles with their ratios. A group's heading has none."""
    rows: list[tuple[str, dict[str, float]]] = []
    for group in groups:
        measured = [each for each in group.workloads if each.name in results]
        own = [(each.title, peer_ratios(results[each.name])) for each in measured]
        if own := [row for row in own if row[1]]:
            rows += [(group.title, {}), *own]
    return rows


def draw(groups: list[Group], results: Results) -> str:
    rows = chart_rows(groups, results)
    peers = dict.fromkeys(peer for _, ratios in rows for peer in ratios)
    colours = {peer: COLOURS[number % len(COLOURS)] for number, peer in enumerate(peers)}
    powers = [math.log2(ratio) for _, ratios in rows for ratio in ratios.values()]
    low, high = math.floor(min([-1, *powers])), math.ceil(max([1, *powers]))
    bottom = TOP + ROW * len(rows)

    def place(power: float) -> float:
        return LEFT + (power - low) / (high - low) * (RIGHT - LEFT)

    heading = "Each peer's time over Uro's. Right of the dark line, Uro is faster."
    parts = [text(16, 26, heading, 'font-size="15" font-weight="bold"')]
    x = 22
    for peer, colour in colours.items():
        parts += [dot(x, 50, colour), text(x + 11, 54, peer)]
        x += 40 + 8 * len(peer)
    for power in range(low, high + 1):
        label = f"{2**power}x" if power >= 0 else f"1/{2**-power}"
        parts.append(line(place(power), TOP - 8, place(power), bottom, "#ddd" if power else "#222"))
        parts.append(text(place(power), TOP - 14, label, 'text-anchor="middle"'))
    for number, (title, ratios) in enumerate(rows):
        y = TOP + ROW * (number + 0.5)
        if not ratios:
            parts.append(text(16, y + 4, title, 'font-weight="bold"'))
            continue
        parts += [text(28, y + 4, title), line(LEFT, y, RIGHT, y, "#eee")]
        parts += [dot(place(math.log2(ratio)), y, colours[peer]) for peer, ratio in ratios.items()]
    size = f'width="{WIDTH}" height="{bottom + 16}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
