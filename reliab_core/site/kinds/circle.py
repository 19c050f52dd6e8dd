"""A zone of one lethality about the source."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from reliab_core.records import Floats
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import ScenarioKind

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, _: Condition) -> Radial:
    reach, shelter = scenario.reach or 0.0, scenario.shelter(constants)

    def outdoors(distance: Floats) -> Floats:
        return scenario.lethality * np.less_equal(distance, reach)

    return Radial(outdoors, lambda distance: shelter * outdoors(distance), reach)


KIND = ScenarioKind(
    title="fixed zone",
    synonyms="circular|disc|disk|круг",
    required=("reach",),
    optional=("lethality", "indoor_factor"),
    starter={"reach": 200},
    inventory=(),
    footprint=_footprint,
    weather=lambda *_: (),
    doubts=lambda *_: (),
    sources=(),
    validity="One lethality within the reach, in any weather. The reach is yours: no physics is checked.",
)
