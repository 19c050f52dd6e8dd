"""State probabilities against time, and the indicators that sum them."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from reliab_core.markov.long_run import Mask
from reliab_core.records import Floats


@dataclass(frozen=True)
class History:
    """The probability of each state (column, the start first) at each time (row).

    Each indicator is a sum of its own states, never 1 less the others, so that a tiny one keeps its digits.
    """

    states: tuple[str, ...]
    failed: Mask
    times: Floats
    time_unit: str
    probabilities: Floats

    @property
    def reliability(self) -> Floats:
        """The chance of any state that has not failed."""
        return self._total(~self.failed)

    @property
    def failure(self) -> Floats:
        """The chance of a failed state."""
        return self._total(self.failed)

    @property
    def survivability(self) -> Floats:
        """The chance of a state that is damaged but has not failed."""
        return self._total(~self.failed & (np.arange(len(self.states)) > 0))

    @property
    def indicators(self) -> dict[str, float]:
        """The three indicators at the end."""
        return {name: float(getattr(self, name)[-1]) for name in ("reliability", "failure", "survivability")}

    def _total(self, members: Mask) -> Floats:
        return np.asarray(np.minimum(self.probabilities @ members, 1))


def history_table(history: History) -> pd.DataFrame:
    """The indicators and every state against time."""
    columns = {
        f"time ({history.time_unit})": history.times,
        "reliability": history.reliability,
        "survivability": history.survivability,
        "failure": history.failure,
    }
    return pd.DataFrame(columns | {f"P({name})": history.probabilities[:, i] for i, name in enumerate(history.states)})
