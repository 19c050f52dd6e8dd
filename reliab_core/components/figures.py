"""The figures in each row of failure data, whichever columns give them."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError

from reliab_core.components.columns import settle_columns
from reliab_core.components.record import Component
from reliab_core.components.roles import LAW_FIGURES, RATE_SOURCES
from reliab_core.components.spread import error_factors
from reliab_core.records import Floats, explain
from reliab_core.tables.headers import fold, is_bare, is_plain, words
from reliab_core.tables.numbers import is_no_data
from reliab_core.tables.reading import AmbiguityError, Question, rows_named
from reliab_core.tables.table import Table
from reliab_core.tables.units.columns import TIME, finite, is_frequency, measured, shares
from reliab_core.tables.units.rates import PER_HOUR, is_per_demand, own_rate_units, rate_unit, rates
from reliab_core.wording import counted, listed, number, quoted

_SHORTEST_PLAUSIBLE_LIFE = 100.0
_SHORT_LIFE = 1_000.0
_AGREEMENT = 0.05
_SEVERALFOLD = 2


def has_failure_data(table: Table) -> bool:
    """Whether a table opened with `FIGURE_ROLES` has a column that gives a rate, a probability or a law."""
    settle_columns(table)
    return any(map(table.has, ("probability", "reliability", "lambda_dd", "shape", *RATE_SOURCES)))


def components_in(table: Table, names: Sequence[str]) -> list[Component | None]:
    """The component in each row of a table that `has_failure_data`; None where the row has none."""
    return records_of(table, names, figure_columns(table, names))


def figure_columns(table: Table, names: Sequence[str]) -> dict[str, Floats]:
    """Each field of a `Component` as a column, with NaN where a row does not give it."""
    repair = hours_in(table, "repair_time")
    if table.has("failures") and table.has("repair_time"):
        repair = _for_each_failure(table, repair)
    if table.has("repair_rate"):
        repair = np.where(np.isnan(repair), _inverse(rates(table, "repair_rate")), repair)
    probability, demands, failed = _probabilities(table)
    rate, failures, exposure = _rates(table, repair, ~np.isnan(demands))
    if (filler := (probability == 0) & (rate > 0)).any():
        table.note("A probability of 0 beside a failure rate was read as an empty cell.")
        probability[filler] = np.nan
    interval = hours_in(table, "test_interval")
    columns = {
        "base_rate": rate,
        "repair_time": repair,
        "probability": probability,
        "test_interval": np.where(interval == 0, np.nan, interval),
        "error_factor": error_factors(table),
        "standby_rate": rates(table, "standby_rate", bare="per-hour"),
        "switch_failure": np.fmin(shares(table, "switch_failure"), 1 - shares(table, "switch_success", guess=True)),
        "correction": table.numbers("correction", positive=True),
        "failures": np.where(np.isnan(demands), failures, failed),
        "exposure": exposure,
        "demands": demands,
        **{
            role.name: hours_in(table, role.name) if is_time else table.numbers(role.name)
            for role, _, is_time in LAW_FIGURES
        },
    }
    _add_channels(table, columns)
    started = _initiating_events(table, columns)
    remarks = (
        (np.where(np.isnan(probability), rate, probability) == 0, "A figure of 0 makes a component that never fails"),
        (~np.isnan(probability) & (abs(columns["correction"] - 1) > 0), "A correction is not applied to a probability"),
        (~np.isnan(rate) & ~np.isnan(probability), "Where a row has both, the probability decides, not the rate"),
        ((repair == 0) & (rate > 0) & np.isnan(interval), "A repair time of 0 makes a component that is never down"),
        (started, "Beside probabilities, a frequency is that of an initiating event, which takes no time"),
    )
    for rows, remark in remarks:
        if rows.any():
            table.note(f"{remark}: {quoted(names[i] for i in np.flatnonzero(rows).tolist())}.")
    return columns


def records_of(table: Table, names: Sequence[str], columns: Mapping[str, Floats]) -> list[Component | None]:
    """A component for each row that has data. A row whose figures do not fit together is rejected."""
    given: list[dict[str, object]] = [{"name": name} for name in names]
    for index, family in enumerate(table.text("class") if table.has("class") else ()):
        given[index] |= {"family": family} if family else {}
    for field, values in columns.items():
        rows_with = np.flatnonzero(~np.isnan(values))
        for index, value in zip(rows_with.tolist(), values[rows_with].tolist(), strict=True):
            given[index][field] = value
    found: list[Component | None] = [None] * len(names)
    no_data = np.isnan([columns[field] for field in ("base_rate", "probability", "shape", "scale")]).all(axis=0)
    for index in np.flatnonzero(~no_data).tolist():
        try:
            found[index] = Component.model_validate(given[index])
        except ValidationError as error:
            table.reject(index, explain(error))
    return found


def _per_demand(table: Table) -> list[int]:
    """The rows in the column of rates whose own unit makes them probabilities."""
    units = own_rate_units(table, "failure_rate", "rate_unit")[1] if table.has("failure_rate") else []
    spellings = set(units)
    demand = set(filter(is_per_demand, spellings))
    if (letter := {unit for unit in spellings if unit.lower() in ("d", "/d", "1/d")}) and len(spellings - {""}) > 1:
        prompt = f"Does the unit “{min(letter)}” mean per day or per demand?"
        demand |= letter if table.ask("d-means", prompt, ("day", "demand")) == "demand" else set()
    return [index for index, unit in enumerate(units) if unit in demand] if demand else []


def _probabilities(table: Table) -> tuple[Floats, Floats, Floats]:
    """Each row's probability, and the demands and failures where they are behind it."""
    probability = shares(table, "probability", gaps=True)
    if table.has("reliability"):
        table.note(f"The probability of being down is 1 less “{table.header('reliability')}”.")
        probability = np.fmin(probability, (1 - shares(table, "reliability", guess=True)).round(15))
    if rows := _per_demand(table):
        cells, wanted = own_rate_units(table, "failure_rate", "rate_unit")[0], set(rows)
        own = [cell if index in wanted else "" for index, cell in enumerate(cells)]
        probability[rows] = table.numbers("failure_rate", cells=own, low=0, high=1, gaps=True)[rows]
    demands = table.numbers("demands", low=0)
    failed = np.where(demands > 0, table.numbers("failures", low=0), np.nan) if table.has("demands") else demands
    for index in np.flatnonzero(failed > demands).tolist():
        table.reject(index, "it has more failures than demands; correct one")
    counted = np.minimum(np.where(failed == 0, 0.5, failed) / np.where(demands > 0, demands, np.nan), 1)
    if (failed == 0).any():
        table.note("A row with no failures was given the probability of half a failure in its demands.")
    probability = np.where(np.isnan(probability), counted, probability)
    behind = np.isclose(probability, counted, rtol=_AGREEMENT, atol=0)
    return probability, np.where(behind, demands, np.nan), np.where(behind, failed, np.nan)


