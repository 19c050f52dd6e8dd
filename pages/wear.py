"""Wear and entropy: the condition of a stock of buildings, and the major repairs to come."""

from functools import partial
from typing import Any

import streamlit as st

from reliab_core import wear
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.errors import InputError
from reliab_core.figures.buildings import wear as figures
from reliab_core.figures.motion import MovingFigure
from reliab_core.wording import counted, number, percent

METHOD = r"""
**Entropy** says how uncertain a building's condition is: $H=-\sum p\log_2 p$ over the bands of wear, and $n$
independent signals of defects carry $nH$ bits. On the two published scales, from a study of the Kryvyi Rih mines'
buildings, a band's probability is its share of the scale. A band includes its upper edge.

**The forecast is ours.** The age at which a building passes each edge is lognormal, with a median for each edge and
one spread, fitted by maximum likelihood. Each building keeps its own pace, which its age and band reveal; major
repair is due once wear is over 50%. Beside an empty band, a median is interpolated from the others. Under 30
buildings, or no clear rise of wear with age, gives steady wear in proportion to age. Ages beyond those observed are
extrapolated.

**Condition classes** go by the degree of survivability R, which grows with damage. There is no formula between R and
wear, so a building has a class only if the survey gives its R.
"""
TEMPLATE = wear.Survey(
    names=("Workshop", "Office", "Pump house"),
    wear=(55, 18, 35),
    year_built=(1962, 2004, 1985),
    survivability=(40, None, None),
    group=("brick", "concrete", "brick"),
)
BITS = {"−p·log₂ p (bits)": "%.6f", "entropy so far (bits)": "%.6f"}
ENTROPY, REPAIRS = "Entropy against wear", "Repairs ahead"
WEAR = "wear:read at"
YEARS = 60


def change(**fields: Any) -> None:
    """Keep the new inputs."""
    state.update(wear=state.study().wear.replace(**fields))


def summary(result: wear.WearResult) -> None:
    """The answer and its few numbers."""
    widgets.headline(result.sentence)
    cards = [("Entropy of the scale", f"{result.scale_entropy:.3f} bits", "how uncertain the condition is")]
    if result.counts:
        cards = [
            (
                "Due for major repair",
                f"{result.due_now:,}",
                f"{percent(result.due_now / sum(result.counts))} of the stock",
            ),
            (
                "Entropy of the survey",
                f"{result.survey_entropy:.3f} bits",
                f"the scale's own is {result.scale_entropy:.3f}",
            ),
        ]
    if forecast := result.forecast:
        cards[1:1] = [
            (f"More within {counted(result.inputs.horizon, 'year')}", f"{forecast.coming:,.0f}", "expected"),
            ("Median age at 50% wear", f"{number(round(forecast.ageing.repair_age))} years", "fitted"),
        ]
    widgets.metrics(cards)
    widgets.notes(result.warnings)


def set_wear(value: float) -> None:
    """Keep the degree of wear at which the entropy is read."""
    if not 0 <= value <= 100:
        raise InputError("Give a wear from 0 to 100%.")
    state.session().forms[WEAR] = value


def settings(given: wear.WearInputs, repairs: MovingFigure | None) -> None:
    """The inputs that stand beside every chart."""
    scales = list(dict.fromkeys([*wear.SCALES.values(), given.scale]))
    names = [scale.name for scale in scales]
    inputs.choice_field(
        "Scale", names, given.scale.name, lambda name: change(scale=scales[names.index(name)]), key="wear-scale"
    )
    inputs.number_field(
        "Survey year", given.survey_year, lambda x: change(survey_year=x), key="wear-year", optional=True
    )
    years = repairs or range(1, YEARS + 1)
    inputs.slider_field("Years ahead", given.horizon, lambda x: change(horizon=x), years, key="wear-horizon")


def forecast_views(view: str, forecast: wear.Forecast, given: wear.WearInputs) -> None:
    """The views that need ages."""
    if view == REPAIRS:
        st.caption(wear.SURVIVORS)
        table = wear.repairs_table(forecast, given.survey_year)
        widgets.result_table(table, "Repairs by year", dict.fromkeys(table.columns[1:], "%,.1f"))
    elif view == "Ageing":
        widgets.chart(figures.forecast_figure(forecast), "wear-forecast")
        widgets.chart(figures.entropy_figure(forecast), "wear-entropy")
        st.caption(wear.SURVIVORS)
        table = wear.forecast_table(forecast)
        widgets.result_table(table, "Forecast by age", dict.fromkeys(table.columns[1:], "%.4f"))
    elif groups := wear.compare_groups(given):
        widgets.chart(figures.groups_figure(groups), "wear-groups")
        widgets.notes(wear.group_warnings(given))
        table = wear.groups_table(groups)
        widgets.result_table(table, "Groups", dict.fromkeys(table.select_dtypes(float).columns, "%.1f"))
    else:
        st.info("To compare groups, give the survey a “group” column, such as the wall material.")


