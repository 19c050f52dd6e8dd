"""From the names in models to independent events: each element's own failure, and each cause that elements share."""

import itertools
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reliab_core.components import Component
from reliab_core.components.catalogue import Found
from reliab_core.components.laws.base import Law
from reliab_core.components.laws.on_demand import OnDemand
from reliab_core.errors import InputError, LimitError
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.spelling import near_misses, with_hints
from reliab_core.systems.bdd.limits import MAX_EVENTS
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.groups import standby_law, voted_law, votes_in, waiting_groups
from reliab_core.systems.laws.formula_law import FormulaLaw
from reliab_core.systems.laws.formulas import Formula
from reliab_core.systems.model import Network, Parts, System
from reliab_core.tables import AmbiguityError, Question
from reliab_core.wording import counted, listed, quoted

Figures = Component | Formula | float
Shared = tuple[str, tuple[str, ...], float]


@dataclass(frozen=True)
class Event:
    """Strikes all its `members`, with the given share of the mean of their laws. `spares` has each spare's β."""

    name: str
    members: tuple[str, ...]
    laws: tuple[Law, ...]
    share: float = 1.0
    spares: tuple[float, ...] = ()

    @property
    def is_common(self) -> bool:
        """Whether it is a common-cause failure (CCF)."""
        return len(self.members) > 1


@dataclass(frozen=True)
class Scope:
    """The independent events behind some systems, and the mission over which they are followed.

    `figures` has the data behind each element. Where a model names a failure mode, each mode of that component is an
    element, and `aliases` has those for which each of the models' names stands. A standby group's units stand for it.
    """

    events: tuple[Event, ...]
    hours: float
    figures: tuple[tuple[str, Figures], ...] = ()
    aliases: tuple[tuple[str, tuple[str, ...]], ...] = ()

    @cached_property
    def causes(self) -> dict[str, tuple[int, ...]]:
        """For each element, the events that bring it down; its own comes first."""
        found: dict[str, tuple[int, ...]] = {}
        for index, event in enumerate(self.events):
            for member, law in zip(event.members, event.laws, strict=True):
                if member not in found or law.can_fail:
                    found[member] = (*found.get(member, ()), index)
        for name, others in self.aliases:
            found[name] = (*(index for other in others for index in found[other]), *found.get(name, ()))
        return found

    @cached_property
    def laws(self) -> dict[str, Law]:
        """Each element's law."""
        return {event.name: event.laws[0] for event in self.events if not event.is_common}


def own_figures(system: System) -> dict[str, Figures]:
    """The figures that came with the model."""
    formulas = system.model.laws if isinstance(system.model, FaultTree) else ()
    laws: dict[str, Figures] = {law.name: law.probability for law in formulas}
    return laws | {component.name: component for component in system.figures}


def supplied(system: System, parts: Parts) -> dict[str, Found]:
    """What the failure rates give for a model's names. A private `Feed.Pump` takes `Pump`, if nothing else could."""
    elements = system.elements
    found = {name: match for name in elements if (match := parts.catalogue.find(name))}
    if isinstance(system.model, FaultTree) and system.model.laws and parts.components:
        short = Counter(name.rpartition(".")[2] for name in elements)
        for name in (name for name in elements if name not in found and short[name.rpartition(".")[2]] == 1):
            found |= {name: match} if (match := parts.catalogue.find(name.rpartition(".")[2])) else {}
    return found


def law_of(name: str, figures: Figures) -> Law:
    """The law that an element's figures give."""
    if isinstance(figures, Component):
        return figures.law
    return FormulaLaw(name, figures) if isinstance(figures, Formula) else OnDemand(figures)


def missing_data(system: System, parts: Parts) -> dict[str, tuple[str, ...]]:
    """The names in a model that need figures and have none, each with the components that are spelled nearly so."""
    known = own_figures(system).keys() | supplied(system, parts).keys()
    names = system.elements
    if isinstance(system.model, Network):
        names = tuple(dict.fromkeys(link.name for link in system.model.links if link.name))
    others = (known | parts.catalogue.components.keys()).difference(system.elements)
    return near_misses([name for name in names if name not in known], others)


