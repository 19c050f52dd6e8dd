"""An item that fails at a constant rate and stays failed."""

from collections.abc import Sequence
from dataclasses import dataclass

from reliab_core.components.laws.base import TIME, Clock, Figure, Law, Moments, State, Term, exposed


@dataclass(frozen=True)
class NotRepaired(Law):
    """Q(t) = 1 − exp(−λt), for a `rate` λ per hour. It holds in an item's useful life. Source: [NUREG-0492]."""

    rate: float

    @property
    def behaviour(self) -> str:
        return "not repaired"

    @property
    def can_fail(self) -> bool:
        return self.rate > 0

    @property
    def has_rate(self) -> bool:
        return True

    @property
    def is_restored(self) -> bool:
        return False

    @property
    def ages(self) -> bool:
        return True

    @property
    def long_run(self) -> float | None:
        return None

    def state(self, moments: Moments, scale: Figure) -> State:
        return exposed(self.rate * scale * moments.mission[:, None], self.rate * scale)

    def clocks(self, mission: float) -> Sequence[Clock]:
        return [Clock(mission, 1, self.rate)] if mission else []

    def term(self, share: float) -> Term:
        return ("exponential", self.rate * share, (TIME,)) if self.rate * share else 0.0
