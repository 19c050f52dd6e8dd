"""The fireball of a boiling liquid expanding vapour explosion (BLEVE)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import Burns, Flame, fireball, round_footprint, vapour_pressure
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import HEAT_LEVELS, Effect, ScenarioKind, Weathered

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _flame(scenario: Scenario, constants: Constants) -> Flame:
    fuel, pressure = constants.substance(scenario.fuel or ""), scenario.pressure or constants.burst_pressure
    return fireball(scenario.mass or 0, fuel.fireball_heat or fuel.heat or 0, pressure, constants.fireball_height)


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Radial:
    flame, vapour = _flame(scenario, constants), vapour_pressure(condition.kelvin, constants.humidity)
    return round_footprint(
        lambda distance: flame.flux(distance, vapour), Burns(constants, flame.duration), flame.radius
    )


def _effect(scenario: Scenario, constants: Constants, condition: Condition) -> Effect:
    flame, vapour = _flame(scenario, constants), vapour_pressure(condition.kelvin, constants.humidity)
    return Effect("flux", lambda x, y, z: flame.flux(np.hypot(x, y), vapour, z) / 1e3, HEAT_LEVELS)


def _doubts(scenario: Scenario, _constants: Constants, _footprints: Weathered) -> Iterator[str]:
    if not 100 <= (scenario.mass or 0) <= 5e6:
        yield "the fireball's formulas are for about 100 kg to 5,000 t."


KIND = ScenarioKind(
    title="BLEVE fireball",
    synonyms="fire ball|bleve|огненный шар",
    required=("mass", "fuel"),
    optional=("pressure",),
    starter={"fuel": "propane", "mass": 20_000},
    inventory=(("mass", 1),),
    footprint=_footprint,
    effect=_effect,
    weather=lambda *_: ("temperature",),
    doubts=_doubts,
    sources=("Yellow Book", "Purple Book"),
    validity="A sphere whose centre is 1.5 radii above the ground, for a tonne to some thousands of tonnes of "
    "liquefied "
    "gas. It has no score against trials. The vessel's blast and fragments are not included.",
)
