"""An expression as a reliability block diagram, coloured by criticality."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go

from reliab_core.figures.systems.system import BANDS, band, boxes, captions, drawing, outline, path_key, targets, wires
from reliab_core.figures.theme import MAIN, label
from reliab_core.systems import Block
from reliab_core.systems.editing import Path

_COLUMNS = 7.5
_MOST_ROWS = 24
_BUS, _VOTE = 0.12, 0.5
_ROW_PIXELS = 72
_AIMS = (-0.28, -0.14, 0, 0.14, 0.28)


@dataclass
class _Sketch:
    blocks: list[tuple[float, float, str, Path]] = field(default_factory=list)
    handles: list[tuple[float, float, Path]] = field(default_factory=list)
    frames: dict[Path, tuple[float, float, float, float]] = field(default_factory=dict)
    lines: list[list[tuple[float, float]]] = field(default_factory=list)
    votes: list[tuple[float, float, str]] = field(default_factory=list)

    def place(self, part: Block | str, path: Path, left: float, middle: float) -> float:
        """Draw a part from its left end, and return its right end."""
        width, height = _size(part)
        self.frames[path] = (left + 0.02, middle - height / 2 + 0.02, left + width - 0.02, middle + height / 2 - 0.02)
        if isinstance(part, str):
            self.blocks.append((left + 0.5, middle, part, path))
            self.lines += [[(left, middle), (left + 0.07, middle)], [(left + 0.93, middle), (left + 1, middle)]]
        elif part.need == len(part.parts):
            at = left
            for step, inner in enumerate(part.parts):
                at = self.place(inner, (*path, step), at, middle)
        else:
            start, end, top = left + _BUS, left + width - (_VOTE if part.need > 1 else _BUS), middle - height / 2
            self.handles.append((start, middle, path))
            for step, inner in enumerate(part.parts):
                across, down = _size(inner)
                row, begin = top + down / 2, (start + end - across) / 2
                finish = self.place(inner, (*path, step), begin, row)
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


def _in_series(part: Block | str, path: Path = ()) -> list[tuple[Block | str, Path]]:
    if isinstance(part, Block) and part.need == len(part.parts):
        return [stage for step, inner in enumerate(part.parts) for stage in _in_series(inner, (*path, step))]
    return [(part, path)]


def block_figure(tree: Block | str, criticality: Mapping[str, float], picked: Path | None = None) -> go.Figure | None:
    """A long series wraps like a line of text. None where the diagram would be too large to read.

    With a part `picked`, it is framed, and a click on a block or on the dot of a group reports that one's path.
    """
    rows: list[list[tuple[Block | str, Path]]] = [[]]
    for stage in _in_series(tree):
        if rows[-1] and sum(_size(part)[0] for part, _ in [*rows[-1], stage]) > _COLUMNS:
            rows.append([])
        rows[-1].append(stage)
    sizes = [_size(Block(len(row), tuple(part for part, _ in row))) for row in rows]
    width = max(across for across, _ in sizes)
    if width > _COLUMNS or sum(down for _, down in sizes) > _MOST_ROWS:
        return None
    sketch, top = _Sketch(), 0.0
    onward: list[tuple[float, float]] = []
    for row, (_, height) in zip(rows, sizes, strict=True):
        middle, end = top + height / 2, 0.0
        sketch.lines.append([*onward, (-0.1, middle), (0, middle)])
        for part, path in row:
            end = sketch.place(part, path, end, middle)
        top += height + 0.15
        onward = [(end, middle), (end + 0.1, middle), (end + 0.1, top - 0.075), (-0.1, top - 0.075)]
    sketch.lines.append(onward[:2])
    traces = [wires(sketch.lines), captions(sketch.votes)]
    for place, (_, words, colour, line) in enumerate(BANDS):
        chosen = [(x, y) for x, y, name, _ in sketch.blocks if band(criticality.get(name, 0)) == place]
        corners = [(x - 0.43, y - 0.4, x + 0.43, y + 0.4) for x, y in chosen]
        traces.append(boxes(corners, colour, min(line, 3.5)) | {"name": words, "showlegend": bool(criticality)})
    span = max(width, 5)

    def text(name: str) -> str:
        share = criticality.get(name, 0)
        return label(name, int(125 / span), 2) + (f"<br><b>{share:.0%}</b>" if share >= 0.005 else "")

    traces.append(captions([(x, y, text(name)) for x, y, name, _ in sketch.blocks]))
    aims = [(x + dx, y, path_key(path), label(name, 60)) for x, y, name, path in sketch.blocks for dx in _AIMS]
    traces.append(targets(aims))
    if picked is not None:
        traces += _picking(sketch, picked)
    across = [(width - span) / 2 - 0.15, (width + span) / 2 + 0.15]
    return drawing(traces, across, [top - 0.1, -0.05], int(50 + _ROW_PIXELS * top))


def _picking(sketch: _Sketch, picked: Path) -> list[dict[str, Any]]:
    dots = targets([(x, y, path_key(path), "This group") for x, y, path in sketch.handles])
    dots |= {"marker": {"size": 13, "color": MAIN}, "name": "groups"}
    # A series that is spread over the rows has no frame of its own, so each of its stages is framed.
    inside = [path for path in sketch.frames if picked and path[: len(picked)] == picked]
    stages = [path for path in inside if path == picked or path[:-1] not in sketch.frames]
    return [outline([sketch.frames[path] for path in stages]), dots]
