"""An accident scenario: what happens, where, and how often."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, NonNegative, Positive, Probability, Record
from reliab_core.site.constants import Constants, Share, Stability, Terrain
from reliab_core.wording import listed

MAX_REACH = 100_000.0
MAX_ROUTE_POINTS = 2_000

Kind = Literal[
    "circle", "sector", "footprint", "toxic", "fireball", "pool_fire", "jet_fire", "flash_fire", "explosion"
]  # fmt: skip
Coordinate = Annotated[float, Field(ge=-1e8, le=1e8)]

REQUIRED: dict[Kind, tuple[str, ...]] = {
    "circle": ("reach",),
    "sector": ("reach", "angle"),
    "footprint": ("footprint",),
    "toxic": ("substance", "release_rate", "duration"),
    "fireball": ("mass", "fuel"),
    "pool_fire": ("diameter", "fuel"),
    "jet_fire": ("release_rate", "fuel"),
    "flash_fire": ("release_rate", "fuel"),
    "explosion": ("mass",),
}
OPTIONAL: dict[Kind, tuple[str, ...]] = {
    "circle": ("lethality", "indoor_factor"),
    "sector": ("lethality", "indoor_factor"),
    "footprint": ("indoor_factor",),
    "toxic": ("height", "terrain", "indoor_factor"),
    "fireball": ("pressure",),
    "pool_fire": (),
    "jet_fire": ("height",),
    "flash_fire": ("height", "terrain", "indoor_factor"),
    "explosion": ("fuel", "blast_yield"),
}
_FUEL_NEEDS = {"pool_fire": ("burning_flux", "burning_k"), "flash_fire": ("flammable_limit", "molar_mass")}


class Route(Record):
    """A pipeline, road or railway, by its corners in metres.

    The frequency is spread evenly along it. With `weights`, one for each stretch, a metre of a stretch carries
    frequency in proportion to its weight.
    """

    x: tuple[Coordinate, ...]
    y: tuple[Coordinate, ...]
    weights: tuple[NonNegative, ...] = ()

    @model_validator(mode="after")
    def _is_a_line(self) -> Self:
        count = len(self.x)
        if count != len(self.y) or not 2 <= count <= MAX_ROUTE_POINTS:
            raise ValueError(f"a route needs 2 to {MAX_ROUTE_POINTS:,} points, each with x and y")
        if self.weights and len(self.weights) != count - 1:
            raise ValueError(f"the route has {count - 1} stretches but {len(self.weights)} weights; give one for each")
        points = list(zip(self.x, self.y, strict=True))
        if not any(a != b and w for a, b, w in zip(points, points[1:], self.weights or [1] * count, strict=False)):
            raise ValueError("the route has no length, or no weight on it; give two different points")
        return self


class FootprintRow(Record):
    """One row of a consequence program's results, in metres. Without a class it holds in any weather."""

    distance: Annotated[float, Field(ge=-MAX_REACH, le=MAX_REACH)]
    lethality: Probability
    half_width: Annotated[float, Field(ge=0, le=MAX_REACH)] | None = None
    stability: Stability | None = None
    speed: Positive | None = None


class Scenario(Record):
    """One accident. `REQUIRED` and `OPTIONAL` say which parameters each kind reads.

    Units: frequency a year (None when only links feed it), metres, degrees, kg, kg/s, minutes and bar. `damage` is
    money lost each time. `indoor_factor` is the lethality indoors as a share of that outdoors.
    """

    name: Name
    kind: Kind
    frequency: Annotated[float, Field(ge=0, le=1e6)] | None = None
    x: Coordinate = 0.0
    y: Coordinate = 0.0
    route: Route | None = None
    damage: NonNegative | None = None
    reach: Annotated[float, Field(ge=0.1, le=MAX_REACH)] | None = None
    angle: Annotated[float, Field(ge=0.1, le=360)] | None = None
    lethality: Probability = 1.0
    substance: Name | None = None
    fuel: Name | None = None
    release_rate: Annotated[float, Field(gt=0, le=1e6)] | None = None
    duration: Positive | None = None
    height: Annotated[float, Field(ge=0, le=1000)] = 0.0
    terrain: Terrain = "rural"
    mass: Annotated[float, Field(gt=0, le=1e10)] | None = None
    diameter: Annotated[float, Field(ge=0.01, le=5000)] | None = None
    pressure: Annotated[float, Field(gt=0, le=500)] | None = None
    blast_yield: Share | None = None
    indoor_factor: Probability | None = None
    footprint: tuple[FootprintRow, ...] = ()

    @model_validator(mode="after")
    def _has_its_parameters(self) -> Self:
        missing = [name.replace("_", " ") for name in REQUIRED[self.kind] if not getattr(self, name)]
        if missing == ["footprint"]:
            raise ValueError("a footprint scenario needs its rows of distance and lethality; give the footprint table")
        if missing:
            raise ValueError(f"the kind “{self.kind}” needs {listed(missing)}; fill that in")
        if self.kind == "explosion" and (self.fuel is None) != (self.blast_yield is None):
            raise ValueError("give an explosion both a fuel and a yield, or neither if its mass is in kg of TNT")
        if len({row.half_width is None for row in self.footprint}) > 1:
            raise ValueError("give a half-width in every row of the footprint, or in none")
        if any(row.distance < 0 and row.half_width is None for row in self.footprint):
            raise ValueError("a footprint's distance can be negative (upwind) only with a half-width")
        return self

    def check_materials(self, constants: Constants) -> None:
        """Raise `InputError` unless the constants hold what this scenario's substance or fuel needs."""
        if self.kind == "toxic" and self.substance:
            constants.substance(self.substance)
        elif self.fuel and "fuel" in REQUIRED[self.kind] + OPTIONAL[self.kind]:
            fuel = constants.fuel(self.fuel)
            lacks = [name.replace("_", " ") for name in _FUEL_NEEDS.get(self.kind, ()) if getattr(fuel, name) is None]
            if lacks:
                raise InputError(f"the fuel “{fuel.name}” has no {listed(lacks)}; add that to the table of fuels")
