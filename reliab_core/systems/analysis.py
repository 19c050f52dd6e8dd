"""A system's exact availability, failure frequency and importance measures."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from reliab_core.cache import remembered
from reliab_core.components import Component
from reliab_core.components.laws.base import Moments
from reliab_core.errors import LimitError
from reliab_core.records import HOURS_PER_YEAR, Floats, Progress, no_progress
from reliab_core.systems.bdd.building import solve
from reliab_core.systems.bdd.circuit import Builder, variable
from reliab_core.systems.bdd.diagram import Diagram, Solution, batches, probabilities, sensitivities
from reliab_core.systems.bdd.limits import EXTRA, FULL, Budget
from reliab_core.systems.chances import Chances, chances
from reliab_core.systems.events import Scope, scope_of
from reliab_core.systems.failure_frequency import changes_in
from reliab_core.systems.fault_tree import FaultTree
from reliab_core.systems.model import Parts, SafetyFunction, System
from reliab_core.systems.moments import averaging, check_work, proof_cycles
from reliab_core.systems.structure import element_literals, negated_events, solved
from reliab_core.systems.warnings import data_warnings, result_warnings
from reliab_core.wording import counted, number, per_year, percent

_SIL_LIMITS = (1e-1, 1e-2, 1e-3, 1e-4)
_STRUCTURAL = WeakKeyDictionary[Diagram, dict[tuple[bool, ...], Floats]]()


@dataclass(frozen=True, eq=False)
class SystemResult:
    """Times are in hours and the frequency is per hour. A figure that the data leave undefined is None.

    `importance` maps each measure to its values for `scope.events`. Common causes are events of their own.
    """

    system: System
    scope: Scope
    coherent: bool
    availability: float
    unavailability: float
    average_unavailability: float
    failure_frequency: float | None
    importance: dict[str, Floats] = field(repr=False)
    mean_down: Floats = field(repr=False)
    mean_up: Floats = field(repr=False)
    warnings: tuple[str, ...]

    def _per_failure(self, share: float) -> float | None:
        if self.failure_frequency is None or not (share or self.failure_frequency):
            return None
        return share / self.failure_frequency if self.failure_frequency else math.inf

    @property
    def mean_up_time(self) -> float | None:
        """The availability over the failure frequency."""
        return self._per_failure(self.availability)

    @property
    def mean_down_time(self) -> float | None:
        """The unavailability over the failure frequency."""
        return self._per_failure(self.unavailability)

    def reliability(self, hours: float) -> float | None:
        """The chance of no failure for a time. It is an approximation, good while repairs are short."""
        up = self.mean_up_time
        return None if up is None else math.exp(-hours / up) if up else float(not hours)

    @property
    def depends_on_mission(self) -> bool:
        """Whether the unavailability is that at the mission time, and so can differ from its average."""
        return any(law.ages for law in self.scope.laws.values())

    @property
    def is_unrepaired(self) -> bool:
        """Whether all its elements are components with a rate and nothing more, so that it has no downtime to speak
        of.
        """
        return self.coherent and all(
            isinstance(data, Component) and data.behaviour == "not repaired" for _, data in self.scope.figures
        )

    @property
    def is_proof_tested(self) -> bool:
        """Whether any element is a tested standby."""
        return bool(proof_cycles(self.scope))

    @property
    def is_momentary(self) -> bool:
        """Whether the top event has a frequency but lasts no time, as where an initiating event meets barriers."""
        return bool(self.failure_frequency) and not self.average_unavailability

    @property
    def sil(self) -> int | None:
        """The low-demand band of IEC 61508 in which the average unavailability lies; 0 is below SIL 1."""
        return None if self.is_momentary else sum(self.average_unavailability < limit for limit in _SIL_LIMITS)

    @property
    def weakest(self) -> tuple[str, float] | None:
        """The most critical event, and the share of the unavailability that would go with it."""
        shares = np.nan_to_num(self.importance["criticality"]).round(12)
        return (self.scope.events[int(shares.argmax())].name, float(shares.max())) if (shares > 0).any() else None

    @property
    def sentence(self) -> str:
        """The answer in plain words."""
        if self.is_momentary:
            return f"“{self.system.name}” occurs {per_year((self.failure_frequency or 0) * HOURS_PER_YEAR)}."
        if isinstance(self.system.model, SafetyFunction):
            down = self.average_unavailability
            band = f"in the SIL {self.sil} band" if self.sil else "short of the SIL 1 band"
            text = f"“{self.system.name}” cuts the risk {number(1 / down if down else math.inf, 2)} times"
            text += f" (PFDavg {number(down)}, {band})"
        elif self.is_unrepaired:
            text = (
                f"With no repairs, “{self.system.name}” fails within {number(self.system.hours, 6)} hours with a "
                f"probability of {number(self.unavailability)}"
            )
            return f"{text}. For its availability and downtime, give repair times." + (
                f" Its weakest point is “{self.weakest[0]}”." if self.weakest else ""
            )
        elif self.failure_frequency is None or self.depends_on_mission:
            when = f" at {number(self.system.hours, 6)} hours" if self.depends_on_mission else ""
            text = f"“{self.system.name}” is down{when} with a probability of {number(self.unavailability)}"
            text += f" ({number(self.average_unavailability)} on average)" if self.depends_on_mission else ""
        else:
            share = self.unavailability
            up = percent(self.availability) if share > 1e-13 or not share else f"all but {number(share, 2)}"
            text = (
                f"“{self.system.name}” is available {up} of the time (down {duration(share * HOURS_PER_YEAR)} a year)"
            )
        if not self.weakest:
            return f"{text}."
        name, share = self.weakest
        tied = int(np.isclose(self.importance["criticality"], share, rtol=1e-9).sum()) - 1
        equals = f" (level with {counted(tied, 'other')})" if tied else ""
        return f"{text}. Its weakest point is “{name}”{equals}, behind {percent(min(share, 1))} of the unavailability."


def duration(hours: float | None) -> str:
    """A time in the unit that suits it.

    >>> duration(0.05), duration(31708)
    ('3 minutes', '3.62 years')
    """
    if hours is None or math.isinf(hours):
        return number(hours)
    units = (
        ("year", HOURS_PER_YEAR, 1),
        ("day", 24, 3),
        ("hour", 1, 1),
        ("minute", 1 / 60, 1),
        ("second", 1 / 3600, 0),
    )
    unit, size = next((unit, size) for unit, size, least in units if hours >= size * least)
    return f"{(figure := number(hours / size))} {unit}{'s' if figure != '1' else ''}"


def probability(
    system: System, parts: Parts, progress: Progress = no_progress, budget: Budget = FULL
) -> tuple[float, float]:
    """The availability and the unavailability alone."""
    scope = scope_of([system], parts)
    solution = solved(system.model, scope, progress, budget)
    up, down = curve(solution, scope, moments := averaging(scope, over_mission=False), progress)
    return _share(up @ moments.weights), _share(down @ moments.weights)


def analyse(system: System, parts: Parts, progress: Progress = no_progress) -> SystemResult:
    """Solve a system exactly. Past the limits on its diagram it raises `LimitError`, and `bounds` still answers."""
    scope = scope_of([system], parts)
    return _analysed(progress, system, scope, tuple(data_warnings(system, parts, scope)))


@remembered(32)
def _analysed(progress: Progress, system: System, scope: Scope, doubts: tuple[str, ...]) -> SystemResult:
    solution = solved(system.model, scope, progress)
    moments = averaging(scope, over_mission=False)

    def measure(state: Chances) -> Floats:
        failed, working, birnbaum = sensitivities(solution, state.down, state.up)
        flow = birnbaum * state.up * state.hazard
        return np.stack([failed, working, birnbaum, birnbaum * state.down, flow, state.down, state.up])

    up, down = (_share(side @ moments.weights) for side in curve(solution, scope, moments, progress))
    failed, working, birnbaum, critical, flow, *means = time_mean(solution, scope, moments, measure, progress)
    negated = negated_events(system.model, scope)
    warnings = [*doubts, *result_warnings(system, scope, negated=bool(negated))]
    frequency = float(flow.sum()) if any(law.has_rate for law in scope.laws.values()) else None
    if frequency is not None and negated and isinstance(system.model, FaultTree):
        try:
            frequency = _frequency_with_negation(system.model, scope, moments, negated, progress)
        except LimitError as error:
            frequency = None
            warnings.append(f"The failure frequency and the mean times are missing. {error}")
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        importance = {
            "criticality": critical / down,
            "birnbaum": birnbaum,
            "structural": _structural(solution, scope),
            "raw": failed / down,
            "rrw": down / working,
        }
    average = down
    if any(law.ages for law in scope.laws.values()):
        whole = averaging(scope, over_mission=True)
        average = _share(curve(solution, scope, whole, progress)[1] @ whole.weights)
    return SystemResult(
        system, scope, not negated, up, down, average, frequency, importance, means[0], means[1], tuple(warnings)
    )


def _structural(solution: Solution, scope: Scope) -> Floats:
    """It does not depend on the figures, so it is kept for as long as the diagram is."""
    own = tuple(len(event.members) == 1 for event in scope.events)
    known = _STRUCTURAL.setdefault(solution[-1], {})
    if own not in known:
        halves = 0.5 * np.array(own).reshape(-1, 1)
        known[own] = sensitivities(solution, halves, 1 - halves)[2, :, 0]
    return known[own]


def importance_table(result: SystemResult) -> pd.DataFrame:
    """Each event's importance, the most critical first."""
    measures = result.importance
    frame = pd.DataFrame(
        {
            "name": pd.Series([event.name for event in result.scope.events], dtype="string"),
            "criticality": measures["criticality"],
            "Birnbaum": measures["birnbaum"],
            "structural": measures["structural"],
            "RAW": measures["raw"],
            "RRW": measures["rrw"],
        }
    )
    return frame.sort_values(
        "criticality", ascending=False, kind="stable", ignore_index=True, key=lambda s: s.round(12)
    )