def entropy_rows(scale: wear.Scale) -> list[list[str]]:
    """A scale's table in words, with its total."""
    rows = [[band, *(f"{x:.4f}" for x in figures)] for band, *figures in wear.entropy_table(scale).to_numpy()]
    total = ["Entropy H", "", f"{wear.entropy(scale.probabilities):.4f}", ""]
    return [["Wear", "Probability p", "−p·log₂ p (bits)", "So far (bits)"], *rows, total]


def entropy_view(result: wear.WearResult, moving: MovingFigure) -> None:
    """The table of entropy against wear, for the chosen scale and for the survey."""
    left, right = st.columns(2, gap="medium")
    with left:
        widgets.large_table(entropy_rows(result.inputs.scale), f"The {result.inputs.scale.name} scale")
        if surveyed := result.survey_scale:
            widgets.large_table(entropy_rows(surveyed), f"The survey of {counted(sum(result.counts), 'building')}")
    with right:
        widgets.large_chart(moving.figure, inputs.MOVING_CHART)
    with st.container(horizontal=True):
        widgets.downloads(wear.bands_table(result), "Entropy by band")


def bands_view(result: wear.WearResult) -> None:
    """The survey's bands on the chosen scale."""
    left, right = st.columns(2)
    with left:
        widgets.chart(figures.bands_figure(result), "wear-bands")
    with right:
        widgets.chart(figures.uncertainty_figure(result.survey_scale or result.inputs.scale), "wear-uncertainty")
    widgets.result_table(wear.bands_table(result), "Entropy by band", BITS)
    inputs.number_field(
        "Independent signals of defects",
        result.inputs.signals,
        lambda x: change(signals=x),
        key="wear-signals",
        width=260,
    )
    st.write(f"Together they carry **{number(result.information, 4)} bits** of information.")


def scales_view(result: wear.WearResult) -> None:
    """Both published scales, and one's own."""
    own = result.inputs.scale
    scales = list(dict.fromkeys([*wear.SCALES.values(), own]))
    left, right = st.columns(2)
    with left:
        widgets.chart(figures.build_up_figure(scales), "wear-build-up")
    with right:
        widgets.chart(figures.uncertainty_figure(own), "wear-scale-uncertainty")
    for count, scale in enumerate(scales, 1):
        st.text(f"{scale.name.capitalize()} scale: {wear.entropy(scale.probabilities):.6f} bits")
        widgets.result_table(wear.entropy_table(scale), f"Scale {count} {scale.name}", BITS)
    st.subheader("Edit the scale")
    st.caption("Probabilities must add up to 1. Leave them all empty to give each band its share of the scale.")
    inputs.table_input(
        "wear scale",
        wear.scale_table(own),
        wear.read_scale,
        lambda scale: change(scale=scale),
        key="wear-bands-table",
        template=wear.scale_table(wear.SCALES["industrial"]),
    )
    if surveyed := result.survey_scale:
        inputs.action("Take the probabilities from the survey", lambda: change(scale=surveyed), key="wear-from-survey")


def urgency_view(result: wear.WearResult) -> None:
    """The buildings in order, and the condition classes."""
    if result.counts:
        table = wear.urgency_table(result)
        formats = {name: "percent" if name.startswith("chance") else "%.0f" for name in table.columns}
        widgets.result_table(table, "Buildings by urgency", formats | {"wear (%)": "%g"})
    st.subheader("Condition classes")
    st.caption("R, the degree of survivability, is the real chance of an accident over the one assumed in design.")
    widgets.result_table(wear.classes_table(result.inputs.survey), "Condition classes")


widgets.page("Wear and entropy", "What condition are the buildings in, and how many will need major repair?")
given = state.study().wear
result = wear.analyse_wear(given)
summary(result)
by_age = [REPAIRS, "Ageing", "Groups"] if result.forecast else []
view = widgets.views(
    "wear-view", [ENTROPY, *by_age, "Bands", "Urgency and classes", "Scales", "Upload or edit the survey"]
)
main, side = st.columns([5, 1])
entropy = figures.wear_entropy_figure(result, state.session().forms.get(WEAR, 50.0)) if view == ENTROPY else None
further = wear.analyse_wear(given.replace(horizon=max(YEARS, given.horizon))).forecast if view == REPAIRS else None
repairs = figures.repairs_figure(further, given.survey_year, given.horizon) if further else None
with side:
    if entropy:
        inputs.slider_field("Wear (%)", entropy.value, set_wear, entropy, key="wear-at")
    settings(given, repairs)
with main:
    if repairs:
        widgets.large_chart(repairs.figure, inputs.MOVING_CHART)
    if entropy:
        entropy_view(result, entropy)
    elif view in by_age and result.forecast:
        forecast_views(view, result.forecast, given)
    elif view == "Bands":
        bands_view(result)
    elif view == "Urgency and classes":
        urgency_view(result)
    elif view == "Scales":
        scales_view(result)
    else:
        inputs.table_input(
            "wear survey",
            wear.survey_table(given.survey),
            partial(wear.read_survey, survey_year=given.survey_year),
            lambda survey: change(survey=survey),
            key="wear-survey",
            template=wear.survey_table(TEMPLATE),
            clear=lambda: change(survey=None),
        )
widgets.method(METHOD)
