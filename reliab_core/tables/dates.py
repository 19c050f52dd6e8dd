"""Dates in their usual spellings, in English and Russian."""

import datetime
import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from reliab_core.records import Floats

DateOrder = Literal["day-first", "month-first"]

_MONTHS = [
    "jan|янв",
    "feb|фев",
    "mar|мар",
    "apr|апр",
    "may|ма[йя]",
    "jun|июн",
    "jul|июл",
    "aug|авг",
    "sep|сен",
    "oct|окт",
    "nov|ноя",
    "dec|дек",
]
_CLOCK = re.compile(r"[t\s,]+\d{1,2}:\d{2}.*$")
TIME_OF_DAY = re.compile(
    r"(?<![\d:])([01]?\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))? ?(?:([ap])\.?m\.?)?"
    r"(?: ?(?:utc|gmt)?([+-])(\d\d):?(\d\d)?)?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?")
_EXCEL_EPOCH = datetime.date(1899, 12, 30)


def read_date(text: str, order: DateOrder) -> datetime.date | None:
    """The date, or None. A year alone is its 1 January; `order` matters only for a form such as 01/02/2024.

    >>> [str(read_date(text, "day-first")) for text in ("31.01.2024", "Jan 31st, 2024", "31 января 2024 г.", "45322")]
    ['2024-01-31', '2024-01-31', '2024-01-31', '2024-01-31']
    """
    if len(text) > 60:
        return None
    text = _CLOCK.sub("", text.lower())
    try:
        if re.fullmatch(r"\d{5}(\.\d+)?", text):
            return _EXCEL_EPOCH + datetime.timedelta(days=int(text[:5]))
        parts = _parts(text, order)
        return datetime.date(*parts) if parts else None
    except (ValueError, OverflowError):
        return None


def clock_hours(text: str) -> float | None:
    """The time of day in a date or by itself, in hours, less its zone's offset; None if it has none.

    >>> [clock_hours(text) for text in ("2024-01-31T08:30+01:00", "1/2/24 12:15 AM", "45322.75", "2024-01-31")]
    [7.5, 0.25, 18.0, None]
    """
    if serial := re.fullmatch(r"\d{5}(\.\d+)", text):
        return round(24 * float(serial[1]), 6)
    if not (clock := TIME_OF_DAY.search(text.lower())):
        return None
    hour, minute, second, half, sign, zone, part = clock.groups()
    hours = int(hour) % 12 + 12 * (half == "p") if half else int(hour)
    offset = (int(zone) + int(part or 0) / 60) * (1 if sign == "+" else -1) if sign else 0
    return hours + int(minute) / 60 + float(second or 0) / 3600 - offset


def in_hours(date: datetime.date) -> float:
    """The start of a day, in hours from 1970."""
    return 24.0 * (date - datetime.date(1970, 1, 1)).days


def iso_hours(texts: Sequence[str]) -> Floats | None:
    """The same for a whole column of plain ISO dates and times at once; None if any is spelled otherwise."""
    if not all(map(_ISO.fullmatch, filter(None, texts))):
        return None
    try:
        seconds = np.array(texts, dtype="datetime64[s]")
    except ValueError:
        return None
    return np.where(np.isnat(seconds), np.nan, seconds.astype(float) / 3600)


def _parts(text: str, order: DateOrder) -> tuple[int, int, int] | None:
    if compact := re.fullmatch(r"(\d{4})(\d\d)(\d\d)", text):
        return int(compact[1]), int(compact[2]), int(compact[3])
    figures, months = re.findall(r"\d+", text.removesuffix(".0")), _MONTHS if re.search(r"[^\W\d]", text) else []
    month = next((i for i, name in enumerate(months, 1) if re.search(rf"(?<![^\W\d])(?:{name})", text)), None)
    if not figures or (month is None and not re.fullmatch(r"[\d\s./-]+(г\.?|года?)?", text)):
        return None
    year_first = len(figures[0]) == 4
    year = _year(figures.pop(0 if year_first else -1))
    rest = [int(figure) for figure in figures]
    if month is not None:
        return (year, month, rest[0] if rest else 1) if len(rest) < 2 else None
    if len(rest) == 2:
        return (year, rest[0], rest[1]) if year_first or order == "month-first" else (year, rest[1], rest[0])
    return (year, rest[0] if rest else 1, 1) if len(rest) < 2 and re.search(r"\d{4}", text) else None


def _year(figure: str) -> int:
    if len(figure) == 2:
        # Records are of the past, so a two-digit year is the latest one that has begun.
        this_year = datetime.date.today().year
        return this_year - (this_year - int(figure)) % 100
    return int(figure) if len(figure) == 4 else 0
