"""Plain first values, for a scenario or a weather table that is about to be edited."""

from reliab_core.site.constants import Constants
from reliab_core.site.kinds import KINDS, Kind
from reliab_core.site.scenarios import Scenario
from reliab_core.site.weather import Weather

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
    return Scenario.checked(name=name, kind="circle", **KINDS["circle"].starter)


def of_kind(scenario: Scenario, kind: Kind, constants: Constants | None = None) -> Scenario:
    """The same accident, at the same place and frequency, with the first values of another kind."""
    kept = {name: getattr(scenario, name) for name in ("name", "frequency", "x", "y", "route", "damage")}
    parameters = dict(KINDS[kind].starter)
    for field, rows in (("substance", constants.substances), ("fuel", constants.fuels)) if constants else ():
        if field in parameters and rows and all(row.name != parameters[field] for row in rows):
            parameters[field] = rows[0].name
    return Scenario.checked(kind=kind, **kept, **parameters)
