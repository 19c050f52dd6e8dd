import itertools
import math

import numpy as np
import pytest
from scipy.linalg import eigh, expm, solve_continuous_lyapunov

from benchmarks.frames_simulation import FURTHER, REFERENCE, frame_of
from reliab_core.errors import ReliabError
from reliab_core.frames import SOILS, analyse_frame, frame_states, group_moves, rates_table, strengthened
from reliab_core.frames.storeys import springs
from reliab_core.frames.vibration import drift_deviations
from reliab_core.markov import analyse_chain, dense_history, read_chain
from reliab_core.tables import Source, to_csv


@pytest.mark.parametrize(
    ("name", "period", "recipe", "simulated"),
    [
        ("industrial", 0.977, 0.151, 0.155),
        ("regular", 0.422, 0.151, 0.157),
        ("equal moments", 0.422, 0.079, 0.090),
        ("five storeys", 0.591, 0.133, 0.136),
    ],
)
def test_reference_frames(name, period, recipe, simulated):
    result = analyse_frame(frame_of(REFERENCE[name]))
    assert result.periods[0] == pytest.approx(period, abs=5e-4)
    assert result.median_pga == pytest.approx(recipe, abs=6e-4)
    assert 0.85 <= result.median_pga / simulated <= 1.10
    at_median = analyse_frame(result.frame.replace(pga=result.median_pga))
    assert at_median.history.indicators["failure"] == pytest.approx(0.5, abs=1e-3)


@pytest.mark.parametrize("soil", SOILS)
def test_the_response_solves_the_whole_lyapunov_equation(soil):
    spring, count = springs(frame_of(REFERENCE["five storeys"]).storeys), 5
    hinged = np.array([1, 0, 1, 1, 0], dtype=bool)
    stiffness, ratios = np.where(hinged, spring.secant, spring.elastic), hinged * spring.hysteretic
    to_drift = np.eye(count) - np.eye(count, k=-1)
    matrix = to_drift.T @ np.diag(stiffness) @ to_drift
    squares, shapes = eigh(matrix, np.diag(spring.mass))
    energy = stiffness[:, None] * (to_drift @ shapes) ** 2
    modal = 2 * (0.05 + ratios @ energy / energy.sum(axis=0)) * np.sqrt(squares)
    omega, zeta = SOILS[soil]
    system = np.zeros((12, 12))
    system[:5, 5:10] = np.eye(count)
    system[5:10, :5] = -matrix / spring.mass[:, None]
    system[5:10, 5:10] = -shapes @ np.diag(modal) @ np.linalg.inv(shapes)
    system[10, 11] = 1
    system[5:10, 10:] = system[11, 10:] = ground = np.array([-(omega**2), -2 * zeta * omega])
    covariance = solve_continuous_lyapunov(system, -np.diag([0.0] * 11 + [1]))
    covariance *= (9.81 / 3) ** 2 / (ground @ covariance[10:, 10:] @ ground)
    ours = drift_deviations(spring.mass, stiffness[None], ratios[None], soil)
    for part, deviation in zip((slice(0, 5), slice(5, 10)), ours, strict=True):
        assert deviation[0] ** 2 == pytest.approx(np.diag(to_drift @ covariance[part, part] @ to_drift.T), rel=1e-8)


@pytest.mark.parametrize("storeys", [2, 7])
def test_the_exported_rates_give_the_same_answer_as_any_chain(storeys):
    frame = frame_of(FURTHER["twelve storeys"][-storeys:]).replace(pga=0.2)
    result = analyse_frame(frame)
    chain = read_chain(Source("rates.csv", to_csv(rates_table(frame)))).value
    rates = chain.rates
    expected = dict(zip(chain.states, expm((rates - np.diag(rates.sum(axis=1))) * 15)[0], strict=True))
    assert len(expected) == 2**storeys + storeys
    assert result.states == pytest.approx(expected, abs=1e-10)
    assert result.mean_time_to_mechanism == pytest.approx(analyse_chain(chain).mean_time_to_failure, rel=1e-9)
    assert result.history.indicators == pytest.approx(analyse_chain(chain).history.indicators)


