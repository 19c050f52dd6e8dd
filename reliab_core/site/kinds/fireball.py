"""The fireball of a boiling liquid expanding vapour explosion (BLEVE)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import fireball, heat_footprint
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Radial:
    fuel, pressure = constants.fuel(scenario.fuel or ""), scenario.pressure or constants.burst_pressure
    return heat_footprint(
        fireball(scenario.mass or 0, fuel.fireball_heat or fuel.heat, pressure), constants, condition.kelvin
    )


KIND = ScenarioKind(
    title="BLEVE fireball",
    synonyms="fire ball|bleve|огненный шар",
    required=("mass", "fuel"),
    optional=("pressure",),
    starter={"fuel": "propane", "mass": 20_000},
    inventory=(("mass", 1),),
    footprint=_footprint,
    weather=lambda *_: ("temperature",),
    doubts=lambda *_: (),
    sources=("Yellow Book", "Purple Book"),
    validity="A sphere that burns at twice its radius above the ground, for a tonne to some thousands of tonnes of "
    "liquefied gas. The vessel's blast and fragments are not included.",
)
