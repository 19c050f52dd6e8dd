"""An Open-PSA expression as a failure law."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from reliab_core.components.laws.base import TIME, Clock, Figure, Law, Moments, State, Term, doublings
from reliab_core.errors import InputError
from reliab_core.records import Floats
from reliab_core.systems.laws.formulas import (
    Formula,
    corners,
    follows_time,
    hazard_at,
    parts_of,
    proof_cycle,
    term_of,
    value_at,
)
from reliab_core.systems.laws.standard import testing


@dataclass(frozen=True)
class FormulaLaw(Law):
    """Q(t) as the formula gives it. A share s of it is down with s·Q(t), and so fails with the density s·Q′(t).

    A standard law has its own rate. Any other formula has the slope of its curve, unless it holds repairs or tests,
    which the slope would net against the failures. Source: [Open-PSA].
    """

    name: str
    formula: Formula

    @property
    def behaviour(self) -> str:
        return self.formula.operation

    @property
    def can_fail(self) -> bool:
        return True

    @property
    def has_rate(self) -> bool:
        return follows_time(self.formula) or not self.is_restored

    @property
    def is_restored(self) -> bool:
        return any(
            part.operation == "periodic-test" or (part.operation == "GLM" and part.arguments[2] != 0)
            for part in parts_of(self.formula)
        )

    @property
    def ages(self) -> bool:
        return True

    @property
    def long_run(self) -> None:
        return None

    @property
    def tests(self) -> Sequence[tuple[float, float]]:
        laws = (testing(part.figures) for part in parts_of(self.formula) if part.operation == "periodic-test")
        return [(law.first, law.interval) for law in laws]

    def state(self, moments: Moments, scale: Figure) -> State:
        time, repaired = moments.mission[:, None], moments.repairs != "none"
        value = value_at(self.formula, time, repaired=repaired, ages=moments.ages if moments.cycling else None)
        if (wrong := ~((value >= 0) & (value <= 1 + 1e-12))).any():
            raise InputError(
                f"The formula of “{self.name}” gives {value[wrong][0]:g} at {time[wrong][0]:g} hours, "
                "which is no probability. Correct it, or shorten the mission."
            )
        down = np.minimum(value * scale, 1)
        if not self.has_rate:
            return down, 1 - down, 0.0
        if not follows_time(self.formula):
            return down, 1 - down, scale * self._slope(time) / np.maximum(1 - down, 1e-16)
        standing = np.where(down < 1, (1 - np.minimum(value, 1)) / np.maximum(1 - down, 1e-300), 1)
        return down, 1 - down, hazard_at(self.formula, time) * scale * standing

    def _slope(self, time: Floats) -> Floats:
        step = 1e-4 * np.maximum(time, 1)
        before, after = np.maximum(time - step, 0), time + step
        rise = value_at(self.formula, after) - value_at(self.formula, before)
        return np.maximum(np.nan_to_num(rise / (after - before)), 0)

    def clocks(self, mission: float) -> Sequence[Clock]:
        if not mission:
            return ()
        found, parts = [], list(parts_of(self.formula))
        for law, ahead in filter(None, map(proof_cycle, parts)):
            speeds = (law.rate, law.rate_in_test, law.repair)
            waits = [
                0.0,
                *(wait for speed in speeds if speed for wait in doublings(speed, min(law.interval, 64 / speed))),
            ]
            bends = {(law.first - ahead + start + wait) % law.interval for start in (0, law.duration) for wait in waits}
            found.append(Clock(law.interval, 1, law.rate, frozenset(bends - {0})))
        if any(part.operation == TIME for part in parts):
            found.append(Clock(mission, 1, 0.0, frozenset(corners(self.formula, mission))))
        return found

    def term(self, share: float) -> Term:
        return term_of(self.formula) if share == 1 else ("mul", share, term_of(self.formula))
