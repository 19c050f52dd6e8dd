"""Risk criteria, and the verdict of a curve or a place against them."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray
from pydantic import Field, model_validator

from reliab_core.records import Floats, Name, Record
from reliab_core.site.societal.fn import FnCurve
from reliab_core.site.substances import Share
from reliab_core.wording import at_least, number

Region = Literal["intolerable", "tolerable", "acceptable", "not judged"]
Deaths = Annotated[float, Field(ge=0.01, le=1e9)]

REGIONS: tuple[Region, ...] = ("acceptable", "tolerable", "not judged", "intolerable")
"""From the best verdict to the worst."""
_NO_RISK = 1e-12
REGION_WORDS: dict[Region, str] = {
    "intolerable": "Over the limit",
    "tolerable": "Tolerable if ALARP",
    "acceptable": "Acceptable",
    "not judged": "Not judged",
}


class CriterionLine(Record):
    """The line F = constant / N^slope a year, from `first` to `last` deaths.

    Risk above a `limit` is intolerable. Risk above a `negligible` line must be made as low as reasonably practicable.
    """

    name: Name
    constant: Annotated[float, Field(ge=1e-20, le=1e6)]
    slope: Annotated[float, Field(ge=0, le=5)] = 1.0
    first: Deaths = 1.0
    last: Deaths | None = None
    role: Literal["limit", "negligible"] = "limit"

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.last is not None and self.last <= self.first:
            raise ValueError("the last N must be above the first")
        return self

    def limit(self, deaths: ArrayLike) -> Floats:
        """The frequency that the line allows at each N; infinite where it does not apply."""
        n = np.asarray(deaths, dtype=float)
        applies = (n >= self.first) & (n <= (self.last or np.inf))
        return np.where(applies, self.constant / np.maximum(n, self.first) ** self.slope, np.inf)


class Criteria(Record):
    """F-N lines, and limits on the risk a year at a place. The defaults are the United Kingdom's."""

    name: Name = "United Kingdom"
    lines: tuple[CriterionLine, ...] = (
        CriterionLine(name="UK upper line", constant=1e-2),
        CriterionLine(name="UK lower line", constant=1e-4, role="negligible"),
    )
    public_limit: Share | None = 1e-4
    worker_limit: Share | None = 1e-3
    negligible_risk: Share | None = 1e-6

    def limit(self, deaths: ArrayLike, role: str = "limit") -> Floats:
        """The lowest frequency that the lines of a role allow at each N; infinite where none applies."""
        allowed = [line.limit(deaths) for line in self.lines if line.role == role]
        return np.asarray(np.min([np.full(np.shape(deaths), np.inf), *allowed], axis=0))

    def individual_limits(self, uses: NDArray[np.str_], time_shares: Floats) -> Floats:
        """The risk a year above which each spot is intolerable; infinite where the criteria set none.

        A worker's risk counts by their share of the time. Where the use is not stated, only the workers' limit is sure.
        """
        workers = (self.worker_limit or np.inf) / np.maximum(time_shares, 1e-100)
        return np.select([uses == "public", uses == "out of scope"], [self.public_limit or np.inf, np.inf], workers)

    def individual_ranks(self, risks: Floats, uses: NDArray[np.str_], time_shares: Floats) -> NDArray[np.intp]:
        """The verdict on each spot, as its place in `REGIONS`."""
        limits, unstated = self.individual_limits(uses, time_shares), uses == ""
        sure = np.where(unstated, self.public_limit or np.inf, limits)
        own = np.where(uses == "workers", risks * time_shares, risks)
        slight = own <= (self.negligible_risk or _NO_RISK) * ON_THE_LINE
        acceptable, tolerable, not_judged, intolerable = range(len(REGIONS))
        cases = (
            (risks > limits * ON_THE_LINE, intolerable),
            (uses == "out of scope", acceptable),
            (risks > sure * ON_THE_LINE, not_judged),
            (slight, acceptable),
            (np.isinf(sure), not_judged),
        )
        passed = acceptable if self.negligible_risk is None else tolerable
        return np.select([case for case, _ in cases], [rank for _, rank in cases], passed)


# A value that equals its limit must not cross it by rounding.
ON_THE_LINE = 1 + 1e-9

