"""A system as a safety function: its PFDavg and PFH, the standard's formulas, and its longest test interval."""

import math
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from reliab_core.components import Component
from reliab_core.errors import InputError, LimitError
from reliab_core.records import Floats, no_progress
from reliab_core.systems.analysis import SystemResult, curve, duration, time_mean
from reliab_core.systems.bdd.diagram import sensitivities
from reliab_core.systems.chances import Chances
from reliab_core.systems.events import scope_of
from reliab_core.systems.model import Parts, SafetyFunction, Subsystem, System
from reliab_core.systems.moments import averaging
from reliab_core.systems.structure import solved
from reliab_core.wording import number, quoted

_PFH_LIMITS = (1e-5, 1e-6, 1e-7, 1e-8)
_SMALL_DOSE = 0.1
_SHORTEST, _LONGEST = 24.0, 50 * 8760.0


@dataclass(frozen=True)
class Integrity:
    """The mean chance of failing on demand, and the dangerous failures per hour, each with its band of IEC 61508.

    The PFH leaves out a detected last failure, which is taken to trip the plant. A band of 0 is below SIL 1.
    """

    pfd_avg: float
    pfh: float | None
    sil: int

    @property
    def risk_reduction(self) -> float:
        """The risk reduction factor, RRF."""
        return 1 / self.pfd_avg if self.pfd_avg else math.inf

    @property
    def sil_high_demand(self) -> int | None:
        """The band for more than one demand a year."""
        return None if self.pfh is None else sum(self.pfh < limit for limit in _PFH_LIMITS)

    @property
    def next_limit(self) -> float:
        """The highest PFDavg of its band, or of SIL 1 where it is below that."""
        return 10.0 ** -max(self.sil, 1)


def integrity(result: SystemResult) -> Integrity | None:
    """None for a system that is neither a safety function nor proof-tested."""
    if result.sil is None or not (result.is_proof_tested or isinstance(result.system.model, SafetyFunction)):
        return None
    scope, solution = result.scope, solved(result.system.model, result.scope)

    def flow(state: Chances) -> Floats:
        return np.asarray(sensitivities(solution, state.down, state.up)[2] * state.up * state.hazard)

    moments = replace(averaging(scope, over_mission=result.depends_on_mission), trips=True)
    known = result.coherent and result.failure_frequency is not None
    pfh = float(time_mean(solution, scope, moments, flow, no_progress).sum()) if known else None
    return Integrity(result.average_unavailability, pfh, result.sil)


def simplified(part: Subsystem, channel: Component) -> tuple[float, float] | None:
    """PFDavg and PFH by the standard's formulas, for channels tested together while λDU·T is small.

    With k = N − M + 1 and t(j) = (λDU/λD)·(T/(j + 1) + MRT) + (λDD/λD)·MTTR,
    PFDavg = N!/(M − 1)!·λᵏ·t(1)…t(k) + β·λDU·(T/2 + MRT) + βD·λDD·MTTR. Source: [IEC 61508-6].
    """
    undetected, detected = channel.failure_rate or 0, (channel.lambda_dd or 0) * channel.correction
    if not (hidden := _hidden_for(channel)) or not undetected + detected:
        return None
    restore = channel.repair_time or 0
    repair = restore if channel.test_repair_time is None else channel.test_repair_time
    defeating = part.channels - part.need + 1
    beta, beta_d = (part.beta, part.beta_d) if defeating > 1 else (0, 0)
    down = [
        (undetected * (hidden / (j + 1) + repair) + detected * restore) / (undetected + detected)
        for j in range(1, defeating + 1)
    ]
    rate, ways = (1 - beta) * undetected + (1 - beta_d) * detected, math.perm(part.channels, defeating)
    common = beta * undetected * (hidden / 2 + repair) + beta_d * detected * restore
    last = ways * math.prod(rate * time for time in down[:-1])
    return last * rate * down[-1] + common, last * (1 - beta) * undetected + beta * undetected


