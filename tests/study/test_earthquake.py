"""One earthquake is one accident: against a brute-force sum over levels, sets of failures and winds."""

import itertools

import numpy as np
import pytest
from pytest import approx
from scipy.stats import binom

from reliab_core.frames import Frame, Hazard, Storey, annual_frequency
from reliab_core.frames.fragility import fragility
from reliab_core.site import Population, Scenario, Site
from reliab_core.study import Study, assess, rank_drivers

HAZARD = Hazard(pga=(0.02, 0.2, 0.8, 3.0), annual_rate=(0.05, 1.3e-3, 2.4e-5, 2e-7))
SOFTER = HAZARD.replace(pga=(0.04, 0.3, 1.0, 3.0))


def frame(name, moment=2100, hazard=HAZARD, **more):
    storey = Storey(mass=140, height=4.2, ei=420_000, moment_top=moment, moment_bottom=2900)
    return Frame(name=name, storeys=[storey], hazard=hazard, collapse_probability=0.5, death_probability=0.5, **more)


def levels(frames):
    edges = np.append(0, np.geomspace(1e-9, 0.05, 6000))
    rate = np.log((edges[1:] + edges[:-1]) / 2)
    pga = (np.exp(np.interp(rate, np.log(f.hazard.annual_rate)[::-1], np.log(f.hazard.pga)[::-1])) for f in frames)
    return np.diff(edges), [fragility(f).at(g) for f, g in zip(frames, pga, strict=True)]


def brute(study, lethality):
    """Every outcome's deaths and frequency. `lethality` gives a scenario's, by wind direction and row of people."""
    rates, mechanisms = levels(study.frames)
    found = []
    for states in itertools.product(itertools.product((0, 1), repeat=2), repeat=len(study.frames)):
        rate, crushed, spared = rates, 0, np.ones((720, len(study.site.population.x)))
        for f, chance, (falls, leaks) in zip(study.frames, mechanisms, states, strict=True):
            leak = f.release_probability if f.scenario else 0
            given = (f.collapse_probability if falls else 1 - f.collapse_probability) * (leak if leaks else 1 - leak)
            rate = rate * (chance * given + (1 - chance) * (not falls and not leaks))
            crushed += falls * f.occupants * f.death_probability
            spared = spared * (1 - lethality(f.scenario)) if leaks and f.scenario else spared
        found += [(crushed + n, rate.sum() / 720) for n in (1 - spared) @ study.site.population.people]
    return np.array(found).T


def test_collapses_add_up_at_equal_rates_of_exceedance():
    study = Study(frames=[frame("A", occupants=40), frame("B", 3000, SOFTER, occupants=60), frame("C", occupants=10)])
    result, (deaths, rate) = assess(study), brute(study, None)
    assert result.curve.worst == 55
    for n in (5, 20, 25, 35, 50, 55):
        assert result.curve.at(n) == approx(rate[deaths >= n].sum(), rel=0.005)
    assert result.pll == approx(sum(annual_frequency(f) * f.occupants / 4 for f in study.frames), rel=1e-6)


def test_releases_share_one_weather_and_nobody_dies_twice():
    scenarios = [
        Scenario(name="Fire", kind="circle", reach=150, lethality=0.5),
        Scenario(name="Gas", kind="sector", reach=500, angle=60, lethality=0.8),
        Scenario(name="More gas", kind="sector", reach=500, angle=30, lethality=0.5),
    ]
    people = Population(x=[100, -300], y=[0, 0], people=[20, 100])
    frames = [
        frame("A", occupants=8, scenario="Fire", release_probability=0.7),
        frame("B", 2600, scenario="Gas"),
        frame("C", scenario="More gas", release_probability=0.4),
    ]
    study = Study(site=Site(scenarios=scenarios, population=people), frames=frames)
    off = np.abs((np.arange(720)[:, None] / 2 + 0.25 - [90, 270] + 180) % 360 - 180)
    tables = {"Fire": np.array([0.5, 0]), "Gas": 0.8 * (off < 30), "More gas": 0.5 * (off < 15)}
    result, (deaths, rate) = assess(study), brute(study, tables.get)
    for n in (1, 4, 10, 14, 18, 50, 80, 89.9, 93.9):
        assert result.curve.at(n) == approx(rate[deaths >= n].sum(), rel=0.01)
    assert (result.pll, result.curve.worst) == (approx(deaths @ rate, rel=0.003), approx(104))
    without = assess(study.replace(frames=frames[:2], site=study.site.replace(scenarios=scenarios[:2])))
    share = next(driver.share for driver in rank_drivers(study) if driver.name == "C")
    assert share == approx(1 - without.pll / result.pll, rel=0.01)


@pytest.mark.parametrize("count", [3, 11])
def test_without_overlap_the_pll_is_the_sum(count):
    scenarios = [Scenario(name=f"S{k}", kind="circle", reach=50, x=200 * k) for k in range(count)]
    people = Population(x=[200 * k for k in range(count)], y=[0] * count, people=[10] * count)
    frames = [frame(f"F{k}", scenario=f"S{k}", release_probability=0.8) for k in range(count)]
    result = assess(Study(site=Site(scenarios=scenarios, population=people), frames=frames))
    assert result.pll == approx(count * 8 * annual_frequency(frames[0]), rel=1e-6)
    rates, (chance, *_) = levels(frames[:1])
    for least in (1, 2, count // 2 + 1, count - 1):
        assert result.curve.at(10 * least) == approx(rates @ binom.sf(least - 1, count, 0.8 * chance), rel=0.01)
