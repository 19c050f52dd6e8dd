"""An explosion, such as a vapour cloud explosion (VCE), as its equivalent charge of TNT."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reliab_core.site.consequence.blast import blast_footprint, overpressure
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import Effect, ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _charge(scenario: Scenario, constants: Constants) -> float:
    tnt = scenario.mass or 0
    if scenario.fuel and scenario.blast_yield:
        tnt *= scenario.blast_yield * (constants.substance(scenario.fuel).heat or 0) / constants.tnt_energy
    return tnt


def _effect(scenario: Scenario, constants: Constants, _: Condition) -> Effect:
    size = np.cbrt(_charge(scenario, constants))
    levels = {30.0: "buildings collapse", 10.0: "buildings are damaged", 3.0: "windows break"}
    return Effect("overpressure", lambda x, y, z: 2 * overpressure(np.sqrt(x * x + y * y + z * z) / size) / 1e3, levels)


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
    footprint=lambda scenario, constants, _: blast_footprint(_charge(scenario, constants), constants),
    effect=_effect,
    weather=lambda *_: (),
    doubts=lambda *_: (),
    mistake=_mistake,
    sources=("Kinney and Graham", "Purple Book"),
    validity="The equivalent charge of TNT bursts on the ground. For a vapour cloud this overstates the pressure "
    "nearby and can understate it far away. It has no score against trials. Fragments are not included.",
)
