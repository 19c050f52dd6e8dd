"""An item that fails on demand."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliab_core.components.laws.base import Clock, Figure, Law, Moments, State, Term, capped


@dataclass(frozen=True)
class OnDemand(Law):
    """Q = p, whatever the time. A `rate` per hour beside it gives only the frequency of its failures."""

    probability: float
    rate: float | None = None

    @property
    def behaviour(self) -> str:
        return "on demand"

    @property
    def can_fail(self) -> bool:
        return bool(self.probability or self.rate)

    @property
    def has_rate(self) -> bool:
        return self.rate is not None

    @property
    def is_restored(self) -> bool:
        return True

    @property
    def ages(self) -> bool:
        return False

    @property
    def long_run(self) -> float | None:
        return self.probability

    def state(self, moments: Moments, scale: Figure) -> State:
        return capped(self.probability * scale, (self.rate or 0.0) * scale)

    def clocks(self, mission: float) -> Sequence[Clock]:
        return ()

    def term(self, share: float) -> Term:
        return self.probability * share
