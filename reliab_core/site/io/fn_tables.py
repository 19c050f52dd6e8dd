"""Tables for the F-N diagram: accidents with their frequencies, or a history of accidents."""

import datetime
import re

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.site.io import columns as shared
from reliab_core.site.io.weather.cases import asked_number
from reliab_core.site.societal.history import FrequencyTable, History
from reliab_core.tables import (
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    is_no_data,
    read_number,
    read_table,
    words,
)
from reliab_core.tables.reading import rows_named

MAX_CURVES = 12
_MAX_ACCIDENTS = 1_000_000
_YEARLY = 4
_VAGUE = re.compile(r"[^\W\d_][^\d]*|(?:[<>≥≤~]|at least|about|over|ca\.?) ?\d+|\d+ ?(?:\+|\?|[-–] ?\d+)")
_CUMULATIVE = r"cumulative|cum|exceedance|or more|накоплен\w*|и более|не менее"
FN_ROLES = (
    Role(
        "fatalities",
        "(?:total |number of |no of |n )?(?:fatalities|deaths|dead|killed)|fatal|fatality count|death toll|n|"
        "(?:число |количество )?(?:погибших|жертв)|погибло|погибшие|жертвы",
        required=True,
        loose="fatalities|deaths|killed|погибших|погибло",
        avoid="expected|pll|per year",
        merged="first",
        counts=True,
    ),
    Role(
        "frequency",
        "f|freq|f n|(?:annual|cumulative|exceedance) frequency|f of n or more|annual probability|"
        "(?:накопленная )?частота",
        loose="frequency|частота|or more",
        merged="ask",
    ),
    Role("year", "yr|(?:incident|accident|event|calendar) year|iyear|год"),
    Role(
        "date",
        "(?:incident|accident|event|start|local) (?:date|datetime)|datetime|date time|when|дата(?: аварии)?",
        loose="date|дата",
    ),
    Role(
        "accidents",
        "(?:(?:number|no) of |total |n )?(?:accidents|incidents|events)(?: count)?|(?:accident|incident|event) count|"
        "count|(?:число|количество) аварий",
        merged="first",
    ),
    Role("name", f"{shared.NAME.synonyms}|accident|event|outcome"),
    Role("curve", "series|case|кривая|вариант"),
)


def read_fn(source: Source, options: ReadOptions | None = None) -> Loaded[FrequencyTable | History]:
    """Read a table of frequencies and deaths, or one row for each accident that happened."""
    table = read_table(source, FN_ROLES, options)
    shared.need_rows(table, _MAX_ACCIDENTS, "accidents")
    if table.has("accidents") and not any(read_number(text) is not None for text in table.text("accidents")):
        table.release("accidents")
    _leave_out_words(table)
    deaths = table.numbers("fatalities", low=0, high=1e9)
    table.check()
    for index in np.flatnonzero(np.isnan(deaths)).tolist():
        table.leave_out(index, "it has no number of deaths")
    if np.isnan(deaths).all():
        raise table.error("no row has a number of deaths. Fill that in, or choose its column.")
    dated = table.has("year") or table.has("date")
    if table.has("frequency") and dated:
        prompt = "It has both dates and frequencies. Is it a history of accidents, or a table of frequencies?"
        is_history = table.ask("table", prompt, ("history", "frequencies")) == "history"
    else:
        is_history = not table.has("frequency")
    return table.finish((_history if is_history else _frequencies)(table, deaths))


def _leave_out_words(table: Table) -> None:
    """Records of accidents often say only “yes”, “several” or “>5” of their deaths."""
    vague = {
        i: text for i, text in enumerate(table.text("fatalities")) if _VAGUE.fullmatch(text) and not is_no_data(text)
    }
    if vague and len(vague) < len(table):
        first = min(vague)
        prompt = f"Row {table.row_numbers[first]} has “{vague[first]}” for its deaths, which is not a number."
        table.ask("vague", f"{prompt} Correct such rows, or leave them out, which lowers the curve.", ("leave-out",))
        table.drop(dict.fromkeys(vague, "its deaths are not a number"))