def _add_channels(table: Table, columns: dict[str, Floats]) -> None:
    """The figures of safety channels. Elsewhere a mission time turns a bare rate into a probability."""
    rate, untested = columns["base_rate"], np.isnan(columns["test_interval"])
    detected, mission = rates(table, "lambda_dd", bare="per-hour"), hours_in(table, "mission")
    undetected = (
        np.array([not is_no_data(text) for text in table.text("lambda_du")], dtype=bool)
        if table.has("lambda_du")
        else np.zeros(len(table), dtype=bool)
    )
    if (whole := ~undetected & (rate > 0) & (detected > 0)).any():
        table.note(f"Where no λDU is given, it is the failure rate less “{table.header('lambda_dd')}”.")
        rate[whole] -= detected[whole]
    diagnosed = shares(table, "diagnostic_coverage", guess=True)
    if (split := ~np.isnan(diagnosed) & np.isnan(detected) & ~undetected).any():
        table.note(f"“{table.header('diagnostic_coverage')}” parts each rate into detected and undetected failures.")
        detected[split], rate[split] = (rate * diagnosed)[split], (rate * (1 - diagnosed))[split]
    rate[np.isnan(rate) & ~np.isnan(detected)] = 0
    detected[undetected & np.isnan(detected)] = 0
    coverage = shares(table, "coverage", guess=True)
    channel = ~np.isnan(detected) | ~np.isnan(coverage)
    running = ~channel & untested & (mission > 0) & np.isnan(columns["repair_time"]) & np.isnan(columns["probability"])
    if running.any():
        table.note(
            f"With “{table.header('mission')}” and no test or repair, a row is the chance of failing in that time."
        )
        dose = rate * mission * np.nan_to_num(columns["correction"], nan=1)
        columns["probability"] = np.where(running, -np.expm1(-dose), columns["probability"])
    columns |= {
        "lambda_dd": detected,
        "coverage": coverage,
        "mission": np.where(channel & (mission > 0), mission, np.nan),
    }


