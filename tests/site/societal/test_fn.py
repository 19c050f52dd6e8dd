"""F-N curves, their criteria, and accident histories."""

import numpy as np
import pytest
from pytest import approx
from scipy.stats import chi2

from reliab_core.site import (
    PRESETS,
    Criteria,
    History,
    Outcomes,
    fn_curve,
    judge,
    read_fn,
)
from reliab_core.site.societal.criteria import REGIONS
from reliab_core.site.societal.history import (
    history_band,
    installation_curve,
    observed_curve,
    observed_risks,
    table_curves,
)
from reliab_core.tables import Source


def curve(*pairs):
    return fn_curve((Outcomes(np.array([float(n)]), np.ones(1)), f) for n, f in pairs)


def test_many_outcomes_keep_the_pll_the_worst_case_and_every_whole_n():
    rng = np.random.default_rng(0)
    deaths, weights = 10 ** rng.uniform(-4, 2.5, 50_000), rng.random(50_000)
    found = fn_curve([(Outcomes(deaths, weights), 2.0)])
    assert len(found.deaths) < 3000
    assert (found.pll, found.worst) == approx((2 * deaths @ weights, deaths.max()))
    assert found.at(np.arange(1, 320)) == approx(
        [2 * (weights * np.minimum(deaths, 1))[np.maximum(deaths, 1) >= n].sum() for n in range(1, 320)]
    )


@pytest.mark.parametrize(
    ("preset", "pairs", "region", "ratio"),
    [
        ("United Kingdom", [(50, 2e-4)], "tolerable", 1),
        ("United Kingdom", [(50, 4e-4), (2, 1e-4)], "intolerable", 2),
        ("United Kingdom", [(10, 1e-6)], "acceptable", 1e-3),
        ("Netherlands", [(9, 1.0)], "acceptable", 0),
        ("Netherlands", [(100, 3e-7)], "intolerable", 3),
    ],
)
def test_verdicts(preset, pairs, region, ratio):
    verdict = judge(curve(*pairs), PRESETS[preset])
    assert (verdict.region, verdict.ratio) == (region, approx(ratio))


def test_where_a_line_is_crossed():
    upper, lower = judge(curve((50, 4e-4), (1000, 2e-5)), Criteria()).crossings
    assert np.array(upper.spans) == approx(np.array([[1e-2 / 4.2e-4, 50], [500, 1000]]))
    assert lower.spans == ((1, 1000),)
    assert judge(curve((5, 1)), Criteria(lines=())).region == "not judged"


def test_places_are_judged_by_their_use():
    def regions(criteria, risks, uses):
        return [
            REGIONS[rank] for rank in criteria.individual_ranks(np.array(risks), np.array(uses), np.ones(len(uses)))
        ]

    found = regions(Criteria(), [1e-6, 1e-4, 2e-4, 2e-4], ["public"] * 3 + ["workers"])
    assert found == ["acceptable", "tolerable", "intolerable", "tolerable"]
    assert regions(PRESETS["Netherlands"], [2e-6] * 2, ["public", "workers"]) == ["intolerable", "not judged"]


def test_a_history_s_curve_limits_and_observed_risks():
    history = History(deaths=[0, 1, 1, 4], year=[2001, 2003, 2003, 2010], installations=50, exposed=2000)
    assert observed_curve(history).pairs() == [[1, approx(0.3)], [4, approx(0.1)]]
    band = history_band(history)
    assert band.low == approx(chi2.ppf(0.05, [6, 2]) / 20)
    assert band.high == approx(chi2.ppf(0.95, [8, 4]) / 20)
    assert observed_risks(history) == approx((4 / 500, 6 / 20_000))
    assert installation_curve(history).pll == approx(0.6 / 50)


def test_phmsa_with_no_options(shared):
    history = read_fn(Source.from_path(shared / "site" / "accidents_phmsa_gas_1986_2021.csv")).value
    assert (len(history.deaths), sum(history.deaths), history.observed) == (8415, 581, 36)
    found = observed_curve(history)
    assert (*(36 * found.at([1, 5, 10])), found.worst) == approx((379, 12, 3, 33))


@pytest.mark.parametrize(
    "text",
    [
        "frequency,fatalities\n1e-3,2\n1e-4,10",
        "Частота, 1/год;Число погибших\n0,001;2\n1,0E-04;10",
        "deaths,frequency (10^-4 per year)\n10,1\n2,10",
        "N (deaths),F of N or more (per year)\n2,1.1e-3\n10,1e-4",
    ],
)
def test_tables_of_frequencies(text):
    (found,) = table_curves(read_fn(Source("a.csv", text.encode())).value).values()
    assert np.array(found.pairs()) == approx(np.array([[2, 1.1e-3], [10, 1e-4]]))
