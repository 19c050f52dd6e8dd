"""Carry out measures on a study."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.frames import strengthened
from reliab_core.site import Scenario, relocate
from reliab_core.study.measures import MEANINGS, ON_COMPONENTS, Change, ChangeKind, Measure
from reliab_core.study.model import Study
from reliab_core.systems import Spare


def with_measures(study: Study, measures: Iterable[Measure]) -> Study:
    """The study once the measures are carried out. Factors multiply, and of two set times the shorter holds."""
    shortest: dict[tuple[str, str], float] = {}
    for measure in measures:
        for change in measure.changes:
            key, value = (change.kind, change.target), change.value
            if change.kind.startswith("set "):
                value = shortest[key] = min(value, shortest.get(key, value))
            try:
                study = study.model_copy(update=_changed(study, change, value))
            except InputError as error:
                raise InputError(f"The measure “{measure.name}” cannot be carried out: {error}") from None
    return study


def targets(study: Study, kind: ChangeKind) -> list[str]:
    """The names that a kind of change can act on."""
    site = study.site
    items: Iterable[Any] = {
        "scale frequency": (*site.scenarios, *study.event_trees),
        "scale inventory": site.scenarios,
        "strengthen": study.frames,
        "move people": (*site.places, *study.frames),
    }.get(kind, study.components)
    groups = filter(None, site.population.name) if kind == "move people" else ()
    return list(dict.fromkeys([*(item.name for item in items), *groups]))


def _changed(study: Study, change: Change, value: float) -> dict[str, Any]:
    site, target = study.site, change.target
    if change.kind in ON_COMPONENTS and _has(study.components, target):
        if change.kind == "add spare":
            return {"spares": (*study.spares, Spare(component=target, beta=value))}
        return {"components": tuple(_component(c, change, value) if c.name == target else c for c in study.components)}
    if change.kind == "scale frequency" and _has(study.event_trees, target):
        if _has(site.scenarios, target):
            raise InputError(f"“{target}” is both a scenario and an event tree. Rename one.")
        return {"event_trees": tuple(t.scaled(value) if t.name == target else t for t in study.event_trees)}
    if change.kind in ("scale frequency", "scale inventory") and _has(site.scenarios, target):
        scenarios = tuple(_scenario(item, change) if item.name == target else item for item in site.scenarios)
        return {"site": site.model_copy(update={"scenarios": scenarios})}
    if change.kind == "strengthen" and _has(study.frames, target):
        return {"frames": tuple(strengthened(f, value, change.storey) if f.name == target else f for f in study.frames)}
    if change.kind == "move people" and (moved := _people(study, change)):
        return moved
    raise InputError(f"“{target}” is not {MEANINGS[change.kind][0]} of this study. Add it, or correct the name.")


def _has(items: Sequence[Any], name: str) -> bool:
    return any(item.name == name for item in items)


def _component(component: Component, change: Change, value: float) -> Component:
    if change.kind == "scale rate":
        rate, chance = component.base_rate, component.probability
        return component.replace(base_rate=rate and rate * value, probability=chance and min(chance * value, 1))
    if component.probability is not None:
        raise InputError(f"“{component.name}” has a probability per demand, which no time changes. Scale its rate.")
    if change.kind == "set test interval":
        return component.replace(test_interval=value)
    if component.test_interval is not None:
        raise InputError(f"“{component.name}” is proof-tested, so its repair time is not used. Set its test interval.")
    return component.replace(repair_time=value)


def _scenario(scenario: Scenario, change: Change) -> Scenario:
    if change.kind == "scale frequency":
        if scenario.frequency is None:
            raise InputError(f"“{scenario.name}” has no typed frequency. Act on its event tree or its components.")
        return scenario.replace(frequency=scenario.frequency * change.value)
    if scenario.kind == "pool_fire" and scenario.diameter:
        return scenario.replace(diameter=scenario.diameter * math.sqrt(change.value))
    if scenario.kind in ("fireball", "explosion") and scenario.mass:
        return scenario.replace(mass=scenario.mass * change.value)
    if scenario.kind in ("toxic", "jet_fire", "flash_fire") and scenario.release_rate:
        return scenario.replace(release_rate=scenario.release_rate * change.value)
    raise InputError(f"“{scenario.name}” is of the kind “{scenario.kind}”, whose reach does not follow an inventory.")


def _people(study: Study, change: Change) -> dict[str, Any]:
    site, target, stay = study.site, change.target, 1 - change.value
    if _has(study.frames, target):
        return {
            "frames": tuple(f.replace(occupants=f.occupants * stay) if f.name == target else f for f in study.frames)
        }
    people = site.population
    centres = [(place.x, place.y) for place in site.places if place.name == target][:1]
    centres = centres or [(x, y) for x, y, name in zip(people.x, people.y, people.name, strict=False) if name == target]
    if not centres:
        return {}
    near = np.zeros(len(people.x), dtype=bool)
    for x, y in dict.fromkeys(centres):
        near |= np.hypot(np.subtract(people.x, x), np.subtract(people.y, y)) <= change.radius + 1e-6
    if people.x and not near.any():
        raise InputError(f"no row of people lies within {change.radius:g} m of “{target}”. Give a wider radius.")
    shift = change.to and (change.to[0] - centres[0][0], change.to[1] - centres[0][1])
    people = relocate(people, np.flatnonzero(near).tolist(), change.value, shift)
    places = site.places
    if stay == 0:
        moved = [p.replace(x=change.to[0], y=change.to[1]) for p in places if p.name == target and change.to]
        places = (*(place for place in places if place.name != target), *moved)
    return {"site": site.model_copy(update={"population": people, "places": places})}
