"""A site: its scenarios, weather and people, and how its map is laid out."""

from collections import Counter
from typing import Annotated, Any, Self

from pydantic import Field, SerializerFunctionWrapHandler, field_serializer, model_validator

from reliab_core.errors import InputError
from reliab_core.records import Positive, Record
from reliab_core.site.constants import Constants
from reliab_core.site.people import Place, Population
from reliab_core.site.scenarios import Coordinate, Route, Scenario
from reliab_core.site.weather import Weather
from reliab_core.wording import quoted

MAX_CELLS = 1_000
MAX_SCENARIOS = 20_000


class Origin(Record):
    """Where the point (0, 0) is on the Earth, in WGS 84 degrees."""

    longitude: Annotated[float, Field(ge=-180, le=180)]
    latitude: Annotated[float, Field(ge=-89, le=89)]


class Plan(Record):
    """A picture of the site with north up: a PNG or JPEG, its size in metres, and its lower left corner."""

    image: bytes
    width: Positive
    height: Positive
    x: Coordinate = 0.0
    y: Coordinate = 0.0


class Site(Record):
    """Everything that site risk depends on, but for the frequencies that links supply.

    The map has `cells` cells a side over `extent` (x0, y0, x1, y1 in metres); with no extent it follows the hazards.
    The `fence` is a ring: its last corner joins its first.
    """

    scenarios: tuple[Scenario, ...] = ()
    weather: Weather | None = None
    population: Population = Population()
    places: tuple[Place, ...] = ()
    origin: Origin | None = None
    plan: Plan | None = None
    fence: Route | None = None
    constants: Constants = Constants()
    extent: tuple[Coordinate, Coordinate, Coordinate, Coordinate] | None = None
    cells: int = 200

    @model_validator(mode="after")
    def _holds_together(self) -> Self:
        if not 2 <= self.cells <= MAX_CELLS:
            raise ValueError(f"the map can have 2 to {MAX_CELLS:,} cells a side, not {self.cells:,}; change the cells")
        if self.extent and min(self.extent[2] - self.extent[0], self.extent[3] - self.extent[1]) < 1:
            raise ValueError("the extent is x0, y0, x1, y1, with x1 and y1 at least a metre above x0 and y0")
        if len(self.scenarios) > MAX_SCENARIOS:
            raise ValueError(f"a site can have {MAX_SCENARIOS:,} scenarios; merge those that are alike")
        repeated = [name for name, count in Counter(item.name for item in self.scenarios).items() if count > 1]
        if repeated:
            raise ValueError(f"more than one scenario is called {quoted(repeated)}; give each its own name")
        for scenario in {
            (s.kind, s.substance, s.fuel, s.source, s.is_sudden): s for s in self.scenarios[::-1]
        }.values():
            try:
                scenario.check_materials(self.constants)
            except InputError as error:
                raise ValueError(f"in “{scenario.name}”, {error}") from None
        return self

    @field_serializer("scenarios", mode="wrap")
    def _without_derived(self, scenarios: tuple[Scenario, ...], write: SerializerFunctionWrapHandler) -> Any:
        """Those that come from equipment are not saved, since they follow from it."""
        return write(tuple(scenario for scenario in scenarios if not scenario.equipment))

    @property
    def typed(self) -> tuple[Scenario, ...]:
        """The scenarios that the user gave, and that no equipment is behind."""
        return tuple(scenario for scenario in self.scenarios if not scenario.equipment)

    def typed_frequencies(self) -> dict[str, float]:
        """Each scenario's own frequency a year, without what links add."""
        return {scenario.name: scenario.frequency or 0.0 for scenario in self.scenarios}
