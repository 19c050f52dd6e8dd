"""What drives the risk, how it flows, and how the study's parts are linked."""

from collections.abc import Mapping, Sequence

import plotly.graph_objects as go

from reliab_core.figures.bars import ranking_bars
from reliab_core.figures.theme import BAD, GRID, MAIN, NEUTRAL, PEOPLE, SERIES, label, new_figure, tint
from reliab_core.study import Driver
from reliab_core.study.chain.links import Link, Node
from reliab_core.wording import number, rough_percent, shorten

_STAGES = {
    "component": 0,
    "system": 1,
    "hazard curve": 1,
    "event tree": 2,
    "frame": 2,
    "frequency": 2,
    "scenario": 3,
    "people": 4,
}
_COLOURS = (MAIN, SERIES[1], SERIES[2], SERIES[3], PEOPLE)
_STAGE_NAMES = ("Components", "Systems", "Event trees and frames", "Scenarios", "People")
_SMALLEST_FLOW = 0.01
_MOST_IN_A_STAGE = 30


def drivers_figure(ranked: Sequence[Driver], what: str = "expected deaths", most: int = 10) -> go.Figure:
    """The largest shares as bars. They overlap, so they never make a pie."""
    shown = [driver for driver in ranked[:most] if driver.share > 0]
    names = [f"{shorten(driver.name, 36)} ({driver.kind})" for driver in shown]
    shares, texts = [100 * driver.share for driver in shown], [rough_percent(driver.share) for driver in shown]
    return ranking_bars(names, shares, texts, f"Share of the {what} that would go without it (%)")


def flow_figure(flows: Mapping[tuple[Node, Node], float]) -> go.Figure:
    """A Sankey diagram of deaths a year. In each stage, what carries under 1% is drawn together."""
    whole = sum(value for (_, target), value in flows.items() if target.kind == "people")
    into: dict[Node, float] = {}
    out_of: dict[Node, float] = {}
    for (source, target), value in flows.items():
        out_of[source], into[target] = out_of.get(source, 0) + value, into.get(target, 0) + value
    size = into | out_of

    def drawn(node: Node) -> Node:
        small = size[node] < _SMALLEST_FLOW * whole and node.kind in ("component", "system", "event tree", "scenario")
        return Node(node.kind, f"Other {node.kind}s") if small else node

    joined: dict[tuple[Node, Node], float] = {}
    for (source, target), value in flows.items():
        joined[drawn(source), drawn(target)] = joined.get((drawn(source), drawn(target)), 0) + value
    nodes = list(dict.fromkeys(node for link in joined for node in link))
    figure = new_figure(height=480)
    figure.add_sankey(
        node={
            "label": [label(node.name, 34, 1) for node in nodes],
            "color": [_COLOURS[_STAGES[node.kind]] for node in nodes],
            "customdata": [node.kind for node in nodes],
            "hovertemplate": "%{label} (%{customdata})<extra></extra>",
            "pad": 18,
            "thickness": 14,
            "line": {"width": 0},
            "align": "right",
        },
        link={
            "source": [nodes.index(source) for source, _ in joined],
            "target": [nodes.index(target) for _, target in joined],
            "value": [value / whole for value in joined.values()],
            "color": [tint(_COLOURS[_STAGES[source.kind]], 0.25) for source, _ in joined],
            "customdata": [
                f"{number(value, 2)} deaths a year ({rough_percent(value / whole)})" for value in joined.values()
            ],
            "hovertemplate": "%{customdata}<extra></extra>",
        },
        textfont={"size": 14, "shadow": "none"},
    )
    return figure


def links_figure(links: Sequence[Link]) -> go.Figure:
    """Every part in the column of its stage. What is missing is crossed, named so, and joined by a dashed line."""
    missing = {link.missing for link in links if link.missing}
    ordered = list(dict.fromkeys(node for link in links for node in (link.source, link.target)))
    place: dict[Node, tuple[float, float]] = {}
    tallest = 1
    for stage in range(len(_STAGE_NAMES)):
        members = [node for node in ordered if _STAGES[node.kind] == stage]
        members = sorted(members, key=lambda node: node not in missing)[:_MOST_IN_A_STAGE]
        tallest = max(tallest, len(members))
        place |= {node: (stage, (row + 0.5) / len(members)) for row, node in enumerate(members)}
    figure = new_figure(height=120 + 24 * max(tallest, 5))
    for broken in (False, True):
        pairs = [
            (k.source, k.target) for k in links if bool(k.missing) == broken and {k.source, k.target} <= place.keys()
        ]
        x, y = ([value for a, b in pairs for value in (place[a][i], place[b][i], None)] for i in (0, 1))
        line = {"color": BAD, "dash": "dash"} if broken else {"color": GRID}
        figure.add_scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip")
    figure.add_scatter(
        x=[x for x, _ in place.values()],
        y=[y for _, y in place.values()],
        mode="markers+text",
        text=[f"<b>No {n.kind}: {label(n.name, 24, 1)}</b>" if n in missing else label(n.name, 30, 1) for n in place],
        textposition=["middle left" if x == 0 else "top center" for x, _ in place.values()],
        marker={
            "size": 12,
            "color": [BAD if node in missing else _COLOURS[_STAGES[node.kind]] for node in place],
            "symbol": ["x" if node in missing else "circle" for node in place],
        },
        hoverinfo="skip",
    )
    stages = {"tickvals": list(range(len(_STAGE_NAMES))), "ticktext": _STAGE_NAMES, "side": "top", "linecolor": NEUTRAL}
    figure.update_layout(showlegend=False, xaxis=stages | {"range": [-1, 4.6], "showgrid": False})
    figure.update_yaxes(visible=False, range=[1.02, -0.04])
    return figure
