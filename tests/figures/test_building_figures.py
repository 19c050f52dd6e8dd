from itertools import pairwise

import numpy as np
import pytest

from benchmarks.frames_simulation import REFERENCE, frame_of
from reliab_core.figures.buildings.chains import MOST_LINES, chain_graph, states_figure
from reliab_core.figures.buildings.frame_sketches import hinges_figure, published_figure
from reliab_core.frames import analyse_frame
from reliab_core.markov import PUBLISHED, Chain, Transition, analyse_chain


def marks(figure):
    return {trace.name: len(trace.x) for trace in figure.data if trace.mode == "markers"}


def test_hinges_are_drawn_where_they_form():
    # The pinned upper storey goes first, at its three feet; the ground storey's weaker ends are its tops.
    figure = hinges_figure(analyse_frame(frame_of(REFERENCE["industrial"])))
    heights = {trace.name: set(np.round(trace.y)) for trace in figure.data if trace.mode == "markers"}
    assert heights == {"First hinges": {4}, "Hinges of a mechanism": {6}, "Pinned end": {10}}
    assert marks(published_figure(analyse_chain(PUBLISHED[0]))) == {
        "Pinned end": 10,
        "First hinges": 4,
        "Hinges of a mechanism": 8,
    }


def test_many_states_lose_no_probability_and_names_stay_text():
    names = ['<b>"x"</b>\\', *map(str, range(30))]
    moves = tuple(Transition(source=a, target=b, rate=1) for a, b in pairwise(names))
    history = analyse_chain(Chain(name="long", transitions=moves, failed=("29",))).history
    figure = states_figure(history)
    assert len(figure.data) == MOST_LINES + 2
    assert np.sum([trace.y for trace in figure.data], axis=0) == pytest.approx(1)
    assert figure.data[0].name == '&lt;b&gt;"x"&lt;/b&gt;\\'
    assert r'label="<b>\"x\"</b>\\\n' in chain_graph(history, [])
