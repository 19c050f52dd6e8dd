"""An item whose failures are noticed at once and repaired."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.components.laws.base import FASTEST, TIME, Clock, Figure, Law, Moments, State, Term, capped, exposed


@dataclass(frozen=True)
class Repairable(Law):
    """Q = λr / (1 + λr) in the long run, and Q(t) = Q·(1 − exp(−(λ + 1/r)·t)) from new.

    The `rate` λ is per hour and the mean `repair_time` r in hours. The long-run value holds for any spread of repair
    times, and the approach to it for exponential ones. `detected` marks a safety channel's λDD. Source: [NUREG-0492].
    """

    rate: float
    repair_time: float
    detected: bool = False

    @property
    def behaviour(self) -> str:
        return "repairable"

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
    def long_run(self) -> float | None:
        return self.rate * self.repair_time / (1 + self.rate * self.repair_time)

    def state(self, moments: Moments, scale: Figure) -> State:
        rate, time = self.rate * scale, moments.mission[:, None]
        counted = 0.0 if self.detected and moments.trips else rate
        if moments.repairs == "none":
            return exposed(rate * time, counted)
        odds = rate * min(self.repair_time, FASTEST)
        if moments.repairs == "from new" and self.repair_time:
            return capped(
                odds / (1 + odds) * -np.expm1(-(rate + 1 / max(self.repair_time, 1 / FASTEST)) * time), counted
            )
        return odds / (1 + odds), 1 / (1 + odds), counted

    def clocks(self, mission: float) -> Sequence[Clock]:
        return ()

    def term(self, share: float) -> Term:
        rate, odds = self.rate * share, self.rate * share * self.repair_time
        # Starting at its long-run value, this law stays there at every mission time.
        return ("GLM", odds / (1 + odds), rate, 1 / self.repair_time, (TIME,)) if odds else 0.0
