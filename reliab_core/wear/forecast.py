"""The forecast for a stock of buildings: its fitted ageing, and the major repairs to come."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reliab_core.records import Floats
from reliab_core.wear.ageing import Ageing, fit_ageing
from reliab_core.wear.condition import due_now
from reliab_core.wear.entropy import band_of, partial_uncertainty
from reliab_core.wear.inputs import EARLIEST_BUILT, OLDEST, Scale, Survey

AGES = np.arange(151.0)
"""The ages, in years, at which the forecast is tabulated."""


@dataclass(frozen=True)
class Forecast:
    """For the buildings that have an age. `members` are their indices in the survey.

    `due` is the expected number that have needed major repair by each year from now, year 0 first. `chance` is each
    one's chance of that within the horizon, and `years` its median wait.
    """

    scale: Scale
    ageing: Ageing
    members: NDArray[np.intp]
    ages: Floats
    wear: Floats
    due: Floats
    chance: Floats
    years: Floats

    @property
    def probabilities(self) -> Floats:
        """The chance of each band (column) at each of `AGES` (row)."""
        return self.ageing.probabilities(AGES, self.scale)

    @property
    def entropy(self) -> Floats:
        """The entropy (bits) at each of `AGES`."""
        return np.asarray(partial_uncertainty(self.probabilities).sum(axis=1))

    @property
    def coming(self) -> float:
        """The expected number that newly need major repair within the horizon."""
        return float(self.due[-1] - self.due[0])

    def observed(self) -> tuple[Floats, Floats, Floats]:
        """The survey in groups of like age: each one's mean age, its size, and its share (row) in each band."""
        width = 5 if len(self.ages) >= 1000 else 10
        group = np.unique(self.ages // width, return_inverse=True)[1]
        counts = np.zeros((group.max() + 1, len(self.scale.edges)))
        np.add.at(counts, (group, band_of(self.wear, self.scale.edges)), 1)
        sizes = counts.sum(axis=1)
        return np.bincount(group, self.ages) / sizes, sizes, counts / sizes[:, None]


def ages_of(survey: Survey, survey_year: int | None) -> tuple[Floats, NDArray[np.bool_]]:
    """Each building's age in years, NaN where it has none that can be used, and whether that is for being impossible.

    A building is taken as finished in the middle of its year. A stated age comes before a year built.
    """
    stated, built = survey.figures("age"), survey.figures("year_built")
    ages = np.where(np.isnan(stated), survey_year - built + 0.5 if survey_year else np.nan, stated)
    impossible = (ages < 0) | (ages > OLDEST) | (np.isnan(stated) & (built < EARLIEST_BUILT))
    return np.where(impossible, np.nan, np.where(ages == 0, 0.5, np.maximum(ages, 0.01))), impossible


def forecast(survey: Survey, ages: Floats, scale: Scale, horizon: int) -> Forecast:
    """Fit the buildings whose entry in `ages` is a number, and follow them for `horizon` years."""
    members = np.flatnonzero(~np.isnan(ages))
    ages, wear, already = ages[members], survey.figures("wear")[members], due_now(survey)[members]
    ageing = fit_ageing(ages, wear, scale)
    # Buildings of one age and band share a future, and a large stock has few such kinds.
    keys = ages[~already].round(2) + 1j * band_of(wear[~already], ageing.edges)
    _, first, kind, counts = np.unique(keys, return_index=True, return_inverse=True, return_counts=True)
    kinds = ages[~already][first], wear[~already][first]
    later = [counts @ ageing.repair_chance(*kinds, year) for year in range(1, horizon + 1)]
    chance, years = np.ones(len(ages)), np.zeros(len(ages))
    chance[~already], years[~already] = (
        ageing.repair_chance(*kinds, horizon)[kind],
        ageing.years_to_repair(*kinds)[kind],
    )
    return Forecast(scale, ageing, members, ages, wear, already.sum() + np.r_[0.0, later], chance, years)


def forecast_table(result: Forecast) -> pd.DataFrame:
    """The chance of each band, and the entropy, against age."""
    bands = dict(zip((f"P({label})" for label in result.scale.labels), result.probabilities.T, strict=True))
    return pd.DataFrame({"age (years)": AGES} | bands | {"entropy (bits)": result.entropy})


def repairs_table(result: Forecast, survey_year: int | None) -> pd.DataFrame:
    """The buildings expected to come to need major repair in each year, and all that have by then."""
    return pd.DataFrame(
        {
            "year" if survey_year else "years from now": np.arange(1, len(result.due)) + (survey_year or 0),
            "newly need major repair": np.diff(result.due),
            "in all, with those due now": result.due[1:],
        }
    )
