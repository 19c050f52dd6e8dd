"""An item whose failures stay hidden until a proof test."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.components.laws.base import TIME, Clock, Figure, Law, Moments, State, Term, exposed
from reliab_core.records import Floats


@dataclass(frozen=True)
class Tested(Law):
    """Q = 1 − exp(−λ·(time since the test + MRT)), whose mean is about λ·(T/2 + MRT).

    The `rate` λ is per hour. The `interval` T, the `repair_time` after a test (MRT) and the `offset` of the tests are
    in hours. Tests are instant and find every such failure, and MRT is short beside T. Source: [IEC 61508-6].
    """

    rate: float
    interval: float
    repair_time: float = 0.0
    offset: float = 0.0

    @property
    def behaviour(self) -> str:
        return "tested"

    @property
    def can_fail(self) -> bool:
        return self.rate > 0

    @property
    def has_rate(self) -> bool:
        return True

    @property
    def is_restored(self) -> bool:
        return True

    @property
    def ages(self) -> bool:
        return False

    @property
    def long_run(self) -> float:
        x = self.rate * self.interval
        # The closed form cancels for a small x, where the series is exact to rounding.
        mean = x / 2 - x**2 / 6 + x**3 / 24 - x**4 / 120 if x < 1e-3 else 1 + math.expm1(-x) / x
        return mean - (1 - mean) * math.expm1(-self.rate * self.repair_time)

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        return [(self.offset or self.interval, self.interval)]

    def hidden_for(self, moments: Moments) -> Floats:
        """The hours for which a failure could have lain unseen or under repair."""
        age = moments.ages[self.interval]
        if moments.repairs == "none":
            return age[:, None]
        age = np.where(age > self.offset, age - self.offset, age - self.offset + self.interval) if self.offset else age
        waited = age + self.repair_time
        return (np.minimum(waited, moments.mission) if moments.repairs == "from new" else waited)[:, None]

    def state(self, moments: Moments, scale: Figure) -> State:
        return exposed(self.rate * scale * self.hidden_for(moments), self.rate * scale)

    def clocks(self, mission: float) -> Sequence[Clock]:
        return [Clock(self.interval, 1, self.rate, frozenset([self.offset] if self.offset else []))]

    def term(self, share: float) -> Term:
        if not (rate := self.rate * share):
            return 0.0
        hidden: Term = ("periodic-test", rate, self.interval, self.offset, (TIME,))
        waiting = -math.expm1(-rate * self.repair_time)
        return ("add", waiting, ("mul", 1 - waiting, hidden)) if waiting else hidden
