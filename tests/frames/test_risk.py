import math

import numpy as np
import pytest
from scipy.special import ndtr

from benchmarks.frames_simulation import REFERENCE, frame_of
from reliab_core.errors import InputError
from reliab_core.frames import Hazard, analyse_frame, annual_frequency, frame_states, frame_warnings
from reliab_core.frames.fragility import FINE_STEP, Fragility, chain_fragility, fragility
from reliab_core.frames.risk import convolved

FRAME = frame_of(REFERENCE["regular"])


def power_law(*pga, **fields):
    return Hazard(pga=pga, annual_rate=tuple(1e-5 * level**-2.5 for level in pga), **fields)


@pytest.mark.parametrize("added", [0, 0.4, 0.8])
def test_a_lognormal_fragility_under_a_power_law_has_its_closed_form(added):
    log_pga = np.arange(-4, 2, FINE_STEP)
    curve = Fragility(log_pga, ndtr((log_pga - math.log(0.3)) / 0.2)).widened(added)
    expected = 1e-5 * 0.3**-2.5 * math.exp(2.5**2 * (0.2**2 + added**2) / 2)
    assert convolved(curve, power_law(1e-4, 0.1, 50)) == pytest.approx(expected, rel=1e-4)
    assert curve.median == pytest.approx(0.3, rel=1e-4)


def test_the_curve_is_the_chain_solved_at_each_pga():
    states, levels = frame_states(FRAME.storeys, "firm"), [0.05, 0.08, 0.11, 0.15, 0.2, 0.3, 5]
    direct = [states.history(pga, 15)[-1, states.standing :].sum() for pga in levels]
    assert direct[0] < 1e-12
    assert chain_fragility(FRAME).at(levels) == pytest.approx(direct, rel=0.02, abs=0)
    assert chain_fragility(FRAME).at(levels) == pytest.approx(direct, abs=2e-4)


def test_widening_is_the_mean_over_a_lognormal_capacity():
    states, z = frame_states(FRAME.storeys, "firm"), np.linspace(-6, 6, 241)
    direct = [states.history(0.1 * math.exp(0.4 * value), 15)[-1, states.standing :].sum() for value in z]
    assert fragility(FRAME).at(0.1) == pytest.approx(np.average(direct, weights=np.exp(-(z**2) / 2)), rel=1e-3)
    plain, wide = (annual_frequency(FRAME.replace(hazard=power_law(0.002, 9), dispersion=b)) for b in (0, 0.4))
    assert wide / plain == pytest.approx(math.exp(2.5**2 * 0.4**2 / 2), rel=1e-4)


def test_the_last_point_carries_all_stronger_shaking():
    hazard = Hazard(pga=(0.2, 0.4), annual_rate=(0.01, 0))
    result = analyse_frame(FRAME.replace(hazard=hazard))
    assert result.annual_frequency == pytest.approx(0.01 * result.widened_failure)
    assert result.chance_in_50_years == pytest.approx(1 - math.exp(-50 * result.annual_frequency))


@pytest.mark.parametrize(
    ("fields", "warning"),
    [
        ({"hazard": power_law(0.1, 2)}, "it starts at 0.1 g"),
        ({"hazard": power_law(0.01, 0.15)}, "last rate above 0 is at 0.15 g"),
        ({"hazard": power_law(0.01, 2, measure="SA(0.3)")}, "for SA(0.3), not for PGA"),
        ({"hazard": Hazard(pga=(0.1, 1), annual_rate=(0, 0))}, "every rate"),
        ({"dispersion": 0}, "dispersion of 0"),
        ({"duration": 1}, "too short"),
    ],
)
def test_warnings(fields, warning):
    assert frame_warnings(FRAME.replace(hazard=power_law(0.01, 2))) == ()
    (found,) = frame_warnings(FRAME.replace(**fields))
    assert warning in found


def test_no_hazard_is_never_a_frequency_of_zero():
    with pytest.raises(InputError, match="no hazard curve"):
        annual_frequency(FRAME)
