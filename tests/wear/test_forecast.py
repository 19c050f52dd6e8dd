import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.special import ndtr

from benchmarks.wear_forecast import halves, log_loss
from reliab_core.tables import Source
from reliab_core.wear import (
    SCALES,
    Scale,
    Survey,
    WearInputs,
    analyse_wear,
    classes_table,
    compare_groups,
    entropy,
    entropy_table,
    group_warnings,
    partial_uncertainty,
    read_survey,
    urgency_table,
)
from reliab_core.wear.ageing import fit_ageing
from reliab_core.wear.entropy import band_of

RESIDENTIAL = SCALES["residential"]
MEDIANS = np.array([20, 45, 60, 80, 120])
WEAR_OF_BAND = np.array([10, 30, 45, 55, 70, 90.0])


def stock(count, seed=0):
    """Ages, wear, and the ages at which each building truly passes each edge."""
    random = np.random.default_rng(seed)
    ages = random.integers(0, 110, count) + 0.5
    passages = MEDIANS * np.exp(0.4 * random.standard_normal((count, 1)))
    return ages, WEAR_OF_BAND[(passages < ages[:, None]).sum(axis=1)], passages


def inputs(wear, scale=RESIDENTIAL, survey_year=None, **columns):
    survey = Survey(names=tuple(map(str, range(len(wear)))), wear=tuple(wear), **columns)
    return WearInputs(scale=scale, survey=survey, survey_year=survey_year)


def test_published_scales():
    table = entropy_table(SCALES["industrial"])
    assert table["−p·log₂ p (bits)"].tolist() == pytest.approx([0.464386, 0.521090, 0.521090, 0.464386], abs=1e-6)
    assert table["entropy so far (bits)"].iloc[-1] == pytest.approx(1.970951, abs=1e-6)
    assert entropy(RESIDENTIAL.probabilities) == pytest.approx(2.321928, abs=1e-6)
    assert analyse_wear(WearInputs(signals=3)).information == pytest.approx(3 * 1.970951)
    grid = np.linspace(0, 1, 1001)
    assert grid[partial_uncertainty(grid).argmax()] == pytest.approx(1 / np.e, abs=1e-3)


def test_the_fit_is_the_maximum_of_the_likelihood():
    ages, wear, _ = stock(400)
    band = np.searchsorted(WEAR_OF_BAND, wear)

    def loss(x):
        cuts = np.r_[-np.inf, x[1:], np.inf]
        chance = ndtr((np.log(ages) - cuts[band]) / x[0]) - ndtr((np.log(ages) - cuts[band + 1]) / x[0])
        return -np.log(np.maximum(chance, 1e-300)).sum()

    best = minimize(loss, np.r_[0.4, np.log(MEDIANS)], method="Nelder-Mead", options={"xatol": 1e-6, "maxfev": 9000})
    fitted = fit_ageing(ages, wear, RESIDENTIAL)
    assert np.r_[fitted.spread, fitted.log_medians] == pytest.approx(best.x, abs=1e-4)


def test_the_forecast_foretells_what_a_simulated_stock_then_does():
    ages, wear, passages = stock(40_000)
    forecast = analyse_wear(inputs(wear, age=tuple(ages))).forecast
    assert np.exp(forecast.ageing.log_medians) == pytest.approx(MEDIANS, rel=0.02)
    waits = passages[:, 2] - ages
    truly = np.array([(waits < year).sum() for year in range(21)])
    assert forecast.due[0] == truly[0]
    assert forecast.due[5::5] - truly[0] == pytest.approx(truly[5::5] - truly[0], rel=0.05)
    assert np.mean((waits < forecast.years)[waits > 0]) == pytest.approx(0.5, abs=0.015)
    middling = (forecast.chance > 0.2) & (forecast.chance < 0.8)
    assert np.mean(waits[middling] < 20) == pytest.approx(forecast.chance[middling].mean(), abs=0.03)


