"""A chain solved: its states through time and in the long run, and what may be wrong with it."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from reliab_core.markov.chain import Chain
from reliab_core.markov.history import History
from reliab_core.markov.long_run import Mask, mean_time_to, reachable, steady_state
from reliab_core.markov.transient import dense_history, transition_matrix
from reliab_core.records import Floats
from reliab_core.wording import percent, quoted

_STEPS = 128


@dataclass(frozen=True)
class ChainResult:
    """Times are in the chain's own unit. It is `repairable` if a failed state leads back to a working one.

    `ever_failed` is the chance of at least one failure by the chain's time, repaired or not.
    """

    chain: Chain
    history: History
    steady: Floats
    mean_time_to_failure: float
    repairable: bool
    ever_failed: float
    warnings: tuple[str, ...]

    @property
    def states(self) -> dict[str, float]:
        """The probability of each state at the chain's time."""
        return dict(zip(self.history.states, self.history.probabilities[-1].tolist(), strict=True))

    @property
    def steady_failure(self) -> float:
        """The long-run chance of being in a failed state."""
        return min(float(self.steady @ self.history.failed), 1.0)

    @property
    def sentence(self) -> str:
        """The answer in a line."""
        at, end = f"After {self.chain.time:,.10g} {self.chain.time_unit}", self.history.indicators
        if self.repairable:
            return (
                f"{at} the system works with a chance of {percent(end['reliability'])}; "
                f"in the long run it is down {percent(self.steady_failure)} of the time."
            )
        return (
            f"{at} the chance of failure is {percent(end['failure'])}, "
            f"and that of surviving with damage is {percent(end['survivability'])}."
        )


@lru_cache(maxsize=16)
def analyse_chain(chain: Chain) -> ChainResult:
    """Solve the chain from its first state."""
    rates, states = chain.rates, chain.states
    failed = np.array([state in chain.failed for state in states])
    times = np.linspace(0, chain.time, _STEPS + 1)
    history = History(states, failed, times, chain.time_unit, dense_history(rates, chain.time, _STEPS))
    reach = reachable(rates)
    repairable = bool(rates[np.ix_(failed & reach[0], ~failed)].any())
    unrepaired = transition_matrix(rates * ~failed[:, None], chain.time)[0] if repairable else history.probabilities[-1]
    return ChainResult(
        chain,
        history,
        steady_state(rates),
        mean_time_to(rates, failed),
        repairable,
        min(float(unrepaired @ failed), 1.0),
        _warnings(chain, failed, reach),
    )


def _warnings(chain: Chain, failed: Mask, reach: Mask) -> tuple[str, ...]:
    states, found = np.array(chain.states, dtype=object), []
    spellings = Counter(state.casefold() for state in chain.states)
    if alike := [state for state in chain.states if spellings[state.casefold()] > 1]:
        found.append(f"{quoted(alike)} differ only in letter case, and count as separate states.")
    if not reach[0].all():
        found.append(f"nothing leads from the start, “{states[0]}”, to {quoted(states[~reach[0]])}.")
    if failed[0]:
        found.append(f"it starts in a failed state, “{states[0]}”. The start is the first row's “from”.")
    if not failed.any():
        found.append("no state is marked as failed, so its reliability is 1.")
    elif (safe := reach[0] & ~reach[:, failed].any(axis=1)).any():
        found.append(
            f"no failure can follow {quoted(states[safe])}, which overstates reliability over a long time. "
            "Add the ways out, if there are any."
        )
    return tuple(f"Chain “{chain.name}”: {text}" for text in found)


def states_table(result: ChainResult) -> pd.DataFrame:
    """Each state's probability at the chain's time and in the long run."""
    history = result.history
    return pd.DataFrame(
        {
            "state": history.states,
            "failed": np.where(history.failed, "yes", "no"),
            f"probability at {result.chain.time:g} {history.time_unit}": history.probabilities[-1],
            "in the long run": result.steady,
        }
    )
