"""An accident scenario: what happens, where, and how often."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.records import Name, NonNegative, Positive, Probability, Record
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.constants import MAX_REACH, Constants, Terrain
from reliab_core.site.kinds import KINDS, Kind, ScenarioKind
from reliab_core.site.substances import PROBIT, Share, Substance
from reliab_core.wording import listed

MAX_ROUTE_POINTS = 2_000

SourceForm = Literal["gas", "flashing", "pool"]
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
    money lost each time. `indoor_factor` is the lethality indoors as a share of that outdoors. A jet points towards its
    `direction`, in degrees from north. `equipment` names the item from which it was derived.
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
    source: SourceForm | None = None
    source_size: Annotated[float, Field(ge=0, le=5000)] = 0.0
    direction: Annotated[float, Field(ge=0, le=360)] | Literal["vertical"] | None = None
    equipment: Name | None = None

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

    @property
    def is_sudden(self) -> bool:
        """Whether a mass escapes all at once."""
        return bool(self.mass and not self.release_rate and not self.duration)

    @property
    def flow(self) -> tuple[float, float]:
        """The rate in kg/s, and for how many seconds. A sudden release takes one, and a bare rate has no end."""
        if self.release_rate:
            return self.release_rate, 60 * self.duration if self.duration else (
                self.mass or math.inf
            ) / self.release_rate
        seconds = 60 * self.duration if self.duration else 1.0
        return (self.mass or 0) / seconds, seconds

    @property
    def flow_agrees(self) -> bool:
        """Whether its mass is its rate times its duration."""
        return math.isclose(math.prod(self.flow), self.mass or 0, rel_tol=0.02)

    def material(self, constants: Constants) -> Substance | None:
        """Its substance or its fuel, if its kind has one."""
        name = self.substance if "substance" in self.model.parameters else "fuel" in self.model.parameters and self.fuel
        return constants.substance(name) if name else None

    def shelter(self, constants: Constants) -> float:
        """The lethality indoors as a share of that outdoors, for the kinds that have no rule of their own."""
        return self.model.indoors(constants) if self.indoor_factor is None else self.indoor_factor

    def check_materials(self, constants: Constants, *, harmless: bool = False) -> None:
        """Raise `InputError` unless its substance or fuel has what it needs. A `harmless` gas may lack a probit."""
        if material := self.material(constants):
            self.model.needs(self, material)
            if "substance" in self.model.parameters and not harmless:
                material.figures(*PROBIT)
