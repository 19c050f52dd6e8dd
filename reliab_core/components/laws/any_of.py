"""An item with several independent ways to fail."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reliab_core.components.laws.base import Clock, Figure, Law, Moments, State, Term
from reliab_core.records import Floats


@dataclass(frozen=True)
class AnyOf(Law):
    """Q = 1 − Π(1 − Qᵢ): its failure modes, or a safety channel's detected and undetected failures.

    Modes have `names`, under which each has its own factor in a draw.
    """

    parts: tuple[Law, ...]
    names: tuple[str, ...] = field(default=(), compare=False)

    @property
    def behaviour(self) -> str:
        return " and ".join(dict.fromkeys(part.behaviour for part in self.parts))

    @property
    def can_fail(self) -> bool:
        return any(part.can_fail for part in self.parts)

    @property
    def has_rate(self) -> bool:
        return any(part.has_rate for part in self.parts)

    @property
    def is_restored(self) -> bool:
        return all(part.is_restored for part in self.parts)

    @property
    def ages(self) -> bool:
        return any(part.ages for part in self.parts)

    @property
    def long_run(self) -> float | None:
        shares = [share for part in self.parts if (share := part.long_run) is not None]
        return functools.reduce(lambda a, b: a + (1 - a) * b, shares) if len(shares) == len(self.parts) else None

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        return [test for part in self.parts for test in part.tests]

    def state(self, moments: Moments, scale: Figure) -> State:
        return either(part.state(moments, scale) for part in self.parts)

    def drawn(self, moments: Moments, scale: Figure, factors: Mapping[str, Floats]) -> State:
        own = [factors.get(name, 1.0) for name in self.names] or [1.0] * len(self.parts)
        return either(part.drawn(moments, scale * more, factors) for part, more in zip(self.parts, own, strict=True))

    def clocks(self, mission: float) -> Sequence[Clock]:
        return [clock for part in self.parts for clock in part.clocks(mission)]

    def term(self, share: float) -> Term:
        terms = [term for part in self.parts if (term := part.term(share))] or [0.0]
        return terms[0] if len(terms) == 1 else ("sub", 1.0, ("mul", *(("sub", 1.0, term) for term in terms)))


def either(states: Iterable[State]) -> State:
    """The state of an item that is down while any of these is."""
    return functools.reduce(lambda a, b: (a[0] + a[1] * b[0], a[1] * b[1], a[2] + b[2]), states)
