"""A burning pool."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import Burns, vapour_pressure
from reliab_core.site.consequence.pool import PoolFlame, PoolFootprint
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import HEAT_LEVELS, Effect, ScenarioKind, Weathered

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _flame(scenario: Scenario, constants: Constants, condition: Condition) -> PoolFlame:
    fuel, vapour = constants.substance(scenario.fuel or ""), vapour_pressure(condition.kelvin, constants.humidity)
    return PoolFlame.of(fuel, scenario.diameter or 0, condition.speed, condition.kelvin, vapour, constants)


def _effect(scenario: Scenario, constants: Constants, condition: Condition) -> Effect:
    return Effect("flux", lambda x, y, z: _flame(scenario, constants, condition).flux(x, y, z) / 1e3, HEAT_LEVELS)


def _doubts(scenario: Scenario, _constants: Constants, _footprints: Weathered) -> Iterator[str]:
    if (scenario.diameter or 0) > 100:
        yield "a pool over 100 m across burns as several flames, and is far beyond the trials of 35 m."


KIND = ScenarioKind(
    title="pool fire",
    synonyms="pool ?fire|пожар пролива",
    required=("diameter", "fuel"),
    optional=(),
    starter={"fuel": "gasoline", "diameter": 20},
    inventory=(("diameter", 0.5),),
    footprint=lambda scenario, constants, condition: PoolFootprint(
        _flame(scenario, constants, condition), Burns(constants)
    ),
    effect=_effect,
    weather=lambda *_: ("speed", "temperature"),
    doubts=_doubts,
    needs=lambda _, fuel: fuel.figures("heat", "burning_flux"),
    sources=("Yellow Book", "Purple Book"),
    validity="A solid flame over a round pool, leaning with the wind. It was checked against LNG fires of 35 m. For a "
    "smoky fuel no trial was at hand, so the larger of this and a point source is taken. The flame's base is not "
    "dragged downwind.",
)
