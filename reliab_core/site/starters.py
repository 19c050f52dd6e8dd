"""Plain first values, for a scenario or a weather table that is about to be edited."""

from typing import Any

from reliab_core.site.constants import Constants
from reliab_core.site.scenarios import FootprintRow, Kind, Scenario
from reliab_core.site.weather import Weather

_PARAMETERS: dict[Kind, dict[str, Any]] = {
    "circle": {"reach": 200},
    "sector": {"reach": 400, "angle": 30},
    "footprint": {"footprint": [FootprintRow(distance=d, lethality=p) for d, p in ((50, 1), (100, 0.5), (200, 0.01))]},
    "toxic": {"substance": "ammonia", "release_rate": 10, "duration": 10},
    "fireball": {"fuel": "propane", "mass": 20_000},
    "pool_fire": {"fuel": "gasoline", "diameter": 20},
    "jet_fire": {"fuel": "propane", "release_rate": 10},
    "flash_fire": {"fuel": "propane", "release_rate": 10},
    "explosion": {"mass": 1_000},
}

EVEN_WEATHER = Weather(
    sectors=8,
    direction=tuple(range(0, 360, 45)) * 2,
    stability=("D",) * 8 + ("F",) * 8,
    speed=(5,) * 8 + (1.5,) * 8,
    probability=(0.1,) * 8 + (0.025,) * 8,
)
"""Every direction alike: class D at 5 m/s for 80% of the time, and class F at 1.5 m/s for the rest."""


def starter(name: str) -> Scenario:
    """A circle at the origin, with no frequency of its own."""
    return Scenario.checked(name=name, kind="circle", **_PARAMETERS["circle"])


def of_kind(scenario: Scenario, kind: Kind, constants: Constants | None = None) -> Scenario:
    """The same accident, at the same place and frequency, with the first values of another kind."""
    kept = {name: getattr(scenario, name) for name in ("name", "frequency", "x", "y", "route", "damage")}
    parameters = dict(_PARAMETERS[kind])
    for field, rows in (("substance", constants.substances), ("fuel", constants.fuels)) if constants else ():
        if field in parameters and rows and all(row.name != parameters[field] for row in rows):
            parameters[field] = rows[0].name
    return Scenario.checked(kind=kind, **kept, **parameters)
