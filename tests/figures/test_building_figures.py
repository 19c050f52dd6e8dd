from itertools import pairwise

import numpy as np
import pytest

from benchmarks.frames_simulation import REFERENCE, frame_of
from reliab_core.dependence import DependenceInputs, analyse_dependence
from reliab_core.figures.buildings.chains import MOST_LINES, chain_graph, states_figure
from reliab_core.figures.buildings.frame_sketches import (
    frame_sketches,
    hinges_figure,
    published_sketches,
    sketched_states_figure,
)
from reliab_core.figures.buildings.wear import wear_entropy_figure
from reliab_core.figures.systems.dependence import sliding_figure
from reliab_core.frames import Frame, Storey, analyse_frame
from reliab_core.markov import PUBLISHED, Chain, Transition, analyse_chain
from reliab_core.wear import WearInputs, analyse_wear


def marks(figure):
    return {trace.name: len(trace.x) for trace in figure.data if trace.mode == "markers"}


def test_hinges_are_drawn_where_they_form():
    # The pinned upper storey goes first, at its three feet; the ground storey's weaker ends are its tops.
    figure = hinges_figure(analyse_frame(frame_of(REFERENCE["industrial"])))
    heights = {trace.name: set(np.round(trace.y)) for trace in figure.data if trace.mode == "markers"}
    assert heights == {"First hinges": {4}, "Hinges of a mechanism": {6}, "Pinned end": {10}}
    published = sketched_states_figure(analyse_chain(PUBLISHED[0]).history, published_sketches(PUBLISHED[0]), 0)
    assert marks(published.figure) == {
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


def test_each_state_of_a_frame_has_its_own_sketch():
    storey = Storey(mass=90, height=3.6, ei=190e3, moment_top=520, moment_bottom=750)
    assert frame_sketches(analyse_frame(Frame(name="low", storeys=[storey] * 2))).ends == {
        "intact": ["--", "--"],
        "hinges in 1": ["-x", "--"],
        "hinges in 2": ["--", "-x"],
        "hinges in 1+2": ["-x", "-x"],
        "mechanism in 1": ["xx", "--"],
        "mechanism in 2": ["--", "xx"],
    }
    tall = frame_sketches(analyse_frame(Frame(name="tall", storeys=[storey] * 5))).ends
    hinged = {name: ends.count("-x") for name, ends in tall.items() if "hinged" in name}
    assert len(hinged) == 4
    assert all(name.startswith(str(count)) for name, count in hinged.items())


def test_a_slider_s_every_step_shows_the_value_there():
    chain = Chain(name="c", transitions=[Transition(source="up", target="<b>", rate=0.5)], failed=("<b>",), time=4)
    moving = sketched_states_figure(analyse_chain(chain).history, None, 1.01)
    texts = next(move["text"] for move in moving.moves.values() if "text" in move)
    assert moving.value == 1
    assert texts[moving.steps.index(2)] == ["up<br><b>37%</b>", "✕ &lt;b&gt;<br><b>63%</b>"]

    moving = sliding_figure(analyse_dependence(DependenceInputs(expression="a & (b | c)", dependence=0.123)))
    heterogeneous = [three[0] for three in next(iter(moving.moves.values()))["y"]]
    assert heterogeneous == pytest.approx([step / 2 * (1 - step / 4) for step in moving.steps], abs=1e-6)
    assert 0.123 in moving.steps

    moving = wear_entropy_figure(analyse_wear(WearInputs()), 50)
    so_far = next(move["y"] for move in moving.moves.values() if "y" in move)
    first, second = -0.2 * np.log2(0.2), -0.3 * np.log2(0.3)
    assert [so_far[wear][0] for wear in (20, 21, 100)] == pytest.approx([first, first + second, 2 * (first + second)])
