"""Components as tables: the one that reads back in, and the one that ranks them."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from reliab_core.components.evidence import FromLives, Updated, WeibullFit
from reliab_core.components.record import Component
from reliab_core.components.roles import LAW_FIGURES
from reliab_core.records import HOURS_PER_YEAR, Floats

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
    "standby_rate": "standby failure rate (per hour)",
    "switch_failure": "switch failure probability",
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
    if every_column or any(row.family for row in rows):
        columns["class"] = pd.Series([row.family or "" for row in rows], dtype="string")
    return pd.DataFrame(columns)


def poisson_limits(failures: Floats, more: NDArray[np.bool_] | int = 1) -> tuple[Floats, Floats]:
    """The exact 90% limits of an expected count."""
    from scipy.special import gammaincinv

    return np.where(failures == 0, 0, gammaincinv(failures, 0.05)), np.asarray(
        gammaincinv(failures + more, 0.95), float
    )


def count_limits(components: Sequence[Component]) -> tuple[Floats, Floats]:
    """The exact 90% limits of rates and probabilities from counts. After an update they are the posterior's own."""
    from scipy.special import betaincinv

    failures, demands, exposure, correction = (
        np.asarray(_figures(components, field), dtype=float)
        for field in ("failures", "demands", "exposure", "correction")
    )
    more = np.array([not isinstance(component.evidence, Updated) for component in components])
    rates = np.array(poisson_limits(failures, more)) * correction / exposure
    low, high = (
        betaincinv(failures, demands - failures + more, 0.05),
        betaincinv(failures + more, demands - failures, 0.95),
    )
    low, high = np.where(np.isnan(demands), rates, (low, np.where(failures == demands, 1, high)))
    return np.where((failures == 0) & ~np.isnan(high), 0, low), high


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
    if any(component.failures is not None for component in components):
        low, high = count_limits(components)
        on_demand = _figures(components, "demands").notna().to_numpy()
        for unit, rows in (("hour", ~on_demand), ("demand", on_demand)):
            if (rows & ~np.isnan(high)).any():
                frame[f"lower 5% limit (per {unit})"] = np.where(rows, low, np.nan)
                frame[f"upper 95% limit (per {unit})"] = np.where(rows, high, np.nan)
    if any(component.probability is not None for component in components):
        frame.insert(
            frame.shape[1] - frame.filter(like="(per demand)").shape[1],
            "probability",
            _figures(components, "probability"),
        )
    return frame.sort_values("failure rate (per hour)", ascending=False, kind="stable", ignore_index=True)


def _weibull(component: Component) -> Component | WeibullFit | None:
    fitted = component.evidence.weibull if isinstance(component.evidence, FromLives) else None
    return component if component.shape else fitted


def components_json(components: Sequence[Component]) -> list[dict[str, object]]:
    """The `components` list of `rates` and `study`."""
    keys = ("name", "failure_rate", "repair_time", "availability", "probability", "test_interval")

    counted = [row for item in components for row in item.rows if row.failures is not None]
    pairs = np.transpose(count_limits(counted)).tolist() if counted else []
    bounds = {id(row): pair for row, pair in zip(counted, pairs, strict=True) if not math.isnan(pair[1])}

    def described(item: Component) -> dict[str, object]:
        return {key: getattr(item, key) for key in keys} | {
            "weibull": {"shape": law.shape, "scale": law.scale} if (law := _weibull(item)) else None,
            **({"evidence": item.evidence.model_dump(mode="json", exclude={"points"})} if item.evidence else {}),
            **({"limits": limits} if (limits := bounds.get(id(item))) else {}),
            **({"class": item.family} if item.family else {}),
            **({"lambda_dd": item.lambda_dd} if item.lambda_dd else {}),
        }

    return [described(item) | {"modes": list(map(described, item.modes))} for item in components]
