"""An accident scenario: what happens, where, and how often."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Name, NonNegative, Positive, Probability, Record
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.constants import MAX_REACH, Constants, Share, Terrain
from reliab_core.site.kinds import KINDS, Kind, ScenarioKind
from reliab_core.wording import listed

MAX_ROUTE_POINTS = 2_000

Coordinate = Annotated[float, Field(ge=-1e8, le=1e8)]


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


class Scenario(Record):
    """One accident. Its kind says which parameters it reads.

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
        missing = [name.replace("_", " ") for name in self.model.required if not getattr(self, name)]
        if missing == ["footprint"]:
            raise ValueError("a footprint scenario needs its rows of distance and lethality; give the footprint table")
        if missing:
            raise ValueError(f"the kind “{self.kind}” needs {listed(missing)}; fill that in")
        if mistake := self.model.mistake(self):
            raise ValueError(mistake)
        return self

    @property
    def model(self) -> ScenarioKind:
        """Its kind's entry."""
        return KINDS[self.kind]

    def shelter(self, constants: Constants) -> float:
        """The lethality indoors as a share of that outdoors, for the kinds that have no rule of their own."""
        return self.model.indoors(constants) if self.indoor_factor is None else self.indoor_factor

    def check_materials(self, constants: Constants) -> None:
        """Raise `InputError` unless the constants hold what this scenario's substance or fuel needs."""
        if self.substance and "substance" in self.model.parameters:
            constants.substance(self.substance)
        elif self.fuel and "fuel" in self.model.parameters:
            fuel = constants.fuel(self.fuel)
            lacks = [name.replace("_", " ") for name in self.model.fuel_needs if getattr(fuel, name) is None]
            if lacks:
                raise InputError(f"the fuel “{fuel.name}” has no {listed(lacks)}; add that to the table of fuels")
