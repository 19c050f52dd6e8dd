"""A burning jet."""

from __future__ import annotations

from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.fires import Flame, heat_footprint
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Radial:
    fuel = constants.fuel(scenario.fuel or "")
    flame = Flame((scenario.release_rate or 0) * fuel.radiated * fuel.heat * 1e6, scenario.height)
    return heat_footprint(flame, constants, condition.kelvin)


KIND = ScenarioKind(
    title="jet fire",
    synonyms=r"jet ?fire|факел\w*(?: горение)?",
    required=("release_rate", "fuel"),
    optional=("height",),
    starter={"fuel": "propane", "release_rate": 10},
    inventory=(("release_rate", 1),),
    footprint=_footprint,
    weather=lambda *_: ("temperature",),
    doubts=lambda *_: (),
    sources=("Purple Book",),
    validity="The whole flame radiates from the point of release. Its length and direction are not modelled, so it "
    "understates the harm along a horizontal jet; use a footprint for that.",
)
