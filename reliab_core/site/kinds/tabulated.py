"""A consequence program's results, as a table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.shapes import Radial
from reliab_core.site.consequence.tabulated import rows_for, tabulated_footprint
from reliab_core.site.constants import Constants
from reliab_core.site.kinds.base import Footprint, ScenarioKind, Weathered
from reliab_core.wording import listed

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Footprint:
    rows = rows_for(scenario.footprint, condition.stability, condition.speed)
    return tabulated_footprint(rows, scenario.shelter(constants))


def _weather(scenario: Scenario, _: Constants) -> tuple[str, ...]:
    return ("stability", "speed") if any(row.stability or row.speed for row in scenario.footprint) else ()


def _doubts(scenario: Scenario, _: Constants, footprints: Weathered) -> Iterator[str]:
    given = {row.stability for row in scenario.footprint}
    if None not in given and (lacking := sorted({condition.stability for condition, _ in footprints} - given)):
        yield f"the footprint has no rows for class {listed(lacking)}, so those of the nearest class are used."
    if any(
        isinstance(shape, Radial) and shape.outdoors(np.array([0.999 * shape.reach]))[0] > 0.05
        for _, shape in footprints
    ):
        yield "the footprint ends at a lethality above 5%, and counts as harmless beyond. Add rows farther out."


def _mistake(scenario: Scenario) -> str:
    if len({row.half_width is None for row in scenario.footprint}) > 1:
        return "give a half-width in every row of the footprint, or in none"
    if any(row.distance < 0 and row.half_width is None for row in scenario.footprint):
        return "a footprint's distance can be negative (upwind) only with a half-width"
    return ""


KIND = ScenarioKind(
    title="given footprint",
    synonyms="table|таблица",
    required=("footprint",),
    optional=("indoor_factor",),
    starter={"footprint": [{"distance": d, "lethality": p} for d, p in ((50, 1), (100, 0.5), (200, 0.01))]},
    inventory=(),
    footprint=_footprint,
    weather=_weather,
    doubts=_doubts,
    mistake=_mistake,
    sources=(),
    validity="Your consequence program's results, linear between rows and harmless past the last one. Each weather "
    "case takes the rows of its class and nearest speed.",
)
