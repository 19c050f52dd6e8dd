"""The weather as a frequency table: the one that is drawn as a rose and summed over."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.records import Probability, Record
from reliab_core.site.constants import Celsius, Stability

MAX_CONDITIONS, MAX_CASES = 400, 12_000

Period = Literal["day", "night"]


class Weather(Record):
    """Weather cases, column by column. The wind is uniform within each of the equal `sectors`.

    A direction is a sector's centre: where the wind comes from, in degrees clockwise from north. Speeds are in m/s.
    `period` and `temperature` (°C) are empty where the source did not give them.
    """

    sectors: Annotated[int, Field(ge=1, le=360)]
    direction: tuple[Annotated[float, Field(ge=0, lt=360)], ...]
    stability: tuple[Stability, ...]
    speed: tuple[Annotated[float, Field(ge=0.1, le=120)], ...]
    probability: tuple[Probability, ...]
    period: tuple[Period | None, ...] = ()
    temperature: tuple[Celsius | None, ...] = ()

    @model_validator(mode="after")
    def _is_a_rose(self) -> Self:
        columns = (self.direction, self.stability, self.speed, *filter(None, (self.period, self.temperature)))
        if any(len(column) != len(self.probability) for column in columns):
            raise ValueError("the weather's columns differ in length")
        if not math.isclose(sum(self.probability), 1, rel_tol=1e-6):
            raise ValueError("the weather's probabilities must add up to 1")
        steps = ((direction - self.direction[0]) * self.sectors / 360 for direction in set(self.direction))
        if any(abs(step - round(step)) > 1e-3 for step in steps):
            raise ValueError(f"the directions are not the centres of {self.sectors} equal sectors")
        count = len(set(zip(self.stability, self.speed, self.temperature or self.speed, strict=True)))
        if count > (most := min(MAX_CONDITIONS, MAX_CASES // self.sectors)):
            raise ValueError(
                f"the weather has {count:,} combinations of class, speed and temperature, and the limit with "
                f"{self.sectors} sectors is {most}; group the speeds into classes"
            )
        return self


ASSUMED_WEATHER = Weather(sectors=1, direction=(0,), stability=("D",), speed=(5,), probability=(1,))
"""What stands in, with a warning, until a site has weather: every direction alike, class D, 5 m/s."""
