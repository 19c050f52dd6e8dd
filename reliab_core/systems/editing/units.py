"""More units like one that a system has. One name is one unit, so each needs a name and figures of its own."""

import itertools
from collections.abc import Collection, Iterator

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.systems.events import own_figures, supplied
from reliab_core.systems.fault_tree import EventLaw, FaultTree
from reliab_core.systems.model import CommonCause, Parts, System


def with_like_units(
    system: System, parts: Parts, unit: str, count: int, beta: float, taken: Collection[str] = ()
) -> tuple[System, Parts, list[str]]:
    """Copy a unit's figures under `count` new names, which avoid those `taken`. The structure does not change.

    The copies join the unit's common causes. If it has none, they form a group with it, at the share `beta`.
    """
    model, found, own = system.model, supplied(system, parts).get(unit), own_figures(system).get(unit)
    gates = [gate.name for gate in model.gates] if isinstance(model, FaultTree) else []
    used = {*taken, *system.elements, *own_figures(system), *gates, *parts.catalogue.components}
    used |= {name for group in parts.common_causes for name in (group.name, *group.members)}
    names = list(
        itertools.islice(
            (name for name in _numbered(unit) if name not in used and not parts.catalogue.find(name)), count
        )
    )
    if isinstance(model, FaultTree) and any(unit in group.members for group in model.groups):
        raise InputError(f"“{unit}” is in a common-cause group of the model's file. Add its like units there.")
    components = parts.components
    if found and (found.mode or found.component.name != unit):
        raise InputError(
            f"“{unit}” is not a whole component under its own name. Add its like units to the failure rates."
        )
    if found:
        first, *copies = _alike(found.component, names)
        components = (*(first if item.name == unit else item for item in components), *copies)
    elif isinstance(own, Component):
        first, *copies = _alike(own, names)
        system = system.replace(figures=(*(first if item.name == unit else item for item in system.figures), *copies))
    elif own is not None and isinstance(model, FaultTree):
        laws = (*model.laws, *(EventLaw(name=name, probability=own) for name in names))
        system = system.replace(model=model.replace(laws=laws))
    else:
        raise InputError(f"“{unit}” has no failure data to copy. Add it to the failure rates first.")
    groups = [g.replace(members=(*g.members, *names)) if unit in g.members else g for g in parts.common_causes]
    if beta and names and not any(unit in group.members for group in groups):
        title = next(
            name for name in itertools.chain([f"{unit} group"], _numbered(f"{unit} group")) if name not in used
        )
        groups.append(CommonCause.checked(name=title, members=(unit, *names), beta=beta))
    return system, parts.replace(components=components, common_causes=tuple(groups)), names


def _numbered(stem: str) -> Iterator[str]:
    return (f"{stem} {count}" for count in itertools.count(2))


def _alike(component: Component, names: list[str]) -> list[Component]:
    """The component and its copies as one family, since what is unknown about one is unknown about all."""
    first = component.each_row(lambda row: row.replace(family=row.family or component.name))
    return [first, *(first.replace(name=name) for name in names)]