def _history(table: Table, deaths: Floats) -> History:
    year = table.years("year" if table.has("year") else "date")
    if table.has("year") and table.has("date") and np.isnan(year).any():
        year = np.where(np.isnan(year), table.years("date"), year)
    for index in np.flatnonzero((year < 1000) | (year > datetime.date.today().year)).tolist():
        table.reject(
            index,
            f"the year {year[index]:.0f} is {'impossible' if year[index] < 1000 else 'in the future'}; correct it",
        )
    repeats = np.where(
        np.isnan(deaths), 0, np.nan_to_num(table.numbers("accidents", low=0, high=_MAX_ACCIDENTS), nan=1)
    )
    for index in np.flatnonzero(repeats % 1).tolist():
        table.reject(index, "the number of accidents must be whole; correct it")
    table.check()
    if repeats.sum() > _MAX_ACCIDENTS:
        raise table.error(f"it has over {_MAX_ACCIDENTS:,} accidents. Give them as frequencies a year.")
    if (repeats > 1).any():
        header = table.header("fatalities")
        is_distribution = np.isnan(year).all() and not re.search(r"total|всего", words(header))
        prompt = f"Does “{header}” give the deaths in each of a row's accidents, or in all of them together?"
        if table.ask("deaths-in", prompt, ("each", "all"), "each" if is_distribution else None) == "all":
            raise table.error("totals do not show how large each accident was. Give each accident a row of its own.")
        table.note(f"Each row counts as many times as “{table.header('accidents')}” says, with its deaths in each.")
    if not np.isnan(year).all() and (undated := np.flatnonzero(np.isnan(year) & (repeats > 0)).tolist()):
        rows = rows_named(table.row_numbers[index] for index in undated)
        table.warn(f"Accidents with no date count as within the years observed: {rows}.")
    if len(year) >= _YEARLY and not table.has("date") and (np.diff(np.sort(year)) == 1).all() and (repeats <= 1).all():
        table.warn(
            "Each year comes exactly once. If these are yearly totals, they are no accidents, and the curve is wrong."
        )
    span = None if np.isnan(year).all() else np.nanmax(year) - np.nanmin(year) + 1
    prompt = "For how many years were accidents recorded?"
    observed = asked_number(table, "years", prompt, f"{span:.0f}" if span else None, 1e-3, 1e12)
    if span and "years" not in table.options.answers:
        table.note(f"Years observed: {span:.0f}, from {np.nanmin(year):.0f} to {np.nanmax(year):.0f}, both included.")
    elif span and observed < span - 2:
        table.note(f"The records span {span:.0f} years, which is more than the {observed:g} given as observed.")
    deaths, year = (np.repeat(column, repeats.astype(int)) for column in (deaths, year))
    years = () if np.isnan(year).any() else year.astype(int).tolist()
    implied = bool(years) and observed == max(years) - min(years) + 1
    return shared.whole(table, History, deaths=deaths.tolist(), year=years, years=None if implied else observed)


def _frequencies(table: Table, deaths: Floats) -> FrequencyTable:
    frequency, per_length = shared.yearly(table, "frequency")
    table.doubt_columns("probability|prob|conditional|share|fraction", "a share", "Multiply it into the frequency")
    if per_length:
        table.note("The frequencies are for each unit of length, and so is the curve.")
    table.check()
    for index in np.flatnonzero(np.isnan(frequency) & ~np.isnan(deaths)).tolist():
        table.leave_out(index, "it has no frequency")
    kept = np.flatnonzero(~np.isnan(frequency + deaths))
    labels = np.array(table.text("curve"), dtype=object)
    curves = [kept[labels[kept] == label] for label in list(dict.fromkeys(labels[kept]))[: MAX_CURVES + 1]]
    if not 1 <= len(curves) <= MAX_CURVES:
        raise table.error(
            f"it must give 1 to {MAX_CURVES} curves, each with frequencies and deaths. Check its columns."
        )
    curves = [rows[np.argsort(deaths[rows], kind="stable")] for rows in curves]
    falling = all((np.diff(frequency[rows]) <= 0).all() and (np.diff(deaths[rows]) > 0).all() for rows in curves)
    if _is_cumulative(table, falling):
        if not falling:
            raise table.error("a cumulative frequency must fall as the deaths rise, with each number of deaths once.")
        for rows in curves:
            frequency[rows] = -np.diff(frequency[rows], append=0)
    texts = {role: np.array(table.text(role), dtype=object)[kept].tolist() for role in ("name", "curve")}
    named = {role: column for role, column in texts.items() if any(column)}
    return shared.whole(
        table, FrequencyTable, frequency=np.abs(frequency[kept]).tolist(), deaths=deaths[kept].tolist(), **named
    )


def _is_cumulative(table: Table, falling: bool) -> bool:
    """By custom F is the frequency of N or more deaths and f that of exactly N, but a header seldom keeps the case."""
    header = table.header("frequency")
    default: str | None = (
        "cumulative" if re.search(rf"\b(?:{_CUMULATIVE})\b", words(header)) or "≥" in header else "own"
    )
    if default == "own" and falling and len(table) > 1 and re.match(r"F\b", header):
        default = None
    prompt = f"Is “{header}” each row's own frequency, or the cumulative one of that many deaths or more?"
    cumulative = table.ask("frequencies", prompt, ("own", "cumulative"), default) == "cumulative"
    if cumulative:
        table.note(f"“{header}” is cumulative, so each row's own frequency is its step down to the next.")
    return cumulative


def frequencies_table(table: FrequencyTable | None) -> pd.DataFrame:
    """A table of frequencies, as `read_fn` reads it."""
    table = table or FrequencyTable(frequency=(), deaths=())
    empty = [None] * len(table.deaths)
    columns = (table.name or empty, table.frequency, table.deaths, table.curve or empty)
    return pd.DataFrame(dict(zip(("name", "frequency (per year)", "fatalities", "curve"), columns, strict=True)))


def history_table(history: History | None) -> pd.DataFrame:
    """The accidents of a history, as `read_fn` reads them."""
    deaths = history.deaths if history else ()
    return pd.DataFrame({"year": (history and history.year) or [None] * len(deaths), "fatalities": deaths})
