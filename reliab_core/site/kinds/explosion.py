"""An explosion, such as a vapour cloud explosion (VCE), as its equivalent charge of TNT."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliab_core.site.consequence.blast import blast_footprint
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, _: Condition) -> Radial:
    tnt = scenario.mass or 0
    if scenario.fuel and scenario.blast_yield:
        tnt *= scenario.blast_yield * constants.fuel(scenario.fuel).heat / constants.tnt_energy
    return blast_footprint(tnt, constants)


def _mistake(scenario: Scenario) -> str:
    paired = (scenario.fuel is None) == (scenario.blast_yield is None)
    return "" if paired else "give an explosion both a fuel and a yield, or neither if its mass is in kg of TNT"


KIND = ScenarioKind(
    title="explosion",
    synonyms="blast|vce|взрыв",
    required=("mass",),
    optional=("fuel", "blast_yield"),
    starter={"mass": 1_000},
    inventory=(("mass", 1),),
    footprint=_footprint,
    weather=lambda *_: (),
    doubts=lambda *_: (),
    mistake=_mistake,
    sources=("Kinney and Graham", "Purple Book"),
    validity="The equivalent charge of TNT bursts on the ground. For a vapour cloud this overstates the pressure "
    "nearby and can understate it far away. Fragments are not included.",
)
