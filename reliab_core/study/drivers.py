"""What drives the risk: how much of it would go if one thing never failed."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.cache import remembered
from reliab_core.event_trees import end_frequencies
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.site.ragged import Indices
from reliab_core.study.chain.assessment import assess
from reliab_core.study.chain.frequencies import tree_ends
from reliab_core.study.chain.links import Node
from reliab_core.study.model import Study

_AT_ONCE = 256


@dataclass(frozen=True)
class Driver:
    """The share of the risk that would go if this component, system, equipment or frame never failed, or scenario
    never came.
    """

    name: str
    kind: str
    share: float


def rank_drivers(study: Study, place: str | None = None, progress: Progress = no_progress) -> list[Driver]:
    """Rank what causes the PLL, or the risk at a named place. Shares overlap, so they add up to more than 1."""
    result = assess(study, progress)
    if place is None:
        harm = np.array([result.outcomes[name].mean for name in result.frequencies])
    else:
        harm = result.exposure.matrix(np.array([[item.name for item in study.site.places].index(place)]))[0]
    twice = result.earthquake.overlap() if place is None else 0.0
    own = harm * list(result.frequencies.values())
    whole = math.fsum(own) - twice
    falls: dict[Node, float] = {}
    for (node, _), (rows, fall) in frequency_falls(progress, study.plant).items():
        falls[node] = falls.get(node, 0.0) + float(harm[rows] @ fall)
    falls |= {
        Node("scenario", item.name): value for item, value in zip(study.site.scenarios, own.tolist(), strict=False)
    }
    owners = {item.name: Node("equipment", item.equipment) for item in study.site.scenarios if item.equipment}
    for name, owner in owners.items():
        falls[owner] = falls.get(owner, 0.0) + falls[Node("scenario", name)]
    causes = {
        f.name: (Node("frame", f.name), Node("scenario", f.scenario or ""), owners.get(f.scenario or ""))
        for f in study.frames
    }
    for node in falls if twice else ():
        frames = [name for name, nodes in causes.items() if node in nodes]
        falls[node] -= twice - result.earthquake.overlap(frames) if frames else 0
    ranked = [Driver(node.name, node.kind, min(fall / whole, 1) if whole else 0.0) for node, fall in falls.items()]
    return sorted(ranked, key=lambda driver: (-round(driver.share, 10), driver.kind, driver.name))


@remembered(16)
def frequency_falls(progress: Progress, study: Study) -> dict[tuple[Node, Node], tuple[Indices, Floats]]:
    """For each thing that can fail, and the tree or frame between: accidents, and their frequencies' falls."""
    result = assess(study, progress)
    row = {name: index for index, name in enumerate(result.frequencies)}
    falls: dict[tuple[Node, Node], tuple[Indices, Floats]] = {}
    for node in dict.fromkeys(feed.source for feed in result.feeds if feed.source.kind == "frame"):
        own = [feed for feed in result.feeds if feed.source == node]
        falls[node, node] = np.array([row[feed.accident] for feed in own]), np.array([feed.frequency for feed in own])
    trees = result.links.feeding
    for count, inputs in enumerate(trees):
        tree, usual, elements = inputs.tree, tree_ends(inputs), inputs.elements
        node, fed = Node("event tree", tree.name), np.flatnonzero([bool(end.scenario) for end in tree.ends])
        rows = np.array([row[end.scenario] for end in tree.ends if end.scenario])
        for name in tree.systems:
            falls[Node("system", name), node] = rows, (usual - tree_ends(inputs, name))[fed]
        for start in range(0, len(elements), _AT_ONCE):
            progress((count + start / len(elements)) / len(trees), "Ranking the drivers")
            batch = elements[start : start + _AT_ONCE]
            perfect = end_frequencies(
                tree, inputs.systems, inputs.parts, dict(zip(batch, 1 - np.eye(len(batch)), strict=True))
            )
            for name, ends in zip(batch, perfect.T, strict=True):
                falls[Node("component", name), node] = rows, (usual - ends)[fed]
    return falls


def driver_table(ranked: Sequence[Driver]) -> pd.DataFrame:
    """The ranking as a table."""
    rows = [(driver.name, driver.kind, 100 * driver.share) for driver in ranked]
    return pd.DataFrame(rows, columns=["Driver", "Kind", "Share of the risk (%)"])
