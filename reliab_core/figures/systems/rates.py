"""Components ranked by how often they fail."""

import pandas as pd
import plotly.graph_objects as go

from reliab_core.figures.bars import ranking_bars
from reliab_core.records import HOURS_PER_YEAR
from reliab_core.wording import number

_SHOWN = 12


def rates_figure(ranked: pd.DataFrame) -> go.Figure:
    """The first rows of `ranking_table`."""
    rows = ranked[ranked["failure rate (per hour)"] > 0].head(_SHOWN)
    yearly = (rows["failure rate (per hour)"] * HOURS_PER_YEAR).tolist()
    return ranking_bars(rows["name"].tolist(), yearly, [number(value, 2) for value in yearly], "Failures a year")
