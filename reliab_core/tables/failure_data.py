"""Failure data in any of its usual forms, as components."""

import gc
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from reliab_core.components import Component
from reliab_core.records import Floats
from reliab_core.tables.failure_columns import component_names, refuse_other_tables, settle_columns
from reliab_core.tables.failure_roles import COMPONENT_ROLES, RATE_SOURCES
from reliab_core.tables.finding import read_table
from reliab_core.tables.headers import fold, is_bare
from reliab_core.tables.rate_units import PER_HOUR, rate_unit, rates
from reliab_core.tables.reading import NOT_USED, AmbiguityError, Loaded, Question, ReadOptions
from reliab_core.tables.source import Source
from reliab_core.tables.table import Table
from reliab_core.tables.units import TIME, finite, is_frequency, measured, shares
from reliab_core.wording import counted, listed, number, quoted

_SHORTEST_PLAUSIBLE_LIFE = 100.0
_AGREEMENT = 0.05


@contextmanager
def _uncollected() -> Iterator[None]:
    """Rows hold no cycles, and the collector's scans of them took a third of a large table's time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_uncollected()
def read_components(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Component, ...]]:
    """Read a table of failure data. Rows with no data are left out; a wrong value refuses the whole file."""
    table = read_table(source, COMPONENT_ROLES, options)
    refuse_other_tables(table)
    if not has_failure_data(table):
        question = Question("column:failure_rate", "Column for failure rate", (*table.headers, NOT_USED))
        raise table.doubt(
            question,
            "no column gives a failure rate, an MTBF, failures with an exposure, an outage rate or a probability. "
            f"Its columns are {quoted(table.headers, 12)}. Check that this is the right file, then choose the column.",
        )
    found = components_in(table, component_names(table))
    for index, component in enumerate(found):
        if component is None:
            table.leave_out(index, "no failure data")
    table.check()
    if len(table) and not any(found):
        raise table.error("no row has failure data. Check the columns, or fill in the rates.")
    return table.finish(tuple(filter(None, found)))


def has_failure_data(table: Table) -> bool:
    """Whether a table opened with `FIGURE_ROLES` has a column that gives a rate or a probability."""
    return table.has("probability") or any(table.has(role) for role in RATE_SOURCES)


def components_in(table: Table, names: Sequence[str]) -> list[Component | None]:
    """The component in each row of a table opened with `FIGURE_ROLES`; None where the row has no data."""
    settle_columns(table)
    repair = _hours(table, "repair_time")
    if table.has("failures") and table.has("repair_time"):
        repair = _for_each_failure(table, repair)
    if table.has("repair_rate"):
        repair = np.where(np.isnan(repair), _inverse(rates(table, "repair_rate")), repair)
    rate, failures, exposure = _rates(table, repair)
    probability = shares(table, "probability")
    if (filler := (probability == 0) & (rate > 0)).any():
        table.note("A probability of 0 beside a failure rate was read as an empty cell.")
        probability[filler] = np.nan
    interval = _hours(table, "test_interval")
    interval[interval == 0] = np.nan
    columns = {
        "base_rate": rate,
        "repair_time": repair,
        "probability": probability,
        "test_interval": interval,
        "error_factor": table.numbers("error_factor", low=1),
        "correction": table.numbers("correction", positive=True),
        "failures": failures,
        "exposure": exposure,
    }
    remarks = (
        (np.where(np.isnan(probability), rate, probability) == 0, "A figure of 0 makes a component that never fails"),
        (~np.isnan(probability) & (abs(columns["correction"] - 1) > 0), "A correction is not applied to a probability"),
        (~np.isnan(rate) & ~np.isnan(probability), "Where a row has both, the probability decides, not the rate"),
        ((repair == 0) & (rate > 0) & np.isnan(interval), "A repair time of 0 makes a component that is never down"),
    )
    for rows, remark in remarks:
        if rows.any():
            table.note(f"{remark}: {quoted(names[i] for i in np.flatnonzero(rows).tolist())}.")
    has_data = np.flatnonzero(~np.isnan(rate) | ~np.isnan(probability)).tolist()
    given: list[dict[str, object]] = [{"name": name} for name in names]
    for field, values in columns.items():
        rows_with = np.flatnonzero(~np.isnan(values))
        for index, value in zip(rows_with.tolist(), values[rows_with].tolist(), strict=True):
            given[index][field] = value
    found: list[Component | None] = [None] * len(names)
    for index in has_data:
        found[index] = Component.model_validate(given[index])
    return found


def _for_each_failure(table: Table, repair: Floats) -> Floats:
    """Beside a count of failures, a downtime may be that of them all."""
    header = table.header("repair_time")
    if not re.search(r"down ?time|outage time", fold(header)) or re.search(r"mean|av|per|mdt", fold(header)):
        return repair
    if table.ask("downtime-of", f"Is “{header}” the total, or the time for each failure?", ("total", "each")) == "each":
        return repair
    return repair * _inverse(table.numbers("failures", low=0))


def _hours(table: Table, role: str) -> Floats:
    if role in ("repair_time", "test_interval") and table.has(role) and is_frequency(table.header(role)):
        table.note(f"“{table.header(role)}” is a frequency, so the {table.roles[role].words} is its inverse.")
        return _inverse(rates(table, role))
    unit_role = "time_unit" if role == "repair_time" or not table.has("repair_time") else ""
    if role in ("mtbf", "mttf") and not table.has("failure_rate") and table.has("rate_unit"):
        unit_role = "rate_unit"
    bare = None if role == "exposure" else "hours"
    return measured(table, role, TIME, "hours", bare=bare, low=0, unit_role=unit_role)


def _rates(table: Table, repair: Floats) -> tuple[Floats, Floats, Floats]:
    """Each row's rate from the first source that gives one, and the counts where they are behind it."""
    nothing = np.full(len(table), np.nan)
    failures, exposure = nothing.copy(), nothing.copy()

    def from_counts() -> Floats:
        failures[:], exposure[:] = _counts(table)
        return np.asarray(np.where(failures == 0, 0.5, failures) / exposure)

    readers: dict[str, Callable[[], Floats]] = {
        "failure_rate": lambda: rates(table, "failure_rate", bare="per-hour", unit_role="rate_unit"),
        "mttf": lambda: _inverse(_hours(table, "mttf")),
        "mtbf": lambda: _inverse(_hours(table, "mtbf")),
        "failures": from_counts,
        "outage_rate": lambda: _from_outages(table, repair),
    }
    roles = sorted(filter(table.has, RATE_SOURCES), key=lambda role: role not in table.options.columns)
    rate, origin = nothing.copy(), np.full(len(table), "", dtype=object)
    for role in roles:
        needed = np.isnan(rate) & np.array([cell != "" for cell in table.cells(role)], dtype=bool)
        try:
            with np.errstate(over="ignore"):
                other = finite(table, role, readers[role]())
        except AmbiguityError:
            if needed.any():
                raise
            table.note(f"“{table.header(role)}” was not used or compared, because its unit or partner is not clear.")
            continue
        if role == roles[0]:
            _check_plausible(table, role, other)
        if role == "failures":
            rate[(rate == 0) & (failures == 0)] = np.nan
        _compare(table, rate, origin, other, role)
        origin[np.isnan(rate)] = role
        rate = np.where(np.isnan(rate), other, rate)
    behind = np.isclose(rate, np.where(failures == 0, 0.5, failures) / exposure, rtol=_AGREEMENT, atol=0)
    if zeros := int((behind & (failures == 0)).sum()):
        table.note(
            f"{counted(zeros, 'row')} had no failures; each was given the rate of half a failure in its exposure."
        )
    return rate, np.where(behind, failures, np.nan), np.where(behind, exposure, np.nan)