def scope_of(systems: Sequence[System], parts: Parts, components: Sequence[str] = ()) -> Scope:
    """Gather the events of some systems and of further components. One name is one element wherever it appears."""
    given = {name: match for name in components if (match := parts.catalogue.find(name))}
    figures: dict[str, Figures] = {name: match.component for name, match in given.items()}
    shared: dict[Shared, None] = {}
    for system in systems:
        own, elements, matches = own_figures(system), system.elements, supplied(system, parts)
        found = {
            name: matches[name].component if name in matches else own[name]
            for name in elements
            if name in matches or name in own
        }
        if len(found) < len(elements) and (missing := missing_data(system, parts)):
            raise InputError(
                f"The system “{system.name}” has no failure data for {counted(len(missing), 'name')}: "
                f"{with_hints(missing)}. Correct the spelling, or add the data to the failure rates."
            )
        if not found and isinstance(system.model, Network):
            raise InputError(
                f"Nothing in the network “{system.name}” has failure data. "
                "Give its links figures, or name its links or nodes in the failure rates."
            )
        if clashes := [name for name, data in found.items() if figures.setdefault(name, data) != data]:
            raise InputError(
                f"The system “{system.name}” and another give different figures for {quoted(clashes)}. "
                "Rename one, or settle the figures in the failure rates."
            )
        given |= matches
        shared |= dict.fromkeys(_model_causes(system))
    _check_repeats(given)
    aliases = _split_into_modes(figures, given, parts)
    laws = {name: law_of(name, data) for name, data in figures.items()}
    known = {name: data for name, data in figures.items() if isinstance(data, Component)}
    for name, part in votes_in(systems, components).items():
        if name not in known:
            raise InputError(f"The subsystem “{name}” needs the figures of a whole component, not those of one mode.")
        laws[name] = voted_law(part, known[name])
    spares: dict[str, tuple[float, ...]] = {}
    for spare in parts.spares:
        spares[spare.component] = (*spares.get(spare.component, ()), spare.beta)
    events = _events(laws, [*shared, *_declared_causes(parts, laws)], spares)
    for group in waiting_groups(systems, known, [*components, *spares]):
        shares = {event.name: event.share for event in events if not event.is_common}
        title = f"{listed(group.names)} (standby group)"
        whole = Event(title, (title,), (standby_law(group, known, shares),))
        events = (whole, *(event for event in events if event.is_common or event.name not in group.names))
        aliases |= dict.fromkeys(group.names, (title,))
    if len(events) > MAX_EVENTS:
        raise LimitError(f"The model is over the limit of {MAX_EVENTS:,} events. Merge those that are in series.")
    hours = max((system.hours for system in systems), default=HOURS_PER_YEAR)
    return Scope(events, hours, tuple(figures.items()), tuple(aliases.items()))


def _check_repeats(given: Mapping[str, Found]) -> None:
    """A model that names the second row too has told the rows apart."""
    if names := [name for name, match in given.items() if match.component.repeated and f"{name} (2)" not in given]:
        question = Question("repeats", "Rows that repeat a name", ("add", "first"))
        raise AmbiguityError(
            f"The failure rates have several rows for {quoted(names)}. Should their rates be added, or the first row "
            "taken? Choose where the rates are read, or give each row a name or a failure mode of its own.",
            question,
        )


def _split_into_modes(
    figures: dict[str, Figures], given: Mapping[str, Found], parts: Parts
) -> dict[str, tuple[str, ...]]:
    """Where a model names a mode, put that component's modes in its place. Return what each name then stands for."""
    split = {match.component.name for match in given.values() if match.mode}
    whole = {*(name for group in parts.common_causes for name in group.members), *(s.component for s in parts.spares)}
    if clashes := sorted(split & whole):
        raise InputError(
            f"A model names a single failure mode of {quoted(clashes)}, but a common-cause group or a spare takes the "
            "whole component. List its modes in the group, each as “component: mode”, or make them components."
        )
    aliases = {}
    for name, (component, mode) in given.items():
        if component.name in split:
            modes = {component.mode_name(item): item for item in ([mode] if mode else component.modes)}
            del figures[name]
            figures |= modes
            aliases[name] = tuple(modes)
    return aliases


def _model_causes(system: System) -> Iterable[Shared]:
    for group in system.model.groups if isinstance(system.model, FaultTree) else ():
        for size, share in enumerate(group.shares, 1):
            for members in itertools.combinations(group.members, size) if share or size == 1 else ():
                whole = size == len(group.members)
                yield group.name if whole else f"{group.name}: {', '.join(members)}", members, share


def _declared_causes(parts: Parts, laws: Mapping[str, Law]) -> Iterable[Shared]:
    for group in parts.common_causes:
        present = tuple(name for name in group.members if name in laws)
        if present and (unknown := [n for n in group.members if n not in laws and not parts.catalogue.find(n)]):
            study = parts.catalogue.components
            raise InputError(
                f"The common-cause group “{group.name}” lists {with_hints(near_misses(unknown, {*laws, *study}))}, "
                "with no failure data. Correct the spelling, or take it out of the group."
            )
        if len(present) > 1 and group.beta:
            yield group.name, present, group.beta
            yield from ((name, (name,), 1 - group.beta) for name in present)


def _events(
    laws: Mapping[str, Law], shared: Sequence[Shared], spares: Mapping[str, tuple[float, ...]]
) -> tuple[Event, ...]:
    """A cause that strikes one element in scope is part of that element's own event."""
    own = dict.fromkeys(laws, 1.0)
    common: list[Event] = []
    for name, members, share in shared:
        present = tuple(member for member in members if member in laws)
        if len(present) == 1:
            own[present[0]] += share - (len(members) == 1)
        elif present:
            title = f"{name} (common cause)"
            while title in laws or any(title == event.name for event in common[-50:]):
                title += "′"
            common.append(Event(title, present, tuple(laws[member] for member in present), share))
    if over := [name for name, share in own.items() if share < -1e-12]:
        raise InputError(f"The β of the groups that hold {quoted(over)} add up to more than 1. Lower them.")
    singles = [
        Event(name, (name,), (law,), min(max(own[name], 0), 1), spares.get(name, ())) for name, law in laws.items()
    ]
    return (*singles, *common)
