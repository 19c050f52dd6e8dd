"""From the names in models to independent events: each element's own failure, and each cause that elements share."""

import difflib
import itertools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from reliab_core.components import Component
from reliab_core.errors import InputError, LimitError
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.formulas import Formula
from reliab_core.systems.limits import MAX_EVENTS
from reliab_core.systems.model import Network, Parts, System
from reliab_core.wording import counted, listed, quoted

Law = Component | Formula | float
Shared = tuple[str, tuple[str, ...], float]
_LOOKALIKES = str.maketrans("авекмнорстух", "abekmhopctyx")
_COMPARISONS = 100_000


@dataclass(frozen=True)
class Event:
    """Strikes all its `members`, with the given share of the mean of their laws. `spares` has each spare's β."""

    name: str
    members: tuple[str, ...]
    laws: tuple[Law, ...]
    share: float = 1.0
    spares: tuple[float, ...] = ()


@dataclass(frozen=True)
class Scope:
    """The independent events behind some systems, and the mission over which they are followed."""

    events: tuple[Event, ...]
    hours: float

    @property
    def causes(self) -> dict[str, tuple[int, ...]]:
        """For each element, the events that bring it down; its own comes first."""
        found: dict[str, tuple[int, ...]] = {}
        for index, event in enumerate(self.events):
            for member, law in zip(event.members, event.laws, strict=True):
                if member not in found or can_fail(law):
                    found[member] = (*found.get(member, ()), index)
        return found

    @property
    def laws(self) -> dict[str, Law]:
        """Each element's law."""
        return {event.name: event.laws[0] for event in self.events if len(event.members) == 1}


def can_fail(law: Law) -> bool:
    """An element whose figure is 0 is not struck by a common cause either."""
    return bool(law.failure_rate or law.probability) if isinstance(law, Component) else law != 0


def own_laws(system: System) -> dict[str, Law]:
    """The figures that came with the model."""
    formulas = system.model.laws if isinstance(system.model, FaultTree) else ()
    laws: dict[str, Law] = {law.name: law.probability for law in formulas}
    return laws | {component.name: component for component in system.figures}


def missing_data(system: System, parts: Parts) -> dict[str, tuple[str, ...]]:
    """The names in a model that need figures and have none, each with the components that are spelled nearly so."""
    known = own_laws(system).keys() | {component.name for component in parts.components}
    names = system.elements
    if isinstance(system.model, Network):
        names = tuple(dict.fromkeys(link.name for link in system.model.links if link.name))
    return near_misses([name for name in names if name not in known], known.difference(system.elements))


def near_misses(names: Sequence[str], known: Iterable[str], *, closeness: float = 0.75) -> dict[str, tuple[str, ...]]:
    """For each name, up to three known ones like it. Case, punctuation and Cyrillic twins of letters count for nothing.

    >>> near_misses(["pump_A", "Vlave", "tank"], ["Pump A", "Pump B", "Valve"])
    {'pump_A': ('Pump A',), 'Vlave': ('Valve',), 'tank': ()}
    """
    spellings: dict[str, list[str]] = {}
    for name in sorted(known) if names else ():
        spellings.setdefault(_plain(name), []).append(name)
    found = {}
    for place, name in enumerate(names):
        close = [_plain(name)] if _plain(name) in spellings else []
        if not close and closeness < 1 and place * len(spellings) < _COMPARISONS:
            close = difflib.get_close_matches(_plain(name), spellings, cutoff=closeness)
        found[name] = tuple(original for spelling in close for original in spellings[spelling])[:3]
    return found


def same_letters(name: str) -> str:
    """A name in lower case, with Latin letters for the Cyrillic ones that look the same."""
    return name.casefold().translate(_LOOKALIKES)


def _plain(name: str) -> str:
    return "".join(filter(str.isalnum, same_letters(name[:100]))) or name


def with_hints(misses: Mapping[str, Sequence[str]]) -> str:
    """List names, each with what may have been meant."""
    hints = {name: " or ".join(f"“{other}”" for other in near) for name, near in misses.items()}
    return listed((f"“{name}”" + f" (did you mean {hint}?)" * bool(hint) for name, hint in hints.items()), 30)


def scope_of(systems: Sequence[System], parts: Parts, components: Sequence[str] = ()) -> Scope:
    """Gather the events of some systems and of further components. One name is one element wherever it appears."""
    study = {component.name: component for component in parts.components}
    laws: dict[str, Law] = {name: study[name] for name in components}
    shared: dict[Shared, None] = {}
    for system in systems:
        own, elements = own_laws(system), system.elements
        found = {name: study.get(name) or own[name] for name in elements if name in study or name in own}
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
        if clashes := [name for name, law in found.items() if laws.setdefault(name, law) != law]:
            raise InputError(
                f"The system “{system.name}” and another give different figures for {quoted(clashes)}. "
                "Rename one, or settle the figures in the failure rates."
            )
        shared |= dict.fromkeys(_model_causes(system))
    spares: dict[str, tuple[float, ...]] = {}
    for spare in parts.spares:
        spares[spare.component] = (*spares.get(spare.component, ()), spare.beta)
    events = _events(laws, [*shared, *_declared_causes(parts, laws, study)], spares)
    if len(events) > MAX_EVENTS:
        raise LimitError(f"The model is over the limit of {MAX_EVENTS:,} events. Merge those that are in series.")
    return Scope(events, max((system.hours for system in systems), default=HOURS_PER_YEAR))


def _model_causes(system: System) -> Iterable[Shared]:
    for group in system.model.groups if isinstance(system.model, FaultTree) else ():
        for size, share in enumerate(group.shares, 1):
            for members in itertools.combinations(group.members, size) if share or size == 1 else ():
                whole = size == len(group.members)
                yield group.name if whole else f"{group.name}: {', '.join(members)}", members, share


def _declared_causes(parts: Parts, laws: Mapping[str, Law], study: Mapping[str, Component]) -> Iterable[Shared]:
    for group in parts.common_causes:
        present = tuple(name for name in group.members if name in laws)
        if present and (unknown := [name for name in group.members if name not in laws and name not in study]):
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
