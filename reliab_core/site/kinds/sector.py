"""A wedge of one lethality that points downwind."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import Wedge
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, _constants: Constants, _condition: Condition) -> Wedge:
    return Wedge(scenario.reach or 0.0, math.radians(scenario.angle or 0) / 2, scenario.lethality)


KIND = ScenarioKind(
    title="downwind zone",
    synonyms="wedge|сектор",
    required=("reach", "angle"),
    optional=("lethality", "indoor_factor"),
    starter={"reach": 400, "angle": 30},
    inventory=(),
    footprint=_footprint,
    weather=lambda *_: (),
    doubts=lambda *_: (),
    sources=(),
    validity="One lethality in a wedge that points downwind, at any wind speed. No physics is checked.",
)
