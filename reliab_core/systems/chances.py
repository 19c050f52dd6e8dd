"""Each event's chance of being down or up, and its failure rate while up, at given moments."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from reliab_core.components import Component
from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.systems.events import Event, Law, Scope, can_fail
from reliab_core.systems.formulas import Formula, follows_time, hazard_at, value_at
from reliab_core.systems.moments import Moments

Figure = Floats | float
_FASTEST = 1e100


class Chances(NamedTuple):
    """Arrays with a row for each event, and a column for each draw of each moment. `hazard` is per hour."""

    down: Floats
    up: Floats
    hazard: Floats


def has_rate(law: Law) -> bool:
    """Whether the law says how often the element fails, and not only how likely it is to be down."""
    return law.failure_rate is not None if isinstance(law, Component) else follows_time(law)


def is_restored(law: Law) -> bool:
    """Whether a failed element comes back."""
    if isinstance(law, Formula):
        return law.operation == "periodic-test" or (law.operation == "GLM" and law.figures[2] > 0)
    return isinstance(law, Component) and law.behaviour != "not repaired"


def ages_with_mission(law: Law) -> bool:
    """Whether the law depends on the mission time."""
    return isinstance(law, Formula) or (isinstance(law, Component) and law.behaviour == "not repaired")


def chances(scope: Scope, moments: Moments, factors: Mapping[str, Floats] | None = None, draws: int = 1) -> Chances:
    """Evaluate every law. A factor multiplies that element's rate, or its probability, in each draw."""
    found = np.empty((3, len(scope.events), len(moments), draws))
    for index, event in enumerate(scope.events):
        found[0, index], found[1, index], found[2, index] = _of_event(event, moments, factors or {})
    return Chances(*found.reshape(3, len(scope.events), len(moments) * draws))


def _of_event(event: Event, moments: Moments, factors: Mapping[str, Floats]) -> tuple[Figure, Figure, Figure]:
    scales = [factors.get(member, 1.0) * event.share for member in event.members]
    if len(scales) > 1:
        # A member that never fails takes no part in the mean, so the others keep their common cause.
        each = [_of_law(event.name, law, moments, scale) for law, scale in zip(event.laws, scales, strict=True)]
        taking_part = [np.greater(scale, 0) & can_fail(law) for law, scale in zip(event.laws, scales, strict=True)]
        count = sum(taking_part, np.zeros(()))
        down, up, hazard = (
            sum(figures[k] * part for figures, part in zip(each, taking_part, strict=True)) / np.maximum(count, 1)
            for k in range(3)
        )
        return down, np.where(count > 0, up, 1.0), hazard
    if not event.spares:
        return _of_law(event.name, event.laws[0], moments, scales[0])
    beta, units = max(event.spares), 1 + len(event.spares)
    all_down, all_up, all_hazard = _of_law(event.name, event.laws[0], moments, scales[0] * beta)
    down, up, hazard = _of_law(event.name, event.laws[0], moments, scales[0] * (1 - beta))
    series = sum(down**power for power in range(units))
    return (
        all_down + all_up * down**units,
        all_up * up * series,
        all_hazard + units * hazard * down ** (units - 1) / series,
    )


def _of_law(name: str, law: Law, moments: Moments, scale: Figure) -> tuple[Figure, Figure, Figure]:
    mission = moments.mission[:, None]
    if isinstance(law, float):
        return _capped(law * scale, 0.0)
    if isinstance(law, Formula):
        value = value_at(law, mission, repaired=moments.repairs != "none")
        if (wrong := ~((value >= 0) & (value <= 1 + 1e-12))).any():
            raise InputError(
                f"The formula of “{name}” gives {value[wrong][0]:g} at {mission[wrong][0]:g} hours, "
                "which is no probability. Correct it, or shorten the mission."
            )
        return _capped(value * scale, hazard_at(law, mission) * scale if follows_time(law) else 0.0)
    rate = min(law.failure_rate or 0, _FASTEST) * scale
    if law.probability is not None:
        return _capped(law.probability * scale, rate)
    if law.test_interval is not None or law.repair_time is None or moments.repairs == "none":
        exponent = -rate * (mission if law.test_interval is None else moments.ages[law.test_interval][:, None])
        return -np.expm1(exponent), np.exp(exponent), rate
    odds = rate * min(law.repair_time, _FASTEST)
    if moments.repairs == "from new" and law.repair_time:
        down = odds / (1 + odds) * -np.expm1(-(rate + 1 / max(law.repair_time, 1 / _FASTEST)) * mission)
        return down, 1 - down, rate
    return odds / (1 + odds), 1 / (1 + odds), rate


def _capped(probability: Figure, hazard: Figure) -> tuple[Figure, Figure, Figure]:
    down = np.minimum(probability, 1.0)
    return down, 1 - down, hazard
