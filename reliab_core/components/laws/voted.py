"""Channels that vote."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.components.laws.base import Clock, Figure, Law, Moments, State, Term
from reliab_core.records import Floats


@dataclass(frozen=True)
class Voted(Law):
    """Works while `need` of its independent `channels` work.

    Its failure rate is that at which a channel fails while just enough are left. Source: [IEC 61508-6].
    """

    need: int
    channels: tuple[Law, ...]

    @property
    def behaviour(self) -> str:
        return self.channels[0].behaviour

    @property
    def can_fail(self) -> bool:
        return self.channels[0].can_fail

    @property
    def has_rate(self) -> bool:
        return self.channels[0].has_rate

    @property
    def is_restored(self) -> bool:
        return self.channels[0].is_restored

    @property
    def ages(self) -> bool:
        return self.channels[0].ages

    @property
    def long_run(self) -> float | None:
        return None

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        return [test for channel in self.channels for test in channel.tests]

    def state(self, moments: Moments, scale: Figure) -> State:
        return self.drawn(moments, scale, {})

    def drawn(self, moments: Moments, scale: Figure, factors: Mapping[str, Floats]) -> State:
        states = {channel: channel.drawn(moments, scale, factors) for channel in set(self.channels)}
        # The chance that so many are down, and the same weighted by the summed rates of those that are up.
        chance: list[Figure] = [1.0]
        flow: list[Figure] = [0.0]
        for down, up, hazard in map(states.__getitem__, self.channels):
            flow = [
                (f + c * hazard) * up + less * down
                for f, c, less in zip([*flow, 0], [*chance, 0], [0, *flow], strict=True)
            ]
            chance = [c * up + less * down for c, less in zip([*chance, 0], [0, *chance], strict=True)]
        spare = len(self.channels) - self.need
        works = sum(chance[: spare + 1])
        return sum(chance[spare + 1 :]), works, flow[spare] / np.maximum(works, 1e-300)

    def clocks(self, mission: float) -> Sequence[Clock]:
        return [clock for channel in self.channels for clock in channel.clocks(mission)]

    def term(self, share: float) -> Term:
        terms, count = [channel.term(share) for channel in self.channels], len(self.channels)
        ways: list[Term] = [
            ("mul", 1.0, *(term if at in failed else ("sub", 1.0, term) for at, term in enumerate(terms)))
            for size in range(count - self.need + 1, count + 1)
            for failed in itertools.combinations(range(count), size)
        ]
        return ("add", 0.0, *ways)
