"""A site's results as tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from reliab_core.site.integration.unit_risk import unit_risk_at
from reliab_core.site.model import Site
from reliab_core.site.societal.fn import FnCurve, Outcomes, fn_curve


def risks_at(site: Site, frequencies: Mapping[str, float], points: list[tuple[float, float]]) -> list[float]:
    """The risk a year at each point."""
    parts = (frequencies[name] * lethality for name, lethality in unit_risk_at(site, points).items())
    return [min(float(risk), 1.0) for risk in sum(parts, np.zeros(len(points)))]


def point_table(site: Site, frequencies: Mapping[str, float], x: float, y: float) -> pd.DataFrame:
    """The scenarios that make the risk at a point, the largest first."""
    risks = pd.Series(
        {name: frequencies[name] * at[0] for name, at in unit_risk_at(site, [(x, y)]).items()}, dtype=float
    )
    risks = risks[risks > 0].sort_values(ascending=False, kind="stable")
    columns = {"Scenario": risks.index, "Risk (per year)": risks, "Share (%)": 100 * risks / risks.sum()}
    return pd.DataFrame(columns).reset_index(drop=True)


def leading_curves(accidents: Mapping[str, tuple[Outcomes, float]], most: int = 5) -> dict[str, FnCurve]:
    """The curves of the accidents with the largest PLL, and one for all the others."""
    harmful = [name for name, (outcomes, frequency) in accidents.items() if outcomes.mean * frequency > 0]
    harmful.sort(key=lambda name: -accidents[name][0].mean * accidents[name][1])
    leading, others = (harmful, []) if len(harmful) <= most + 1 else (harmful[:most], harmful[most:])
    curves = {name: fn_curve([accidents[name]]) for name in leading}
    return curves | ({f"The other {len(others)}": fn_curve(accidents[name] for name in others)} if others else {})


def damage_curve(site: Site, frequencies: Mapping[str, float]) -> FnCurve:
    """The F-G curve: how often a loss of G or more comes, from the scenarios that carry a damage."""
    losses = ((item.damage, frequencies[item.name]) for item in site.scenarios if item.damage)
    return fn_curve((Outcomes(np.array([damage]), np.ones(1)), frequency) for damage, frequency in losses)
