"""A frame under its stated shaking: the state probabilities, the storey that goes first, and the annual risk."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from reliab_core.frames.fragility import Fragility, chain_fragility, fragility
from reliab_core.frames.frame import Frame
from reliab_core.frames.risk import annual_frequency, frame_warnings
from reliab_core.frames.states import FrameStates, frame_states
from reliab_core.frames.storeys import springs
from reliab_core.markov import History
from reliab_core.records import Floats, chance_within
from reliab_core.wording import counted, number, percent

SCREENING = (
    "This is a screening model, not a design check. Against nonlinear time-history simulation, its median PGA is 0.88 "
    "to 0.98 of the simulated one for four reference frames on firm soil, and 0.66 to 1.01 over nine frames on three "
    "soils. It tends to err low, on the safe side, most for long periods and very unequal end moments. A mechanism is "
    "the loss of a storey's lateral stiffness, not a collapse."
)
_STEPS = 100
_MOST_SHOWN = 8
_MOST_HINGE_GROUPS = 4


@dataclass(frozen=True)
class FrameResult:
    """`states`, `history` and `median_pga` are the chain's own; `curve` and `annual_frequency` are widened.

    Over the storeys from the ground up: `hinged` is the chance of standing with hinges there at the end, `first` each
    one's share of the mechanisms at the stated PGA, and `first_at_median` the same at the median PGA.
    """

    frame: Frame
    periods: tuple[float, ...]
    states: dict[str, float]
    history: History
    mean_time_to_mechanism: float
    hinged: Floats
    first: Floats
    first_at_median: Floats
    chain_curve: Fragility
    curve: Fragility
    annual_frequency: float | None
    warnings: tuple[str, ...]

    @property
    def median_pga(self) -> float:
        """The PGA (g) at which the chain gives even odds of a mechanism."""
        return self.chain_curve.median

    @property
    def widened_failure(self) -> float:
        """The chance of a mechanism at the stated PGA, allowing for what the model leaves out."""
        return float(self.curve.at(self.frame.pga))

    @property
    def chance_in_50_years(self) -> float | None:
        """The chance of a mechanism in 50 years, where there is a hazard curve."""
        return None if self.annual_frequency is None else float(chance_within(self.annual_frequency, 50))

    @property
    def first_storey(self) -> int:
        """The storey that most likely becomes the mechanism at the stated PGA; 1 is the ground storey."""
        return int(self.first.argmax()) + 1

    @property
    def weakest_storey(self) -> int:
        """The storey that sets the median PGA, and so the one to strengthen."""
        return int(self.first_at_median.argmax()) + 1

    @property
    def sentence(self) -> str:
        """The answer in a line."""
        text = f"At {number(self.frame.pga)} g the chance of a mechanism is {_roughly(self.widened_failure)}"
        if len(self.first) > 1:
            text += f", most likely in storey {self.first_storey}"
        if self.chance_in_50_years is not None:
            text += f"; at this site it is {_roughly(self.chance_in_50_years)} in 50 years"
        return text + "."


def _roughly(chance: float) -> str:
    """A screening model cannot tell 99.9% from 99.999%."""
    return "over 99%" if chance > 0.99 else percent(chance)


@lru_cache(maxsize=16)
def analyse_frame(frame: Frame) -> FrameResult:
    """Generate the frame's chain and solve it."""
    states = frame_states(frame.storeys, frame.soil)
    probabilities = states.history(frame.pga, frame.duration, _STEPS)
    final, own = probabilities[-1], chain_fragility(frame)
    typical = own.median if math.isfinite(own.median) else math.exp(own.log_pga[-1])
    at_median = states.outcome(typical, frame.duration)[1]
    first_at_median = _shares(at_median, np.full(len(at_median), 1 / len(at_median)))
    first = _shares(final[states.standing :], first_at_median)
    warnings = frame_warnings(frame)
    if first[first_at_median.argmax()] < 0.9 * first.max():
        warnings += (
            f"Frame “{frame.name}”: storey {first.argmax() + 1} goes first at {number(frame.pga)} g, but storey "
            f"{first_at_median.argmax() + 1} does near the median PGA, and is the one to strengthen.",
        )
    return FrameResult(
        frame,
        states.periods,
        dict(zip(states.names, final.tolist(), strict=True)),
        _grouped(states, probabilities, frame.duration),
        states.mean_time_to_mechanism(frame.pga),
        final[: states.standing] @ states.hinged,
        first,
        first_at_median,
        own,
        fragility(frame),
        None if frame.hazard is None else annual_frequency(frame),
        warnings,
    )


def _shares(chances: Floats, otherwise: Floats) -> Floats:
    return chances / chances.sum() if chances.sum() > 1e-290 else otherwise