def curve(
    solution: Solution, scope: Scope, moments: Moments, progress: Progress = no_progress
) -> tuple[Floats, Floats]:
    """The first root's chance of being false, and true, at each moment."""
    up, down = np.empty((2, len(moments)))
    for span in _spans(solution, scope, moments, progress):
        state = chances(scope, moments.part(span))
        down[span], up[span] = (side[0] for side in probabilities(solution, state.down, state.up))
    return up, down


def _spans(solution: Solution, scope: Scope, moments: Moments, progress: Progress) -> Iterator[slice]:
    check_work(solution, scope, moments)
    for span in batches(solution, len(moments), len(scope.events)):
        if span.start:
            progress(span.start / len(moments), "Following the system through time")
        yield span


def time_mean(
    solution: Solution, scope: Scope, moments: Moments, measure: Callable[[Chances], Floats], progress: Progress
) -> Floats:
    """The average over the moments of something that is measured at each."""
    spans = _spans(solution, scope, moments, progress)
    return np.asarray(sum(measure(chances(scope, moments.part(span))) @ moments.weights[span] for span in spans))


def _share(value: float | Floats) -> float:
    return min(max(float(value), 0.0), 1.0)


def _frequency_with_negation(
    tree: FaultTree, scope: Scope, moments: Moments, negated: set[int], progress: Progress
) -> float:
    """Birnbaum's measure would net the failures that bring the system down against those that bring it back."""
    changes = changes_in(scope, range(len(scope.events)), negated)
    builder = Builder(changes.variables)
    before = [variable(index) for index in range(len(scope.events))]
    was, becomes = (
        builder.add(tree.gates_under([tree.top]), element_literals(builder, scope, events))[tree.top]
        for events in (before, changes.after(builder, before))
    )
    onset = builder.all_of([was ^ 1, becomes, changes.exactly_one(builder)])
    solution = solve(builder.circuit([onset]), EXTRA, progress)
    return float(time_mean(solution, scope, moments, lambda state: changes.frequencies(solution, state), progress)[0])
