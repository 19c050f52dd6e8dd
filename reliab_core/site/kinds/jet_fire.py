"""A burning jet."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import Burns, round_footprint, vapour_pressure
from reliab_core.site.consequence.jet import Jet, JetFootprint
from reliab_core.site.consequence.shapes import Aimed
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import HEAT_LEVELS, Effect, Footprint, ScenarioKind, Weathered

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _jet(scenario: Scenario, constants: Constants, condition: Condition) -> Jet:
    fuel = constants.substance(scenario.fuel or "")
    power, vapour = (
        (scenario.release_rate or 0) * (fuel.heat or 0),
        vapour_pressure(condition.kelvin, constants.humidity),
    )
    return Jet(
        power,
        constants.jet_length * power**0.4,
        fuel.radiated,
        scenario.height,
        vapour,
        scenario.direction == "vertical",
    )


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Footprint:
    jet, burns = _jet(scenario, constants, condition), Burns(constants)
    if scenario.direction == "vertical":
        return round_footprint(lambda distance: jet.flux(distance, 0 * distance), burns)
    level = JetFootprint(jet, burns)
    return level if scenario.direction is None else Aimed(level, math.radians(scenario.direction))


def _effect(scenario: Scenario, constants: Constants, condition: Condition) -> Effect:
    return Effect("flux", lambda x, y, z: _jet(scenario, constants, condition).flux(x, y, z) / 1e3, HEAT_LEVELS)


def _doubts(scenario: Scenario, _constants: Constants, _footprints: Weathered) -> Iterator[str]:
    if (scenario.release_rate or 0) > 1_000:
        yield "the jet flame was checked only up to about 1,000 kg/s."


KIND = ScenarioKind(
    title="jet fire",
    synonyms=r"jet ?fire|факел\w*(?: горение)?",
    required=("release_rate", "fuel"),
    optional=("direction", "height"),
    starter={"fuel": "propane", "release_rate": 10},
    inventory=(("release_rate", 1),),
    footprint=_footprint,
    effect=_effect,
    weather=lambda *_: ("temperature",),
    doubts=_doubts,
    points_anywhere=True,
    sources=("HyRAM+", "Purple Book"),
    validity="A straight flame that radiates from 20 points along its length, which is our own fit to HyRAM+ for gas "
    "jets of 0.1 to 1,000 kg/s. With no direction it is level, and points any way alike. It does not bend with the "
    "wind or rise, so for a flashing liquid its reach is up to 2.5 times too long.",
)