def _groups(states: FrameStates) -> tuple[list[str], Floats]:
    """The names of the groups and which states (row) are in each (column): by the number of hinged storeys."""
    names, storeys = states.names, states.hinged.shape[1]
    if len(names) <= _MOST_SHOWN:
        return names, np.eye(len(names))
    labels, group_of_count = [names[0]], [0]
    for counts in np.array_split(np.arange(1, len(states.staged) + 1), _MOST_HINGE_GROUPS):
        if len(counts):
            group_of_count += [len(labels)] * len(counts)
            labels.append((f"{counts[0]}–" if len(counts) > 1 else "") + f"{counted(counts[-1], 'storey')} hinged")
    group = np.r_[np.array(group_of_count)[states.hinged.sum(axis=1)], np.full(storeys, len(labels))]
    return [*labels, "a mechanism"], np.eye(len(labels) + 1)[group]


def _grouped(states: FrameStates, probabilities: Floats, duration: float) -> History:
    names, members = _groups(states)
    failed = members[states.standing :].sum(axis=0) > 0
    return History(tuple(names), failed, np.linspace(0, duration, _STEPS + 1), "seconds", probabilities @ members)


def group_moves(frame: Frame) -> list[tuple[str, str, float | None]]:
    """The moves between the states of the frame's history. Between groups of states there is no single rate."""
    states = frame_states(frame.storeys, frame.soil)
    names, members = _groups(states)
    source, target, rate = states.transitions(frame.pga)
    if len(names) == len(members):
        return [(names[a], names[b], float(r)) for a, b, r in zip(source, target, rate, strict=True)]
    group = members.argmax(axis=1)
    pairs = (divmod(pair, len(names)) for pair in np.unique(group[source] * len(names) + group[target]))
    return [(names[a], names[b], None) for a, b in pairs if a != b]


def rates_table(frame: Frame) -> pd.DataFrame:
    """Every transition of the generated chain, as `read_chain` reads it."""
    states = frame_states(frame.storeys, frame.soil)
    source, target, rate = states.transitions(frame.pga)
    names, order = np.array(states.names), np.argsort(source, kind="stable")
    return pd.DataFrame({"from": names[source[order]], "to": names[target[order]], "rate (per second)": rate[order]})


def storey_results_table(result: FrameResult) -> pd.DataFrame:
    """Each storey's limits and how likely it is to go first."""
    spring = springs(result.frame.storeys)
    return pd.DataFrame(
        {
            "storey": np.arange(1, len(result.first) + 1),
            "share of mechanisms": result.first,
            "share at the median PGA": result.first_at_median,
            "chance of standing with hinges": result.hinged,
            "drift at first hinges (mm)": np.where(spring.hinge_drift > 0, 1e3 * spring.hinge_drift, np.nan),
            "drift at mechanism (mm)": 1e3 * spring.mechanism_drift,
        }
    )


def fragility_pgas(*results: FrameResult) -> Floats:
    """Even steps of PGA (g) over which the designs' fragility curves rise."""
    top = max(result.curve.pga_at(0.98 * result.curve.probability[-1]) for result in results)
    return np.linspace(0, 1.1 * top, 161)


def fragility_table(*results: FrameResult) -> pd.DataFrame:
    """The widened and the chain's own curve of each design."""
    pga = fragility_pgas(*results)
    columns = {"PGA (g)": pga}
    for result in results:
        columns[f"{result.frame.name}: chance of a mechanism"] = result.curve.at(pga)
        columns[f"{result.frame.name}: the chain alone"] = result.chain_curve.at(pga)
    return pd.DataFrame(columns)


def gain_sentence(before: FrameResult, after: FrameResult) -> str:
    """What a second design changes, in a line."""
    text = f"The median PGA goes from {number(before.median_pga)} g to {number(after.median_pga)} g"
    if before.chance_in_50_years is not None and after.chance_in_50_years is not None:
        text += ", and the chance in 50 years from "
        text += f"{_roughly(before.chance_in_50_years)} to {_roughly(after.chance_in_50_years)}"
    moved = after.weakest_storey != before.weakest_storey
    return text + (f"; storey {after.weakest_storey} is then the weakest." if moved else ".")


def designs_table(*results: FrameResult) -> pd.DataFrame:
    """The main figures of designs side by side, each under its own shaking and hazard."""
    return pd.DataFrame(
        {
            "design": [result.frame.name for result in results],
            "median PGA (g)": [result.median_pga for result in results],
            "PGA (g)": [result.frame.pga for result in results],
            "chance of a mechanism": [result.widened_failure for result in results],
            "frequency (per year)": pd.Series([result.annual_frequency for result in results], dtype=float),
            "chance in 50 years": pd.Series([result.chance_in_50_years for result in results], dtype=float),
            "weakest storey": [result.weakest_storey for result in results],
        }
    )
