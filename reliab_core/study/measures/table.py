"""Measures as a table: one row for each change, and rows that share a name are one measure."""

import math
import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from reliab_core.errors import InputError
from reliab_core.study.measures.kinds import CHANGES
from reliab_core.study.measures.records import Change, Measure
from reliab_core.tables import (
    LENGTH,
    TIME,
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    amounts,
    measured,
    read_table,
    words,
)
from reliab_core.tables.headers import fold
from reliab_core.wording import listed

MEASURE_ROLES = (
    Role("name", "measure(?: name)?|мероприятие|мера|наименование", required=True),
    Role("cost", r"price|(?:total|capital) cost|стоимость|затраты", required=True, loose="cost|стоимость"),
    Role("life", r"lifetime|service life|срок(?: службы)?", required=True),
    Role("change", "kind|action|изменение|действие", required=True),
    Role("target", "of|applies to|объект|цель", required=True),
    Role("value", "factor|значение", required=True),
    Role("storey", "story|floor|этаж"),
    Role("radius", "радиус"),
    Role("to_x"),
    Role("to_y"),
    Role("alternatives", "alternative(?: to| group)?|one of|exclusive group|альтернативы"),
)
_TIMES = {"set repair time": "hours", "set test interval": "hours", "set closing time": "seconds"}
_HEADERS = [
    "measure",
    "cost",
    "life (years)",
    "change",
    "target",
    "value",
    "storey",
    "radius (m)",
    "to x (m)",
    "to y (m)",
    "alternatives",
]


def read_measures(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[Measure, ...]]:
    """Read measures. The cost and the life are the whole measure's, given in its first row or the same in each."""
    table = read_table(source, MEASURE_ROLES, options)
    names = table.text("name", required=True)
    terms = {
        "cost": amounts(table, "cost").tolist(),
        "life": measured(table, "life", TIME, "years", bare="years", positive=True).tolist(),
    }
    changes, labels = _changes(table), table.text("alternatives")
    table.check()
    rows: dict[str, list[int]] = {}
    for index, name in enumerate(names):
        rows.setdefault(name, []).append(index)
    measures = []
    for name, indices in rows.items():
        given = {term: {values[i] for i in indices if not math.isnan(values[i])} for term, values in terms.items()}
        try:
            if wrong := [term for term, values in given.items() if len(values) != 1]:
                raise InputError(f"give “{name}” one {listed(wrong)}, for the whole measure, in its first row")
            single = {term: values.pop() for term, values in given.items()}
            measures.append(
                Measure.checked(
                    name=name,
                    changes=[changes[i] for i in indices],
                    alternatives=max(labels[i] for i in indices),
                    **single,
                )
            )
        except InputError as error:
            table.reject(indices[0], str(error))
    return table.finish(tuple(measures))


def _changes(table: Table) -> list[Change | None]:
    columns = [
        table.text("change", required=True),
        table.text("target", required=True),
        table.numbers("value", low=0, required=True).tolist(),
        table.numbers("storey", low=1).tolist(),
        *(measured(table, role, LENGTH, "m", bare="m").tolist() for role in ("radius", "to_x", "to_y")),
    ]
    changes: list[Change | None] = []
    header = table.header("value")
    unit = TIME.named_in(fold(header))
    if re.search(r"%|percent|\bha\b|\bft", fold(header)):
        raise table.error(f"“{header}” states a unit, but each kind of change has its own. Call the column “value”.")
    for index, (kind, target, value, storey, radius, x, y) in enumerate(zip(*columns, strict=True)):
        changes.append(None)
        if kind and words(kind) not in CHANGES:
            table.reject(index, f"“{kind}” is not a kind of change; use one of: {', '.join(CHANGES)}")
        elif math.isnan(x) != math.isnan(y):
            table.reject(index, "a destination needs both “to x” and “to y”")
        elif kind and target and not math.isnan(value):
            given: dict[str, Any] = {k: v for k, v in {"storey": storey, "radius": radius}.items() if not math.isnan(v)}
            own = _TIMES.get(words(kind))
            scaled = value * (TIME.size(unit) / TIME.size(own) if unit and own else 1)
            to = None if math.isnan(x) else (x, y)
            try:
                changes[-1] = Change.checked(kind=words(kind), target=target, value=scaled, to=to, **given)
            except InputError as error:
                table.reject(index, str(error))
    return changes


def measures_table(measures: Sequence[Measure]) -> pd.DataFrame:
    """The table that `read_measures` reads."""
    rows = [
        (
            measure.name,
            *((measure.cost, measure.life) if index == 0 else (None, None)),
            *(change.kind, change.target, change.value, change.storey, change.radius or None),
            *(change.to or (None, None)),
            measure.alternatives if index == 0 else "",
        )
        for measure in measures
        for index, change in enumerate(measure.changes)
    ]
    return pd.DataFrame(rows, columns=_HEADERS)
