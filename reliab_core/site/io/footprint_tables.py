"""A consequence program's results as a table: lethality against distance, by weather class."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.records import Floats
from reliab_core.site.consequence.tabulated import FootprintRow
from reliab_core.site.io import columns as shared
from reliab_core.site.io.weather.wind_words import stability_classes
from reliab_core.tables import (
    Loaded,
    ReadOptions,
    Role,
    Source,
    Table,
    is_no_data,
    measured,
    read_table,
    shares,
)

MAX_FOOTPRINT_ROWS = 20_000
FOOTPRINT_HEADERS = {
    "distance": "distance (m)",
    "half_width": "half width (m)",
    "stability": "stability",
    "speed": "speed (m/s)",
}
FOOTPRINT_ROLES = (
    Role("distance", "downwind distance|distance downwind|downwind|расстояние"),
    Role("lethality", "(?:probability|chance) of death|(?:fatality|death) probability|p death|fatality|летальность|"
         "вероятность (?:гибели|поражения)|условная вероятность(?: гибели| поражения)?"),
    Role("half_width", "crosswind half width|semi width|полуширина"),
    Role("stability", "stability class|pasquill|pasquill class|weather|weather class|устойчивость|класс устойчивости"),
    Role("speed", "wind speed|скорость ветра"),
)  # fmt: skip


def footprint_columns(table: Table, lethality: Floats, reach: Floats | float = np.nan) -> dict[str, Any]:
    """The columns of a footprint's rows, by field. `reach` stands in where a row has no distance."""
    distance, speed = shared.lengths(table, "distance"), measured(table, "speed", shared.SPEED, "m/s", bare="m/s")
    classes: list[str] = []
    for index, text in enumerate(table.text("stability")):
        found, named_speed = stability_classes(text)
        if not is_no_data(text) and len(found) != 1:
            table.reject(index, f"the stability “{text[:20]}” is unknown; use one of A to F, or leave it empty")
        classes.append(found[0] if found else "")
        speed[index] = named_speed if named_speed and np.isnan(speed[index]) else speed[index]
    return {
        "distance": np.where(np.isnan(distance), reach, distance),
        "lethality": lethality,
        "half_width": shared.lengths(table, "half_width"),
        "stability": classes,
        "speed": speed,
    }


def footprint_rows(table: Table, columns: dict[str, Any], rows: Sequence[int]) -> tuple[FootprintRow, ...]:
    """Some rows of those columns as records. A wrong one is rejected."""
    return tuple(filter(None, (shared.record(table, i, FootprintRow, shared.filled(columns, i)) for i in rows)))


def read_footprint(source: Source, options: ReadOptions | None = None) -> Loaded[tuple[FootprintRow, ...]]:
    """Read one scenario's results from a consequence program."""
    distance, lethality, *others = FOOTPRINT_ROLES
    roles = (
        Role("distance", f"{distance.synonyms}|x|r|radius|reach|радиус", required=True),
        Role("lethality", f"{lethality.synonyms}|probability|вероятность", required=True),
        *others,
    )
    table = read_table(source, roles, options)
    shared.need_rows(table, MAX_FOOTPRINT_ROWS, "rows of a footprint")
    columns = footprint_columns(table, shares(table, "lethality", guess=True))
    return table.finish(footprint_rows(table, columns, range(len(table))))


def footprint_table(rows: Sequence[FootprintRow]) -> pd.DataFrame:
    """A footprint as `read_footprint` reads it."""
    return pd.DataFrame([dict(row) for row in rows], columns=list(FootprintRow.model_fields)).rename(
        columns=FOOTPRINT_HEADERS
    )
