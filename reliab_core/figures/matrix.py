"""The risk matrix, with numbered accidents in its cells and their names below."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures.systems.system import boxes, captions, drawing
from reliab_core.figures.theme import BAD, NEUTRAL, label, tint
from reliab_core.study.bands import Bands
from reliab_core.study.matrix import Entry, Position
from reliab_core.wording import number, power_of_ten

MOST_NAMED = 12
_SHADES = (0.03, 0.13, 0.27, 0.43, 0.62)
# Heights are in pixels from the top. Widths are shares of the whole, which holds about this many letters.
_TOP, _BOTTOM, _KEY, _KEY_ROW = 46, 286, 350, 20
_LETTERS, _KEY_COLUMNS = 115, 3
_AXIS, _GAP = 0.075, 0.02


def matrix_figure(bands: Bands, entries: Sequence[Entry], *, compared: bool) -> go.Figure:
    """Today's matrix, and if measures are `compared` the one after them beside it. The first accidents are named."""
    cases = {"Today": [entry.before for entry in entries]}
    cases |= {"With the measures": [entry.after for entry in entries]} if compared else {}
    width, traces = 1 / len(cases), list[dict[str, Any]]()
    for index, (title, positions) in enumerate(cases.items()):
        traces += _grid(bands, title, positions, index * width + _AXIS, (index + 1) * width - _GAP)
    key = [f"{rank}. {label(entry.name, 36, 1)}" for rank, entry in enumerate(entries[:MOST_NAMED], 1)]
    key += ["+n: so many more in that cell"] if any("+" in text for t in traces for text in t.get("text", ())) else []
    rows = max(math.ceil(len(key) / _KEY_COLUMNS), 1)
    placed = [(0.02 + at // rows / _KEY_COLUMNS, _KEY + _KEY_ROW * (at % rows), text) for at, text in enumerate(key)]
    height = _KEY + _KEY_ROW * rows
    traces.append(captions(placed, "middle right"))
    return drawing(traces, [0, 1], [height, 0], height + 10, margin={"t": 0})


def _grid(
    bands: Bands, title: str, positions: Sequence[Position | None], left: float, right: float
) -> Iterator[dict[str, Any]]:
    x = np.linspace(left, right, len(bands.deaths) + 2).tolist()
    y = np.linspace(_BOTTOM, _TOP, len(bands.frequencies) + 2).tolist()
    shades = _shades(bands)
    for shade in np.unique(shades).tolist():
        cells = [(x[j], y[i + 1], x[j + 1], y[i]) for i, j in np.argwhere(shades == shade).tolist()]
        yield boxes(cells, NEUTRAL, 0.7) | {"fillcolor": tint(BAD, _SHADES[shade])}
    members: dict[tuple[int, int], list[int]] = defaultdict(list)
    for rank, position in enumerate(positions, 1):
        if position:
            members[position.cell].append(rank)
    letters, lines = int((x[1] - x[0]) * _LETTERS), 2 if y[0] - y[1] > 36 else 1
    filled = [((x[j] + x[j + 1]) / 2, (y[i] + y[i + 1]) / 2, ranks) for (i, j), ranks in members.items()]
    yield captions([(east, south, _cell_text(ranks, letters, lines)) for east, south, ranks in filled], size=14)
    middle = (left + right) / 2
    yield captions([(middle, 12, f"<b>{title}</b>")], size=15)
    yield captions([(left - _AXIS, _TOP - 12, "Frequency (per year)")], "middle right")
    yield captions(
        [(left - 0.005, at, _edge(edge)) for at, edge in zip(y[1:], bands.frequencies, strict=False)], "middle left", 12
    )
    ticks = [(at, _BOTTOM + 12.0, number(edge, 6)) for at, edge in zip(x[1:], bands.deaths, strict=False)]
    yield captions([*ticks, (middle, _BOTTOM + 32, "Deaths in one accident, on average")])


def _shades(bands: Bands) -> Any:
    """Each cell's place among the shades, by the product of its middle frequency and its middle toll."""

    def middles(edges: Sequence[float]) -> Any:
        logs = np.log10([edges[0] / 10, *edges, edges[-1] * 10])
        return (logs[1:] + logs[:-1]) / 2

    risk = np.add.outer(middles(bands.frequencies), middles(bands.deaths))
    return np.floor((risk - risk.min()) / np.ptp(risk) * (len(_SHADES) - 1) + 0.5 - 1e-9).astype(int)


def _cell_text(ranks: Sequence[int], letters: int, lines: int) -> str:
    """As many of the numbers as fit, and a count of the others."""
    named = [str(rank) for rank in ranks if rank <= MOST_NAMED]
    for count in range(len(named), -1, -1):
        words = [*named[:count], *([f"+{len(ranks) - count:,}"] if count < len(ranks) else [])]
        rows = textwrap.wrap(", ".join(words), letters, break_long_words=False)
        if len(rows) <= lines:
            break
    return f"<b>{'<br>'.join(rows)}</b>"


def _edge(frequency: float) -> str:
    mantissa, exponent = f"{frequency:.5e}".split("e")
    return ("" if float(mantissa) == 1 else f"{float(mantissa):g} × ") + power_of_ten(int(exponent))