def _initiating_events(table: Table, columns: dict[str, Floats]) -> NDArray[np.bool_]:
    """A frequency that stands among probabilities starts an accident: their product is a frequency again."""
    header = words(table.header("failure_rate")) if table.has("failure_rate") else ""
    if not re.match(r"(?:initiating |event |annual )*freq", header) or np.isnan(columns["probability"]).all():
        return np.zeros(len(table), dtype=bool)
    bare = np.isnan([columns[field] for field in ("probability", "repair_time", "test_interval")]).all(axis=0)
    started: NDArray[np.bool_] = bare & (columns["base_rate"] > 0)
    columns["repair_time"] = np.where(started, 0, columns["repair_time"])
    return started


def _for_each_failure(table: Table, repair: Floats) -> Floats:
    """Beside a count of failures, a downtime may be that of them all."""
    header = table.header("repair_time")
    said = "total" if re.match("total|cumulative|sum", fold(header)) else None
    if not (said or re.search(r"down ?time|outage time", fold(header))) or re.search(r"mean|av|per|mdt", fold(header)):
        return repair
    prompt = f"Is “{header}” the total, or the time for each failure?"
    if table.ask("downtime-of", prompt, ("total", "each"), said) == "each":
        return repair
    return repair * _inverse(table.numbers("failures", low=0))


def hours_in(table: Table, role: str, units: int | str = "") -> Floats:
    """A column of times, in hours. `units` is the position of a column of its own units."""
    if role in ("repair_time", "test_interval") and table.has(role) and is_frequency(table.header(role)):
        table.note(f"“{table.header(role)}” is a frequency, so the {table.roles[role].words} is its inverse.")
        return _inverse(rates(table, role))
    unit_role = "time_unit" if role == "repair_time" or not table.has("repair_time") else ""
    if role in ("mtbf", "mttf") and not table.has("failure_rate") and table.has("rate_unit"):
        unit_role = "rate_unit"
    bare = None if role == "exposure" else "hours"
    if role == "repair_time" and table.has(role) and table.header(role) == "r":
        table.roles[role] = replace(table.roles[role], synonyms="r")
    own = unit_role if units == "" else units
    return measured(table, role, TIME, "hours", bare=bare, low=0, unit_role=own, gaps=role in RATE_SOURCES)


