"""Safety measures: what each changes and costs, and the terms on which they are judged."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.records import Name, NonNegative, Positive, Record
from reliab_core.site.scenarios import Coordinate

MOST_MEASURES = 40

ChangeKind = Literal[
    "scale rate",
    "scale frequency",
    "set repair time",
    "set test interval",
    "add spare",
    "scale inventory",
    "strengthen",
    "move people",
]
ON_COMPONENTS: tuple[ChangeKind, ...] = ("scale rate", "set repair time", "set test interval", "add spare")
MEANINGS: dict[ChangeKind, tuple[str, str]] = {
    "scale rate": ("a component", "the factor on its failure rate or probability"),
    "scale frequency": ("a scenario or an event tree", "the factor on its typed frequency"),
    "set repair time": ("a component", "the new repair time in hours"),
    "set test interval": ("a component", "the new proof-test interval in hours"),
    "add spare": ("a component", "β, the share of failures that strike the new unit too"),
    "scale inventory": ("a scenario", "the factor on its mass, release rate or pool area"),
    "strengthen": ("a frame", "the factor on its plastic moments, in one storey or in all"),
    "move people": ("a place, a named group of people or a frame", "the share of the people who move"),
}
"""What the target and the value of each kind of change are."""

Money = Annotated[float, Field(ge=0, le=1e15)]


class Change(Record):
    """One thing that a measure changes; `MEANINGS` explains `target` and `value`.

    People within `radius` metres of the target move, so that the target lands on `to`; with no `to` they leave.
    """

    kind: ChangeKind
    target: Name
    value: Annotated[float, Field(ge=0, le=1e9)]
    storey: Annotated[int, Field(ge=1)] | None = None
    radius: NonNegative = 0.0
    to: tuple[Coordinate, Coordinate] | None = None

    @model_validator(mode="after")
    def _fits_its_kind(self) -> Self:
        meaning = f"the value of “{self.kind}” is {MEANINGS[self.kind][1]}"
        if self.kind in ("add spare", "move people") and self.value > 1:
            raise ValueError(f"{meaning}; give one from 0 to 1")
        if self.kind in ("set test interval", "scale inventory", "strengthen") and self.value == 0:
            raise ValueError(f"{meaning}; give one above 0")
        if self.storey and self.kind != "strengthen":
            raise ValueError("only “strengthen” takes a storey; empty that cell")
        if (self.radius or self.to) and self.kind != "move people":
            raise ValueError("only “move people” takes a radius or a destination; empty those cells")
        return self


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