def _inverse(life: Floats) -> Floats:
    return 1 / np.where(life > 0, life, np.nan)


def _partner(table: Table, role: str, partner: str) -> None:
    if not table.has(partner):
        words = table.roles[partner].words
        question = Question(f"column:{partner}", f"Column for {words}", (*table.headers, NOT_USED))
        raise table.doubt(
            question, f"“{table.header(role)}” gives a rate only with a column for the {words}. Add or choose one."
        )


def _counts(table: Table) -> tuple[Floats, Floats]:
    _partner(table, "failures", "exposure")
    failures, exposure = table.numbers("failures", low=0), _hours(table, "exposure")
    if table.has("quantity") and not re.search(
        r"total|cumul|aggregat|unit|device|суммарн", fold(table.header("exposure"))
    ):
        prompt = f"Is “{table.header('exposure')}” the total, or the time for each of the “{table.header('quantity')}”?"
        if table.ask("exposure-of", prompt, ("total", "each")) == "each":
            exposure = finite(table, "exposure", exposure * table.numbers("quantity", positive=True))
    for index in np.flatnonzero((exposure == 0) & (failures > 0)).tolist():
        table.reject(index, "it has failures in an exposure of 0; correct the exposure")
    return failures, np.where(exposure > 0, exposure, np.nan)


def _from_outages(table: Table, repair: Floats) -> Floats:
    _partner(table, "outage_rate", "repair_time")
    down = shares(table, "outage_rate", flag="outage-unit", guess=True)
    for index in np.flatnonzero(down == 1).tolist():
        table.reject(index, "an outage rate of 100% gives no failure rate; correct it, or empty the cell")
    down = np.where((down > 0) & (down < 1), down, np.nan)
    return down / (1 - down) * _inverse(repair)


def _check_plausible(table: Table, role: str, rate: Floats) -> None:
    """Ask, where an assumed unit would have the median component fail within days."""
    setting = table.settings.get(f"{role}:unit")
    if (
        not setting
        or role == "outage_rate"
        or not (rate > 0).any()
        or not is_bare(table.header(role), table.roles[role])
    ):
        return
    if {setting.key, setting.flag} & set(table.options.answers) or rate_unit(table.header(role)).name:
        return
    life = 1 / float(np.median(rate[rate > 0]))
    if life <= _SHORTEST_PLAUSIBLE_LIFE:
        choices = tuple(PER_HOUR if role == "failure_rate" else TIME.units)
        message = f"{setting.prompt} In hours, the median component would fail every {number(life)} hours."
        raise table.doubt(Question(setting.key, setting.prompt, choices, flag=setting.flag), message)


def _compare(table: Table, rate: Floats, origin: np.typing.NDArray[np.object_], other: Floats, role: str) -> None:
    apart = np.flatnonzero(np.abs(rate - other) > _AGREEMENT * np.fmax(rate, other))
    if apart.size:
        first = int(apart[0])
        table.note(
            f"“{table.header(origin[first])}” and “{table.header(role)}” disagree by over {_AGREEMENT:.0%} in "
            f"{'row' if apart.size == 1 else 'rows'} {listed(table.row_numbers[i] for i in apart)} (first: "
            f"{number(rate[first])} against {number(other[first])} per hour). “{table.header(origin[first])}” was used."
        )
