"""From failure rates and earthquakes to the frequency of each accident."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from reliab_core.errors import InputError
from reliab_core.event_trees import EventTree, end_frequencies
from reliab_core.frames import Frame, annual_frequency
from reliab_core.records import Floats
from reliab_core.study.links import Node, blocking_links, elements_behind, feeding_trees
from reliab_core.study.model import Study
from reliab_core.systems import Parts, System

_SHOWN_LINKS = 12


@dataclass(frozen=True)
class Feed:
    """A part of one accident's frequency a year, and where it comes from."""

    source: Node
    accident: str
    frequency: float


def occupants_accident(study: Study, frame: Frame) -> str:
    """The name under which a frame's collapse stands beside the scenarios."""
    name = f"Collapse of {frame.name}"
    while any(scenario.name == name for scenario in study.site.scenarios):
        name += " (occupants)"
    return name


def accidents(study: Study) -> list[str]:
    """The scenarios, then the collapse of each occupied frame."""
    collapses = (occupants_accident(study, frame) for frame in study.frames if frame.occupants)
    return [*(scenario.name for scenario in study.site.scenarios), *collapses]


def feeds(study: Study) -> tuple[Feed, ...]:
    """Everything that adds to an accident's frequency. A broken link raises `InputError`."""
    return _feeds(study.plant)


@lru_cache(maxsize=32)
def _feeds(study: Study) -> tuple[Feed, ...]:
    if broken := [link.problem for link in blocking_links(study)]:
        more = [f"And {len(broken) - _SHOWN_LINKS:,} more."] * (len(broken) > _SHOWN_LINKS)
        raise InputError("\n".join([*broken[:_SHOWN_LINKS], *more]))
    found = [Feed(Node("frequency", s.name), s.name, s.frequency) for s in study.site.scenarios if s.frequency]
    for tree in feeding_trees(study):
        ends = zip(tree.ends, tree_ends(study, tree).tolist(), strict=True)
        found += [Feed(Node("event tree", tree.name), end.scenario, value) for end, value in ends if end.scenario]
    for frame in study.frames:
        found += frame_feeds(study, frame)
    return tuple(found)


def frame_feeds(study: Study, frame: Frame) -> list[Feed]:
    """What a frame's mechanism leads to."""
    shares = [(frame.scenario, frame.release_probability)] if frame.scenario else []
    shares += [(occupants_accident(study, frame), frame.collapse_probability)] * bool(frame.occupants)
    return [Feed(Node("frame", frame.name), name, annual_frequency(frame) * share) for name, share in shares]


def accident_frequencies(study: Study) -> dict[str, float]:
    """The frequency a year of each of `accidents`."""
    total = dict.fromkeys(accidents(study), 0.0)
    for feed in feeds(study):
        total[feed.accident] += feed.frequency
    return total


def scenario_frequencies(study: Study) -> dict[str, float]:
    """Each scenario's frequency a year: the typed one plus all that its links bring."""
    total = accident_frequencies(study)
    return {scenario.name: total[scenario.name] for scenario in study.site.scenarios}


def tree_inputs(study: Study, tree: EventTree) -> tuple[tuple[System, ...], Parts]:
    """Only the systems and failure data that a tree reads, so that other edits leave its cached results in use."""
    names = set(elements_behind(study, tree))
    groups = tuple(group for group in study.common_causes if names.intersection(group.members))
    names.update(name for group in groups for name in group.members)
    parts = Parts(
        components=tuple(component for component in study.components if component.name in names),
        common_causes=groups,
        spares=tuple(spare for spare in study.spares if spare.component in names),
    )
    return tuple(system for system in study.systems if system.name in tree.systems), parts


def tree_ends(study: Study, tree: EventTree, perfect_system: str | None = None) -> Floats:
    """The frequency a year of each end of a tree."""
    return _tree_ends(tree, *tree_inputs(study, tree), perfect_system if perfect_system in tree.systems else None)


@lru_cache(maxsize=1024)
def _tree_ends(tree: EventTree, systems: tuple[System, ...], parts: Parts, perfect_system: str | None) -> Floats:
    return end_frequencies(tree, systems, parts, perfect_system=perfect_system)[:, 0]


def with_tree_ends(study: Study, ends: Mapping[str, Floats], cases: int) -> Floats:
    """The frequencies of `accidents` (rows) in several cases (columns), given those of some trees' ends in each."""
    row = {name: index for index, name in enumerate(accidents(study))}
    total = np.zeros((len(row), cases))
    for feed in feeds(study):
        if feed.source.kind != "event tree" or feed.source.name not in ends:
            total[row[feed.accident]] += feed.frequency
    for tree in study.event_trees:
        for end, values in zip(tree.ends, ends.get(tree.name, ()), strict=False):
            if end.scenario:
                total[row[end.scenario]] += values
    return total
