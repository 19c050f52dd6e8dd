"""Safety measures: what each changes and costs, and the terms on which they are judged."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from reliab_core.records import Name, NonNegative, Positive, Record
from reliab_core.site.scenarios import Coordinate
from reliab_core.study.measures.kinds import CHANGES, ChangeName
from reliab_core.study.measures.kinds.base import ChangeKind

MOST_MEASURES = 40


Money = Annotated[float, Field(ge=0, le=1e15)]


class Change(Record):
    """One thing that a measure changes; its kind explains `target` and `value`.

    People within `radius` metres of the target move, so that the target lands on `to`; with no `to` they leave.
    """

    kind: ChangeName
    target: Name
    value: Annotated[float, Field(ge=0, le=1e9)]
    storey: Annotated[int, Field(ge=1)] | None = None
    radius: NonNegative = 0.0
    to: tuple[Coordinate, Coordinate] | None = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        bounds = self.model.bounds
        if (bounds == "from 0 to 1" and self.value > 1) or (bounds == "above 0" and self.value == 0):
            raise ValueError(f"the value of “{self.kind}” is {self.model.value}; give one {bounds}")
        for field, words in (("storey", "storey"), ("radius", "radius"), ("to", "destination")):
            if getattr(self, field) and field not in self.model.extras:
                raise ValueError(f"“{self.kind}” takes no {words}; empty that")
        return self

    @property
    def model(self) -> ChangeKind:
        """Its kind's entry."""
        return CHANGES[self.kind]


class Measure(Record):
    """Something to spend money on. `cost` is the whole cost over its `life` in years.

    Measures with the same `alternatives` label exclude each other, as do those that move the same people.
    """

    name: Name
    cost: Money
    life: Annotated[float, Field(ge=0.01, le=1000)]
    changes: Annotated[tuple[Change, ...], Field(min_length=1)]
    alternatives: str = ""


class Appraisal(Record):
    """How measures are judged, and which are switched on: the `chosen` ones, or with None those recommended.

    A cost, less the damage avoided, is grossly disproportionate above `disproportion` times the value of the lives
    saved. `seed` and `draws` fix the sampling of uncertainty.
    """

    currency: Annotated[str, Field(max_length=12)] = "€"
    value_of_life: Annotated[Positive, Field(le=1e15)] = 2_500_000.0
    disproportion: Annotated[float, Field(ge=1, le=10)] = 3.0
    budget: Money | None = None
    chosen: tuple[Name, ...] | None = None
    draws: Annotated[int, Field(ge=100, le=10_000)] = 1_000
    seed: Annotated[int, Field(ge=0, le=2**32)] = 1
