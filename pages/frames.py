"""Seismic frames: a building from its own storeys, the two published frames, and any Markov chain."""

import streamlit as st

from reliab_core.dashboard.controls import widgets
from reliab_core.dashboard.frames import chain_panel, frame_panel

title, switch = st.columns([3, 2], vertical_alignment="center")
with title:
    widgets.page("Seismic frames", "How likely is a mechanism: a storey that gives way sideways in an earthquake?")
with switch, st.container(horizontal_alignment="right"):
    kind = widgets.views("frames-kind", ("Your buildings", "Published frames and any chain"))
if kind == "Your buildings":
    frame_panel.show()
else:
    chain_panel.show()
