"""The risk matrix: each accident in a band of frequency and a band of deaths."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from reliab_core.study.bands import Bands
from reliab_core.study.chain.assessment import Assessment


@dataclass(frozen=True)
class Position:
    """An accident's frequency a year, its mean deaths when it comes, and its row and column."""

    frequency: float
    deaths: float
    cell: tuple[int, int]


@dataclass(frozen=True)
class Entry:
    """An accident `before` and `after` some measures; None where it cannot happen, or no measures are compared."""

    name: str
    before: Position | None
    after: Position | None

    @property
    def rises(self) -> bool:
        """Whether it enters the matrix, or a higher band on either axis."""
        if self.before and self.after:
            return any(new > old for old, new in zip(self.before.cell, self.after.cell, strict=True))
        return self.after is not None

    @property
    def falls(self) -> bool:
        """Whether it leaves the matrix, or enters a lower band and no higher one."""
        return self.before is not None and not self.rises and (not self.after or self.after.cell != self.before.cell)


def risk_matrix(bands: Bands, before: Assessment, after: Assessment | None = None) -> list[Entry]:
    """Every accident that can happen, with the most expected deaths before the measures first."""

    def position(result: Assessment | None, name: str) -> Position | None:
        if result is None or not (frequency := result.frequencies.get(name)):
            return None
        return Position(frequency, deaths := result.outcomes[name].mean, bands.cell(frequency, deaths))

    def rank(entry: Entry) -> tuple[float, str]:
        return -entry.before.frequency * entry.before.deaths if entry.before else 0, entry.name

    names = {*before.frequencies, *(after.frequencies if after else ())}
    entries = (Entry(name, position(before, name), position(after, name)) for name in names)
    return sorted((entry for entry in entries if entry.before or entry.after), key=rank)


def matrix_table(entries: Sequence[Entry], *, compared: bool) -> pd.DataFrame:
    """The matrix's accidents by their numbers, with their figures after the measures if those are `compared`."""
    columns: dict[str, list[object]] = {
        "No.": list(range(1, len(entries) + 1)),
        "Accident": [entry.name for entry in entries],
    }
    cases = {"": [entry.before for entry in entries]} | ({" after": [e.after for e in entries]} if compared else {})
    for when, positions in cases.items():
        columns[f"Frequency{when} (per year)"] = [item.frequency if item else 0.0 for item in positions]
        columns[f"Mean toll{when} (deaths)"] = [item.deaths if item else float("nan") for item in positions]
    return pd.DataFrame(columns)
