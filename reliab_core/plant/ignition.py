"""How a release ends: its pool and its cloud, and the tree of ignition. Source: [Purple Book]."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

from reliab_core.errors import InputError
from reliab_core.plant.discharge import Contents, airborne_share, pool_flux
from reliab_core.plant.equipment import Equipment
from reliab_core.plant.generic import BANDS
from reliab_core.plant.releases import Release
from reliab_core.site.consequence.condition import Condition
from reliab_core.site.constants import AIR_MOLAR_MASS, ZERO_CELSIUS, Constants
from reliab_core.site.scenarios import Scenario
from reliab_core.site.substances import ROOM

Fields = dict[str, Any]
Ending = tuple[float, Fields]
"""A scenario's kind and parameters, and its chance once the release has come."""
_WIDEST_POOL = 5_000
_STILL_NIGHT = 1.5
_FIRST_MINUTE = 60


class Vapour(NamedTuple):
    """What reaches the air, as a scenario's fields, and the area in m² of the pool that stays."""

    flow: Fields
    area: float


def _across(area: float) -> float:
    return min(max(math.sqrt(4 * area / math.pi), 0.01), _WIDEST_POOL)


def _pool_area(item: Equipment, contents: Contents, release: Release, spilled: float) -> float:
    work = release.work
    area = spilled / contents.density / (work.generic("least depth of a pool") / 1e3)
    if item.bund_area:
        area = min(area, item.bund_area * (1 if release.rate else work.generic("pool over the bund after a burst")))
    return work.worked("pool area", area, "the spill at its least depth, within any bund")


def vapour_of(item: Equipment, contents: Contents, release: Release, constants: Constants) -> Vapour:
    """The share that flashes or is carried as spray, and what comes off the pool of the rest."""
    work, rate, airborne = release.work, release.rate, float(contents.phase == "gas")
    if contents.phase == "flashing liquid":
        airborne = work.worked("airborne share", airborne_share(release.flashed), "Purple Book, table 4.8")
    spilled, area, off_pool = (1 - airborne) * release.mass, 0.0, 0.0
    if spilled:
        area = _pool_area(item, contents, release, spilled)
        off_pool = area * pool_flux(contents, _across(area), constants.air_temperature + ZERO_CELSIUS, work)
        off_pool = max(min(off_pool, (1 - airborne) * rate if rate else spilled), 1e-12)
    source = "gas" if contents.phase == "gas" else "flashing"
    if rate and airborne:
        cloud = work.worked("cloud rate", airborne * rate + off_pool, "what is airborne, and the pool's vapour")
        return Vapour({"source": source, "release_rate": cloud, "duration": release.duration / 60}, area)
    if airborne and airborne * release.mass >= min(off_pool * _FIRST_MINUTE, spilled) / 2:
        return Vapour({"source": source, "mass": airborne * release.mass}, area)
    cloud = work.worked("cloud rate", off_pool, "Yellow Book: evaporation or boiling")
    seconds = min(release.mass / cloud, work.generic("longest release"))
    return Vapour({"source": "pool", "release_rate": cloud, "duration": seconds / 60}, area)


def _ignition(item: Equipment, contents: Contents, release: Release) -> tuple[float, float]:
    """The chance of direct ignition, and that of delayed ignition for what is left."""
    substance, work = contents.substance, release.work
    is_liquid = substance.reactivity == "liquid" or (not substance.reactivity and (substance.boiling_point or 0) > ROOM)
    flash_point = (substance.flash_point or 0) - ZERO_CELSIUS
    if contents.phase == "liquid" and flash_point >= 21 and contents.kelvin < (substance.flash_point or 0):
        direct = work.generic("direct ignition, flash point of 21 to 55 °C") if flash_point <= 55 else 0
        return work.worked("direct ignition", direct, f"a liquid below its flash point of {flash_point:.0f} °C"), 0
    if is_liquid and contents.phase == "liquid":
        direct = work.generic("direct ignition, liquid")
    else:
        size = release.rate or release.mass / 100
        reactivity = "low" if substance.reactivity == "low" else "higher"
        direct = work.generic(f"direct ignition, {reactivity} reactivity: {BANDS[(size >= 10) + (size > 100)]}")
    direct = work.worked("direct ignition", direct, "as above")
    if substance.is_toxic:
        return direct, 0
    return direct, work.generic("delayed ignition") if item.delayed_ignition is None else item.delayed_ignition


