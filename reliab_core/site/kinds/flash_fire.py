"""A cloud that burns out to its lower flammable limit (LFL)."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from reliab_core.site.consequence.condition import Condition
from reliab_core.site.consequence.heavy_gas import GasRelease
from reliab_core.site.consequence.plume import Plume
from reliab_core.site.consequence.shapes import Outline
from reliab_core.site.constants import Constants, gas_density
from reliab_core.site.kinds.base import ScenarioKind, Weathered

if TYPE_CHECKING:
    from reliab_core.site.scenarios import Scenario


def _release(scenario: Scenario, constants: Constants, condition: Condition) -> GasRelease:
    fuel = constants.fuel(scenario.fuel or "")
    kelvin = fuel.vapour_temperature or condition.kelvin
    density = gas_density(fuel.molar_mass or 0, kelvin)
    return GasRelease((scenario.release_rate or 0) / density, density, kelvin, condition.kelvin, condition.speed)


def _footprint(scenario: Scenario, constants: Constants, condition: Condition) -> Outline:
    fuel = constants.fuel(scenario.fuel or "")
    release, limit = _release(scenario, constants, condition), fuel.flammable_limit or 1
    if release.is_heavy:
        return release.cloud(limit, constants.dilutions)
    spread = constants.spread(scenario.terrain, condition.stability)
    plume = Plume(scenario.release_rate or 0, condition.speed, spread, scenario.height, constants.receptor_height)
    return plume.cloud(1e6 * limit * gas_density(fuel.molar_mass or 0, condition.kelvin))


def _doubts(scenario: Scenario, constants: Constants, footprints: Weathered) -> Iterator[str]:
    if any(condition.speed < 1 for condition, _ in footprints):
        yield "some winds are below 1 m/s, where a steady plume does not hold."
    limit, fractions = (
        constants.fuel(scenario.fuel or "").flammable_limit or 1,
        [row.fraction for row in constants.dilutions],
    )
    heavy = [gas for condition, _ in footprints if (gas := _release(scenario, constants, condition)).is_heavy]
    if any(gas.alpha > 1 or not min(fractions) <= gas.isothermal(limit) <= max(fractions) for gas in heavy):
        yield "in some weather the cloud is outside the range of the heavy-gas curves."
    if heavy and scenario.height:
        yield "a heavy gas is taken to be released on the ground, so the height is not used for it."


KIND = ScenarioKind(
    title="flash fire",
    synonyms="flash ?fire|пожар вспышка",
    required=("release_rate", "fuel"),
    optional=("height", "terrain", "indoor_factor"),
    starter={"fuel": "propane", "release_rate": 10},
    inventory=(("release_rate", 1),),
    footprint=_footprint,
    weather=lambda *_: Condition._fields,
    doubts=_doubts,
    fuel_needs=("flammable_limit", "molar_mass"),
    sources=("Britter and McQuaid", "Briggs"),
    validity="Everyone in the cloud above its lower flammable limit dies. A heavy gas follows Britter and McQuaid's "
    "steady release at ground level (α up to 1, 0.5% to 10% by volume), a light one the passive plume. Flat, "
    "open ground; no jet momentum and no blast. In winds below about 2 m/s the heavy cloud comes out very "
    "wide, which errs on the safe side.",
)
