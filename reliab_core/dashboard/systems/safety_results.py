"""A proof-tested system as a safety function."""

import streamlit as st

from reliab_core.dashboard import state
from reliab_core.dashboard.controls import inputs, widgets
from reliab_core.errors import InputError
from reliab_core.figures.systems.system import unavailability_figure
from reliab_core.systems import SystemResult, curves_table
from reliab_core.systems.safety import (
    Integrity,
    formula_warnings,
    integrity,
    interval_sentence,
    longest_interval,
    subsystems_table,
)
from reliab_core.wording import number


def _band(sil: int | None) -> str:
    return f"SIL {sil}" if sil else "below SIL 1"


def cards(found: Integrity) -> list[tuple[str, str, str]]:
    """The figures that IEC 61508 asks for."""
    high = (
        []
        if found.pfh is None
        else [("PFH (per hour)", number(found.pfh), f"{_band(found.sil_high_demand)} in high demand")]
    )
    return [
        ("PFDavg", number(found.pfd_avg), "the mean chance of failing on demand"),
        ("Risk reduction factor", number(found.risk_reduction, 2), "1 / PFDavg"),
        ("Band", _band(found.sil), "in low demand; no SIL claim"),
        *high,
    ]


def proof_tests(result: SystemResult) -> None:
    """The sawtooth, each subsystem's share, and the longest test interval that meets a target."""
    found, forms, key = integrity(result), state.session().forms, f"system:{result.system.name}:target"
    if found is None:
        return
    with widgets.progress() as progress:
        curves = curves_table(result, progress)
    widgets.chart(unavailability_figure(curves, found.pfd_avg, "Chance of failing on demand"), "system:sawtooth")
    if len(frame := subsystems_table(result)):
        widgets.result_table(frame, "Subsystems", {"share": "percent"})
        st.caption(
            "The simplified figures are those of IEC 61508-6, for comparison. They take no credit for staggering."
        )
        widgets.notes(formula_warnings(result), "info")

    def aim(target: float) -> None:
        if not 0 < target < 1:
            raise InputError("A target must lie between 0 and 1, such as 0.001 for SIL 3.")
        forms[f"{key}:value"] = target

    target = forms.get(f"{key}:value", found.next_limit)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.number_field("Target PFDavg", target, aim, key=key, width=150)
        with widgets.guarded():
            st.markdown(interval_sentence(longest_interval(result.system, state.study().parts, target), target))
