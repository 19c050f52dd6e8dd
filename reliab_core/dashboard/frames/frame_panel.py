"""A building frame's results: its fragility, its hinges, its states, and another design beside it."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliab_core import frames
from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.dashboard.frames import chain_panel, frame_inputs
from reliab_core.errors import InputError
from reliab_core.figures.buildings.frame_sketches import frame_sketches, hinges_figure
from reliab_core.figures.buildings.frames import fragility_figure, hazard_figure, pga_steps, sliding_fragility_figure
from reliab_core.figures.motion import steps_through
from reliab_core.wording import number, per_year, percent

_METHOD = r"""
Floors are rigid, and each storey is a bilinear spring. Its weaker column ends hinge first; once both ends have hinged
it is a **mechanism**, and the frame has failed. A state says which storeys have their first hinges. In each state the
frame is linearised and shaken by stationary Kanai-Tajimi noise with a root mean square of PGA/3, and a storey's drift
crosses a limit $\Delta$ at the rate $\frac{\sigma_v}{\pi\sigma}e^{-\Delta^2/2\sigma^2}$. The states are Abakarov and
Gasanov's idea; the rates are ours.

That chain knows the randomness of one kind of motion only, so its fragility curve is far too steep. The curve is
**widened** by a lognormal factor on capacity, with median 1 and the dispersion that you set. The headline chance and
the annual frequency use the widened curve. The state probabilities, reliability, survivability, mean time and median
PGA are the chain's own.

The **annual frequency** integrates the curve over the hazard, taken as straight on log-log axes. Shaking below the
first point is left out, and shaking above the last counts as the last.

