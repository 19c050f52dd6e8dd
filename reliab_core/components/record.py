"""A component's failure data, in hours."""

import math
from collections.abc import Callable, Sequence
from typing import Annotated, Self

from pydantic import Field, model_validator

from reliab_core.components.evidence import Evidence
from reliab_core.components.laws.any_of import AnyOf
from reliab_core.components.laws.base import FASTEST, Law
from reliab_core.components.laws.not_repaired import NotRepaired
from reliab_core.components.laws.on_demand import OnDemand
from reliab_core.components.laws.repairable import Repairable
from reliab_core.components.laws.tested import Tested
from reliab_core.components.laws.weibull import Weibull
from reliab_core.records import Name, NonNegative, Positive, Probability, Record


class Component(Record):
    """One element that can fail. Rates are per hour and times are in hours.

    `failures` in an `exposure`, or in so many `demands`, are the counts behind an estimate, and give its limits.
    With `modes` it fails when any of them does, and its own figures only sum them up. `repeated` says that its table
    had other rows of its name, of which it is the first.

    A safety channel has `lambda_dd`, a `coverage` or a `mission`. Its rate is then λDU, of which the proof test finds
    the share `coverage`; the rest stays until the overhaul, every `mission` hours. `shape` and `scale` give a Weibull
    law, at the present `age`. A spare that waits has a `standby_rate`, and fails to start with the chance
    `switch_failure`. Components of one `family`, or class, share their data and so one draw in the uncertainty.

    >>> Component(name="pump", base_rate=1e-3, correction=2, repair_time=125).availability
    0.8
    """

    name: Name
    base_rate: NonNegative | None = None
    correction: Positive = 1.0
    repair_time: NonNegative | None = None
    probability: Probability | None = None
    test_interval: Positive | None = None
    error_factor: Annotated[float, Field(ge=1)] | None = None
    failures: NonNegative | None = None
    exposure: Positive | None = None
    demands: Positive | None = None
    modes: tuple["Component", ...] = ()
    repeated: bool = False
    lambda_dd: NonNegative | None = None
    coverage: Probability | None = None
    mission: Positive | None = None
    test_offset: NonNegative = 0.0
    test_repair_time: NonNegative | None = None
    shape: Annotated[float, Field(ge=0.05, le=100)] | None = None
    scale: Positive | None = None
    age: NonNegative = 0.0
    standby_rate: NonNegative | None = None
    switch_failure: Probability = 0.0
    family: Name | None = None
    evidence: Evidence | None = None

    @model_validator(mode="after")
    def _has_data(self) -> Self:
        if self.base_rate is None and self.probability is None and self.shape is None and not self.modes:
            raise ValueError("give a failure rate or a probability")
        if (self.shape is None) != (self.scale is None):
            raise ValueError("a Weibull law needs both a shape and a scale")
        if self.coverage is not None and self.coverage < 1 and not (self.mission and self.test_interval):
            raise ValueError("a proof test's coverage needs the test interval, and the mission time between overhauls")
        if self.lambda_dd and self.repair_time is None:
            raise ValueError("a detected failure rate (λDD) needs a repair time")
        if self.modes and (
            len({mode.name for mode in self.modes}) < len(self.modes) or any(m.modes for m in self.modes)
        ):
            raise ValueError("each failure mode needs a name of its own, and has no modes itself")
        return self

    @classmethod
    def of_modes(cls, name: str, modes: Sequence["Component"]) -> Self:
        """A component that fails in any of these ways. Its repair time is their mean, weighted by their rates."""
        rates = [mode.failure_rate for mode in modes if mode.failure_rate is not None]
        timed = [(mode.failure_rate or 0, mode.repair_time) for mode in modes if mode.repair_time is not None]
        whole, intervals = math.fsum(rate for rate, _ in timed), {mode.test_interval for mode in modes}
        on_demand = [OnDemand(mode.probability) for mode in modes if mode.probability is not None]
        return cls.checked(
            name=name,
            modes=tuple(modes),
            base_rate=math.fsum(rates) if rates else None,
            repair_time=math.fsum(rate * time for rate, time in timed) / whole if whole else None,
            probability=AnyOf(tuple(on_demand)).long_run if on_demand else None,
            test_interval=intervals.pop() if len(intervals) == 1 else None,
        )

    @property
    def rows(self) -> tuple["Component", ...]:
        """What holds its stated figures: its modes, or else itself."""
        return self.modes or (self,)

    def each_row(self, change: Callable[["Component"], "Component"]) -> "Component":
        """The component with one change made to its figures, or to those of each of its modes."""
        if not self.modes:
            return change(self)
        changed = Component.of_modes(self.name, list(map(change, self.modes)))
        return changed.model_copy(update={"evidence": self.evidence}) if self.evidence else changed

    def times(self, units: float, detected: float | None = None) -> "Component":
        """So many units in series, or that share of one's failures. λDD may take a factor of its own."""
        if self.modes:
            return self.each_row(lambda mode: mode.times(units, detected))
        chance, weibull = self.probability, self.shape and self.scale and units
        changes = {
            "base_rate": (self.base_rate or 0) * units if self.base_rate or not units else self.base_rate,
            "probability": chance and (1.0 if chance == 1 else -math.expm1(units * math.log1p(-chance))),
            "lambda_dd": self.lambda_dd and self.lambda_dd * (units if detected is None else detected),
            "standby_rate": self.standby_rate and self.standby_rate * units,
            "shape": self.shape if weibull else None,
            "scale": (self.scale or 0) * units ** (-1 / (self.shape or 1)) if weibull else None,
            "exposure": self.exposure / units if self.exposure and units else None,
            "demands": self.demands / units if self.demands and units else None,
        }
        return self.model_copy(update={field: to for field, to in changes.items() if to != getattr(self, field)})

    def mode_name(self, mode: "Component") -> str:
        """The name by which a model can take one of its modes."""
        return f"{self.name}: {mode.name}"

    @property
    def failure_rate(self) -> float | None:
        """The stated rate times its correction. For a Weibull law with no rate, one over the mean life."""
        if self.base_rate is None and self.shape and self.scale:
            return self.correction / self.scale / math.gamma(1 + 1 / self.shape)
        return None if self.base_rate is None else self.base_rate * self.correction

    @property
    def is_channel(self) -> bool:
        """Whether it is a channel of a safety function, whose rate is that of dangerous undetected failures."""
        return self.lambda_dd is not None or self.coverage is not None or self.mission is not None

    @property
    def law(self) -> Law:
        """The law that the figures imply. A probability comes first, then a test interval, then a repair time."""
        rate = min(self.failure_rate or 0, FASTEST)
        if self.modes:
            return AnyOf(tuple(mode.law for mode in self.modes), tuple(map(self.mode_name, self.modes)))
        if self.probability is not None:
            return OnDemand(self.probability, None if self.failure_rate is None else rate)
        if self.shape and self.scale:
            return Weibull(self.shape, self.scale, self.age, self.correction, self.repair_time, self.test_interval)
        if self.is_channel:
            return self._channel(rate)
        if self.test_interval is not None:
            return Tested(rate, self.test_interval, self.test_repair_time or 0, self.test_offset % self.test_interval)
        return NotRepaired(rate) if self.repair_time is None else Repairable(rate, self.repair_time)

    def _channel(self, rate: float) -> Law:
        """A channel as IEC 61508-6 has it: failures that the test finds, those that it misses, and detected ones."""
        repair = (self.repair_time or 0) if self.test_repair_time is None else self.test_repair_time
        found, interval = 1 if self.coverage is None else self.coverage, self.test_interval or self.mission
        parts: list[Law] = [
            Tested(found * rate, interval, repair, self.test_offset % interval) if interval else NotRepaired(rate)
        ]
        if found < 1 and self.mission:
            parts.append(Tested((1 - found) * rate, self.mission, repair))
        if self.lambda_dd:
            parts.append(Repairable(self.lambda_dd * self.correction, self.repair_time or 0, detected=True))
        return AnyOf(tuple(parts)) if len(parts) > 1 else parts[0]

    @property
    def behaviour(self) -> str:
        """How it is treated, in a word or two."""
        law = self.law
        return law.parts[0].behaviour if self.is_channel and isinstance(law, AnyOf) else law.behaviour

    @property
    def unavailability(self) -> float | None:
        """The long-run share of time down, or None for an element that is never repaired or that ages."""
        return self.law.long_run

    @property
    def availability(self) -> float | None:
        """The long-run share of time up, or None for an element that is never repaired or that ages."""
        down = self.unavailability
        return None if down is None else 1 - down
