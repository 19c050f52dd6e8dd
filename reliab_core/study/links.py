"""How the parts of a study feed each other, and which of those links are broken."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reliab_core.event_trees import EventTree
from reliab_core.study.model import Study
from reliab_core.systems import System, missing_data
from reliab_core.systems.events import own_laws

Kind = Literal["component", "system", "event tree", "frame", "hazard curve", "frequency", "scenario", "people"]


@dataclass(frozen=True, order=True)
class Node:
    """A named part of the study."""

    kind: Kind
    name: str

    def __str__(self) -> str:
        return f"the {self.kind} “{self.name}”"


AROUND, OCCUPANTS = Node("people", "People"), Node("people", "Occupants")


@dataclass(frozen=True)
class Link:
    """`source` feeds `target`. In a broken link, `missing` is the end that is not in the study."""

    source: Node
    target: Node
    missing: Node | None = None

    @property
    def problem(self) -> str:
        """What is wrong with a broken link, and the cure."""
        if self.missing == self.target:
            text = f"{self.source} feeds {self.target}, which is not in the study. Add it, or choose another"
        elif self.source.kind == "frequency":
            text = f"{self.target} has no frequency. Type one, or feed it from an event tree or a frame"
        elif self.source.kind == "hazard curve":
            text = f"{self.target} has occupants or feeds a scenario, but has no hazard curve. Give it one"
        else:
            lack = "has no failure data" if self.source.kind == "component" else "is not in the study"
            text = f"{self.target} uses {self.source}, which {lack}. Add it, or choose another"
        return f"Broken link: {text}."


def links(study: Study) -> list[Link]:
    """Every link, from components to people."""
    found = list(dict.fromkeys([*_into_systems(study), *_around_trees(study), *_around_frames(study)]))
    fed = {link.target for link in found}
    for scenario in study.site.scenarios:
        if scenario.frequency is None and (node := Node("scenario", scenario.name)) not in fed:
            found.append(Link(Node("frequency", scenario.name), node, Node("frequency", scenario.name)))
    return found + [Link(Node("scenario", s.name), AROUND) for s in study.site.scenarios if study.site.population.x]


def broken_links(study: Study) -> tuple[Link, ...]:
    """The links with an end that is not in the study."""
    return _broken(study.plant)


@lru_cache(maxsize=16)
def _broken(study: Study) -> tuple[Link, ...]:
    return tuple(link for link in links(study) if link.missing)


def blocking_links(study: Study) -> list[Link]:
    """The broken links that leave a scenario's frequency, or the deaths in a frame, unknown."""
    trees = feeding_trees(study)
    idle = {Node("event tree", tree.name) for tree in study.event_trees if tree not in trees}
    used = {name for tree in trees for name in tree.systems}
    idle |= {Node("system", system.name) for system in study.systems if system.name not in used}
    return [link for link in broken_links(study) if link.target not in idle]


def feeding_trees(study: Study) -> list[EventTree]:
    """The event trees with an end that feeds a scenario."""
    return [tree for tree in study.event_trees if any(end.scenario for end in tree.ends)]


def elements_behind(study: Study, tree: EventTree) -> list[str]:
    """The names of all the elements whose failure data an event tree reads."""
    inside = (name for system in study.systems if system.name in tree.systems for name in _with_data(study, system))
    return list(dict.fromkeys([*tree.components, *inside]))


def _with_data(study: Study, system: System) -> list[str]:
    """A network's node with no figures never fails, and is no component."""
    known = own_laws(system).keys() | {component.name for component in study.components}
    return [name for name in system.elements if name in known]


def _into_systems(study: Study) -> Iterator[Link]:
    parts = study.parts
    for system in study.systems:
        missing = missing_data(system, parts)
        for name in (*_with_data(study, system), *missing):
            source = Node("component", name)
            yield Link(source, Node("system", system.name), source if name in missing else None)


def _around_trees(study: Study) -> Iterator[Link]:
    components = {component.name for component in study.components}
    systems = {system.name for system in study.systems}
    for tree in study.event_trees:
        node = Node("event tree", tree.name)
        for name in tree.components:
            yield Link(Node("component", name), node, None if name in components else Node("component", name))
        for name in tree.systems:
            yield Link(Node("system", name), node, None if name in systems else Node("system", name))
        yield from (_to_scenario(study, node, end.scenario) for end in tree.ends if end.scenario)


def _around_frames(study: Study) -> Iterator[Link]:
    for frame in study.frames:
        node, hazard = Node("frame", frame.name), Node("hazard curve", frame.name)
        if frame.scenario:
            yield _to_scenario(study, node, frame.scenario)
        if frame.occupants:
            yield Link(node, OCCUPANTS)
        if (frame.scenario or frame.occupants) and frame.hazard is None:
            yield Link(hazard, node, hazard)


def _to_scenario(study: Study, source: Node, name: str) -> Link:
    target = Node("scenario", name)
    return Link(source, target, None if any(item.name == name for item in study.site.scenarios) else target)
