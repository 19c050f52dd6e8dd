"""A component's failure data, in hours."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from reliab_core.records import Name, NonNegative, Positive, Probability, Record

Behaviour = Literal["on demand", "tested", "repairable", "not repaired"]


class Component(Record):
    """One element that can fail. Rates are per hour and times are in hours.

    `failures` and `exposure` are the counts behind an estimated rate; they give its Poisson limits.

    >>> Component(name="pump", base_rate=1e-3, correction=2, repair_time=125).availability
    0.8
    """

    name: Name
    base_rate: NonNegative | None = None
    correction: Positive = 1.0
    repair_time: NonNegative | None = None
    probability: Probability | None = None
    test_interval: Positive | None = None
    error_factor: Annotated[float, Field(ge=1)] | None = None
    failures: NonNegative | None = None
    exposure: Positive | None = None

    @model_validator(mode="after")
    def _has_data(self) -> Self:
        if self.base_rate is None and self.probability is None:
            raise ValueError("give a failure rate or a probability")
        return self

    @property
    def failure_rate(self) -> float | None:
        """The rate that models use: the stated one times its correction."""
        return None if self.base_rate is None else self.base_rate * self.correction

    @property
    def behaviour(self) -> Behaviour:
        """Which law the figures imply. A probability comes first, then a test interval, then a repair time."""
        if self.probability is not None:
            return "on demand"
        if self.test_interval is not None:
            return "tested"
        return "not repaired" if self.repair_time is None else "repairable"

    @property
    def unavailability(self) -> float | None:
        """The long-run share of time down, or None for an element that is never repaired."""
        rate = self.failure_rate
        if self.probability is not None or rate is None:
            return self.probability
        if self.test_interval is not None:
            x = rate * self.test_interval
            # The closed form cancels for a small x, where the series is exact to rounding.
            return x / 2 - x**2 / 6 + x**3 / 24 - x**4 / 120 if x < 1e-3 else 1 + math.expm1(-x) / x
        if self.repair_time is None:
            return None
        return rate * self.repair_time / (1 + rate * self.repair_time)

    @property
    def availability(self) -> float | None:
        """The long-run share of time up, or None for an element that is never repaired."""
        down = self.unavailability
        return None if down is None else 1 - down
