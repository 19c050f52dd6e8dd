"""Every constant of the consequence models, as data that a user can see and replace."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Literal, Self, TypeVar, get_args

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, NonNegative, Positive, Probability, Record
from reliab_core.spelling import near_misses
from reliab_core.wording import listed

Stability = Literal["A", "B", "C", "D", "E", "F"]
Terrain = Literal["rural", "urban"]
Celsius = Annotated[float, Field(ge=-90, le=60)]
Share = Annotated[float, Field(gt=0, le=1)]

CLASSES: tuple[Stability, ...] = get_args(Stability)
MAX_REACH = 100_000.0
ZERO_CELSIUS = 273.15
ATMOSPHERE = 101_325.0
GRAVITY = 9.81
AIR_MOLAR_MASS = 28.96


def gas_density(molar_mass: float, kelvin: float) -> float:
    """The density in kg/m³ of an ideal gas at one atmosphere; the molar mass is in g/mol."""
    return ATMOSPHERE * molar_mass / (8314.46 * kelvin)


class Substance(Record):
    """A toxic probit, Y = a + b·ln(Cⁿ·t), with C in `unit` and t in minutes. The molar mass is in g/mol."""

    name: Name
    a: Annotated[float, Field(ge=-200, le=50)]
    b: Annotated[float, Field(ge=0.05, le=20)]
    n: Annotated[float, Field(ge=0.2, le=10)]
    unit: Literal["mg/m³", "ppm"] = "mg/m³"
    molar_mass: Positive | None = None
    source: str = ""

    @model_validator(mode="after")
    def _can_convert(self) -> Self:
        if self.unit == "ppm" and self.molar_mass is None:
            raise ValueError("a probit in ppm needs the molar mass")
        return self


class Fuel(Record):
    """A fuel. Heats are in MJ/kg, the burning flux m∞ in kg/m²s and its coefficient k in 1/m.

    `fireball_heat` is what remains after the liquid has boiled; without it the whole heat counts. `radiated` is the
    share χ of a pool or jet fire's heat. `vapour_temperature`, in K, is for a cold gas; without it the vapour is as
    warm as the air.
    """

    name: Name
    heat: Annotated[float, Field(gt=0, le=200)]
    radiated: Share = 0.3
    fireball_heat: Annotated[float, Field(gt=0, le=200)] | None = None
    burning_flux: Annotated[float, Field(gt=0, le=5)] | None = None
    burning_k: Positive | None = None
    flammable_limit: Annotated[float, Field(ge=0.001, lt=1)] | None = None
    molar_mass: Annotated[float, Field(ge=1, le=1000)] | None = None
    vapour_temperature: Annotated[float, Field(ge=10, le=2000)] | None = None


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
_PURPLE = "Purple Book (CPR 18E)"
_SUBSTANCES = _records(
    Substance,
    ("chlorine", -6.35, 0.5, 2.75, "mg/m³", 70.9, _PURPLE),
    ("ammonia", -15.6, 1, 2, "mg/m³", 17.03, _PURPLE),
    ("hydrogen sulphide", -11.5, 1, 1.9, "mg/m³", 34.08, _PURPLE),
    ("carbon monoxide", -7.4, 1, 1, "mg/m³", 28.01, _PURPLE),
    ("hydrogen chloride", -37.3, 3.69, 1, "mg/m³", 36.46, _PURPLE),
    ("sulphur dioxide", -19.2, 1, 2.4, "mg/m³", 64.07, _PURPLE),
    ("phosgene", -10.6, 2, 1, "mg/m³", 98.92, _PURPLE),
    ("hydrogen fluoride", -8.4, 1, 1.5, "mg/m³", 20.01, _PURPLE),
)
_FUELS = _records(
    Fuel,
    ("propane", 46.35, 0.3, 41.153, 0.099, 1.4, 0.021, 44.1),
    ("butane", 45.7, 0.3, None, 0.099, 1.4, 0.018, 58.12),
    ("LPG", 46.0, 0.3, None, 0.099, 1.4, 0.02, 48.0),
    ("LNG", 50.0, 0.25, None, 0.078, 1.1, 0.05, 16.04, 111),
    ("methane", 50.0, 0.2, None, None, None, 0.05, 16.04),
    ("hydrogen", 120.0, 0.15, None, None, None, 0.04, 2.016),
    ("gasoline", 43.7, 0.3, None, 0.055, 2.1, 0.014, 72.0),
    ("kerosene", 43.2, 0.3, None, 0.039, 3.5),
)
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
_OTHER_NAMES = {
    "chlorine": "cl2, хлор",
    "ammonia": "nh3, аммиак",
    "hydrogen sulphide": "h2s, hydrogen sulfide, сероводород",
    "carbon monoxide": "co, угарный газ, оксид углерода",
    "hydrogen chloride": "hcl, хлороводород, хлористый водород",
    "sulphur dioxide": "so2, sulfur dioxide, диоксид серы, сернистый ангидрид",
    "phosgene": "cocl2, фосген",
    "hydrogen fluoride": "hf, фтороводород, фтористый водород",
    "propane": "c3h8, пропан",
    "butane": "c4h10, бутан",
    "lpg": "суг",
    "lng": "спг",
    "methane": "ch4, natural gas, метан, природный газ",
    "hydrogen": "h2, водород",
    "gasoline": "petrol, бензин",
    "kerosene": "jet fuel, керосин",
}
_USUAL_NAME = {other: name for name, others in _OTHER_NAMES.items() for other in others.split(", ")}


class Constants(Record):
    """The tables and single numbers behind the models. Each number's title says what it is, with its unit."""

    substances: tuple[Substance, ...] = _SUBSTANCES
    fuels: tuple[Fuel, ...] = _FUELS
    spreads: tuple[Spread, ...] = _SPREADS
    dilutions: tuple[Dilution, ...] = _DILUTIONS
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

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if len({(row.terrain, row.stability) for row in self.spreads}) != 12 or len(self.spreads) != 12:
            raise ValueError("the plume widths need one row for each of classes A to F, rural and urban")
        if len({row.fraction for row in self.dilutions}) != len(self.dilutions) or len(self.dilutions) < 2:
            raise ValueError("the heavy-gas table needs two or more rows, each with its own fraction")
        for rows in (self.substances, self.fuels):
            if len({_plain(row.name) for row in rows}) != len(rows):
                raise ValueError("two substances or two fuels have the same name; rename one")
        return self

    def substance(self, name: str) -> Substance:
        """The toxic substance of that name, formula or Russian name."""
        return _find(name, self.substances, "substance")

    def fuel(self, name: str) -> Fuel:
        """The fuel of that name, formula or Russian name."""
        return _find(name, self.fuels, "fuel")

    def spread(self, terrain: Terrain, stability: Stability) -> Spread:
        """The plume widths of one class over one terrain."""
        return next(row for row in self.spreads if (row.terrain, row.stability) == (terrain, stability))


_Named = TypeVar("_Named", Substance, Fuel)


@lru_cache(maxsize=2048)
def _plain(name: str) -> str:
    return " ".join(name.casefold().translate(str.maketrans("_-₂₃₄", "  234")).split())


def _find(name: str, rows: Sequence[_Named], what: str) -> _Named:
    known = {_plain(row.name): row for row in rows}
    found = known.get(_plain(name)) or known.get(_USUAL_NAME.get(_plain(name), ""))
    if found is None:
        near = near_misses([name], (row.name for row in rows), closeness=0.6)[name]
        hint = f" Did you mean “{near[0]}”?" if near else ""
        choices = listed((row.name for row in rows), 12) or "none yet"
        raise InputError(f"the {what} “{name}” is unknown.{hint} Add it to the table of {what}s, which has {choices}")
    return found