def test_pinned_and_equal_ends_have_no_stage_between():
    industrial = analyse_frame(frame_of(REFERENCE["industrial"]))
    assert list(industrial.states) == ["intact", "hinges in 1", "mechanism in 1", "mechanism in 2"]
    equal = analyse_frame(frame_of(REFERENCE["equal moments"]).replace(pga=0.07))
    assert equal.history.indicators["survivability"] == 0
    assert equal.history.indicators["reliability"] == pytest.approx(math.exp(-15 / equal.mean_time_to_mechanism))


def test_many_states_are_grouped():
    frame = frame_of(REFERENCE["five storeys"]).replace(pga=0.12)
    result = analyse_frame(frame)
    few = sum(chance for name, chance in result.states.items() if "hinges" in name and name.count("+") < 2)
    assert result.history.probabilities[-1, result.history.states.index("1–2 storeys hinged")] == pytest.approx(few)
    assert ("4 storeys hinged", "5 storeys hinged", None) in group_moves(frame)


def test_a_weak_storey_goes_first_and_strengthening_it_pays():
    frame = strengthened(frame_of(REFERENCE["five storeys"]), 0.6, 4).replace(pga=0.09)
    result = analyse_frame(frame)
    assert result.first_storey == result.weakest_storey == 4
    assert analyse_frame(strengthened(frame, 1.5, 4)).median_pga > 1.3 * result.median_pga
    assert analyse_frame(strengthened(frame, 2)).median_pga == pytest.approx(2 * result.median_pga, rel=1e-4)


@pytest.mark.parametrize(("pga", "duration"), list(itertools.product([0, 1e-9, 100], [1e-300, 1e-3, 300])))
def test_the_ends_of_the_shaking(pga, duration):
    result = analyse_frame(frame_of(REFERENCE["regular"]).replace(pga=pga, duration=duration, dispersion=2))
    assert sum(result.states.values()) == pytest.approx(1)
    assert result.history.indicators["failure"] == pytest.approx(float(pga == 100 and duration == 300), abs=0.02)
    assert math.isfinite(result.median_pga) == (duration == 300)
    assert result.first.sum() == pytest.approx(1)


def test_the_ends_of_a_storey_give_probabilities_or_a_message():
    ends = itertools.product([1e-3, 1e6], [0.1, 100], [1e-3, 1e12], [0, 1e-6, 1e10], [1e-6, 1e10])
    solved = 0
    for row in ends:
        try:
            result = analyse_frame(frame_of([row, REFERENCE["regular"][1]]))
        except ReliabError as error:
            assert "natural period" in str(error)
        else:
            solved += 1
            assert min(result.states.values()) >= 0
            assert 0 <= result.widened_failure <= 1
    assert solved >= 12


def test_too_many_cycles_are_refused():
    stiff = frame_of([(1, 3, 1e7, 100, 200)] * 12)
    with pytest.raises(ReliabError, match="too many cycles"):
        frame_states(stiff.storeys, "firm").history(0.2, 300)


@pytest.mark.parametrize("pga", [0.02, 0.12, 0.25])
def test_a_nearly_pinned_frame_ends_where_the_dense_solution_does_even_in_the_tails(pga):
    frame = frame_of([(*row[:3], 1, row[4]) for row in FURTHER["twelve storeys"][:7]])
    states = frame_states(frame.storeys, frame.soil)
    source, target, rate = states.transitions(pga)
    matrix = np.zeros((len(states.names),) * 2)
    matrix[source, target] = rate
    expected = dense_history(matrix, 60, 1)[-1]
    standing, mechanisms = states.outcome(pga, 60)
    assert standing == pytest.approx(expected[: states.standing].sum(), rel=1e-8, abs=0)
    assert mechanisms == pytest.approx(expected[states.standing :], abs=1e-8 * mechanisms.sum())
