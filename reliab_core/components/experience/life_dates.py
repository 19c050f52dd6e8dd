"""Lives that are given by the dates on which each unit was put in and taken out."""

import numpy as np
from numpy.typing import NDArray

from reliab_core.components.experience.forms import INSTALLED, REMOVED
from reliab_core.records import Floats
from reliab_core.tables import Question, Table
from reliab_core.tables.dates import in_hours, read_date
from reliab_core.tables.headers import fit
from reliab_core.tables.moments import holds_dates, times_in
from reliab_core.wording import quoted


def settle_life_dates(table: Table) -> None:
    """Where no column gives the ages, find the two of dates."""
    for role in () if table.has("time") else (INSTALLED, REMOVED):
        named = [at for at, header in enumerate(table.headers) if fit(header, role) and not table.is_ignored(header)]
        dated = [at for at in named if holds_dates(table.cells(at), serials=True)]
        if role.name in table.options.columns or not dated:
            continue
        if len(dated) > 1:
            question = table.column_question(role.name, required=True)
            raise table.doubt(question, f"which column has the dates? It could be {quoted(map(table.header, dated))}.")
        table.take(role.name, dated[0])
    if not table.has("installed"):
        table.release("removed")


def ages_by_dates(table: Table) -> tuple[Floats, NDArray[np.bool_]]:
    """Each unit's age in calendar hours, and whether it is still in service."""
    (fitted, ended), _ = times_in(table, "installed", "removed")
    table.check()
    if (running := np.isnan(ended)).any():
        ended[running] = _last_day(table, float(np.nanmax([fitted, ended])))
    for index in np.flatnonzero(np.isnan(fitted)).tolist():
        table.reject(index, f"“{table.header('installed')}” is empty; fill it in or delete the row")
    for index in np.flatnonzero(ended < fitted).tolist():
        table.reject(index, "it was taken out before it was put in; correct one of the dates")
    table.check()
    table.note("Ages are the calendar time between the dates, as if each unit ran all the time.")
    return ended - fitted, running


def _last_day(table: Table, latest: float) -> float:
    prompt = f"Units with no “{table.header('removed')}” are still in service. On which date? Write it as 2025-12-31."
    answer = table.ask("as-of", prompt).strip()
    day = read_date(answer, "day-first")
    if day is None or day != read_date(answer, "month-first") or in_hours(day) + 24 <= latest:
        raise table.doubt(Question("as-of", prompt), f"“{answer}” is no clear date after those in the table. {prompt}")
    return max(in_hours(day), latest)
