import math
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy.linalg import expm
from scipy.sparse import csr_array

from reliab_core.markov import PUBLISHED, Chain, Transition, analyse_chain, sparse_history
from reliab_core.markov.long_run import steady_state
from reliab_core.markov.transient import transition_matrix


def chain(moves, failed, time):
    transitions = tuple(Transition(source=str(a), target=str(b), rate=rate) for a, b, rate in moves)
    return Chain(name="test", transitions=transitions, failed=tuple(map(str, failed)), time=time)


@pytest.mark.parametrize(
    ("frame", "first_rate", "expected"),
    [
        (0, 0.08, [0.2592402606, 0.3627899539, 0.0823066377, 0.2111879627, 0.0844751851]),
        (0, 0.06, [0.3499377491, 0.3149439742, 0.0928660358, 0.1730373149, 0.0692149260]),
        (1, 0.08, [0.1652988882, 0.2954221774, 0.1477110887, 0.2983374062, 0.0745843516, 0.0186460879]),
    ],
)
def test_published_frames(frame, first_rate, expected):
    first, *rest = PUBLISHED[frame].transitions
    result = analyse_chain(PUBLISHED[frame].replace(transitions=(first.replace(rate=first_rate), *rest)))
    assert list(result.states.values()) == pytest.approx(expected, abs=1e-10)
    standing = 2 if frame == 0 else 4
    assert result.history.indicators == pytest.approx(
        {
            "reliability": sum(expected[:standing]),
            "failure": sum(expected[standing:]),
            "survivability": sum(expected[1:standing]),
        }
    )


def test_the_published_dead_end_is_pointed_out():
    assert analyse_chain(PUBLISHED[0]).warnings == ()
    result = analyse_chain(PUBLISHED[1])
    assert "no failure can follow “H3”" in result.warnings[0]
    assert result.mean_time_to_failure == math.inf


def exponential_to_80_digits(rates, time):
    with localcontext(prec=80):
        step = np.vectorize(Decimal)(rates) * Decimal(time) / 2**70
        step -= np.diag(step.sum(axis=1))
        matrix = term = np.identity(len(rates), dtype=object)
        for order in range(1, 10):
            term = term @ step / order
            matrix = matrix + term
        for _ in range(70):
            matrix = matrix @ matrix
        return matrix.astype(float)


@pytest.mark.parametrize("seed", range(15))
def test_stiff_chains_keep_their_digits(seed):
    random = np.random.default_rng(seed)
    rates = 10 ** random.uniform(-9, 3, (6, 6)) * (random.random((6, 6)) < 0.35) * (1 - np.eye(6))
    time = 10 ** random.uniform(-3, 9)
    ours = transition_matrix(rates, time)
    assert ours.min() >= 0
    assert ours == pytest.approx(exponential_to_80_digits(rates, time), rel=1e-9, abs=1e-100)


def test_a_stiff_repairable_pair_has_its_closed_forms():
    fail, repair = 1e-9, 1e3
    result = analyse_chain(chain([(0, 1, 2 * fail), (1, 0, repair), (1, 2, fail), (2, 1, repair)], [2], 1e9))
    weights = np.array([1, 2 * fail / repair, 2 * (fail / repair) ** 2])
    mean_time = (3 * fail + repair) / (2 * fail**2)
    assert result.steady == pytest.approx(weights / weights.sum(), rel=1e-12, abs=0)
    assert result.history.indicators["failure"] == pytest.approx(2e-24, rel=1e-10, abs=0)
    assert result.mean_time_to_failure == pytest.approx(mean_time, rel=1e-12)
    assert result.ever_failed == pytest.approx(1e9 / mean_time, rel=1e-9, abs=0)
    assert result.repairable


def test_the_end_of_a_long_path_keeps_its_tiny_probability():
    result = analyse_chain(chain([(i, i + 1, 1.0) for i in range(60)], [60], 0.5))
    assert result.states["59"] == pytest.approx(math.exp(-0.5) * 0.5**59 / math.factorial(59), rel=1e-9, abs=0)
    assert result.mean_time_to_failure == pytest.approx(60)


@pytest.mark.parametrize("seed", range(10))
def test_steady_state_and_uniformisation_agree_with_scipy(seed):
    random = np.random.default_rng(seed)
    rates = random.uniform(0.5, 2, (9, 9)) * (random.random((9, 9)) < 0.22) * (1 - np.eye(9))
    generator = rates - np.diag(rates.sum(axis=1))
    assert steady_state(rates) == pytest.approx(expm(generator * 3000)[0], abs=1e-8)
    times = np.array([0, 0.3, 80])
    expected = np.array([expm(generator * time)[0] for time in times])
    assert sparse_history(csr_array(rates), times) == pytest.approx(expected, abs=1e-11)


@pytest.mark.parametrize("rate", [0, 1e-300, 1e30])
@pytest.mark.parametrize("time", [0, 1e-300, 1e30])
def test_the_ends_of_rate_and_time(rate, time):
    result = analyse_chain(chain([("up", "down", rate)], ["down"], time))
    assert result.states["down"] == pytest.approx(-math.expm1(-rate * time), rel=1e-9, abs=1e-305)
    assert result.steady.sum() == pytest.approx(1)
    assert result.sentence


def test_likely_slips_are_warned_of():
    warnings = " ".join(analyse_chain(chain([("up", "down", 1), ("Down", "up", 1)], ["up"], 1)).warnings)
    assert "“down” and “Down” differ only in letter case" in warnings
    assert "nothing leads from the start, “up”, to “Down”" in warnings
    assert "starts in a failed state" in warnings