Left out: torsion, P-delta, beam hinges, shear failure, infill walls, degradation, and the soil's own response.
"""
_RESULTS = ("States", "Fragility", "Hinges", "Reliability", "Graph", "Compare designs")
_INPUTS = {"Storeys": frame_inputs.storeys, "Hazard": frame_inputs.hazard, "Consequences": frame_inputs.consequences}
_SHARES = ("share of mechanisms", "share at the median PGA", "chance of standing with hinges")


def show() -> None:
    """Draw the panel."""
    frame = inputs.collection(
        "frame",
        state.study().frames,
        lambda items: state.update(frames=items),
        key=frame_inputs.KEY,
        new=frame_inputs.new,
    )
    if frame is None:
        widgets.headline("There is no frame yet. Upload a building's storeys, or start a new frame and type them.")
        frame_inputs.uploader()
        return
    result = None
    with widgets.guarded():
        with st.spinner("Solving the frame…"):
            result = frames.analyse_frame(frame)
        widgets.headline(result.sentence)
        widgets.notes(result.warnings)
    view = widgets.views("frame-view", (*_RESULTS, *_INPUTS))
    main, side = st.columns([5, 1])
    fragility = sliding_fragility_figure(result) if result and view == "Fragility" else None
    with side:
        reading = st.container()
        frame_inputs.shaking(
            frame, fragility or (pga_steps(result) if result else steps_through(frame.pga, 0.01, 1, 0.01))
        )
    with main, widgets.guarded():
        if view in _INPUTS:
            _INPUTS[view](frame)
        if fragility:
            widgets.large_chart(fragility.figure, inputs.MOVING_CHART)
        if result:
            _view(view, result, reading)
    st.caption(frames.SCREENING)
    if view not in _INPUTS:
        frame_inputs.uploader()
    widgets.method(_METHOD)


def _numbers(result: frames.FrameResult) -> None:
    frequency = ("—", "needs a hazard curve")
    if result.annual_frequency is not None:
        value, _, period = per_year(result.annual_frequency).partition(" (")
        frequency = (value, period.removesuffix(")"))
    widgets.metrics(
        [
            ("Median ground acceleration", f"{number(result.median_pga)} g", "PGA for even odds of a mechanism"),
            ("Frequency of a mechanism", *frequency),
            ("First period", f"{number(result.periods[0])} s", "before any damage"),
            ("Model", "Screening only", "its accuracy is stated below"),
        ]
    )


def _view(view: str, result: frames.FrameResult, side: DeltaGenerator) -> None:
    frame = result.frame
    if view == "States":
        grouped = " A sketch shows one state of its group." if len(result.states) > len(result.history.states) else ""
        st.caption(f"The chain alone, a screening model. The chance above also allows for what it leaves out.{grouped}")
        chain_panel.states_view(result.history, frame_sketches(result), side, "frame")
        _numbers(result)
    elif view == "Fragility":
        _numbers(result)
        widgets.folded_table("Fragility", lambda: frames.fragility_table(result))
    elif view == "Hinges":
        widgets.chart(hinges_figure(result), "frame-hinges")
        widgets.result_table(frames.storey_results_table(result), "Storeys' results", dict.fromkeys(_SHARES, "percent"))
    elif view == "Reliability":
        end = result.history.indicators
        widgets.metrics(
            [
                ("Reliability", percent(end["reliability"]), "no mechanism by the end"),
                ("Survivability", percent(end["survivability"]), "hinged, but no mechanism"),
                ("Mean time to a mechanism", f"{number(result.mean_time_to_mechanism)} s", "if the shaking went on"),
            ]
        )
        st.caption("These are the chain's own figures. The chance in the headline also allows for what it leaves out.")
        chain_panel.against_time(result.history, "frame")
    elif view == "Graph":
        chain_panel.graph(result.history, frames.group_moves(frame))
        if len(result.states) > len(result.history.states):
            st.caption(
                f"The {len(result.states):,} states are grouped by how many storeys have hinges; rates are below."
            )
        widgets.result_table(frames.rates_table(frame), "Transition rates")
    elif view == "Compare designs":
        _compare(result)
    elif view == "Hazard" and frame.hazard:
        widgets.chart(hazard_figure(frame.hazard, result.median_pga), "frame-hazard")


def _compare(result: frames.FrameResult) -> None:
    frame, forms, key = result.frame, state.session().forms, f"frame:{result.frame.name}:compare"
    others = [other for other in state.study().frames if other.name != frame.name]
    storeys = {f"Strengthen storey {n}": n for n in range(1, len(frame.storeys) + 1)}
    saved = {f"Frame “{other.name}”": other for other in others}
    choices = [*storeys, "Strengthen every storey", *saved]
    choice = forms.get(f"{key}:with")
    choice = choice if choice in choices else choices[result.weakest_storey - 1]
    factor = forms.get(f"{key}:by", 1.5)

    def set_factor(value: float) -> None:
        if not 0.1 <= value <= 10:
            raise InputError("Give a factor from 0.1 to 10.")
        forms[f"{key}:by"] = value

    left, middle, right = st.columns([3, 2, 2], vertical_alignment="bottom")
    with left:
        inputs.choice_field("Compare with", choices, choice, lambda x: forms.update({f"{key}:with": x}), key=f"{key}:a")
    with middle:
        inputs.number_field("Plastic moments times", factor, set_factor, key=f"{key}:b", disabled=choice in saved)
    if choice in saved:
        design = saved[choice]
    else:
        name = f"{frame.name}, {choice.removeprefix('Strengthen ')} × {factor:g}"
        design = frames.strengthened(frame, factor, storeys.get(choice))
        # A design kept for comparison is not a second building, so it must add nothing to the site's risk.
        design = design.replace(name=inputs.free_name(name, others), scenario=None, occupants=0)
        with right:
            inputs.action("Keep as a frame", lambda: frame_inputs.store(design), key=f"{key}:keep")
    with st.spinner("Solving the other design…"):
        other = frames.analyse_frame(design)
    widgets.headline(frames.gain_sentence(result, other))
    widgets.chart(fragility_figure(result, other), "frame-compare")
    widgets.notes(other.warnings if choice in saved else ())
    widgets.result_table(frames.designs_table(result, other), "Designs")
