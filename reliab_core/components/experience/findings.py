"""What a plant's own records show, as tables and plain sentences."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.components.evidence import FromLives, FromLog, Updated
from reliab_core.components.experience.register import failures
from reliab_core.components.record import Component
from reliab_core.components.tables import poisson_limits
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.wording import counted, number, percent, quoted

LOG, FITS = "From the log", "Fits to the lives"
_NONE = (None, None)
_MOST_OF_ALL = 0.8


def _once(components: Sequence[Component], kind: type) -> list[tuple[str, Component, Any]]:
    """Tags of one class share their evidence, which is shown once, under the class."""
    found = [
        (item.rows[0].family or item.name, item, item.evidence)
        for item in components
        if isinstance(item.evidence, kind)
    ]
    return list({name: (name, item, evidence) for name, item, evidence in reversed(found)}.values())[::-1]


def _yearly(items: Sequence[Component], evidence: Sequence[FromLog | FromLives]) -> dict[str, Any]:
    counts, years = np.array(list(map(failures, items))), np.array([one.exposure for one in evidence]) / HOURS_PER_YEAR
    low, high = poisson_limits(counts)
    return {
        "failures": counts,
        "failures a year": np.where(counts > 0, counts, 0.5) / years,
        "lower 5% (a year)": low / years,
        "upper 95% (a year)": high / years,
    }


def log_table(components: Sequence[Component]) -> pd.DataFrame:
    """Each tag or class of a log, the most failures first."""
    if not (rows := _once(components, FromLog)):
        return pd.DataFrame()
    names, items, logs = zip(*rows, strict=True)
    figures = {
        **_yearly(items, logs),
        "downtime (hours)": [log.downtime for log in logs],
        "repair time (hours)": [item.repair_time for item in items],
        "lower 5% (hours)": [(log.repair_limits or _NONE)[0] for log in logs],
        "upper 95% (hours)": [(log.repair_limits or _NONE)[1] for log in logs],
    }
    frame = pd.DataFrame(figures, dtype=float).assign(trend=[log.tendency for log in logs])
    frame.insert(0, "name", names)
    return frame.sort_values("failures", ascending=False, kind="stable", ignore_index=True)


def log_sentence(table: pd.DataFrame) -> str:
    """The few that cause the most, and those that are getting worse."""
    shares = table["failures"].cumsum() / (table["failures"].sum() or 1)
    few = min(int((shares < _MOST_OF_ALL - 1e-9).sum()) + 1, len(table))
    text = f"The log has {counted(round(table['failures'].sum()), 'failure')}"
    text += (
        f": {few:,} of its {len(table):,} names had {percent(shares.iloc[few - 1])} of them."
        if few < len(table)
        else "."
    )
    if rising := table["name"][table["trend"] == "rising"].tolist():
        return (
            f"{text} Failures of {quoted(rising, 3)} seem to come ever closer together, which would make a mean rate "
            "too hopeful."
        )
    tested = (table["trend"] != "too few dates").any()
    return (
        f"{text} "
        f"{'No rate is shown to be rising.' if tested else 'There are too few dated failures to test for a trend.'}"
    )


def fitted(components: Sequence[Component]) -> list[tuple[str, Component, FromLives]]:
    """Each population that was fitted to its lives."""
    return _once(components, FromLives)


def lives_table(components: Sequence[Component]) -> pd.DataFrame:
    """Both fits of each population, with their limits."""
    if not (rows := fitted(components)):
        return pd.DataFrame()
    names, items, lives = zip(*rows, strict=True)
    fits = [one.weibull for one in lives]
    figures = {"units": [one.units for one in lives], **_yearly(items, lives)}
    for field, unit in (("shape", ""), ("scale", " (hours)")):
        figures[f"Weibull {field}{unit}"] = [fit and getattr(fit, field) for fit in fits]
        for side, title in enumerate(("lower 5%", "upper 95%")):
            figures[f"{field}, {title}"] = [fit and getattr(fit, f"{field}_limits")[side] for fit in fits]
    frame = pd.DataFrame(figures, dtype=float).assign(
        finding=[fit.tendency if fit else "too few failures" for fit in fits]
    )
    frame.insert(0, "name", names)
    return frame


def wear_sentence(name: str, lives: FromLives) -> str:
    """Whether the item wears out."""
    if (fit := lives.weibull) is None:
        return f"“{name}” has too few failures to show whether it wears out, so its rate is taken as constant."
    low, high = (number(limit, 2) for limit in fit.shape_limits)
    shape = f"Weibull shape {number(fit.shape, 2)}, 90% limits {low} to {high}"
    return {
        "wears out": f"“{name}” wears out ({shape}): it fails more often with age, so timely replacement can help.",
        "fails early": f"“{name}” does not wear out, but fails early ({shape}): replacing a working unit does harm.",
    }.get(
        fit.tendency, f"The lives of “{name}” do not show that it wears out ({shape}): a constant rate fits them too."
    )


def updates_table(components: Sequence[Component]) -> pd.DataFrame:
    """The handbook's figure, the plant's own, and the two together, for one unit or one km."""
    rows = []
    for name, item, update in _once(components, Updated):
        unit, size = ("a year", HOURS_PER_YEAR) if item.probability is None else ("per demand", 1)
        weight = failures(item) - update.failures
        both = failures(item) / (weight / update.handbook + update.basis)
        rows.append(
            (name, unit, update.handbook * size, update.failures, update.failures / update.basis * size, both * size)
        )
    return pd.DataFrame(rows, columns=["name", "failures", "handbook", "own count", "plant's own", "updated"])


def record_findings(components: Sequence[Component]) -> list[tuple[str, str, pd.DataFrame]]:
    """A title, a sentence and a table for each kind of record behind these components."""
    found = []
    if len(log := log_table(components)):
        found.append((LOG, log_sentence(log), log))
    if lives := fitted(components):
        sentences = [wear_sentence(name, one) for name, _, one in lives[:3]]
        found.append((FITS, " ".join(sentences), lives_table(components)))
    if len(updates := updates_table(components)):
        change = (updates["updated"] / updates["handbook"]).to_numpy()
        sentence = (
            f"The plant's own counts raised {(change > 1).sum():,} and lowered {(change < 1).sum():,} of the "
            "handbook's figures."
        )
        found.append(("Handbook and plant", sentence, updates))
    return found
