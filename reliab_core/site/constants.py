"""Every constant of the consequence models, as data that a user can see and replace."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Literal, Self, TypeVar, get_args

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import NonNegative, Positive, Probability, Record
from reliab_core.site.substances import BUILT_IN, USUAL_NAME, Share, Substance, plain_name
from reliab_core.spelling import near_misses
from reliab_core.wording import listed

Stability = Literal["A", "B", "C", "D", "E", "F"]
Terrain = Literal["rural", "urban"]
Celsius = Annotated[float, Field(ge=-90, le=60)]

CLASSES: tuple[Stability, ...] = get_args(Stability)
MAX_REACH = 100_000.0
ZERO_CELSIUS = 273.15
ATMOSPHERE = 101_325.0
GRAVITY = 9.81
AIR_MOLAR_MASS = 28.96


def gas_density(molar_mass: float, kelvin: float) -> float:
    """The density in kg/m³ of an ideal gas at one atmosphere; the molar mass is in g/mol."""
    return ATMOSPHERE * molar_mass / (8314.46 * kelvin)


class Spread(Record):
    """Briggs's plume widths in metres: σy = y_scale·x/√(1 + y_bend·x), σz = z_scale·x·(1 + z_bend·x)^z_power."""

    terrain: Terrain
    stability: Stability
    y_scale: Annotated[float, Field(ge=0.01, le=0.5)]
    y_bend: NonNegative
    z_scale: Annotated[float, Field(ge=0.001, le=1)]
    z_bend: NonNegative
    z_power: Annotated[float, Field(ge=-1, le=1)]


class Dilution(Record):
    """One curve of Britter and McQuaid: β = min(max(floor, rising), cap, falling), the last two lines linear in α."""

    fraction: Share
    floor: float
    rising_slope: float
    rising: float
    cap: float | None = None
    falling_slope: float
    falling: float


def _records(kind: type["_R"], *rows: tuple[object, ...]) -> tuple["_R", ...]:
    return tuple(kind(**dict(zip(kind.model_fields, row, strict=False))) for row in rows)


_R = TypeVar("_R", bound=Record)
_SPREADS = _records(
    Spread,
    ("rural", "A", 0.22, 1e-4, 0.20, 0, 0),
    ("rural", "B", 0.16, 1e-4, 0.12, 0, 0),
    ("rural", "C", 0.11, 1e-4, 0.08, 2e-4, -0.5),
    ("rural", "D", 0.08, 1e-4, 0.06, 1.5e-3, -0.5),
    ("rural", "E", 0.06, 1e-4, 0.03, 3e-4, -1),
    ("rural", "F", 0.04, 1e-4, 0.016, 3e-4, -1),
    ("urban", "A", 0.32, 4e-4, 0.24, 1e-3, 0.5),
    ("urban", "B", 0.32, 4e-4, 0.24, 1e-3, 0.5),
    ("urban", "C", 0.22, 4e-4, 0.20, 0, 0),
    ("urban", "D", 0.16, 4e-4, 0.14, 3e-4, -0.5),
    ("urban", "E", 0.11, 4e-4, 0.08, 1.5e-3, -0.5),
    ("urban", "F", 0.11, 4e-4, 0.08, 1.5e-3, -0.5),
)
_DILUTIONS = _records(
    Dilution,
    (0.1, 1.75, 0.24, 1.88, None, -0.50, 1.78),
    (0.05, 1.92, 0.36, 2.16, 2.06, -0.56, 1.96),
    (0.02, 2.08, 0.45, 2.39, 2.25, -0.54, 2.16),
    (0.01, 2.25, 0.49, 2.59, 2.45, -0.52, 2.35),
    (0.005, 2.40, 0.59, 2.80, 2.63, -0.48, 2.56),
)
_PUFFS = _records(
    Dilution,
    (0.1, 0.70, 0.26, 0.81, None, 0, 0.93),
    (0.05, 0.85, 0.26, 1.00, None, -0.12, 1.12),
    (0.02, 0.95, 0.36, 1.19, None, -0.26, 1.38),
    (0.01, 1.15, 0.34, 1.39, None, -0.38, 1.66),
)
_RECALLED = "From memory, and not checked against the source."
_OWN = "Our own choice, with no published source."
_FITTED = "Our own fit, with no published source."


