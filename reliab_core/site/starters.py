"""Plain first values, for a scenario or a weather table that is about to be edited."""

from contextlib import suppress

from reliab_core.errors import InputError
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


HAPPENINGS: dict[Kind, str] = {"pool_fire": "Fire", "toxic": "Toxic release", "explosion": "Explosion"}
"""The kinds from which a new scenario starts."""


def starter(name: str, kind: Kind) -> Scenario:
    """An accident at the origin, once in 100,000 years."""
    return Scenario.checked(name=name, kind=kind, frequency=1e-5, **KINDS[kind].starter)


def materials(scenario: Scenario, constants: Constants) -> list[str]:
    """The substances that have all that a scenario needs."""
    field, found = "substance" if "substance" in scenario.model.parameters else "fuel", []
    for substance in constants.substances:
        with suppress(InputError):
            scenario.model_copy(update={field: substance.name}).check_materials(constants)
            found.append(substance.name)
    return found


def of_kind(scenario: Scenario, kind: Kind, constants: Constants | None = None) -> Scenario:
    """The same accident, at the same place and frequency, with the first values of another kind."""
    kept = {name: getattr(scenario, name) for name in ("name", "frequency", "x", "y", "route", "damage")}
    changed = Scenario.checked(kind=kind, **kept, **KINDS[kind].starter)
    for field in {"substance", "fuel"} & KINDS[kind].starter.keys():
        if (usable := materials(changed, constants or Constants())) and getattr(changed, field) not in usable:
            return changed.replace(**{field: usable[0]})
    return changed
