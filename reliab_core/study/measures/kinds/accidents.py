"""Changes to how often an accident comes, and to how large it is. Factors multiply."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from reliab_core.errors import InputError
from reliab_core.frames import strengthened
from reliab_core.site import Scenario
from reliab_core.study.measures.kinds.base import ChangeKind
from reliab_core.study.measures.kinds.equipment import with_items, with_less

if TYPE_CHECKING:
    from reliab_core.study.measures.records import Change
    from reliab_core.study.model import Study


def _factors(changes: Sequence[Change]) -> dict[str, float]:
    return {one.target: math.prod(change.value for change in changes if change.target == one.target) for one in changes}


def _with_scenarios(study: Study, factors: dict[str, float], change: Callable[[Scenario, float], Scenario]) -> Study:
    scenarios = tuple(
        change(item, factors[item.name]) if item.name in factors else item for item in study.site.scenarios
    )
    return study.model_copy(update={"site": study.site.model_copy(update={"scenarios": scenarios})})


def _rarer(scenario: Scenario, factor: float) -> Scenario:
    if scenario.frequency is None:
        raise InputError(f"“{scenario.name}” has no typed frequency. Act on its event tree or its components.")
    return scenario.replace(frequency=scenario.frequency * factor)


def _scale_frequency(study: Study, changes: Sequence[Change]) -> Study:
    factors = _factors(changes)
    for name in (
        factors.keys() & {tree.name for tree in study.event_trees} & {item.name for item in study.site.scenarios}
    ):
        raise InputError(f"“{name}” is both a scenario and an event tree. Rename one.")
    trees = tuple(tree.scaled(factors[tree.name]) if tree.name in factors else tree for tree in study.event_trees)
    return _with_scenarios(study.model_copy(update={"event_trees": trees}), factors, _rarer)


def _smaller(scenario: Scenario, factor: float) -> Scenario:
    sizes = {
        field: size * factor**power for field, power in scenario.model.inventory if (size := getattr(scenario, field))
    }
    if not sizes:
        raise InputError(
            f"“{scenario.name}” is of the kind “{scenario.kind}”, whose reach does not follow an inventory."
        )
    return scenario.replace(**sizes)


def _scale_inventory(study: Study, changes: Sequence[Change]) -> Study:
    factors = _factors(changes)
    for name in factors.keys() & {item.name for item in study.equipment} & {item.name for item in study.site.typed}:
        raise InputError(f"“{name}” is both a scenario and an item of equipment. Rename one.")
    return with_items(with_less, _with_scenarios(study, factors, _smaller), changes)


def _strengthen(study: Study, changes: Sequence[Change]) -> Study:
    frames = {frame.name: frame for frame in study.frames}
    for change in changes:
        frames[change.target] = strengthened(frames[change.target], change.value, change.storey)
    return study.model_copy(update={"frames": tuple(frames.values())})


SCALE_FREQUENCY = ChangeKind(
    targets=("scenario", "event tree"),
    value="the factor on its typed frequency",
    bounds="any",
    effect="frequency",
    apply=_scale_frequency,
)
SCALE_INVENTORY = ChangeKind(
    targets=("scenario", "item of equipment"),
    value="the factor on its inventory, mass, release rate or pool area",
    bounds="above 0",
    effect="consequences",
    apply=_scale_inventory,
)
STRENGTHEN = ChangeKind(
    targets=("frame",),
    value="the factor on its plastic moments, in one storey or in all",
    bounds="above 0",
    extras=("storey",),
    effect="strength",
    apply=_strengthen,
)
