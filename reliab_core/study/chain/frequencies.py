"""From failure rates and earthquakes to the frequency of each accident."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from reliab_core.event_trees import end_frequencies
from reliab_core.frames import Frame, annual_frequency
from reliab_core.records import Floats
from reliab_core.study.chain.links import Links, Node, TreeInputs
from reliab_core.study.model import Study


@dataclass(frozen=True)
class Feed:
    """A part of one accident's frequency a year, and where it comes from."""

    source: Node
    accident: str
    frequency: float


def free_accident(study: Study, name: str) -> str:
    """A name for an accident that is no scenario, which no scenario has."""
    while any(scenario.name == name for scenario in study.site.scenarios):
        name += " (occupants)"
    return name


def collapse_of(study: Study, frame: Frame) -> str:
    """The name under which a frame's collapse stands beside the scenarios."""
    return free_accident(study, f"Collapse of {frame.name}")


def accidents(study: Study) -> list[str]:
    """The scenarios, then the collapse of each occupied frame."""
    collapses = (collapse_of(study, frame) for frame in study.frames if frame.occupants)
    return [*(scenario.name for scenario in study.site.scenarios), *collapses]


def feeds_of(study: Study, links: Links) -> tuple[Feed, ...]:
    """Everything that adds to an accident's frequency."""
    found = [
        Feed(Node("frequency", s.equipment or s.name), s.name, s.frequency) for s in study.site.scenarios if s.frequency
    ]
    for inputs in links.feeding:
        ends = zip(inputs.tree.ends, tree_ends(inputs).tolist(), strict=True)
        found += [
            Feed(Node("event tree", inputs.tree.name), end.scenario, value) for end, value in ends if end.scenario
        ]
    for frame in study.frames:
        found += frame_feeds(study, frame)
    return tuple(found)


def frame_feeds(study: Study, frame: Frame) -> list[Feed]:
    """What a frame's mechanism leads to."""
    shares = [(frame.scenario, frame.release_probability)] if frame.scenario else []
    shares += [(collapse_of(study, frame), frame.collapse_probability)] if frame.occupants else []
    return [Feed(Node("frame", frame.name), name, annual_frequency(frame) * share) for name, share in shares]


def totals(names: Iterable[str], feeds: Iterable[Feed]) -> dict[str, float]:
    """The frequency a year of each accident. The sum is exact, so the order of the feeds makes no difference."""
    parts: dict[str, list[float]] = {name: [] for name in names}
    for feed in feeds:
        parts[feed.accident].append(feed.frequency)
    return {name: math.fsum(values) for name, values in parts.items()}


@lru_cache(maxsize=1024)
def tree_ends(inputs: TreeInputs, perfect_system: str | None = None) -> Floats:
    """The frequency a year of each end of a tree."""
    return end_frequencies(inputs.tree, inputs.systems, inputs.parts, perfect_system=perfect_system)[:, 0]
