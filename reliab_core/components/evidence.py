"""What a plant's own records showed of a component, kept beside its figures. Times are in hours, and limits 90%.

An `exposure` here is that of one unit of its class, whatever the quantity of a tag.
"""

from typing import Annotated, Literal

from pydantic import Field

from reliab_core.records import NonNegative, Positive, Record

Limits = tuple[NonNegative, NonNegative]
TREND_SCORE = 1.96


class FromLog(Record):
    """A count in a log. `trend` is Laplace's score, which is above 0 where failures come ever closer together."""

    kind: Literal["log"] = "log"
    observed: Positive
    exposure: Positive
    downtime: NonNegative | None = None
    repair_limits: Limits | None = None
    trend: float | None = None

    @property
    def tendency(self) -> str:
        """The test for trend, two-sided at 5%, in words."""
        if self.trend is None:
            return "too few dates"
        return "none shown" if abs(self.trend) < TREND_SCORE else "rising" if self.trend > 0 else "falling"


class WeibullFit(Record):
    """A Weibull law by maximum likelihood."""

    shape: Positive
    scale: Positive
    shape_limits: Limits
    scale_limits: Limits

    @property
    def tendency(self) -> str:
        """What the shape's limits show."""
        low, high = self.shape_limits
        return "wears out" if low > 1 else "fails early" if high < 1 else "no ageing shown"


class FromLives(Record):
    """A fit to the lives of so many `units`. `points` are ages, each with the share that had failed by then."""

    kind: Literal["lives"] = "lives"
    units: Positive
    exposure: Positive
    weibull: WeibullFit | None = None
    points: tuple[tuple[Positive, Positive], ...] = ()


class Updated(Record):
    """A handbook's rate or probability, and the plant's `failures` in so many hours or demands that updated it."""

    kind: Literal["update"] = "update"
    handbook: Positive
    failures: NonNegative
    basis: Positive


Evidence = Annotated[FromLog | FromLives | Updated, Field(discriminator="kind")]