@pytest.mark.parametrize(
    ("ages", "wear", "form"),
    [
        ([40], [30], "steady wear"),
        ([0, 10, 50, 500], [100, 0, 45, 0], "steady wear"),
        ([30] * 60, list(WEAR_OF_BAND) * 10, "steady wear"),
        (range(1, 100), range(1, 100), "steady wear"),
        (range(1, 100), range(99, 0, -1), "steady wear"),
        (range(1, 100), [5] * 99, "steady wear"),
        (stock(300)[0], np.minimum(stock(300)[1], 70), "some medians interpolated"),
        (stock(300)[0], np.minimum(stock(300)[1], 45), "some medians interpolated"),
    ],
)
def test_thin_data_give_a_warning_and_a_tame_curve(ages, wear, form):
    result = analyse_wear(inputs(wear, age=tuple(ages)))
    assert f"simpler model ({form})" in result.warnings[0]
    chances = result.forecast.probabilities
    assert chances[0] == pytest.approx([1, 0, 0, 0, 0])
    assert chances.sum(axis=1) == pytest.approx(1)
    assert np.diff(chances.cumsum(axis=1), axis=0).max() < 1e-12
    assert 15 < result.forecast.ageing.repair_age < 5000
    assert (np.diff(result.forecast.due) >= -1e-12).all()


@pytest.mark.parametrize("edges", [(100,), (50, 100), (0.01, 99.99, 100), tuple(range(10, 101, 10))])
def test_any_scale_can_be_forecast(edges):
    ages, wear, _ = stock(300)
    scale = Scale(name="own", edges=edges, probabilities=(1 / len(edges),) * len(edges))
    forecast = analyse_wear(inputs(wear, scale, age=tuple(ages))).forecast
    assert forecast.probabilities.sum(axis=1) == pytest.approx(1)
    assert forecast.ageing.repair_age == pytest.approx(60, rel=0.2)


def test_an_impossible_year_leaves_the_forecast_only():
    given = inputs([10, 30, 60, 70], year_built=(2000, 19983, 5, 2027), survey_year=2026)
    result = analyse_wear(given)
    assert (result.counts, result.due_now, result.forecast.ages.tolist()) == ((1, 1, 1, 1, 0), 2, [26.5])
    assert "“1” (19983)" in result.warnings[0]
    assert len(urgency_table(result)) == 4
    undated = analyse_wear(given.replace(survey_year=None))
    assert undated.forecast is None
    assert "no survey year" in undated.warnings[-1]


def test_urgency_goes_by_class_then_by_wear_then_by_chance():
    given = inputs(
        [10, 45, 70, 30, 55, 45, 50], age=(5, 40, 60, 50, 60, 20, 300), survivability=(2, 12, None, 84, 20, 2, None)
    )
    result = analyse_wear(given)
    table = urgency_table(result)
    assert table["name"].tolist() == ["3", "2", "4", "5", "1", "6", "0"]
    assert table["what to do now"].tolist()[:5] == [
        "take out of use",
        "major repair",
        "major repair",
        "nothing",
        "repair",
    ]
    assert classes_table(given.survey)["buildings"].tolist() == [2, 2, 0, 1]
    assert result.due_now == 3
    assert "R is under 36 but wear is over 50% for “4”" in result.warnings[0]


def test_groups_are_fitted_apart():
    ages, wear, _ = stock(4003)
    group = ("fast",) * 2000 + ("slow",) * 2000 + ("rare", "rare", None)
    given = inputs(wear, age=tuple(ages * np.where(np.array(group) == "slow", 2, 1)), group=group)
    groups = compare_groups(given)
    assert [groups[name].ageing.repair_age for name in ("fast", "slow")] == pytest.approx([60, 120], rel=0.05)
    (warning,) = group_warnings(given)
    assert warning.startswith("“rare” uses a simpler model")


def test_moscow(shared):
    loaded = read_survey(Source.from_path(shared / "wear" / "moscow_2014.csv"))
    result = analyse_wear(WearInputs(scale=RESIDENTIAL, survey=loaded.value, survey_year=2014))
    assert (len(loaded.value.names), len(loaded.left_out)) == (24_023, 6_381)
    assert result.counts == (6106, 11294, 5976, 592, 55)
    assert result.survey_entropy == pytest.approx(1.665230, abs=1e-6)
    assert len(result.forecast.ages) == 23_500
    assert "“19983”" in loaded.notes[0]
    even, (ages, wear) = halves(loaded.value, 2014)
    fitted = fit_ageing(*even, RESIDENTIAL)
    assert np.exp(fitted.log_medians[[0, 1, 3, 4]]) == pytest.approx([28, 61, 127, 215], rel=0.012)
    assert fitted.spread == pytest.approx(0.39, abs=0.005)
    loss = log_loss(fitted.probabilities(ages, RESIDENTIAL), band_of(wear, RESIDENTIAL.edges))
    assert loss == pytest.approx(1.144, abs=1e-3)