class Constants(Record):
    """The tables and single numbers behind the models. Each number's title says what it is, with its unit."""

    substances: tuple[Substance, ...] = BUILT_IN
    spreads: tuple[Spread, ...] = _SPREADS
    dilutions: tuple[Dilution, ...] = _DILUTIONS
    puffs: tuple[Dilution, ...] = _PUFFS
    air_temperature: Celsius = Field(15.0, title="Air temperature where the weather gives none (°C)")
    humidity: Share = Field(0.7, title="Relative humidity (0 to 1)")
    day_share: Probability = Field(0.44, title="Share of the year that is day, where the weather does not say")
    receptor_height: NonNegative = Field(0.0, le=200, title="Height at which people breathe (m)")
    toxic_exposure: Positive = Field(30.0, le=1e4, title="Longest toxic exposure (min)")
    toxic_indoors: Probability = Field(0.1, title="Toxic lethality indoors, as a share of that outdoors")
    heat_a: float = Field(-36.38, ge=-100, le=-20, title="Heat probit a, for W/m² and s")
    heat_b: float = Field(2.56, ge=1, le=10, title="Heat probit b")
    heat_exposure: Positive = Field(20.0, le=3600, title="Longest heat exposure (s)")
    lethal_flux: float = Field(35.0, ge=1, le=1000, title="Heat flux that kills everyone, indoors too (kW/m²)")
    burst_pressure: Positive = Field(16.0, le=500, title="Burst pressure of a fireball that gives none (bar)")
    tnt_energy: float = Field(4.68, ge=1, le=20, title="Blast energy of TNT (MJ/kg)")
    lethal_overpressure: float = Field(0.3, ge=0.01, le=100, title="Overpressure that kills everyone (bar)")
    damaging_overpressure: float = Field(0.1, ge=0.01, le=100, title="Overpressure that kills some indoors (bar)")
    blast_indoors: Probability = Field(0.025, title="Lethality indoors between those two overpressures")

    roughness: float = Field(
        0.03, ge=1e-5, le=3, title="Roughness of open ground, for a toxic source (m)", description=_OWN
    )
    averaging_time: NonNegative = Field(
        0.0,
        le=3600,
        title="Averaging time for a toxic source (s; at least 20, or 0 for the release's own)",
        description=_OWN,
    )
    flashing_share: Share = Field(
        0.15, title="Dense gas: share of vapour in a flashing cloud at first", description=_FITTED
    )
    lengthening: Share = Field(0.04, title="Dense gas: σx over the distance", description=_FITTED)
    plume_slumping: float = Field(
        0.4, ge=0, le=5, title="Dense gas: factor on a plume's spread by gravity", description=_FITTED
    )
    puff_slumping: float = Field(
        0.8, ge=0, le=5, title="Dense gas: factor on a puff's spread by gravity", description=_FITTED
    )
    jet_length: float = Field(3.0, ge=0.5, le=20, title="Length of a jet flame of 1 MW (m)", description=_FITTED)
    flame_tilt: float = Field(0.666, ge=0, le=5, title="Factor on a pool flame's tilt", description=_RECALLED)
    soot_emission: float = Field(20.0, ge=0, le=300, title="Heat that soot emits (kW/m²)", description=_RECALLED)
    fireball_height: float = Field(
        1.5, ge=1, le=10, title="Height of a fireball's centre (radii)", description=_RECALLED
    )

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if len({(row.terrain, row.stability) for row in self.spreads}) != 12 or len(self.spreads) != 12:
            raise ValueError("the plume widths need one row for each of classes A to F, rural and urban")
        if any(len({row.fraction for row in rows}) < max(len(rows), 2) for rows in (self.dilutions, self.puffs)):
            raise ValueError("a heavy-gas table needs two or more rows, each with its own fraction")
        if len({plain_name(row.name) for row in self.substances}) != len(self.substances):
            raise ValueError("two substances have the same name; rename one")
        return self

    def substance(self, name: str) -> Substance:
        """The substance of that name, formula or Russian name."""
        known = _by_name(self)
        if found := known.get(plain_name(name)) or known.get(USUAL_NAME.get(plain_name(name), "")):
            return found
        near = near_misses([name], (row.name for row in self.substances), closeness=0.6)[name]
        hint = f" Did you mean “{near[0]}”?" if near else ""
        choices = listed((row.name for row in self.substances), 40) or "none yet"
        raise InputError(
            f"the substance “{name}” is unknown.{hint} Add it to the table of substances, which has {choices}"
        )

    def with_substances(self, more: Sequence[Substance]) -> Self:
        """These constants with more substances. One of a known name keeps the properties that it does not give."""
        rows = dict(_by_name(self))
        for new in more:
            key = plain_name(new.name) if plain_name(new.name) in rows else USUAL_NAME.get(plain_name(new.name), "")
            given = {field: value for field, value in new if field in new.model_fields_set - {"name"}}
            rows |= {key: rows[key].replace(**given)} if key in rows else {plain_name(new.name): new}
        return self.replace(substances=tuple(rows.values()))

    def spread(self, terrain: Terrain, stability: Stability) -> Spread:
        """The plume widths of one class over one terrain."""
        return next(row for row in self.spreads if (row.terrain, row.stability) == (terrain, stability))


@lru_cache(maxsize=16)
def _by_name(constants: Constants) -> dict[str, Substance]:
    return {plain_name(row.name): row for row in constants.substances}
