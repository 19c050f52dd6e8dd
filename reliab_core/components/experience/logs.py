"""A maintenance log as components: counts, repair times with their limits, and a test for trend."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reliab_core.components.columns import typed_names
from reliab_core.components.evidence import FromLog
from reliab_core.components.experience.log_rows import (
    Period,
    drop_other_work,
    period_of,
    settle_dates,
    starts_and_repairs,
)
from reliab_core.components.record import Component
from reliab_core.records import Floats
from reliab_core.spelling import plainly
from reliab_core.tables import Table
from reliab_core.tables.reading import rows_named
from reliab_core.wording import counted, number, quoted

_FEWEST_FOR_TREND = 4
Flags = NDArray[np.bool_]


def components_of_log(table: Table) -> tuple[Component, ...]:
    """λ = failures / (the period observed − the downtime), for each tag, and for each of its modes."""
    settle_dates(table)
    drop_other_work(table)
    if not len(table):
        table.check()
        raise table.error("no row of the log is a failure. Check that this is the right file.")
    names = _tags(table)
    starts, repairs = starts_and_repairs(table)
    counts = np.nan_to_num(table.numbers("failures", low=0), nan=0 if table.has("failures") else 1)
    units = np.nan_to_num(table.numbers("quantity", positive=True), nan=1)
    table.check()
    if table.has("failures") and table.has("repair_time") and (counts > 1).any():
        prompt = f"Is “{table.header('repair_time')}” the total, or the time for each failure?"
        total = table.ask("downtime-of", prompt, ("total", "each")) == "total"
        repairs = repairs / np.maximum(counts, 1) if total else repairs
    period = period_of(table, starts)
    rows = pd.DataFrame(
        {"name": names, "mode": table.text("mode"), "start": starts, "repair": repairs, "count": counts, "units": units}
    ).assign(family=pd.Series(table.text("class")).replace("", None))
    rows = _without_overlaps(table, rows[_counted(table, starts, period)])
    if rows.empty:
        raise table.error("no failure falls in the period observed. Check its dates.")
    if 0 < (untimed := int(rows["repair"].isna().sum())) < len(rows):
        table.note(f"{counted(untimed, 'failure')} had no repair time, and took the mean of their tag's others.")
    table.note("Tags that never failed are not in a log. Give a register too, to count them with their class.")
    return _components(table, rows, period)


def _tags(table: Table) -> list[str]:
    """A log is typed by many hands, so spellings that differ only in case or marks are asked about."""
    names = typed_names(table)
    for index, name in enumerate(table.text("name") if table.has("name") else ()):
        if not name:
            table.reject(index, f"“{table.header('name')}” is empty; say what failed, or delete the row")
    if not table.has("name"):
        return [table.ask("name", "Name of the equipment", default=table.stem)] * len(table)
    usual: dict[str, str] = {}
    common = pd.Series(names).value_counts(sort=False).sort_values(ascending=False, kind="stable").index
    meant = {name: usual.setdefault(plainly(name).replace("-", "").replace(" ", ""), name) for name in common}
    if twins := [f"“{name}” and “{other}”" for name, other in meant.items() if name != other]:
        prompt = f"Are {twins[0]}, and any like them, the same tag?"
        if table.ask("tags", prompt, ("same", "different")) == "same":
            return [meant[name] for name in names]
    return names


def _counted(table: Table, starts: Floats, period: Period) -> Flags:
    """Rows within the period, less copies. Those are alike in every cell, with an order's number or a time of day."""
    outside = np.zeros(len(table), dtype=bool)
    if period.start is not None:
        outside = (starts < period.start) | (starts >= period.start + period.hours)
    copies = np.zeros(len(table), dtype=bool)
    if table.has("order") or (starts % 24 > 0).any():
        seen: dict[tuple[object, ...], int] = {}
        for index in np.flatnonzero(pd.Series(starts).duplicated(keep=False)).tolist():
            copies[index] = seen.setdefault(tuple(table.rows[index]), index) != index
    for flags, why in ((outside, "it is outside the period observed"), (copies, "it is a copy of an earlier row")):
        for index in np.flatnonzero(flags).tolist():
            table.leave_out(index, why)
    return ~(outside | copies)


