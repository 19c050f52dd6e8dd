"""A burning pool."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import heat_footprint, pool_fire
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Radial:
    fuel = constants.fuel(scenario.fuel or "")
    burning = fuel.burning_flux or 0, fuel.burning_k or 0
    flame = pool_fire(scenario.diameter or 0, *burning, fuel.radiated * fuel.heat, condition.kelvin)
    return heat_footprint(flame, constants, condition.kelvin)


KIND = ScenarioKind(
    title="pool fire",
    synonyms="pool ?fire|пожар пролива",
    required=("diameter", "fuel"),
    optional=(),
    starter={"fuel": "gasoline", "diameter": 20},
    inventory=(("diameter", 0.5),),
    footprint=_footprint,
    weather=lambda *_: ("temperature",),
    doubts=lambda *_: (),
    fuel_needs=("burning_flux", "burning_k"),
    sources=("Yellow Book", "Purple Book"),
    validity="An upright flame that radiates from one point, with no tilt in the wind and no smoke. It can understate "
    "the heat within about two diameters of the pool.",
)
