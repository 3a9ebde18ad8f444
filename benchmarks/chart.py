"""A chart of whole commands as SVG: a row for each graph, and a dot for each program on a logarithmic scale."""

from __future__ import annotations

import math
from html import escape

_LEFT, _WIDTH, _TOP, _ROW = 150, 560, 62, 19
_COLOURS = "#0b62d6", "#d9730d", "#8a8f98", "#2e9e5b", "#a347ba"


def chart(seconds: dict[str, dict[str, float]]) -> str:
    """The chart of each graph's seconds by program. The first program is ours, and orders the rows."""
    programs = list(dict.fromkeys(name for times in seconds.values() for name in times))
    every = [time for times in seconds.values() for time in times.values()]
    low, high = math.floor(math.log10(min(every))), math.ceil(math.log10(max(every)))
    bottom = _TOP + _ROW * len(seconds)

    def x(time: float) -> float:
        return round(_LEFT + _WIDTH * (math.log10(time) - low) / max(high - low, 1), 1)

    def dot(across: float, down: float, program: str) -> str:
        return f'<circle cx="{across}" cy="{down}" r="4.5" fill="{_COLOURS[programs.index(program) % len(_COLOURS)]}"/>'

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {_LEFT + _WIDTH + 30} {bottom + 24}"'
        ' font-family="sans-serif" font-size="12" fill="#1f2328">',
        '<rect width="100%" height="100%" fill="#fff"/>',
        f'<text x="{_LEFT}" y="18" font-weight="bold">From the file to the answer: the whole process</text>',
    ]
    for place, program in enumerate(programs):
        left = _LEFT + 5 + 120 * place
        parts += dot(left, 36, program), f'<text x="{left + 10}" y="40">{escape(program)}</text>'
    for time in (10.0**power for power in range(low, high + 1)):
        parts.append(f'<path d="M{x(time)} {_TOP - 10}V{bottom}" stroke="#d0d7de"/>')
        parts.append(f'<text x="{x(time)}" y="{bottom + 15}" text-anchor="middle">{time:g} s</text>')
    for row, (graph, times) in enumerate(sorted(seconds.items(), key=lambda item: item[1][programs[0]])):
        y = _TOP + _ROW * row
        parts.append(f'<text x="{_LEFT - 12}" y="{y + 4}" text-anchor="end">{escape(graph)}</text>')
        parts.append(f'<path d="M{_LEFT} {y}h{_WIDTH}" stroke="#eef1f4"/>')
        parts += (dot(x(time), y, program) for program, time in reversed(times.items()))
    return "\n".join([*parts, "</svg>\n"])
