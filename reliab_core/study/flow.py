"""The PLL as a flow from components to people."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from reliab_core.records import no_progress
from reliab_core.study.chain.assessment import assess
from reliab_core.study.chain.links import AROUND, OCCUPANTS, Node
from reliab_core.study.drivers import frequency_falls
from reliab_core.study.model import Study

Flows = dict[tuple[Node, Node], float]


def risk_flows(study: Study) -> Flows:
    """Deaths a year along each link.

    From trees and frames onward the flows are exact and add up to the PLL. Upstream the drivers' shares overlap, so a
    tree's flow is divided among its inputs in proportion to them.
    """
    result = assess(study)
    scenarios = {item.name: Node("scenario", item.equipment or item.name) for item in study.site.scenarios}
    flows: Flows = defaultdict(float)
    alone = [feed.frequency * result.outcomes[feed.accident].mean for feed in result.feeds]
    shaken = [feed.source.kind == "frame" and feed.accident in scenarios for feed in result.feeds]
    once = 1 - result.earthquake.overlap() / (float(np.dot(alone, shaken)) or 1)
    for feed, own, is_shaken in zip(result.feeds, alone, shaken, strict=True):
        deaths = own * once if is_shaken else own
        if feed.accident in scenarios:
            given = "Typed frequencies" if scenarios[feed.accident].name == feed.accident else "Generic frequencies"
            source = Node("frequency", given) if feed.source.kind == "frequency" else feed.source
            flows[source, scenarios[feed.accident]] += deaths
            flows[scenarios[feed.accident], AROUND] += deaths
        else:
            flows[feed.source, OCCUPANTS] += deaths
    harm = np.array([result.outcomes[name].mean for name in result.frequencies])
    falls = {key: float(harm[rows] @ fall) for key, (rows, fall) in frequency_falls(no_progress, study.plant).items()}
    for tree in result.links.feeding:
        node = Node("event tree", tree.tree.name)
        weights = {cause: fall for (cause, through), fall in falls.items() if through == node}
        reads = {link if link.kind == "system" else Node("component", names[0]): names for link, names in tree.reads}
        whole = sum(value for (source, _), value in flows.items() if source == node)
        for source, part in _divided(whole, list(reads), weights).items():
            flows[source, node] += part
            if source.kind == "system":
                for element, share in _divided(part, [Node("component", n) for n in reads[source]], weights).items():
                    flows[element, source] += share
    return {link: value for link, value in flows.items() if value > 0}


def _divided(whole: float, among: list[Node], weights: Mapping[Node, float]) -> dict[Node, float]:
    positive = {node: weights[node] for node in among if weights.get(node, 0) > 0}
    total = sum(positive.values())
    return {node: whole * weight / total for node, weight in positive.items()}
