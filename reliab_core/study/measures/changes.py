"""Carry out measures on a study."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, get_args

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.frames import strengthened
from reliab_core.site import Scenario
from reliab_core.study.measures.moves import moved_by, with_moves
from reliab_core.study.measures.records import MEANINGS, ON_COMPONENTS, Change, ChangeKind, Measure
from reliab_core.study.model import Study
from reliab_core.systems import Spare
from reliab_core.wording import listed, quoted


def with_measures(study: Study, measures: Iterable[Measure]) -> Study:
    """The study once the measures are carried out, in whatever order they are given.

    Factors multiply, of two set times the shorter holds, and people are moved from where they are today.
    """
    chosen = sorted(measures, key=lambda measure: measure.name)
    for index, rivals in enumerate(alternatives(study, chosen)):
        if rivals:
            names = (chosen[index].name, chosen[rivals.bit_length() - 1].name)
            raise InputError(f"{quoted(names)} are alternatives, so only one can be carried out. Switch one off.")
    order = get_args(ChangeKind)
    steps = sorted(((c, m.name) for m in chosen for c in m.changes), key=lambda s: (order.index(s[0].kind), repr(s[0])))
    shortest: dict[tuple[str, str], float] = {}
    name = ""
    try:
        for change, name in (step for step in steps if step[0].kind != "move people"):  # noqa: B007
            key, value = (change.kind, change.target), change.value
            if change.kind.startswith("set "):
                value = shortest[key] = min(value, shortest.get(key, value))
            study = study.model_copy(update=_changed(study, change, value))
        moves = [step for step in steps if step[0].kind == "move people"]
        name = listed(dict.fromkeys(name for _, name in moves))
        return with_moves(study, [change for change, _ in moves]) if moves else study
    except InputError as error:
        raise InputError(f"The measure “{name}” cannot be carried out: {error}") from None


def alternatives(study: Study, measures: Sequence[Measure]) -> list[int]:
    """For each measure, a mask of the others that it excludes."""
    claims: list[set[object]] = []
    for measure in measures:
        claims.append({("label", measure.alternatives.casefold())} if measure.alternatives else set())
        try:
            claims[-1].update(key for c in measure.changes if c.kind == "move people" for key in moved_by(study, c))
        except InputError as error:
            raise InputError(f"The measure “{measure.name}” cannot be carried out: {error}") from None
    return [
        sum(1 << j for j, other in enumerate(claims) if j != i and not own.isdisjoint(other))
        for i, own in enumerate(claims)
    ]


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
    raise InputError(f"“{target}” is not {MEANINGS[change.kind][0]} of this study. Add it, or correct the name.")


def _has(items: Sequence[Any], name: str) -> bool:
    return any(item.name == name for item in items)


def _component(component: Component, change: Change, value: float) -> Component:
    if component.modes:
        # A time goes to the modes that have one of its kind, or else to all.
        tested = change.kind == "set test interval"
        fitting = [m for m in component.modes if m.probability is None and (m.test_interval is not None) == tested]
        taking = component.modes if change.kind == "scale rate" else fitting or component.modes
        return component.each_row(lambda mode: _component(mode, change, value) if mode in taking else mode)
    if change.kind == "scale rate":
        rate, chance, detected = component.base_rate, component.probability, component.lambda_dd
        if component.shape and value:
            return component.replace(correction=component.correction * value)
        return component.replace(
            base_rate=0 if component.shape else rate and rate * value,
            probability=chance and min(chance * value, 1),
            lambda_dd=detected and detected * value,
            **dict.fromkeys(("shape", "scale")),
        )
    if component.probability is not None:
        raise InputError(f"“{component.name}” has a probability per demand, which no time changes. Scale its rate.")
    if change.kind == "set test interval":
        return component.replace(test_interval=value)
    if component.test_interval is not None and not component.is_channel:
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