PRESETS = {
    criteria.name: criteria
    for criteria in (
        Criteria(),
        Criteria(
            name="Netherlands",
            lines=(CriterionLine(name="Dutch orientation value", constant=1e-3, slope=2, first=10),),
            public_limit=1e-6,
            worker_limit=None,
            negligible_risk=None,
        ),
    )
}


@dataclass(frozen=True)
class Crossing:
    """A curve against one line: the largest F over the line, the N at which it occurs, and the spans of N above it."""

    line: CriterionLine
    ratio: float
    deaths: float | None
    spans: tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Verdict:
    """Where a curve lies. `ratio` and `deaths` are those of the limit line that it exceeds most or comes nearest."""

    region: Region
    ratio: float
    deaths: float | None
    sentence: str
    crossings: tuple[Crossing, ...]


def judge(curve: FnCurve, criteria: Criteria) -> Verdict:
    """Compare a curve with every line of the criteria.

    F(N) ≤ C/N^α a year must hold at every N in a line's range. Between two lines, risk must be as low as reasonably
    practicable (ALARP). Sources: [HSE], [Purple Book].
    """
    crossings = tuple(_crossing(curve, line) for line in criteria.lines)
    upper, lower = (
        max((item for item in crossings if item.line.role == role), key=lambda item: item.ratio, default=None)
        for role in ("limit", "negligible")
    )
    region: Region
    if upper and upper.spans:
        region, sentence = "intolerable", f"Societal risk is over the limit: {_excess(upper)}."
    elif lower and lower.spans:
        region = "tolerable"
        sentence = "Societal risk is tolerable only if as low as reasonably practicable (ALARP): "
        sentence += f"{_margin(upper)}, but {_excess(lower)}." if upper else f"{_excess(lower)}."
    elif nearest := lower or upper:
        region = "acceptable"
        sentence = f"Societal risk is {'broadly acceptable' if lower else 'within the limit'}: {_margin(nearest)}."
    else:
        region, sentence = "not judged", "Societal risk is not judged: the criteria have no F-N line."
    return Verdict(region, upper.ratio if upper else 0.0, upper.deaths if upper else None, sentence, crossings)


def crossing_table(verdict: Verdict) -> pd.DataFrame:
    """Where, and by how much, each line is crossed."""
    rows = [
        (item.line.name, "yes" if item.spans else "no", item.ratio, item.deaths, _spans(item))
        for item in verdict.crossings
    ]
    return pd.DataFrame(rows, columns=["Line", "Crossed", "Largest F ÷ line", "At N (deaths)", "Above it for N"])


def _crossing(curve: FnCurve, line: CriterionLine) -> Crossing:
    # F is flat along a step while the line falls, so each step is worst at its right end.
    ends = np.minimum(curve.deaths, line.last or np.inf)
    starts = np.maximum(np.append(0.0, curve.deaths)[:-1], line.first)
    within = (ends >= line.first) & (starts < (line.last or np.inf))
    if not within.any():
        return Crossing(line, 0.0, None, ())
    starts, ends = starts[within], ends[within]
    ratios = curve.frequency[within] / line.limit(ends)
    spans: list[tuple[float, float]] = []
    for step in np.flatnonzero(ratios > ON_THE_LINE):
        start = max(starts[step], ends[step] * ratios[step] ** (-1 / line.slope) if line.slope else 0)
        if spans and start <= spans[-1][1]:
            start = spans.pop()[0]
        spans.append((float(start), float(ends[step])))
    return Crossing(line, float(ratios.max()), float(ends[ratios.argmax()]), tuple(spans))


def _spans(crossing: Crossing) -> str:
    spans = crossing.spans
    if len(spans) > 3:
        return f"parts of {number(spans[0][0])} to {number(spans[-1][1])}"
    return "; ".join(f"{number(start)} to {number(end)}" for start, end in spans)


def _excess(crossing: Crossing) -> str:
    times = number(crossing.ratio, 2 if crossing.ratio >= 1.1 else 4)
    deaths = at_least(crossing.deaths or 0)
    return f"at N = {deaths} death{'s' if deaths != '1' else ''} the curve is {times} times “{crossing.line.name}”"


def _margin(crossing: Crossing) -> str:
    if crossing.deaths is None:
        return f"no accident reaches N = {number(crossing.line.first)}, where “{crossing.line.name}” starts"
    return f"the curve reaches at most {number(100 * crossing.ratio, 2)}% of “{crossing.line.name}”"