def _without_overlaps(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    """An item cannot fail while it is down, so such rows may be several orders for one failure."""
    ordered = rows[rows["start"].notna() & (rows["units"] == 1)].sort_values(["name", "start"], kind="stable")
    ends = ordered["start"] + ordered["repair"].fillna(0)
    before = ends.groupby(ordered["name"]).cummax().groupby(ordered["name"]).shift()
    within = ordered["start"] < before - 1e-6
    if not within.any():
        return rows
    where = rows_named(sorted(table.row_numbers[index] for index in ordered.index[within]))
    if table.ask("overlaps", "Rows that begin while their tag is down", ("count", "merge"), "count") == "count":
        table.warn(f"In {where}, a failure begins while its tag is still down. Each was counted; they can be merged.")
        return rows
    table.note(f"Failures that begin while their tag is down were merged with the one before: {where}.")
    whole = ends.groupby((~within).cumsum()).transform("max") - ordered["start"]
    rows = rows.assign(repair=rows["repair"].mask(rows["repair"].notna() & rows.index.isin(ordered.index), whole))
    return rows.drop(ordered.index[within])


def _components(table: Table, rows: pd.DataFrame, period: Period) -> tuple[Component, ...]:
    timed = rows["count"].where(rows["repair"].notna(), 0)
    first, last = rows["start"].min(), rows["start"].max()
    # With no dates for the period, the log's own ends bound it, and only the failures between them are tested.
    begin, length = (first, last - first) if period.start is None else (period.start, period.hours)
    inside = rows["start"].notna() & ((period.start is not None) | ((rows["start"] > first) & (rows["start"] < last)))
    rows = rows.assign(
        timed=timed,
        down=timed * rows["repair"].fillna(0),
        square=timed * rows["repair"].fillna(0) ** 2,
        dated=rows["count"].where(inside, 0),
        place=((rows["start"] - begin) / (length or 1) * rows["count"]).where(inside, 0),
    )
    sums = ["count", "timed", "down", "square", "dated", "place"]
    tags = rows.groupby("name", sort=False).agg(dict.fromkeys(sums, "sum") | {"units": "max", "family": "first"})
    tags["family"] = tags["family"].fillna("")
    tags["mean"] = tags["down"] / tags["timed"].where(tags["timed"] > 0)
    tags["downtime"] = tags["mean"] * tags["count"]
    tags["exposure"] = period.hours * tags["units"] - tags["downtime"].fillna(0) * (not period.running)
    if (tags["exposure"] <= 0).any():
        raise table.error(
            f"{quoted(tags.index[tags['exposure'] <= 0])} was down for all of the {number(period.hours, 4)} hours "
            "observed, or longer. Check the period, and the unit of the repair times."
        )
    tags["low"], tags["high"] = _repair_limits(*(tags[name].to_numpy(float) for name in ("timed", "down", "square")))
    dated = tags["dated"].where(tags["dated"] >= _FEWEST_FOR_TREND)
    tags["trend"] = (tags["place"] / dated - 0.5) * np.sqrt(12 * dated)
    modes: dict[str, list[tuple[str, float, float, float]]] = {}
    if table.has("mode"):
        each = rows.groupby(["name", "mode"], sort=False)[sums[:3]].sum().reset_index()
        for name, *mode in each[each["count"] > 0].itertuples(index=False, name=None):
            modes.setdefault(name, []).append(tuple(mode))
    columns = {str(header): column.tolist() for header, column in tags.reset_index().items()}
    records = (dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True))
    return tuple(_component(tag, modes.get(tag["name"], ()), period) for tag in records)


def _component(tag: dict[str, float], modes: Sequence[tuple[str, float, float, float]], period: Period) -> Component:
    def known(key: str) -> float | None:
        return None if math.isnan(tag[key]) else tag[key]

    def row(name: str, failures: float, repair: float | None) -> dict[str, object]:
        rate = (failures or 0.5) / tag["exposure"]
        counts = {"failures": failures, "exposure": tag["exposure"], "family": tag["family"] or None}
        # The plant's own count needs no correction for its conditions.
        return {"name": name, "base_rate": rate, "repair_time": repair, "correction": 1, **counts}

    limits = None if known("high") is None else (tag["low"], tag["high"])
    evidence = FromLog(
        observed=period.hours,
        exposure=tag["exposure"],
        downtime=known("downtime"),
        repair_limits=limits,
        trend=known("trend"),
    )
    if not any(mode for mode, *_ in modes):
        return Component.checked(**row(str(tag["name"]), tag["count"], known("mean")), evidence=evidence)
    parts = [
        Component.checked(**row(mode or "not stated", count, down / timed if timed else known("mean")))
        for mode, count, timed, down in modes
    ]
    return Component.of_modes(str(tag["name"]), parts).model_copy(update={"evidence": evidence})


def _repair_limits(count: Floats, total: Floats, square: Floats) -> tuple[Floats, Floats]:
    """The 90% limits of a mean repair time: exact for exponential times, and widened where they scatter more."""
    from scipy.special import gammaincinv

    with np.errstate(divide="ignore", invalid="ignore"):
        scatter = np.where(count > 1, (square * count / total**2 - 1) * count / (count - 1), 1)
        shape, mean = count / np.fmax(scatter, 1), total / count
        return mean * shape / gammaincinv(shape, 0.95), mean * shape / gammaincinv(shape, 0.05)
