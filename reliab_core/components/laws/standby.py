"""Units of which some run while the others wait."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from reliab_core.components.laws.base import Clock, Figure, Law, Moments, State, Term
from reliab_core.errors import InputError
from reliab_core.records import Floats

MAX_UNITS = 5
Failed = frozenset[int]


class Unit(NamedTuple):
    """Its rates while it runs and while it waits, and the chance that it fails to start."""

    name: str
    running: float
    waiting: float
    switch_failure: float
    repair_time: float | None


@dataclass(frozen=True)
class Standby(Law):
    """The first `need` of the working `units` run, and the rest wait: cold at a rate of 0, warm at a lower one.

    The sets of failed units form a Markov chain. Starts are instant, a waiting unit's failure is noticed at once, one
    crew repairs the units in their order, and nothing more fails while the group is down. For a cold pair with no
    repair, R = exp(−λt)·(1 + λt). Source: [Rausand and Høyland].
    """

    need: int
    units: tuple[Unit, ...]

    @property
    def behaviour(self) -> str:
        return "standby group"

    @property
    def can_fail(self) -> bool:
        return any(unit.running for unit in self.units[: self.need])

    @property
    def has_rate(self) -> bool:
        return True

    @property
    def is_restored(self) -> bool:
        return all(unit.repair_time for unit in self.units)

    @property
    def ages(self) -> bool:
        return not self.is_restored

    @property
    def long_run(self) -> float | None:
        return None

    def _is_down(self, failed: Failed) -> bool:
        return len(self.units) - len(failed) < self.need

    def _started(self, failed: Failed) -> Iterator[tuple[Failed, float]]:
        """Where things stand once a spare has been called for, and the chance of each."""
        if self._is_down(failed):
            yield failed, 1.0
            return
        spare = [at for at in range(len(self.units)) if at not in failed][self.need - 1]
        miss = self.units[spare].switch_failure
        yield failed, 1 - miss
        yield from ((later, miss * chance) for later, chance in (self._started(failed | {spare}) if miss else ()))

    @cached_property
    def _chain(self) -> tuple[Floats, Floats, Floats]:
        """The rates between states for each unit's failures and for the repairs, and 1 for each state that is down."""
        count = len(self.units)
        states = [frozenset(at for at in range(count) if bits >> at & 1) for bits in range(2**count)]
        index = {failed: place for place, failed in enumerate(states)}
        failing, mending = np.zeros((count, len(states), len(states))), np.zeros((len(states), len(states)))
        for failed, place in index.items():
            if failed and self.is_restored:
                mending[place, index[failed - {min(failed)}]] = 1 / (self.units[min(failed)].repair_time or 1)
            for rank, at in enumerate(at for at in range(count) if at not in failed and not self._is_down(failed)):
                runs, unit = rank < self.need, self.units[at]
                for later, chance in self._started(failed | {at}) if runs else [(failed | {at}, 1.0)]:
                    failing[at, place, index[later]] += chance * (unit.running if runs else unit.waiting)
        return failing, mending, np.array(list(map(self._is_down, states)), dtype=float)

    def state(self, moments: Moments, scale: Figure) -> State:
        return self.drawn(moments, scale, {})

    def drawn(self, moments: Moments, scale: Figure, factors: Mapping[str, Floats]) -> State:
        failing, mending, down = self._chain
        scales = np.broadcast_arrays(*(np.atleast_1d(scale * factors.get(unit.name, 1.0)) for unit in self.units))
        rates = np.tensordot(np.transpose(scales), failing, 1) + mending * (moments.repairs != "none")
        settled = self.is_restored and moments.repairs == "settled"
        long = 1e4 * max(unit.repair_time or 0 for unit in self.units)
        times, place = np.unique(np.full(len(moments), long) if settled else moments.mission, return_inverse=True)
        chances = np.array([_after(rates, time) for time in times.tolist()])[place]
        up = chances @ (1 - down)
        return chances @ down, up, (chances * (1 - down) * (rates @ down)).sum(axis=-1) / np.maximum(up, 1e-300)

    def clocks(self, mission: float) -> Sequence[Clock]:
        speed = sum(max(unit.running, unit.waiting) for unit in self.units)
        return [Clock(mission, len(self.units), speed)] if mission and self.ages else []

    def term(self, share: float) -> Term:
        raise InputError(
            f"Open-PSA has no law for a spare that waits, such as “{self.units[-1].name}”. "
            "Empty its standby failure rate to write it as running."
        )


def _after(rates: Floats, time: float) -> Floats:
    """The chances of each state from the first. Only positive terms are added, so the smallest stay exact."""
    leaving, size = rates.sum(axis=-1), rates.shape[-1]
    fastest = float(leaving.max())
    halvings = max(int(np.ceil(np.log2(max(fastest, 1e-300)) + np.log2(max(time, 1e-300)))) + 1, 0)
    step = (rates + np.eye(size) * (fastest - leaving)[..., None]) * np.ldexp(time, -halvings)
    total = np.broadcast_to(np.eye(size), step.shape)
    for order in range(MAX_UNITS + 14, 0, -1):
        total = np.eye(size) + step @ total / order
    for _ in range(halvings):
        total = total / total.sum(axis=-1, keepdims=True)
        total = total @ total
    return np.asarray(total[:, 0] / total[:, 0].sum(axis=-1, keepdims=True))