def _hidden_for(channel: Component) -> float:
    """The mean of the intervals at which its failures are found."""
    if channel.modes or channel.shape or channel.probability is not None:
        return 0
    found = 1 if channel.coverage is None else channel.coverage
    return found * (channel.test_interval or channel.mission or 0) + (1 - found) * (channel.mission or 0)


def _channels(result: SystemResult) -> list[tuple[Subsystem, Component]]:
    model, figures = result.system.model, dict(result.scope.figures)
    parts = model.subsystems if isinstance(model, SafetyFunction) else ()
    return [(part, data) for part in parts if isinstance(data := figures[part.name], Component)]


def subsystems_table(result: SystemResult) -> pd.DataFrame:
    """Each subsystem's exact PFDavg and its share, beside the standard's formulas."""
    rows = []
    for part, channel in _channels(result):
        exact = float(result.mean_down[list(result.scope.causes[part.name])].sum())
        rows.append((part.name, part.vote, exact, *(simplified(part, channel) or (math.nan, math.nan))))
    frame = pd.DataFrame(
        rows, columns=["subsystem", "vote", "PFDavg", "simplified PFDavg", "simplified PFH (per hour)"]
    )
    frame.insert(3, "share", frame["PFDavg"] / (frame["PFDavg"].sum() or math.nan))
    return frame


def formula_warnings(result: SystemResult) -> list[str]:
    """Where the simplified formulas do not hold."""
    long = [part.name for part, item in _channels(result) if (item.failure_rate or 0) * _hidden_for(item) > _SMALL_DOSE]
    text = (
        f"λDU·T is over {_SMALL_DOSE} for {quoted(long)}, where the simplified formulas are too high. The exact "
        "figure holds."
    )
    return [text] if long else []


def longest_interval(system: System, parts: Parts, target: float) -> float | None:
    """The longest proof-test interval, the same for all tested components, at which PFDavg meets the target.

    It is sought from a day up to the first overhaul or 50 years, to three digits. None where even daily tests fail.
    """
    if not 0 < target < 1:
        raise InputError("A target for PFDavg must lie between 0 and 1, such as 0.001 for SIL 3.")
    rows = [row for _, data in scope_of([system], parts).figures if isinstance(data, Component) for row in data.rows]
    if not any(row.test_interval for row in rows):
        raise InputError(f"No component of “{system.name}” has a test interval that could be changed.")

    def meets(hours: float) -> bool:
        def retimed(row: Component) -> Component:
            times = {"test_interval": hours, "test_offset": row.test_offset * hours / (row.test_interval or 1)}
            return row.model_copy(update=times) if row.test_interval else row

        own, given = (tuple(item.each_row(retimed) for item in items) for items in (system.figures, parts.components))
        scope = scope_of([system.model_copy(update={"figures": own})], parts.model_copy(update={"components": given}))
        moments = averaging(scope, over_mission=True)
        return float(curve(solved(system.model, scope), scope, moments)[1] @ moments.weights) <= target

    high = min([_LONGEST, *(row.mission for row in rows if row.mission and row.coverage not in (None, 1))])
    if meets(high):
        return high
    low = high
    try:
        while not meets(low := max(low / 4, _SHORTEST)):
            if (high := low) == _SHORTEST:
                return None
    except LimitError:
        return None
    while high > low * 1.0005:
        low, high = (middle, high) if meets(middle := math.sqrt(low * high)) else (low, middle)
    step = 10.0 ** (math.floor(math.log10(low)) - 2)
    return math.floor(low / step) * step


def interval_sentence(hours: float | None, target: float) -> str:
    """The longest interval in plain words."""
    if hours is None:
        return f"No test interval gives a PFDavg of {number(target)}: the failures that tests do not find are too many."
    return (
        f"With every proof test at most {number(hours)} hours apart ({duration(hours)}), PFDavg is within "
        f"{number(target)}."
    )
