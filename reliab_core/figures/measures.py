"""What each measure gives for its cost."""

from collections.abc import Sequence

import plotly.graph_objects as go

from reliab_core.figures.bars import ranking_bars
from reliab_core.figures.theme import label
from reliab_core.study import Appraisal, Package
from reliab_core.wording import money

_SHOWN = 15


def value_figure(singles: Sequence[Package], terms: Appraisal) -> go.Figure:
    """The fall in the expected deaths from each measure alone, the best value first, with its cost and its test."""
    ranked = sorted(singles, key=lambda single: single.ratio)[:_SHOWN]
    falls = [100 * max(one.lives_saved, 0) / (one.lives_saved + one.pll_after or 1) for one in ranked]
    texts = [
        label(money(one.cost, terms.currency)) + (", grossly disproportionate" if one.worth < 0 else "")
        for one in ranked
    ]
    return ranking_bars([one.names[0] for one in ranked], falls, texts, "Fall in the expected deaths (%)")
