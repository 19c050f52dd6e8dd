"""F-N diagram: how often N or more people die at once, against the criteria."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.fn import fn_panels
from reliab_core.dashboard.fn.fn_diagram import Slots
from reliab_core.site import read_fn
from reliab_core.study.chain.verdict import has_people

PANELS: dict[str, Callable[[Slots], None]] = {
    fn_panels.SITE: fn_panels.site_panel,
    "By scenario": partial(fn_panels.site_panel, by_scenario=True),
    "Money (F-G)": fn_panels.money_panel,
    fn_panels.TABLE: fn_panels.table_panel,
    fn_panels.HISTORY: fn_panels.history_panel,
    "All curves": fn_panels.together_panel,
    "Criteria": fn_panels.criteria_panel,
}

study = state.study()
if not has_people(study) and (study.fn_data.history or study.fn_data.table):
    st.session_state.setdefault(fn_panels.VIEW, fn_panels.HISTORY if study.fn_data.history else fn_panels.TABLE)

widgets.page("F-N diagram", "Societal risk: how often, F, an accident kills N or more people at once.")
answer = st.container()
view = widgets.views(fn_panels.VIEW, tuple(PANELS))
diagram, beside = st.columns((3, 1), gap="medium")
with beside:
    fn_panels.criteria_choice()
    side = st.container()
    inputs.file_input("Upload frequencies or an accident history", read_fn, fn_panels.take_upload, key="fn", paste=True)
with widgets.guarded():
    PANELS[view](Slots(answer, diagram, side))

widgets.method(
    """
Each scenario, weather case, wind direction and place on a route is one outcome, with a frequency and an expected
number of deaths N, which need not be whole. F(N) is the frequency of the outcomes with N or more. One with N under 1
counts at N = 1, with its frequency × N. One earthquake is one accident, whatever it brings down. The collective risk,
or potential loss of life (PLL), is the sum of frequency × N. Between the two lines a risk is tolerable only if it is
as low as reasonably practicable (ALARP): it must be cut until the cost is grossly out of proportion to the gain.

For a history, F(N) is the accidents with N or more deaths over the years observed, with exact 90% Poisson limits.
That assumes a steady rate and a complete record, and says nothing of accidents larger than any yet seen.

The United Kingdom's lines are the customary ones, 10⁻²/N and 10⁻⁴/N, the upper through HSE's point of 50 deaths at
2 × 10⁻⁴ a year. The Dutch orientation value is 10⁻³/N² from ten deaths. Check which criteria bind your site.
"""
)