def endings_of(item: Equipment, contents: Contents, release: Release, constants: Constants) -> Iterator[Ending]:
    """A substance that is both toxic and flammable burns if it ignites at once, and otherwise poisons."""
    substance, work = contents.substance, release.work
    burns = substance.heat is not None and not (substance.is_toxic and substance.reactivity == "low")
    if not (burns or substance.is_toxic):
        raise InputError(
            f"“{substance.name}” has no probit and no heat of combustion. Add one to the table of substances"
        )
    vapour = vapour_of(item, contents, release, constants)
    is_light = contents.phase == "gas" and (substance.molar_mass or 0) <= AIR_MOLAR_MASS
    airborne = vapour.flow | {"terrain": item.terrain, "height": item.height if is_light else 0}
    direct, delayed = _ignition(item, contents, release) if burns else (0, 0)
    fuel, cloud = {"fuel": substance.name}, (1 - direct) * delayed
    ball = fuel | {"kind": "fireball", "mass": release.mass}
    if item.relief_pressure and not release.rate:
        ball["pressure"] = work.generic("burst over relief pressure") * item.relief_pressure
    if direct + cloud and contents.phase == "liquid":
        burning = release.rate / substance.figures("burning_flux")[0] if release.rate else math.inf
        yield direct + cloud, fuel | {"kind": "pool_fire", "diameter": _across(min(vapour.area, burning))}
    elif direct and release.rate:
        aim = {"direction": "vertical"} if item.type == "relief valve" else {}
        yield direct, fuel | aim | {"kind": "jet_fire", "release_rate": release.rate, "height": item.height}
    elif direct:
        share = work.generic("fireballs among ignited bursts")
        cloud += direct * (1 - share)
        yield direct * share, ball
    if cloud:
        yield from _cloud_fires(cloud, fuel | airborne | {"kind": "flash_fire"}, ball, release, constants)
    if substance.is_toxic:
        size = _across(vapour.area) if vapour.flow["source"] == "pool" else 0
        yield 1 - direct, airborne | {"kind": "toxic", "substance": substance.name, "source_size": size}


def _cloud_fires(
    chance: float, flash: Fields, ball: Fields, release: Release, constants: Constants
) -> Iterator[Ending]:
    """A cloud that ignites. A burst of light gas has no model of its own, and counts as a fireball."""
    work, mass = release.work, flash.get("mass", 0)
    cloud = Scenario.checked(name="cloud", **flash)
    constants.substance(flash["fuel"]).figures("flammable_limit")
    try:
        cloud.check_materials(constants)
    except InputError:
        yield chance, ball
        return
    if cloud.release_rate:
        night, steady = (
            Condition("F", _STILL_NIGHT, constants.air_temperature),
            cloud.model_copy(update={"duration": None}),
        )
        reach = getattr(cloud.model.footprint(steady, constants, night), "x", [0.0])[-1:]
        mass = cloud.release_rate * min(cloud.flow[1], max([1.0, *reach]) / _STILL_NIGHT)
    mass = work.worked("exploding mass", float(mass), "what is airborne, out to the LFL in class F at 1.5 m/s")
    exploding = work.generic("explosions among cloud fires")
    yield chance * (1 - exploding), flash
    yield (
        chance * exploding,
        {"kind": "explosion", "fuel": flash["fuel"], "mass": mass, "blast_yield": work.generic("blast yield")},
    )
