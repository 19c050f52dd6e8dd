"""An expression as a reliability block diagram, coloured by criticality."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import plotly.graph_objects as go

from reliab_core.figures.systems.system import BANDS, band, boxes, captions, drawing, wires
from reliab_core.figures.theme import label
from reliab_core.systems import Block

_COLUMNS = 7.5
_MOST_ROWS = 24
_BUS, _VOTE = 0.12, 0.5
_ROW_PIXELS = 72


@dataclass
class _Sketch:
    blocks: list[tuple[float, float, str]] = field(default_factory=list)
    lines: list[list[tuple[float, float]]] = field(default_factory=list)
    votes: list[tuple[float, float, str]] = field(default_factory=list)

    def place(self, part: Block | str, left: float, middle: float) -> float:
        """Draw a part from its left end, and return its right end."""
        width, height = _size(part)
        if isinstance(part, str):
            self.blocks.append((left + 0.5, middle, part))
            self.lines += [[(left, middle), (left + 0.07, middle)], [(left + 0.93, middle), (left + 1, middle)]]
        elif part.need == len(part.parts):
            at = left
            for inner in part.parts:
                at = self.place(inner, at, middle)
        else:
            start, end, top = left + _BUS, left + width - (_VOTE if part.need > 1 else _BUS), middle - height / 2
            for inner in part.parts:
                across, down = _size(inner)
                row, begin = top + down / 2, (start + end - across) / 2
                finish = self.place(inner, begin, row)
                self.lines.append([(left, middle), (start, middle), (start, row), (begin, row)])
                self.lines.append([(finish, row), (end, row), (end, middle), (left + width, middle)])
                top += down
            if part.need > 1:
                self.votes.append((end + _VOTE / 2, middle - 0.17, f"{part.need} of {len(part.parts)}"))
        return left + width


def _size(part: Block | str) -> tuple[float, float]:
    if isinstance(part, str):
        return 1, 1
    widths, heights = zip(*map(_size, part.parts), strict=True)
    if part.need == len(part.parts):
        return sum(widths), max(heights)
    return max(widths) + _BUS + (_VOTE if part.need > 1 else _BUS), sum(heights)


def _in_series(part: Block | str) -> list[Block | str]:
    if isinstance(part, Block) and part.need == len(part.parts):
        return [stage for inner in part.parts for stage in _in_series(inner)]
    return [part]


def block_figure(tree: Block | str, criticality: Mapping[str, float]) -> go.Figure | None:
    """A long series wraps like a line of text. None where the diagram would be too large to read."""
    rows: list[list[Block | str]] = [[]]
    for stage in _in_series(tree):
        if rows[-1] and sum(_size(part)[0] for part in [*rows[-1], stage]) > _COLUMNS:
            rows.append([])
        rows[-1].append(stage)
    series = [Block(len(row), tuple(row)) for row in rows]
    width = max(_size(row)[0] for row in series)
    if width > _COLUMNS or sum(_size(row)[1] for row in series) > _MOST_ROWS:
        return None
    sketch, top = _Sketch(), 0.0
    onward: list[tuple[float, float]] = []
    for row in series:
        middle = top + _size(row)[1] / 2
        sketch.lines.append([*onward, (-0.1, middle), (0, middle)])
        end, top = sketch.place(row, 0, middle), top + _size(row)[1] + 0.15
        onward = [(end, middle), (end + 0.1, middle), (end + 0.1, top - 0.075), (-0.1, top - 0.075)]
    sketch.lines.append(onward[:2])
    traces = [wires(sketch.lines), captions(sketch.votes)]
    for place, (_, words, colour, line) in enumerate(BANDS):
        chosen = [(x, y) for x, y, name in sketch.blocks if band(criticality.get(name, 0)) == place]
        corners = [(x - 0.43, y - 0.4, x + 0.43, y + 0.4) for x, y in chosen]
        traces.append(boxes(corners, colour, min(line, 3.5)) | {"name": words, "showlegend": bool(criticality)})
    span = max(width, 5)

    def text(name: str) -> str:
        share = criticality.get(name, 0)
        return label(name, int(125 / span), 2) + (f"<br><b>{share:.0%}</b>" if share >= 0.005 else "")

    hover = {"hoverinfo": "text", "hovertext": [label(name, 60) for *_, name in sketch.blocks]}
    traces.append(captions([(x, y, text(name)) for x, y, name in sketch.blocks]) | hover)
    across = [(width - span) / 2 - 0.15, (width + span) / 2 + 0.15]
    return drawing(traces, across, [top - 0.1, -0.05], int(50 + _ROW_PIXELS * top))
