"""Components as tables: the one that reads back in, and the one that ranks them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from reliab_core.components.record import Component
from reliab_core.components.roles import LAW_FIGURES
from reliab_core.records import HOURS_PER_YEAR

_COLUMNS = {
    "base_rate": "failure rate (per hour)",
    "repair_time": "repair time (hours)",
    "probability": "probability per demand",
    "test_interval": "test interval (hours)",
    "error_factor": "error factor",
    "correction": "correction",
}
_WHERE_GIVEN = {
    "failures": "failures",
    "exposure": "exposure (hours)",
    "demands": "demands",
    "lambda_dd": "lambda DD (per hour)",
    "coverage": "proof test coverage",
    "mission": "mission time (hours)",
} | {figure.role.name: figure.header for figure in LAW_FIGURES}


def _figures(components: Sequence[Component], field: str) -> "pd.Series[float]":
    return pd.Series([getattr(component, field) for component in components], dtype=float)


def _rows(components: Sequence[Component]) -> tuple[dict[str, "pd.Series[str]"], list[Component]]:
    """A row for each component, or for each of its modes, and the columns that name them."""
    rows = [(item.name, row.name if item.modes else "", row) for item in components for row in item.rows]
    names = {header: pd.Series([row[at] for row in rows], dtype="string") for at, header in enumerate(("name", "mode"))}
    return names if any(item.modes for item in components) else {"name": names["name"]}, [row[2] for row in rows]


def components_table(components: Sequence[Component], *, every_column: bool = False) -> pd.DataFrame:
    """The stated figures, as `read_components` reads them. The rarer columns are there only where they are used."""
    names, rows = _rows(components)
    columns: dict[str, Any] = {"name": names["name"], "mode": names.get("mode", "")} if every_column else dict(names)
    columns |= {header: _figures(rows, field) for field, header in _COLUMNS.items()}
    channels = _figures(rows, "lambda_dd").notna()
    if every_column or channels.any():
        columns["lambda DU (per hour)"] = columns[_COLUMNS["base_rate"]].where(channels)
        columns[_COLUMNS["base_rate"]] = columns[_COLUMNS["base_rate"]].mask(channels)
    for field, header in _WHERE_GIVEN.items():
        values = _figures(rows, field)
        values = values.where(values != Component.model_fields[field].default)
        columns |= {header: values} if every_column or values.notna().any() else {}
    return pd.DataFrame(columns)


def ranking_table(components: Sequence[Component]) -> pd.DataFrame:
    """What the figures mean, the component that fails most often first. Counts get their exact 90% limits."""
    names, components = _rows(components)
    rate = _figures(components, "failure_rate")
    frame = pd.DataFrame(
        {
            **names,
            "failure rate (per hour)": rate,
            "MTBF (years)": 1 / rate.where(rate > 0) / HOURS_PER_YEAR,
            "repair time (hours)": _figures(components, "repair_time"),
            "share of time down": _figures(components, "unavailability"),
            "treated as": [component.behaviour for component in components],
        }
    )
    failures = _figures(components, "failures")
    if failures.notna().any():
        from scipy.special import betaincinv, gammaincinv

        scale, demands = (
            _figures(components, "correction") / _figures(components, "exposure"),
            _figures(components, "demands"),
        )
        if scale.notna().any():
            frame["lower 5% limit (per hour)"] = np.where(failures == 0, 0, gammaincinv(failures, 0.05)) * scale
            frame["upper 95% limit (per hour)"] = gammaincinv(failures + 1, 0.95) * scale
        if demands.notna().any():
            low, high = (
                betaincinv(failures, demands - failures + 1, 0.05),
                betaincinv(failures + 1, demands - failures, 0.95),
            )
            frame["lower 5% limit (per demand)"] = np.where(demands.notna() & (failures == 0), 0, low)
            frame["upper 95% limit (per demand)"] = np.where(failures == demands, 1, high)
    return frame.sort_values("failure rate (per hour)", ascending=False, kind="stable", ignore_index=True)


def components_json(components: Sequence[Component]) -> list[dict[str, object]]:
    """The `components` list of `rates` and `study`."""
    keys = ("name", "failure_rate", "repair_time", "availability", "probability", "test_interval")

    def described(item: Component) -> dict[str, object]:
        return {key: getattr(item, key) for key in keys} | {
            "weibull": {"shape": item.shape, "scale": item.scale} if item.shape else None,
            **({"lambda_dd": item.lambda_dd} if item.lambda_dd else {}),
        }

    return [described(item) | {"modes": list(map(described, item.modes))} for item in components]
