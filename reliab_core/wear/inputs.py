"""A scale of wear, a survey of buildings, and the settings of a forecast."""

import math
from itertools import pairwise
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from reliab_core.records import Floats, Name, NonNegative, Probability, Record

MOST_BANDS = 20
EARLIEST_BUILT, LATEST_YEAR = 1700, 2200
"""In a register, a year before the first is nearly always a slip of the pen."""
OLDEST = LATEST_YEAR - EARLIEST_BUILT
MAJOR_REPAIR = 50.0
"""The wear (%) over which a building needs major repair."""
LONGEST_HORIZON = 100

Percent = Annotated[float, Field(ge=0, le=100)]


class Scale(Record):
    """Bands of physical wear, each given by its upper edge (%, which it includes) and its probability."""

    name: Name
    edges: Annotated[tuple[Annotated[float, Field(ge=0.01, le=100)], ...], Field(min_length=1, max_length=MOST_BANDS)]
    probabilities: tuple[Probability, ...]

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if any(a >= b for a, b in pairwise(self.edges)) or self.edges[-1] != 100:
            raise ValueError("the bands' upper edges must rise, and the last must be 100%")
        if len(self.probabilities) != len(self.edges):
            raise ValueError("give one probability for each band")
        if not math.isclose(total := sum(self.probabilities), 1, abs_tol=1e-6):
            raise ValueError(f"the probabilities add up to {total:.6g}; make them add up to 1")
        return self

    @property
    def labels(self) -> tuple[str, ...]:
        """The bands' names.

        >>> SCALES["industrial"].labels
        ('0–20%', '20–50%', '50–80%', '80–100%')
        """
        return tuple(f"{low:g}–{high:g}%" for low, high in pairwise((0, *self.edges)))


SCALES = {
    "industrial": Scale(name="industrial", edges=(20, 50, 80, 100), probabilities=(0.2, 0.3, 0.3, 0.2)),
    "residential": Scale(name="residential", edges=(20, 40, 60, 80, 100), probabilities=(0.2,) * 5),
}
"""The published scales, in which a band's probability is its share of the scale."""


class Survey(Record):
    """Buildings, column by column. An optional column is empty, or has None where a building has no figure.

    `survivability` is the degree of survivability R, which grows with damage. An impossible `year_built` or `age`
    is kept as typed, so that it can be mended; the forecast leaves that building out.
    """

    names: Annotated[tuple[Name, ...], Field(min_length=1)]
    wear: tuple[Percent, ...]
    year_built: tuple[float | None, ...] = ()
    age: tuple[float | None, ...] = ()
    survivability: tuple[NonNegative | None, ...] = ()
    group: tuple[Name | None, ...] = ()

    @model_validator(mode="after")
    def _is_even(self) -> Self:
        optional = (self.year_built, self.age, self.survivability, self.group)
        if any(len(column) != len(self.names) for column in (self.wear, *filter(None, optional))):
            raise ValueError("every column must have one value for each building")
        return self

    def figures(self, column: str) -> Floats:
        """A column of numbers, with NaN for each building that has none."""
        return np.array(getattr(self, column) or np.full(len(self.names), np.nan), dtype=float)


class WearInputs(Record):
    """What the wear analysis needs. `horizon` is in years; `signals` counts independent signals of defects."""

    scale: Scale = SCALES["industrial"]
    survey: Survey | None = None
    survey_year: Annotated[int, Field(ge=EARLIEST_BUILT, le=LATEST_YEAR)] | None = None
    horizon: Annotated[int, Field(ge=1, le=LONGEST_HORIZON)] = 20
    signals: Annotated[int, Field(ge=1, le=10**6)] = 1
