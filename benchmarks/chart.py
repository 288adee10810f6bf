"""Draws docs/performance.svg: a row for each workload, and in it a dot for each peer."""

import math
from html import escape
from itertools import count, cycle

from results import Result, Results
from suite import Group
from verdicts import Figure, compare, mean_of

WIDTH, LEFT, RIGHT, TOP, ROW = 880, 270, 850, 72, 22
# Okabe and Ito's palette, which colour-blind readers can tell apart.
COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9", "#000000"]


def peer_ratios(result: Result) -> dict[str, Figure]:
    """Returns the time of the first program, which is Uro's, over each peer's."""
    subject, *others = result.by_program()
    peers = (name for name in others if not name.lower().startswith("uro"))
    return {peer: mean_of(compare(result, subject, [peer]).values()) for peer in peers}


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def line(x1: float, y1: float, x2: float, y2: float, colour: str) -> str:
    return f'<line x1="{x1:.0f}" y1="{y1:.0f}" x2="{x2:.0f}" y2="{y2:.0f}" stroke="{colour}"/>'


def dot(x: float, y: float, colour: str, is_hollow: bool = False) -> str:
    paint = f'fill="none" stroke="{colour}"' if is_hollow else f'fill="{colour}" stroke="white"'
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="5.5" {paint}/>'


def rows_of(group: Group, results: Results) -> dict[str, dict[str, Figure]]:
    """Returns the ratios of the workloads that have peers, by title."""
    rows = {each.title: peer_ratios(results[each.name]) for each in group.workloads}
    return {title: ratios for title, ratios in rows.items() if ratios}


def legend(y: float, colours: dict[str, str]) -> list[str]:
    parts = [f'<rect x="{LEFT - 1}" y="{y - 9:.0f}" width="100%" height="18" fill="white"/>']
    x = LEFT + 6
    for peer, colour in colours.items():
        parts += [dot(x, y, colour), text(x + 11, y + 4, peer)]
        x += 40 + 8 * len(peer)
    return parts


def draw(groups: list[Group], results: Results) -> str:
    blocks = {group.title: rows for group in groups if (rows := rows_of(group, results))}
    every_row = [ratios for rows in blocks.values() for ratios in rows.values()]
    powers = [-math.log2(ratio.middle) for ratios in every_row for ratio in ratios.values()]
    low, high = math.floor(min([-1, *powers])), math.ceil(max([1, *powers]))
    bottom = TOP + ROW * (len(blocks) + len(every_row))

    def place(power: float) -> float:
        return LEFT + (power - low) / (high - low) * (RIGHT - LEFT)

    heading = "Each peer's time over Uro's. Right of the dark line, Uro is faster. A ring is a tie."
    parts = [text(16, 26, heading, 'font-size="15" font-weight="bold"')]
    for power in range(low, high + 1):
        label = f"{2**power}x" if power >= 0 else f"1/{2**-power}"
        parts.append(line(place(power), TOP - 8, place(power), bottom, "#ddd" if power else "#222"))
        parts.append(text(place(power), TOP - 14, label, 'text-anchor="middle"'))
    heights = count(TOP + ROW / 2, ROW)
    for heading, rows in blocks.items():
        # There are more peers than colours, so each group has a legend of its own.
        peers = sorted({peer for ratios in rows.values() for peer in ratios})
        colours = dict(zip(peers, cycle(COLOURS)))
        y = next(heights)
        parts += [text(16, y + 4, heading, 'font-weight="bold"'), *legend(y, colours)]
        for title, ratios in rows.items():
            y = next(heights)
            parts += [text(28, y + 4, title), line(LEFT, y, RIGHT, y, "#eee")]
            for peer, ratio in ratios.items():
                parts.append(dot(place(-math.log2(ratio.middle)), y, colours[peer], ratio.spans(1)))
    size = f'width="{WIDTH}" height="{bottom + 16}"'
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="sans-serif" font-size="13">'
    )
    return "\n".join([opening, f'<rect {size} fill="white"/>', *parts, "</svg>\n"])
