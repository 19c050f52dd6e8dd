"""A few levels of a fault tree, from any gate down, with the usual gate symbols."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import plotly.graph_objects as go

from reliab_core.figures.systems.system import BANDS, band, boxes, captions, drawing, outline, path_key, targets, wires
from reliab_core.figures.theme import MAIN, NEUTRAL, label, tint
from reliab_core.systems import FaultTree, Gate
from reliab_core.systems.editing import Path
from reliab_core.wording import number

_COLUMNS, _LEVELS = 8, 4
_BOX, _SYMBOL, _LEVEL = 58, 34, 118
# Outlines in pixels, hanging from the point (0, 0), with y upwards.
_AND = "M-16,-32 L-16,-16 C-16,5 16,5 16,-16 L16,-32 Z"
_OR = "M-16,-34 Q-17,-9 0,0 Q17,-9 16,-34 Q0,-22 -16,-34 Z"
_CIRCLE = "M-13,-14 C-13,4 13,4 13,-14 C13,-32 -13,-32 -13,-14 Z"
_BUBBLE = "M-4,0 C-4,6 4,6 4,0 C4,-6 -4,-6 -4,0 Z"
_TRIANGLE = "M0,-3 L15,-30 L-15,-30 Z"
_HOUSE = "M0,0 L15,-12 L15,-30 L-15,-30 L-15,-12 Z"
_XOR = f"{_OR} M-16,-39 Q0,-27 16,-39 Q0,-27 -16,-39"
_OUTLINES = {
    "and": _AND,
    "nand": f"{_AND} {_BUBBLE}",
    "nor": f"{_OR} {_BUBBLE}",
    "not": f"{_TRIANGLE} {_BUBBLE}",
    "xor": _XOR,
    "iff": f"{_XOR} {_BUBBLE}",
    "true": _HOUSE,
    "false": _HOUSE,
}


@dataclass(eq=False)
class Shown:
    """A gate or an event in the drawing. `hidden` counts the inputs for which there was no room."""

    name: str
    gate: Gate | None
    level: int
    path: Path
    inputs: tuple["Shown", ...] = ()
    hidden: int = 0

    @property
    def is_closed(self) -> bool:
        """Whether it is a gate whose inputs are not drawn."""
        return bool(self.gate and self.gate.inputs and not self.inputs)


def unfold(tree: FaultTree, top: str, chance: Mapping[str, float], path: Path = ()) -> list[Shown]:
    """Open gates from `top` down for as long as the drawing stays readable. A wide gate shows its likeliest inputs."""
    gates = {gate.name: gate for gate in tree.gates}
    shown, columns = [Shown(top, gates[top], 0, path)], 1
    for item in shown:
        names = list(enumerate(item.gate.inputs)) if item.gate and item.level < _LEVELS - 1 else []
        if columns == 1 and len(names) > _COLUMNS:
            item.hidden = len(names) - _COLUMNS + 1
            names = sorted(names, key=lambda pair: -chance.get(pair[1], 0))[: _COLUMNS - 1]
        if names and columns + len(names) - 1 + bool(item.hidden) <= _COLUMNS:
            item.inputs = tuple(Shown(name, gates.get(name), item.level + 1, (*item.path, at)) for at, name in names)
            columns += len(names) - 1 + bool(item.hidden)
            shown += item.inputs
    return shown


def _words(gate: Gate) -> str:
    counts = {"atleast": f"{gate.least} of {len(gate.inputs)}", "cardinality": f"{gate.least} to {gate.most}"}
    return counts.get(gate.kind, gate.kind.upper())


def fault_tree_figure(
    shown: list[Shown], chance: Mapping[str, float], criticality: Mapping[str, float], picked: Path | None = None
) -> go.Figure:
    """Each box has its probability, and the one that is `picked` is framed. A click on a box reports its path."""
    across: dict[Shown, float] = {}

    def place(item: Shown, left: float) -> float:
        right = left if item.inputs else left + 1
        for inner in item.inputs:
            right = place(inner, right)
        across[item] = (across[item.inputs[0]] + across[item.inputs[-1]]) / 2 if item.inputs else left + 0.5
        return right + bool(item.hidden)

    columns = place(shown[0], 0)
    span = max(columns, 5)
    lines, shapes, marks, texts = [], [], [], []
    for item in shown:
        x, foot = across[item], item.level * _LEVEL + _BOX
        rail, closed = foot + _SYMBOL + 14, item.is_closed
        lines.append([(x, foot), (x, foot + 5)])
        below = [across[inner] for inner in item.inputs] + ([columns - 0.5] if item.hidden else [])
        lines += [[(x, foot + _SYMBOL), (x, rail), (to, rail), (to, foot + _LEVEL - _BOX)] for to in below]
        symbol = _CIRCLE if not item.gate else _TRIANGLE if closed else _OUTLINES.get(item.gate.kind, _OR)
        shapes.append(_symbol(symbol, x, foot + 5, MAIN if item.gate else NEUTRAL))
        if item.gate:
            marks.append((x, foot + 21, "\u2003\u2003" + ("open…" if closed else _words(item.gate))))
        figure = number(chance[item.name]) if item.name in chance else ""
        texts.append((x, foot - _BOX / 2, f"{label(item.name, int(135 / span), 2)}<br><b>{figure}</b>"))
    more = [
        (columns - 0.5, (item.level + 1) * _LEVEL + 14.0, f"and {item.hidden:,} more") for item in shown if item.hidden
    ]

    def corners(items: list[Shown]) -> list[tuple[float, float, float, float]]:
        return [(across[i] - 0.46, i.level * _LEVEL, across[i] + 0.46, i.level * _LEVEL + _BOX) for i in items]

    traces = [wires(lines), boxes(corners([item for item in shown if item.gate]), MAIN, 1.5)]
    for rank, (_, words, colour, width) in enumerate(BANDS):
        events = [item for item in shown if not item.gate and band(criticality.get(item.name, 0)) == rank]
        traces.append(
            boxes(corners(events), colour, min(width, 3.5)) | {"name": words, "showlegend": bool(criticality)}
        )
    aims = [
        (across[item] + dx, item.level * _LEVEL + _BOX / 2, path_key(item.path), label(item.name, 60))
        for item in shown
        for dx in (-0.28, 0, 0.28)
    ]
    framed = corners([item for item in shown if item.path == picked])
    traces.append(outline([(left - 0.03, top - 5, right + 0.03, foot + 5) for left, top, right, foot in framed]))
    traces += [captions(marks, "middle right", 12), captions(more), captions(texts), targets(aims, _BOX)]
    depth = shown[-1].level * _LEVEL + _BOX + _SYMBOL + 12
    return drawing(traces, [(columns - span) / 2, (columns + span) / 2], [depth, -8], depth + 45, shapes=shapes)


def _symbol(path: str, x: float, y: float, colour: str) -> dict[str, Any]:
    look = {"line": {"color": colour, "width": 2}, "fillcolor": tint(colour, 0.14)}
    return {
        "type": "path",
        "path": path,
        "xsizemode": "pixel",
        "ysizemode": "pixel",
        "xanchor": x,
        "yanchor": y,
    } | look
