"""A Markov chain as pictures: its probabilities against time, and its graph."""

from collections.abc import Iterable

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures import theme
from reliab_core.figures.systems.dot import dot_text
from reliab_core.markov import History
from reliab_core.wording import number

MOST_LINES = 10
MOST_DRAWN_STATES, MOST_DRAWN_MOVES = 40, 100
_FAILED_DASHES = ("dash", "dot", "dashdot", "longdash")


def _figure(history: History, log: bool) -> go.Figure:
    figure = theme.new_figure(f"Time ({history.time_unit})", "Probability", 340)
    figure.update_yaxes(theme.log_axis() | {"dtick": None} if log else {"range": [0, 1.02]})
    return figure


def history_figure(history: History, log: bool = False) -> go.Figure:
    """Reliability, survivability and failure against time."""
    lines = (
        ("Reliability: not failed", history.reliability, theme.GOOD, "solid"),
        ("Survivability: damaged, not failed", history.survivability, theme.CAUTION, "dot"),
        ("Failure", history.failure, theme.BAD, "dash"),
    )
    figure = _figure(history, log)
    for name, values, colour, dash in lines:
        figure.add_scatter(x=history.times, y=values, name=name, line={"color": colour, "dash": dash, "width": 3})
    return figure


def states_figure(history: History, log: bool = False) -> go.Figure:
    """Each state against time, failed ones in broken lines. Past `MOST_LINES`, the least likely are summed."""
    figure = _figure(history, log)
    shown = np.zeros(len(history.states), dtype=bool)
    shown[np.argsort(-history.probabilities.max(axis=0), kind="stable")[:MOST_LINES]] = True
    for failed in (False, True):
        kind = history.failed == failed
        lines = [(history.states[i], history.probabilities[:, i]) for i in np.flatnonzero(shown & kind)]
        if (rest := ~shown & kind).any():
            lines.append((f"{rest.sum()} other {'failed ' * failed}states", history.probabilities @ rest))
        for count, (name, values) in enumerate(lines):
            line = {"color": theme.SERIES[count % len(theme.SERIES)], "width": 2.5}
            if failed:
                line |= {"color": theme.BAD, "dash": _FAILED_DASHES[count % 4], "width": 2.5 / (1 + count // 4)}
            figure.add_scatter(x=history.times, y=values, name=theme.label(name, 24, 2), line=line, mode="lines")
    return figure.update_layout(legend={"orientation": "v", "x": 1.02, "y": 1, "yanchor": "top"}, showlegend=True)


def chain_graph(history: History, moves: Iterable[tuple[str, str, float | None]]) -> str:
    """Graphviz source: each state with its final probability, failed ones as double boxes, and each move's rate."""
    index = {state: i for i, state in enumerate(history.states)}
    lines = [
        'digraph { rankdir=LR; bgcolor=transparent; nodesep=0.2; ranksep=0.4; node [shape=box, style="rounded,filled",'
        f' fontname=Helvetica, fontsize=12, fontcolor="#1A1A1A", penwidth=1.5]; edge [color="{theme.NEUTRAL}",'
        f' fontcolor="{theme.NEUTRAL}", fontname=Helvetica, fontsize=11];'
    ]
    for (state, i), chance in zip(index.items(), history.probabilities[-1], strict=True):
        colour, fill = (theme.CAUTION, "#FCF0D6") if i else (theme.GOOD, "#D9F1EA")
        style = f'color="{colour}", fillcolor="{fill}"'
        if history.failed[i]:
            style = f'color="{theme.BAD}", fillcolor="#F9E1D1", style=filled, peripheries=2'
        lines.append(f'{i} [label="{dot_text(state)}\\n{number(chance)}", {style}];')
    lines += [f'{index[a]} -> {index[b]} [label="{"" if rate is None else number(rate)}"];' for a, b, rate in moves]
    return "\n".join([*lines, "}"])
