"""What every failure law must say about itself. Times are in hours, and rates are per hour."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np

from reliab_core.records import Floats

FASTEST = 1e100
TIME = "system-mission-time"

Figure = Floats | float
State = tuple[Figure, Figure, Figure]
"""The chances of being down and up, and the failure rate while up: a row for each moment, a column for each draw."""
Term = float | tuple["str | Term", ...]
"""An Open-PSA expression: a number, or a tag followed by its arguments."""
Repairs = Literal["settled", "from new", "none"]


@dataclass(frozen=True)
class Moments:
    """For each moment: the time into the mission, its weight, and the time since the test for each test interval.

    `cycling` moments average over whole test cycles. With `trips`, a detected failure stops the plant safely, and so
    adds nothing to a frequency.
    """

    mission: Floats
    weights: Floats
    ages: Mapping[float, Floats]
    repairs: Repairs = "settled"
    cycling: bool = False
    trips: bool = False

    def __len__(self) -> int:
        return len(self.weights)

    def part(self, span: slice) -> Self:
        """Some of the moments."""
        ages = {period: age[span] for period, age in self.ages.items()}
        return replace(self, mission=self.mission[span], weights=self.weights[span], ages=ages)


class Clock(NamedTuple):
    """Items that start afresh together, every `period` hours: their number, summed rate, and their curves' corners."""

    period: float
    size: int = 0
    speed: float = 0.0
    corners: frozenset[float] = frozenset()


class Law(ABC):
    """A failure law. A subclass that leaves out one of these cannot be built, and the type checker says which."""

    @property
    @abstractmethod
    def behaviour(self) -> str:
        """How the item is treated, in a word or two."""

    @property
    @abstractmethod
    def can_fail(self) -> bool:
        """An item whose figure is 0 is not struck by a common cause either."""

    @property
    @abstractmethod
    def has_rate(self) -> bool:
        """Whether it says how often the item fails, and not only how likely it is to be down."""

    @property
    @abstractmethod
    def is_restored(self) -> bool:
        """Whether a failed item comes back."""

    @property
    @abstractmethod
    def ages(self) -> bool:
        """Whether it depends on the mission time."""

    @property
    @abstractmethod
    def long_run(self) -> float | None:
        """The long-run share of time down, or None where there is none."""

    @abstractmethod
    def state(self, moments: Moments, scale: Figure) -> State:
        """The item's state, with its rate or probability multiplied by `scale`."""

    @abstractmethod
    def clocks(self, mission: float) -> Sequence[Clock]:
        """The cycles to average over. `mission` is the mission's length where that is averaged too, and else 0."""

    @abstractmethod
    def term(self, share: float) -> Term:
        """The law in Open-PSA's words, with that share of its rate."""

    def drawn(self, moments: Moments, scale: Figure, factors: Mapping[str, Floats]) -> State:
        """The state, where the item's named parts have factors of their own too."""
        return self.state(moments, scale)

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        """The first time and the interval of each of its proof tests."""
        return ()


def capped(probability: Figure, hazard: Figure) -> State:
    """The state with that chance of being down, at most 1."""
    down = np.minimum(probability, 1.0)
    return down, 1 - down, hazard


def exposed(dose: Figure, hazard: Figure) -> State:
    """The state after a cumulative hazard, with both chances exact to rounding."""
    return -np.expm1(-dose), np.exp(-dose), hazard


def doublings(speed: float, length: float) -> list[float]:
    """The powers of two, below `length`, at which a change at this rate is under way."""
    if speed * length <= 1:
        return []
    last = math.ceil(math.log2(length))
    return [2.0**power for power in range(max(math.floor(-math.log2(speed)), last - 60), last)]
