"""An event tree from left to right, with each branch's probability and each end's frequency."""

import math
from typing import Any

import plotly.graph_objects as go

from reliab_core.event_trees import Branch, TreeResult
from reliab_core.figures.systems.system import captions, drawing, outline, targets, wires
from reliab_core.figures.theme import BAD, GOOD, MAIN, label
from reliab_core.wording import number

MOST_DRAWN_ENDS, MOST_DRAWN_FORKS = 64, 8
_ROW_PIXELS = 68
_RESULTS = 0.27


def _probability(value: float | None) -> str:
    """A barrier that nearly always works must not read as certain."""
    return f"1 − {number(1 - value, 2)}" if value and 0.999 < value < 1 - 1e-15 else number(value)


def _origin(branch: Branch) -> str:
    return f"{branch.system or branch.component} down" if branch.is_linked else ""


def event_tree_figure(result: TreeResult, picked: str | None = None) -> go.Figure | None:
    """None where the tree has too many ends, or too many forks in a row, to be read.

    The event that is `picked` is framed, and a click on one reports its name.
    """
    tree, forks, ends = result.tree, result.tree.forks, result.tree.ends
    column: dict[str | None, int] = {None: 0}
    for branch in tree.in_order():
        column[branch.name] = column[branch.after] + 1
    if len(ends) > MOST_DRAWN_ENDS or max(column.values()) > MOST_DRAWN_FORKS:
        return None
    row: dict[str | None, float] = {end.name: place for place, end in enumerate(ends)}
    for name in sorted(forks, key=lambda name: -column[name]):
        row[name] = (row[forks[name][0].name] + row[forks[name][-1].name]) / 2
    right = 1 - _RESULTS
    step = right / (max(column.values()) + 1)
    letters, chance, start = int(step * 135), result.probabilities, tree.initiator
    lines = [[(0.0, row[None]), (step, row[None])]]
    above = [(0.0, row[None], f"<b>{label(start.name, letters, 2)}</b>")]
    below = [(0.0, row[None], f"{number(result.initiating_frequency)} a year")]
    if link := start.system or start.component:
        below[0] = (*below[0][:2], f"{below[0][2]}<br><i>{label(f'{link} fails', letters, 2)}</i>")
    spans = {start.name: (0.0, step, row[None])}
    for branch in tree.branches:
        x, y, last = column[branch.name] * step, row[branch.name], branch.name not in forks
        room = int((right - x) * 135) if last else letters
        lines.append([(x, row[branch.after]), (x, y), (right if last else x + step, y)])
        spans[branch.name] = (x, right if last else x + step, y)
        above.append((x + 0.004, y, label(branch.name, room, 1 if last else 2)))
        origin = f"<br><i>{label(_origin(branch), room, 1)}</i>" if branch.is_linked else ""
        below.append((x + 0.004, y, f"<b>{_probability(chance[branch.name])}</b>{origin}"))
    traces = [wires(lines, MAIN, 2), _beside(above, "top right", -0.05), _beside(below, "bottom right", 0.06)]
    for harmful, words, colour, symbol in (
        (False, "no damage", GOOD, "circle"),
        (True, "accident", BAD, "diamond"),
    ):
        chosen = [end for end in ends if (end in result.accidents) == harmful]
        marker = {"color": colour, "symbol": symbol, "size": 13}
        outcomes = captions([(right, row[end.name], _outcome(end, result)) for end in chosen], "middle right")
        traces.append(outcomes | {"mode": "markers+text", "marker": marker, "name": words, "showlegend": True})
    aims = [
        (left + (end - left) * (at + 0.5) / count, y, name, label(name, 60))
        for name, (left, end, y) in spans.items()
        for count in [math.ceil((end - left) / 0.04)]
        for at in range(count)
    ]
    framed = [(left, y - 0.4, end, y + 0.6) for name, (left, end, y) in spans.items() if name == picked]
    traces += [outline(framed), targets(aims)]
    return drawing(traces, [-0.005, 1], [len(ends) - 0.3, -0.6], 60 + _ROW_PIXELS * len(ends))


def _beside(items: list[tuple[float, float, str]], side: str, gap: float) -> dict[str, Any]:
    return captions([(x, y + gap, text) for x, y, text in items], side)


def _outcome(end: Branch, result: TreeResult) -> str:
    damage = f", damage {number(end.damage)}" if end.damage else ""
    scenario = f"<br> → {label(end.scenario, 36, 1)}" if end.scenario else ""
    return f" <b>{number(result.frequencies[end.name], 2)} a year</b>{damage}{scenario}"
