"""Seismic frames: a building from its own storeys, the two published frames, and any Markov chain."""

from reliab_core.dashboard import chain_panel, frame_panel, widgets

widgets.page("Seismic frames", "How likely is an earthquake to turn a building's frame into a mechanism?")
if widgets.views("frames-kind", ("Your buildings", "Published frames and any chain")) == "Your buildings":
    frame_panel.show()
else:
    chain_panel.show()
