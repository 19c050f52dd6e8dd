"""Components as tables: the one that reads back in, and the one that ranks them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reliab_core.components import Component
from reliab_core.records import HOURS_PER_YEAR

_COLUMNS = {
    "base_rate": "failure rate (per hour)",
    "repair_time": "repair time (hours)",
    "probability": "probability per demand",
    "test_interval": "test interval (hours)",
    "error_factor": "error factor",
    "correction": "correction",
    "failures": "failures",
    "exposure": "exposure (hours)",
}


def _figures(components: Sequence[Component], field: str) -> "pd.Series[float]":
    return pd.Series([getattr(component, field) for component in components], dtype=float)


def components_table(components: Sequence[Component]) -> pd.DataFrame:
    """The stated figures, as `read_components` reads them."""
    names = pd.Series([component.name for component in components], dtype="string")
    frame = pd.DataFrame({"name": names} | {header: _figures(components, field) for field, header in _COLUMNS.items()})
    counted = frame["failures"].notna().any()
    return frame if counted else frame.drop(columns=[_COLUMNS["failures"], _COLUMNS["exposure"]])


def ranking_table(components: Sequence[Component]) -> pd.DataFrame:
    """What the figures mean, the component that fails most often first. Counts get their exact 90% Poisson limits."""
    rate = _figures(components, "failure_rate")
    frame = pd.DataFrame(
        {
            "name": pd.Series([component.name for component in components], dtype="string"),
            "failure rate (per hour)": rate,
            "MTBF (years)": 1 / rate.where(rate > 0) / HOURS_PER_YEAR,
            "repair time (hours)": _figures(components, "repair_time"),
            "share of time down": _figures(components, "unavailability"),
            "treated as": [component.behaviour for component in components],
        }
    )
    failures = _figures(components, "failures")
    if failures.notna().any():
        from scipy.special import gammaincinv

        scale = _figures(components, "correction") / _figures(components, "exposure")
        frame["lower 5% limit (per hour)"] = np.where(failures == 0, 0, gammaincinv(failures, 0.05)) * scale
        frame["upper 95% limit (per hour)"] = gammaincinv(failures + 1, 0.95) * scale
    return frame.sort_values("failure rate (per hour)", ascending=False, kind="stable", ignore_index=True)


def components_json(components: Sequence[Component]) -> list[dict[str, object]]:
    """The `components` list of `rates` and `study`."""
    keys = ("name", "failure_rate", "repair_time", "availability", "probability", "test_interval")
    return [{key: getattr(component, key) for key in keys} for component in components]
