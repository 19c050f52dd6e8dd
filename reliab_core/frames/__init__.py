"""Building frames in earthquakes: a Markov chain from the storeys' own data, its fragility and its annual risk."""

from reliab_core.frames.analysis import (
    SCREENING,
    FrameResult,
    analyse_frame,
    designs_table,
    fragility_pgas,
    fragility_table,
    gain_sentence,
    group_moves,
    rates_table,
    storey_results_table,
)
from reliab_core.frames.frame import INTENSITIES, SOILS, Frame, Hazard, Storey, strengthened
from reliab_core.frames.hazard_files import hazard_table, read_hazard
from reliab_core.frames.risk import annual_frequency, frame_warnings
from reliab_core.frames.states import frame_states
from reliab_core.frames.storey_files import read_storeys, storeys_table

__all__ = [
    "INTENSITIES",
    "SCREENING",
    "SOILS",
    "Frame",
    "FrameResult",
    "Hazard",
    "Storey",
    "analyse_frame",
    "annual_frequency",
    "designs_table",
    "fragility_pgas",
    "fragility_table",
    "frame_states",
    "frame_warnings",
    "gain_sentence",
    "group_moves",
    "hazard_table",
    "rates_table",
    "read_hazard",
    "read_storeys",
    "storey_results_table",
    "storeys_table",
    "strengthened",
]
