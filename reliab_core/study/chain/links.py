"""How the parts of a study feed each other, and which of those links are broken."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from reliab_core.errors import InputError
from reliab_core.event_trees import EventTree
from reliab_core.study.chain.equipment_trees import trees_of
from reliab_core.study.model import Study
from reliab_core.systems import Parts, System, missing_data
from reliab_core.systems.events import own_figures, supplied

Kind = Literal[
    "equipment", "component", "system", "event tree", "frame", "hazard curve", "frequency", "scenario", "people"
]


@dataclass(frozen=True, order=True)
class Node:
    """A named part of the study."""

    kind: Kind
    name: str

    def __str__(self) -> str:
        return f"the {self.kind} “{self.name}”"


_SHOWN = 12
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


@dataclass(frozen=True)
class TreeInputs:
    """An event tree with only what it reads, so that other edits leave its cached results in use.

    `elements` names the components and basic events behind it, and `reads` has those of each of its links.
    """

    tree: EventTree
    systems: tuple[System, ...]
    parts: Parts
    reads: tuple[tuple[Node, tuple[str, ...]], ...]

    @property
    def elements(self) -> list[str]:
        """Each name, once."""
        return list(dict.fromkeys(name for _, names in self.reads for name in names))

    @property
    def feeds(self) -> bool:
        """Whether an end feeds a scenario."""
        return any(branch.scenario for branch in self.tree.branches)


@dataclass(frozen=True, eq=False)
class Links:
    """A study's links, resolved once. Of the `broken` ones, the `blocking` leave a frequency or deaths unknown."""

    every: tuple[Link, ...]
    broken: tuple[Link, ...]
    blocking: tuple[Link, ...]
    trees: tuple[TreeInputs, ...]

    @property
    def feeding(self) -> list[TreeInputs]:
        """The event trees with an end that feeds a scenario."""
        return [inputs for inputs in self.trees if inputs.feeds]

    def check(self) -> None:
        """Raise `InputError` if a link blocks the verdict."""
        if problems := [link.problem for link in self.blocking]:
            more = [f"And {len(problems) - _SHOWN:,} more."] if len(problems) > _SHOWN else []
            raise InputError("\n".join([*problems[:_SHOWN], *more]))


def resolve(study: Study) -> Links:
    """Every link, from components to people."""
    return _resolve(study.plant)


@lru_cache(maxsize=32)
def _resolve(study: Study) -> Links:
    parts, scenarios = study.parts, {scenario.name for scenario in study.site.scenarios}
    behind = {system.name: _behind(system, parts) for system in study.systems}
    found = [
        Link(Node("component", name), Node("system", system.name), Node("component", name) if missing else None)
        for system in study.systems
        for names, missing in ((behind[system.name], False), (missing_data(system, parts), True))
        for name in names
    ]
    implied = (tree for derived in study.derived for tree in trees_of(derived))
    trees = tuple(_tree_inputs(study, tree, behind) for tree in (*study.event_trees, *implied))
    for inputs in trees:
        node = Node("event tree", inputs.tree.name)
        for source, names in inputs.reads:
            found.append(
                Link(source, node, None if (source.name in behind if source.kind == "system" else names) else source)
            )
        found += [_to_scenario(scenarios, node, end.scenario) for end in inputs.tree.ends if end.scenario]
    found += _around_frames(study, scenarios)
    fed = {link.target for link in found}
    for scenario in study.site.scenarios:
        if scenario.frequency is None and (node := Node("scenario", scenario.name)) not in fed:
            found.append(Link(Node("frequency", scenario.name), node, Node("frequency", scenario.name)))
    every = tuple(dict.fromkeys(found))
    broken = tuple(link for link in every if link.missing)
    used = {name for inputs in trees if inputs.feeds for name in inputs.tree.systems}
    idle = {Node("event tree", inputs.tree.name) for inputs in trees if not inputs.feeds}
    idle |= {Node("system", name) for name in behind.keys() - used}
    return Links(every, broken, tuple(link for link in broken if link.target not in idle), trees)


def _behind(system: System, parts: Parts) -> tuple[str, ...]:
    """The components and basic events of a system. A network's node with no figures never fails, and is neither."""
    own, matches = own_figures(system), supplied(system, parts)
    names = (
        matches[name].component.name if name in matches else name
        for name in system.elements
        if name in matches or name in own
    )
    return tuple(dict.fromkeys(names))


def _tree_inputs(study: Study, tree: EventTree, behind: Mapping[str, tuple[str, ...]]) -> TreeInputs:
    catalogue = study.parts.catalogue

    def whole(*names: str) -> tuple[str, ...]:
        return tuple(match.component.name for name in names if (match := catalogue.find(name)))

    reads = (
        *((Node("component", name), whole(name)) for name in tree.components),
        *((Node("system", name), behind.get(name, ())) for name in tree.systems),
    )
    names = {name for _, read in reads for name in read}
    groups = tuple(
        group for group in study.common_causes if names.intersection((*group.members, *whole(*group.members)))
    )
    names.update(name for group in groups for name in whole(*group.members))
    parts = Parts(
        components=tuple(catalogue.components[name] for name in sorted(names & catalogue.components.keys())),
        common_causes=groups,
        spares=tuple(spare for spare in study.spares if spare.component in names),
    )
    return TreeInputs(tree, tuple(system for system in study.systems if system.name in tree.systems), parts, reads)


def _around_frames(study: Study, scenarios: Container[str]) -> Iterator[Link]:
    for frame in study.frames:
        node, hazard = Node("frame", frame.name), Node("hazard curve", frame.name)
        if frame.scenario:
            yield _to_scenario(scenarios, node, frame.scenario)
        if frame.occupants:
            yield Link(node, OCCUPANTS)
        if (frame.scenario or frame.occupants) and frame.hazard is None:
            yield Link(hazard, node, hazard)


def _to_scenario(scenarios: Container[str], source: Node, name: str) -> Link:
    target = Node("scenario", name)
    return Link(source, target, None if name in scenarios else target)
