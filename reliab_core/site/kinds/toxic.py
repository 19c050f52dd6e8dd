"""A release of toxic gas."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.plume import Plume, ToxicPlume
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind, Weathered

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


_FITTED_RANGE = 10_000
_HEAVY_MOLAR_MASS = 44


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> ToxicPlume:
    spread = constants.spread(scenario.terrain, condition.stability)
    plume = Plume(scenario.release_rate or 0, condition.speed, spread, scenario.height, constants.receptor_height)
    minutes = min(scenario.duration or 0, constants.toxic_exposure)
    return ToxicPlume.of(plume, constants.substance(scenario.substance or ""), minutes, condition.kelvin)


def _weather(scenario: Scenario, constants: Constants) -> tuple[str, ...]:
    return Condition._fields if constants.substance(scenario.substance or "").unit == "ppm" else ("stability", "speed")


def _doubts(scenario: Scenario, constants: Constants, footprints: Weathered) -> Iterator[str]:
    if any(condition.speed < 1 for condition, _ in footprints):
        yield "some winds are below 1 m/s, where a steady plume does not hold."
    if any(shape.at(np.array([_FITTED_RANGE]), np.zeros(1))[0] >= 0.01 for _, shape in footprints):
        yield "1% lethality reaches past 10 km, beyond the range of the plume's widths."
    if (constants.substance(scenario.substance or "").molar_mass or 0) > _HEAVY_MOLAR_MASS:
        yield "the gas is heavier than air but is modelled as a passive plume, which is only a screening model."


KIND = ScenarioKind(
    title="toxic release",
    synonyms=r"toxic ?(?:release|plume|cloud|gas)|plume|токси\w*(?: \w+)?",
    required=("substance", "release_rate", "duration"),
    optional=("height", "terrain", "indoor_factor"),
    starter={"substance": "ammonia", "release_rate": 10, "duration": 10},
    inventory=(("release_rate", 1),),
    footprint=_footprint,
    weather=_weather,
    doubts=_doubts,
    indoors=lambda constants: constants.toxic_indoors,
    sources=("Briggs", "Purple Book"),
    validity="A steady, passive Gaussian plume over flat ground, fitted from 100 m to 10 km in winds of 1 m/s or more,"
    " and cut off at 100 km. For a heavy gas such as chlorine, or flashing ammonia, it is only a screening "
    "model: near the source the real cloud is wider and creeps upwind.",
)
