"""Dependence: how a network's shape rates when its elements' failures are not independent."""

from typing import Any

import pandas as pd
import streamlit as st

from reliab_core import dependence
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.figures.motion import MovingFigure, steps_through
from reliab_core.figures.systems.dependence import comparison_figure, ranking_figure, sliding_figure
from reliab_core.wording import number

METHOD = r"""
After A. N. Pavlov. Two parts with reliabilities $R_1$ and $R_2$ give $\lambda R_1 R_2$ in series and
$1-\lambda(1-R_1)(1-R_2)$ in parallel. The paper stops at two elements. **Applying the rule at every join of a larger
network is our extension**; it needs each element to appear once, so any other structure is rated at λ = 1 only.

- **Heterogeneous:** the mean reliability when each element's own is anywhere from 0 to 1.
- **Homogeneous:** the same mean when all the elements are equal.
- **Possibilistic:** the fuzzy (Sugeno) integral, $1-\mu$ where $R(\mu)=1-\mu$.

The indicators rate a shape and use no failure data; each indicator of failure is 1 less that of reliability.
For the availability of real equipment, use the Systems page.

In the **β-factor** model one cause fails every element at once, and takes the share β of an element's chance of
failure (of the most reliable one's, where they differ). Each element's total chance of failure stays as stated.
"""
CHANGES = ("mean over unequal elements", "mean over equal elements", "fuzzy integral")
DIGITS = dict.fromkeys(dependence.INDICATORS, "%.6f")


def change(**fields: Any) -> None:
    """Keep the new inputs, if their expression can be read."""
    changed = state.study().dependence.replace(**fields)
    dependence.network(changed.expression)
    state.update(dependence=changed)


def curves(moving: MovingFigure, result: dependence.DependenceResult) -> None:
    """The indicators against λ."""
    widgets.large_chart(moving.figure, inputs.MOVING_CHART)
    widgets.folded_table("Indicators against λ", lambda: dependence.curves_table(result), DIGITS)


def ranking(result: dependence.DependenceResult) -> None:
    """All the shapes of one size."""
    own, sizes = len(result.network.elements), dependence.SIZES
    start = sizes.index(own) if own in sizes else len(sizes) - 1
    size = st.radio("Elements", sizes, start, key=f"dependence-size-{own}", horizontal=True)
    table = dependence.ranking_table(size, result.dependence, result.network)
    place = table.loc[table["yours"], "rank"].tolist()
    between = table["homogeneous is between"].sum()
    st.write(
        f"Your network ranks **{place[0]} of {len(table)}**." if place else "Your network is not among these shapes.",
        f"The homogeneous indicator lies between the other two for {between} of the {len(table)}.",
    )
    widgets.chart(ranking_figure(table), "dependence-ranking")
    widgets.result_table(table, "Ranking of shapes", DIGITS)


def common_cause(given: dependence.DependenceInputs) -> None:
    """λ beside the β-factor model, with figures for the elements."""
    comparison = dependence.compare_models(given)
    left, right = st.columns([3, 1])
    with left:
        widgets.headline(comparison.sentence)
        widgets.chart(comparison_figure(comparison), "dependence-comparison")
        widgets.notes(comparison.warnings)
        pair = dependence.compare_models(given.replace(expression="a | b", reliabilities=()))
        st.write("**A parallel pair shows the difference.**", pair.sentence)
    with right:
        inputs.number_field("Common-cause share β", given.beta, lambda x: change(beta=x), key="dependence-beta")
        inputs.number_field(
            "Reliability of an element", given.reliability, lambda x: change(reliability=x), key="dependence-element"
        )
    with st.expander("Give elements their own reliabilities"):
        inputs.table_input(
            "element reliabilities",
            dependence.reliabilities_table(given),
            dependence.read_reliabilities,
            lambda own: change(reliabilities=own),
            key="dependence-elements",
            template=pd.DataFrame({"name": ["a", "b", "c"], "reliability": [0.99, 0.9, 0.8]}),
        )
    formats = dict.fromkeys(("reliability at this λ", "reliability at this β"), "%.8g")
    widgets.folded_table("λ beside β", lambda: dependence.comparison_table(comparison), formats)


widgets.page("Dependence", "How good is a network's shape, before any failure data, when failures are not independent?")
given = state.study().dependence
answer = st.container()
with st.container(horizontal=True, vertical_alignment="bottom"):
    with st.container():
        inputs.text_field(
            "The network works when (& is series, | is parallel)",
            given.expression,
            lambda text: change(expression=text),
            key="dependence-expression",
        )
    with st.popover("From a file"):
        inputs.file_input(
            "Upload an expression", dependence.read_expression, lambda text: change(expression=text), key="dependence"
        )
        st.download_button("↓ Template", "a & (b | c)\n", "network.txt", on_click="ignore", type="tertiary")
with widgets.guarded():
    result = dependence.analyse_dependence(given)
    with answer:
        widgets.headline(result.sentence)
        widgets.notes(result.warnings)
    view = widgets.views("dependence-view", ("Curves", "Ranking of shapes", "Beside a common cause"))
    moving = sliding_figure(result) if view == "Curves" else None
    main, side = st.columns([4, 1], gap="medium")
    with side:
        inputs.slider_field(
            "Dependence λ, from 0 to 1",
            given.dependence,
            lambda x: change(dependence=x),
            moving if moving and result.network.series_parallel else steps_through(given.dependence, 0, 1, 0.01),
            key="dependence-lambda",
        )
        rated = zip(result.indicators.items(), CHANGES, strict=True)
        widgets.metrics((name.capitalize(), number(value, 4), meaning) for (name, value), meaning in rated)
    with main:
        if moving:
            curves(moving, result)
        elif view == "Ranking of shapes":
            ranking(result)
        else:
            common_cause(given)
st.caption(
    "λ below 1 is *negative* dependence: it makes a parallel pair look better than independent, while a common cause "
    "makes it worse. The published rule is for two elements; applying it at every join is our extension."
)
widgets.method(METHOD)
