"""F-N curves that do not come from a site's scenarios: a table of frequencies, or a history of accidents."""

from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
import pandas as pd
from pydantic import Field, model_validator

from reliab_core.records import Floats, Name, NonNegative, Positive, Record
from reliab_core.site.people import Headcount
from reliab_core.site.societal.fn import FnCurve, Outcomes, fn_curve
from reliab_core.wording import counted, number


class FrequencyTable(Record):
    """Accidents with their own (not cumulative) frequencies a year. Rows that share a `curve` label form one curve."""

    frequency: tuple[NonNegative, ...]
    deaths: tuple[Headcount, ...]
    name: tuple[str, ...] = ()
    curve: tuple[str, ...] = ()

    @model_validator(mode="after")
    def _is_a_table(self) -> Self:
        if {len(column) for _, column in self if column} - {len(self.deaths)} or len(self.frequency) < len(self.deaths):
            raise ValueError("the table's columns differ in length")
        return self


class History(Record):
    """Accidents that happened: the deaths in each and, where known, its calendar year.

    `years` is the time observed; by default, the calendar years from the first record to the last, both included.
    `installations` and `exposed` are the average numbers of installations and of people at risk in that time.
    """

    name: Name = "Accident history"
    deaths: tuple[Headcount, ...]
    year: tuple[Annotated[int, Field(ge=1000, le=2999)], ...] = ()
    years: Annotated[float, Field(ge=1e-3, le=1e12)] | None = None
    installations: Positive | None = None
    exposed: Positive | None = None

    @model_validator(mode="after")
    def _has_a_span(self) -> Self:
        if self.year and len(self.year) != len(self.deaths):
            raise ValueError("the history's columns differ in length")
        if not self.year and self.years is None:
            raise ValueError("the accidents have no dates; add a date or year column, or give the years observed")
        return self

    @property
    def observed(self) -> float:
        """The years observed."""
        return self.years or max(self.year) - min(self.year) + 1


class FnData(Record):
    """What a user brings to the F-N page, beside the site."""

    table: FrequencyTable | None = None
    history: History | None = None


@dataclass(frozen=True, eq=False)
class Band:
    """Limits on F at each N, both a year."""

    deaths: Floats
    low: Floats
    high: Floats
    label: str


def table_curves(table: FrequencyTable) -> dict[str, FnCurve]:
    """One curve for each label of a frequency table."""
    labels = np.array([label or "Frequency table" for label in table.curve or [""] * len(table.deaths)])
    deaths, frequency = np.array(table.deaths), np.array(table.frequency)
    return {
        label: fn_curve([(Outcomes(deaths[labels == label], frequency[labels == label]), 1.0)])
        for label in dict.fromkeys(labels.tolist())
    }


def observed_curve(history: History) -> FnCurve:
    """F(N) = the accidents with N or more deaths, over the years observed."""
    return fn_curve([(Outcomes(np.array(history.deaths), np.ones(len(history.deaths))), 1 / history.observed)])


def installation_curve(history: History) -> FnCurve:
    """The curve of one average installation, which is what criteria are set for."""
    curve, count = observed_curve(history), history.installations or 1
    return FnCurve(curve.deaths, curve.frequency / count, curve.pll / count, curve.worst)


def history_band(history: History, confidence: float = 0.9) -> Band:
    """The exact (Garwood) two-sided Poisson limits on each step of the history's curve.

    For k accidents in T years they are χ²(α/2, 2k)/2T and χ²(1 − α/2, 2k + 2)/2T a year, at a steady rate. Source:
    [Garwood].
    """
    from scipy.special import gammaincinv

    curve = observed_curve(history)
    counts, tail = np.round(curve.frequency * history.observed), (1 - confidence) / 2
    low, high = np.array([gammaincinv(counts, tail), gammaincinv(counts + 1, 1 - tail)]) / history.observed
    return Band(curve.deaths, low, high, f"{confidence:.0%} confidence limits")


def observed_risks(history: History) -> tuple[float | None, float | None]:
    """Technical risk (accidents per installation a year) and individual risk (deaths per person a year)."""
    return (
        len(history.deaths) / history.observed / history.installations if history.installations else None,
        sum(history.deaths) / history.observed / history.exposed if history.exposed else None,
    )


def history_sentence(history: History) -> str:
    """The history's size in one sentence."""
    span = "one year" if history.observed == 1 else f"{number(history.observed, 4)} years"
    return (
        f"{counted(len(history.deaths), 'accident')} in {span} killed "
        f"{number(sum(history.deaths), 7)}; the largest killed {number(max(history.deaths, default=0), 7)}."
    )


def curve_table(curve: FnCurve, band: Band | None = None) -> pd.DataFrame:
    """The steps of a curve, with its limits if it has them."""
    table = pd.DataFrame({"N (deaths)": curve.deaths, "F of N or more (per year)": curve.frequency})
    if band is not None:
        table["Lower limit (per year)"], table["Upper limit (per year)"] = band.low, band.high
    return table
