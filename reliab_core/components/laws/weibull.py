"""An item that wears out, or in."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.components.laws.base import FASTEST, TIME, Clock, Figure, Law, Moments, State, Term, exposed
from reliab_core.records import Floats


@dataclass(frozen=True)
class Weibull(Law):
    """Q(t) = 1 − exp(H(a) − H(a + t)), with H(x) = (x / scale)^shape, for an item that works now at the `age` a.

    The scale and the age are in hours. With a `repair_time` r, a repair leaves the item as old as it was, and
    Q = hr / (1 + hr) at its present hazard h, which holds while r is short beside the scale. With a `test_interval`,
    H counts from the last test. `factor` multiplies H. Source: [Meeker and Escobar].
    """

    shape: float
    scale: float
    age: float = 0.0
    factor: float = 1.0
    repair_time: float | None = None
    test_interval: float | None = None

    @property
    def behaviour(self) -> str:
        return "Weibull, " + ("tested" if self.test_interval else "repairable" if self.is_restored else "not repaired")

    @property
    def can_fail(self) -> bool:
        return self.factor > 0

    @property
    def has_rate(self) -> bool:
        return True

    @property
    def is_restored(self) -> bool:
        return self.repair_time is not None or self.test_interval is not None

    @property
    def ages(self) -> bool:
        return True

    @property
    def long_run(self) -> float | None:
        return None

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        return [(self.test_interval, self.test_interval)] if self.test_interval else []

    def dose(self, time: Figure) -> Floats:
        """The cumulative hazard from new to a time from now."""
        with np.errstate(over="ignore"):
            return self.factor * np.minimum((np.maximum(self.age + time, 0) / self.scale) ** self.shape, FASTEST)

    def state(self, moments: Moments, scale: Figure) -> State:
        time = moments.mission[:, None]
        at = np.maximum(self.age + time, 1e-12 * self.scale)
        hazard = scale * self.shape * self.dose(at - self.age) / at
        if moments.repairs == "none" or not self.is_restored:
            return exposed(scale * (self.dose(time) - self.dose(0.0)), hazard)
        if self.test_interval:
            since = moments.ages[self.test_interval][:, None]
            # Where the mission is held at its end, the cycle is the one that ends there.
            last = time - since if moments.cycling or moments.repairs == "from new" else time - self.test_interval
            last = np.maximum(last, 0)
            return exposed(scale * (self.dose(last + since) - self.dose(last)), hazard)
        odds = hazard * min(self.repair_time or 0, FASTEST)
        return odds / (1 + odds), 1 / (1 + odds), hazard

    def clocks(self, mission: float) -> Sequence[Clock]:
        cycles = [Clock(self.test_interval, 2, 1 / self.scale)] if self.test_interval else []
        if not mission:
            return cycles
        return [
            *cycles,
            Clock(
                mission,
                2,
                0.0,
                frozenset(t - self.age for t in bends(self.shape, self.scale, self.age + mission) if t > self.age),
            ),
        ]

    def term(self, share: float) -> Term:
        if not (weight := self.factor * share):
            return 0.0
        if not (self.age or self.is_restored):
            return ("Weibull", self.scale * weight ** (-1 / self.shape), self.shape, 0.0, (TIME,))

        def dose(time: Term) -> Term:
            return ("mul", weight, ("pow", ("div", ("add", self.age, time), self.scale), self.shape))

        if self.repair_time is not None and not self.test_interval:
            odds: Term = (
                "div",
                ("mul", self.shape * self.repair_time, dose((TIME,))),
                ("add", self.age + 1e-9, (TIME,)),
            )
            return ("div", odds, ("add", 1.0, odds))
        step = self.test_interval
        last: Term = ("mul", step, ("max", 0.0, ("sub", ("ceil", ("div", (TIME,), step)), 1.0))) if step else 0.0
        return ("sub", 1.0, ("exp", ("sub", dose(last), dose((TIME,)))))


def bends(shape: float, scale: float, hours: float) -> list[float]:
    """Ages that part a Weibull curve into gentle stretches. The grid is the same for all, so many laws add few."""
    steps = 2 ** math.ceil(math.log2(min(max(shape, 1), 64)))
    last = math.log2(min(hours, scale * 40 ** min(1 / shape, 100)))
    powers = np.arange(math.floor((last - 30 / max(shape, 0.5)) * steps), last * steps + 1) / steps
    return [float(2**power) for power in powers]
