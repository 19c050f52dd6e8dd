"""How any F-N curve is shown: its verdict, its figures, the diagram and its tables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import widgets
from reliab_core.figures.site.fn import fn_figure
from reliab_core.reports.findings import REGION_TONES
from reliab_core.site import REGION_WORDS, Band, FnCurve, Verdict, judge
from reliab_core.site.societal import history as past
from reliab_core.site.societal.criteria import crossing_table
from reliab_core.wording import number


@dataclass(frozen=True)
class Slots:
    """The page's places: the answer on top, the diagram, and the column beside it. Tables go below them all."""

    answer: DeltaGenerator
    diagram: DeltaGenerator
    side: DeltaGenerator


def _figures(curve: FnCurve) -> list[Sequence[str]]:
    return [
        ("Collective risk (PLL)", f"{number(curve.pll)} deaths a year"),
        ("One or more deaths", f"{number(float(curve.at(1)), 2)} a year"),
        ("Ten or more deaths", f"{number(float(curve.at(10)), 2)} a year"),
        ("Worst case", f"{number(curve.worst)} deaths"),
    ]


def show_curves(
    slots: Slots, curves: Mapping[str, FnCurve], verdict: Verdict, band: Band | None = None, lead: str = ""
) -> None:
    """The verdict, figures and diagram of the first curve, with the others behind it. `lead` opens the sentence."""
    with slots.answer:
        sentence = verdict.sentence[0].lower() + verdict.sentence[1:] if lead.endswith(": ") else verdict.sentence
        widgets.headline(lead + sentence, REGION_TONES[verdict.region])
        widgets.metrics(_figures(next(iter(curves.values()))))
    with slots.diagram:
        widgets.large_chart(fn_figure(curves, state.study().criteria, band), "fn:chart")
    if verdict.crossings:
        widgets.folded_table(
            "Criterion lines", lambda: crossing_table(verdict), {"Largest F ÷ line": "%.3g", "At N (deaths)": "%.4g"}
        )


def show_nothing(slots: Slots, sentence: str) -> None:
    """The criteria alone, under a sentence on what is missing."""
    with slots.answer:
        widgets.headline(sentence)
    with slots.diagram:
        widgets.large_chart(fn_figure({}, state.study().criteria), "fn:chart")


def offer_steps(curve: FnCurve, band: Band | None = None) -> None:
    """The downloads of a curve's steps."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("The curve's steps:", width="content")
        widgets.downloads(past.curve_table(curve, band), "F-N curve")


def compare_curves(slots: Slots, curves: Mapping[str, FnCurve]) -> None:
    """Several curves, led by the one that stands worst against the limit."""
    verdicts = {name: judge(curve, state.study().criteria) for name, curve in curves.items()}
    names = sorted(curves, key=lambda name: (-verdicts[name].ratio, -curves[name].pll))
    lead = f"“{names[0]}” stands worst. " if len(names) > 1 else ""
    show_curves(slots, {name: curves[name] for name in names}, verdicts[names[0]], lead=lead)
    if len(names) > 1:
        rows = [
            (name, REGION_WORDS[verdicts[name].region], verdicts[name].ratio, curves[name].pll, curves[name].worst)
            for name in names
        ]
        columns = ["Curve", "Verdict", "Largest F ÷ limit", "PLL (deaths per year)", "Worst case (deaths)"]
        widgets.result_table(pd.DataFrame(rows, columns=columns), "Curves compared")
    offer_steps(curves[names[0]])
