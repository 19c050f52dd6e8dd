"""A network, its links and nodes coloured by criticality."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import plotly.graph_objects as go

from reliab_core.figures.systems.system import BANDS, band, captions, drawing, wires
from reliab_core.figures.theme import MAIN, NEUTRAL, label
from reliab_core.systems import Network

MOST_DRAWN_NODES = 400
_LABELLED = 30


@lru_cache(maxsize=16)
def _layout(network: Network) -> dict[str, complex]:
    """Distances follow the hops between nodes. The source lies left of the target, within the unit square."""
    import networkx as nx

    graph = nx.Graph((link.start, link.end) for link in network.links)
    graph.add_edges_from(
        (network.source, min(part)) for part in list(nx.connected_components(graph)) if network.source not in part
    )
    hops = nx.floyd_warshall_numpy(graph) ** 2
    values, vectors = np.linalg.eigh(hops.mean(axis=0) + hops.mean(axis=1)[:, None] - hops - hops.mean())
    start = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]) / 2) + np.random.default_rng(0).normal(
        0, 0.02, (len(hops), 2)
    )
    found = nx.kamada_kawai_layout(graph, pos=dict(zip(graph, start, strict=True)))
    places = {node: complex(*xy) for node, xy in found.items()}
    turned = np.array(list(places.values())) * np.exp(-1j * np.angle(places[network.target] - places[network.source]))
    x, y = ((part - part.min()) / np.ptp(part) for part in (turned.real, turned.imag + 1e-9 * np.arange(len(turned))))
    y = y if np.ptp(turned.imag) > 0.1 * np.ptp(turned.real) else np.full(len(y), 0.5)
    return dict(zip(places, (x + 1j * y).tolist(), strict=True))


def network_figure(network: Network, criticality: Mapping[str, float]) -> go.Figure:
    """Links between the same nodes bow apart, and a one-way link has an arrowhead."""
    at, small = _layout(network), len(network.links) <= _LABELLED
    pairs = [tuple(sorted((link.start, link.end))) for link in network.links]
    total, seen = Counter(pairs), Counter[tuple[str, ...]]()
    paths: list[list[list[tuple[float, float]]]] = [[] for _ in BANDS]
    names, arrows, sides = [], [], []
    for link, pair in zip(network.links, pairs, strict=True):
        start, end, share = at[link.start], at[link.end], criticality.get(link.name or "", 0)
        bow = (seen[pair] - (total[pair] - 1) / 2) * 1j * np.exp(1j * np.angle(at[pair[1]] - at[pair[0]]))
        seen[pair] += 1
        steps = np.linspace(0, 1, 11 if bow or link.directed else 3)
        curve = (
            start
            + (end - start) * steps
            + bow * (0.4 if small else 0.06) / max(total[pair] - 1, 1) * 4 * steps * (1 - steps)
        )
        points = list(zip(curve.real.tolist(), curve.imag.tolist(), strict=True))
        paths[band(share)].append(points)
        run = end - start
        side = "center" if abs(run.imag) < 0.3 * abs(run.real) else "left" if run.real * run.imag > 0 else "right"
        sides.append("middle right" if abs(run.real) < 0.2 * abs(run.imag) else f"top {side}")
        arrows += points[7:9] if link.directed else []
        names.append((*points[len(points) // 2], _text(link.name or "", share)))
    traces = [
        wires(group, colour, width) | {"name": words, "showlegend": bool(criticality)}
        for group, (_, words, colour, width) in zip(paths, BANDS, strict=True)
    ]
    head = {"symbol": "arrow", "angleref": "previous", "size": [0, 14] * (len(arrows) // 2), "color": NEUTRAL}
    traces.append({"x": [x for x, _ in arrows], "y": [y for _, y in arrows], "mode": "markers", "marker": head})
    traces.append(_points(names, small, {"size": 10, "opacity": 0}, sides))
    ends = {network.source: " (source)", network.target: " (target)"}
    nodes = [(z.real, z.imag, _text(node, criticality.get(node, 0)) + ends.get(node, "")) for node, z in at.items()]
    look = {
        "size": [20 if node in ends else 14 if small else 7 for node in at],
        "symbol": ["square" if node in criticality else "circle" for node in at],
        "color": [BANDS[band(criticality[node])][2] if node in criticality else MAIN for node in at],
        "opacity": 1,
    }
    traces.append(_points(nodes, small, look, ["top center" if z.imag > 0.6 else "bottom center" for z in at.values()]))
    if not small:
        traces.append(
            captions([(x, y - 0.06, text) for (x, y, text), node in zip(nodes, at, strict=True) if node in ends])
        )
    return drawing(traces, [-0.1, 1.1], [-0.12, 1.1], 340 if len(at) < 12 else 520)


def _text(name: str, share: float) -> str:
    return label(name, 28, 2) + (f" <b>{share:.0%}</b>" if share >= 0.005 else "")


def _points(
    items: list[tuple[float, float, str]], named: bool, marker: dict[str, Any], side: list[str]
) -> dict[str, Any]:
    mode = "markers+text" if named else "markers"
    return captions(items, side) | {"mode": mode, "marker": marker, "hoverinfo": "text", "cliponaxis": False}
