"""Columns of dates with their times of day, in hours from 1970."""

import datetime
import re
from collections.abc import Sequence

import numpy as np

from reliab_core.records import Floats
from reliab_core.tables.cells import Cell, cell_text
from reliab_core.tables.dates import TIME_OF_DAY, DateOrder, clock_hours, in_hours, iso_hours, read_date
from reliab_core.tables.numbers import is_no_data, read_number
from reliab_core.tables.table import Table

_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_STILL_OPEN = re.compile("open|ongoing|pending|in progress|running|in service", re.IGNORECASE)


def holds_dates(cells: Sequence[Cell], *, serials: bool = False) -> bool:
    """Whether most of some cells are dates. A spreadsheet's numbers for dates count only with `serials`."""
    texts = [text for text in map(cell_text, cells[:200]) if not is_no_data(text)]

    def is_date(text: str) -> bool:
        if (value := read_number(text)) is not None:
            return serials and (25_000 < value < 60_000 or (1.95e7 < value < 2.1e7 and _either(text)))
        return _either(text)

    return bool(texts) and 2 * sum(map(is_date, texts)) > len(texts)


def _either(text: str) -> bool:
    return any(read_date(text, order) for order in _ORDERS)


def times_in(table: Table, *roles: str) -> tuple[list[Floats], bool]:
    """Each role's times, NaN where there is none, and whether any has a time of day.

    One order of day and month holds for all. A column of clock times that follows a column of dates belongs to it.
    """
    texts = {
        role: [text if "0" <= text < ":" or not _is_blank(text) else "" for text in table.text(role)] for role in roles
    }
    found = {role: iso_hours(column) for role, column in texts.items()}
    others = {role: column for role, column in texts.items() if found[role] is None}
    found |= _spelled(table, others) if others else {}
    times = [np.asarray(found[role]) + _clock_beside(table, role) for role in roles]
    return times, any((column % 24 > 0).any() for column in times)


def _is_blank(text: str) -> bool:
    return not text or is_no_data(text) or _STILL_OPEN.fullmatch(text) is not None


def _spelled(table: Table, columns: dict[str, list[str]]) -> dict[str, Floats]:
    parts = {role: list(map(_parted, column)) for role, column in columns.items()}
    days = sorted({day for column in parts.values() for day, _ in column} - {""})
    ways = {
        order: [read_date(re.sub(r"(?<=\d)[tT]$", "", day).rstrip(" ,"), order) for day in days] for order in _ORDERS
    }
    misses = ways["day-first"].count(None) - ways["month-first"].count(None)
    order: str = "month-first" if misses > 0 else "day-first"
    if misses == 0 and ways["day-first"] != ways["month-first"]:
        prompt = f"Does the day or the month come first in “{table.header(next(iter(columns)))}”?"
        order = table.ask("date-order", prompt, _ORDERS)
    dates: dict[str, datetime.date | None] = dict(zip(days, ways[_ORDERS[order == "month-first"]], strict=True))
    starts = {day: in_hours(date) if date else np.nan for day, date in dates.items()}
    found = {}
    for role, column in columns.items():
        clocks = {clock: clock_hours(clock) if clock else 0 for clock in {clock for _, clock in parts[role]}}
        found[role] = np.array([starts.get(day, np.nan) for day, _ in parts[role]])
        found[role] += np.array([clocks[clock] for _, clock in parts[role]], dtype=float)
        for index in np.flatnonzero(np.isnan(found[role])).tolist():
            if column[index]:
                cure = "write it as 2024-01-31 08:00"
                table.reject(index, f"“{table.header(role)}” has “{column[index][:40]}”, which is no date; {cure}")
    return found


def _parted(text: str) -> tuple[str, str]:
    """The day and the time of day. A spreadsheet's number for a date has the time as its fraction."""
    if (colon := text.find(":")) > 1:
        start = colon - 1 - text[colon - 2].isdigit()
        return text[:start], text[start:]
    return (text[:5], text) if text[5:6] == "." and text.replace(".", "", 1).isdigit() else (text, "")


def _clock_beside(table: Table, role: str) -> Floats | float:
    at = table.positions.get(role, -2) + 1
    if at not in table.unused():
        return 0.0
    texts = table.text(at)
    if not all(TIME_OF_DAY.fullmatch(text.lower()) for text in set(texts) - {""}):
        return 0.0
    table.used.add(at)
    table.note(f"“{table.header(at)}” was taken as the time of day of “{table.header(role)}”.")
    known = {text: clock_hours(text) or 0 for text in set(texts)}
    return np.array([known[text] for text in texts])
