"""What drives the risk: how much of it would go if one thing never failed."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.event_trees import end_frequencies
from reliab_core.records import Floats, Progress, no_progress
from reliab_core.study.assessment import assess, place_lethality
from reliab_core.study.caching import remembered
from reliab_core.study.frequencies import accidents, feeds, tree_ends, tree_inputs
from reliab_core.study.links import Node, elements_behind, feeding_trees
from reliab_core.study.model import Study

_AT_ONCE = 256


@dataclass(frozen=True)
class Driver:
    """The share of the risk that would go if this component, system or frame never failed, or scenario never came."""

    name: str
    kind: str
    share: float


def rank_drivers(study: Study, place: str | None = None, progress: Progress = no_progress) -> list[Driver]:
    """Rank what causes the PLL, or the risk at a named place. Shares overlap, so they add up to more than 1."""
    result = assess(study, progress)
    if place is None:
        harm = np.array([result.outcomes[name].mean for name in result.frequencies])
    else:
        harm = place_lethality(study)[[item.name for item in study.site.places].index(place)]
    whole = float(harm @ np.array(list(result.frequencies.values())))
    falls: dict[Node, float] = {}
    for (node, _), fall in frequency_falls(progress, study.plant).items():
        falls[node] = falls.get(node, 0.0) + float(harm @ fall)
    for name, value in zip(result.frequencies, harm.tolist(), strict=True):
        if any(scenario.name == name for scenario in study.site.scenarios):
            falls[Node("scenario", name)] = value * result.frequencies[name]
    ranked = [Driver(node.name, node.kind, fall / whole if whole else 0.0) for node, fall in falls.items()]
    return sorted(ranked, key=lambda driver: (-round(driver.share, 12), driver.kind, driver.name))


@remembered(16)
def frequency_falls(progress: Progress, study: Study) -> dict[tuple[Node, Node], Floats]:
    """For each thing that can fail and the tree or frame it acts through, the fall in each accident's frequency."""
    row = {name: index for index, name in enumerate(accidents(study))}
    falls: dict[tuple[Node, Node], Floats] = {}
    for feed in feeds(study):
        if feed.source.kind == "frame":
            falls.setdefault((feed.source, feed.source), np.zeros(len(row)))[row[feed.accident]] += feed.frequency
    trees = feeding_trees(study)
    for count, tree in enumerate(trees):
        node, usual = Node("event tree", tree.name), tree_ends(study, tree)
        fed = np.array([[end.scenario == name for end in tree.ends] for name in row], dtype=float)
        for name in tree.systems:
            falls[Node("system", name), node] = fed @ (usual - tree_ends(study, tree, perfect_system=name))
        elements = elements_behind(study, tree)
        for start in range(0, len(elements), _AT_ONCE):
            progress((count + start / len(elements)) / len(trees), "Ranking the drivers")
            batch = elements[start : start + _AT_ONCE]
            perfect = end_frequencies(
                tree, *tree_inputs(study, tree), dict(zip(batch, 1 - np.eye(len(batch)), strict=True))
            )
            for name, ends in zip(batch, perfect.T, strict=True):
                falls[Node("component", name), node] = fed @ (usual - ends)
    return falls


def driver_table(ranked: Sequence[Driver]) -> pd.DataFrame:
    """The ranking as a table."""
    rows = [(driver.name, driver.kind, 100 * driver.share) for driver in ranked]
    return pd.DataFrame(rows, columns=["Driver", "Kind", "Share of the risk (%)"])