def _rates(table: Table, repair: Floats, on_demand: NDArray[np.bool_]) -> tuple[Floats, Floats, Floats]:
    """Each row's rate from the first source that gives one, and the counts where they are behind it."""
    nothing = np.full(len(table), np.nan)
    failures, exposure = nothing.copy(), nothing.copy()

    def from_counts() -> Floats:
        if table.has("exposure") or not table.has("demands"):
            failures[:], exposure[:] = np.where(on_demand, np.nan, _counts(table))
        return np.asarray(np.where(failures == 0, 0.5, failures) / exposure)

    readers: dict[str, Callable[[], Floats]] = {
        "lambda_du": lambda: rates(table, "lambda_du", bare="per-hour", unit_role="rate_unit", gaps=True),
        "failure_rate": lambda: rates(
            table, "failure_rate", bare="per-hour", unit_role="rate_unit", gaps=True, skip=_per_demand(table)
        ),
        "mttf": lambda: _inverse(hours_in(table, "mttf")),
        "mtbf": lambda: _inverse(hours_in(table, "mtbf")),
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
        # A total rate is meant to differ from that of the dangerous undetected failures.
        if role != "lambda_du":
            _compare(table, np.where(origin == "lambda_du", np.nan, rate), origin, other, role, failures)
        origin[np.isnan(rate)] = role
        rate = np.where(np.isnan(rate), other, rate)
    behind = np.isclose(rate, np.where(failures == 0, 0.5, failures) / exposure, rtol=_AGREEMENT, atol=0)
    if zeros := int((behind & (failures == 0)).sum()):
        table.note(
            f"{counted(zeros, 'row')} had no failures; each was given the rate of half a failure in its exposure."
        )
    if table.has("lambda_du") and table.has("failure_rate") and roles[0] == "lambda_du":
        table.note(
            f"“{table.header('lambda_du')}” was used where it is given, since a proof test is for those failures."
        )
    _check_outliers(table, rate, origin)
    return rate, np.where(behind, failures, np.nan), np.where(behind, exposure, np.nan)


def _inverse(life: Floats) -> Floats:
    return 1 / np.where(life > 0, life, np.nan)


def _partner(table: Table, role: str, partner: str) -> None:
    if not table.has(partner):
        words = table.roles[partner].words
        question = table.column_question(partner)
        cure = "Add or choose one" + (
            ", or read the table as a log and give the period observed" if role == "failures" else ""
        )
        raise table.doubt(question, f"“{table.header(role)}” gives a rate only with a column for the {words}. {cure}.")


def _counts(table: Table) -> tuple[Floats, Floats]:
    _partner(table, "failures", "exposure")
    failures, exposure = table.numbers("failures", low=0), hours_in(table, "exposure")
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
    doubt = f"In hours, the median component would fail every {number(life)} hours."
    # Power engineers write λ per year beside r in hours.
    habit = role == "failure_rate" and table.has("repair_time") and table.header("repair_time") == "r"
    if _SHORTEST_PLAUSIBLE_LIFE < life < _SHORT_LIFE and not habit:
        table.warn(f"“{table.header(role)}” gives no unit. {doubt} Check that it is not in years.")
    elif life <= _SHORTEST_PLAUSIBLE_LIFE or (habit and life < 1e5):
        choices = tuple(TIME.units if role in ("mtbf", "mttf") else PER_HOUR)
        message = f"{setting.prompt} {doubt}"
        raise table.doubt(Question(setting.key, setting.prompt, choices, flag=setting.flag), message)


def _check_outliers(table: Table, rate: Floats, origin: NDArray[np.object_]) -> None:
    """An item that fails every hour among ordinary ones is doubtful, and every minute more likely a date or a count."""
    odd = np.flatnonzero(rate > 1).tolist()
    if odd and (rate < 0.01).sum() >= len(odd):
        role, rows = origin[odd[0]], rows_named(table.row_numbers[index] for index in odd)
        doubt = f"In {rows}, “{table.header(role)}” gives {number(rate[odd[0]])} failures an hour, unlike the others."
        if is_plain(table.header(role), table.roles[role]) or rate[odd].max() <= 60:
            table.warn(f"{doubt} Check it.")
        else:
            table.ask("outliers", f"{doubt} Correct it, or keep it.", ("keep",))


def _compare(
    table: Table, rate: Floats, origin: NDArray[np.object_], other: Floats, role: str, failures: Floats
) -> None:
    """Two sources that differ a little get a note, and severalfold a question, unless one has been chosen."""
    apart = np.flatnonzero(np.abs(rate - other) > _AGREEMENT * np.fmax(rate, other))
    if not apart.size:
        return
    # Few failures give a loose rate, so a count may be off by three of its own deviations.
    slack = np.exp(3 / np.sqrt(np.maximum(failures, 0.5))) if role == "failures" else 1
    far = np.flatnonzero(
        (np.fmin(rate, other) > 0) & (np.fmax(rate, other) > _SEVERALFOLD * slack * np.minimum(rate, other))
    )
    first = int(far[0] if far.size else apart[0])
    used, figures = table.header(origin[first]), f"{number(rate[first])} against {number(other[first])} per hour"
    if far.size and origin[first] not in table.options.columns:
        seems = f"another rate than “{used}” (row {table.row_numbers[first]}: {figures})"
        table.doubt_unused(table.positions[role], seems, f"Correct one, choose it as the column for {role}")
    table.note(
        f"“{used}” and “{table.header(role)}” disagree by over {_AGREEMENT:.0%} in "
        f"{'row' if apart.size == 1 else 'rows'} {listed(table.row_numbers[i] for i in apart)} "
        f"(row {table.row_numbers[first]}: {figures}). “{used}” was used."
    )
