"""Fits of lives, against published values and SciPy's own fit of censored data."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

from reliab_core.components import read_components
from reliab_core.components.experience.findings import wear_sentence
from reliab_core.errors import InputError
from reliab_core.tables import ReadOptions, Source

# Lieblein and Zelen (1956): ball bearings, in millions of revolutions.
BEARINGS = "17.88 28.92 33 41.52 42.12 45.6 48.48 51.84 51.96 54.12 55.56 67.8 68.64 68.64 68.88 84.12 93.12 98.64"
BEARINGS += " 105.12 105.84 127.92 128.04 173.4"
# Freireich and others (1963): weeks of remission under 6-MP.
ENDED, LASTING = [6, 6, 6, 7, 10, 13, 16, 22, 23], [6, 9, 10, 11, 17, 19, 20, 25, 32, 32, 34, 35]


def read(header, rows, **answers):
    text = "\n".join([header, *(",".join(map(str, row)) for row in rows)])
    return read_components(Source("lives.csv", text.encode()), ReadOptions(answers=answers)).value


def test_the_bearings_have_their_published_law():
    (bearing,) = read("time to failure (hours)", [[life] for life in BEARINGS.split()])
    assert (bearing.shape, bearing.scale) == approx((2.102, 81.88), abs=0.006)
    # The standard error of the shape is 0.3287.
    assert bearing.evidence.weibull.shape_limits == approx(
        2.102 * np.exp(np.array([-1.645, 1.645]) * 0.3287 / 2.102), rel=2e-3
    )
    assert "wears out" in wear_sentence("Bearing", bearing.evidence)


@pytest.mark.parametrize(
    ("header", "failed", "working", "answers"),
    [
        ("time,status", 1, 0, {}),
        ("hours,failed", 1, 0, {}),
        ("age (h),censored", 0, 1, {}),
        ("Time,State", "F", "S", {}),
        ("time,event", "True", "False", {}),
        ("run hours,outcome", "Failed", "Still running", {}),
        ("time,status", 2, 1, {"working": "1"}),
        ("time,cens", 1, 0, {"working": "0"}),
    ],
)
def test_censored_lives_agree_with_scipy(header, failed, working, answers):
    rows = [*((time, failed) for time in ENDED), *((time, working) for time in LASTING)]
    if answers:
        with pytest.raises(InputError, match="still works"):
            read(header, rows)
    (item,) = read(header, rows, **answers)
    shape, _, scale = stats.weibull_min.fit(stats.CensoredData(ENDED, right=LASTING), floc=0)
    assert (item.shape, item.scale, item.failure_rate) == approx((shape, scale, 9 / 359), rel=1e-4)
    assert "do not show" in wear_sentence("", item.evidence)


def test_units_inspected_once_agree_with_scipy():
    (item,) = read("hours,inspected,failed", [(500, 40, 0), (1000, 50, 4), (2000, 30, 7)])
    data = stats.CensoredData(left=[1000] * 4 + [2000] * 7, right=[500] * 40 + [1000] * 46 + [2000] * 23)
    shape, _, scale = stats.weibull_min.fit(data, 1, scale=5000, floc=0)
    assert (item.shape, item.scale, 1 / item.failure_rate) == approx(
        (shape, scale, stats.expon.fit(data, scale=5000, floc=0)[1]), rel=1e-4
    )


def test_late_entry_agrees_with_a_direct_search_and_finds_the_true_law():
    random = np.random.default_rng(0)
    life, entry = 1000 * random.weibull(3, 3000), random.uniform(0, 900, 3000)
    life, entry = life[life > entry], entry[life > entry]
    time, ended = np.minimum(life, entry + 500), life < entry + 500
    (item,) = read("entry,time,status", zip(entry, time, ended.astype(int), strict=True))

    def loss(x):
        law = stats.weibull_min(x[0], scale=x[1])
        return -(np.where(ended, law.logpdf(time), law.logsf(time)) - law.logsf(entry)).sum()

    assert (item.shape, item.scale) == approx(optimize.minimize(loss, [2, 900], method="Nelder-Mead").x, rel=1e-4)
    ages, shares = np.transpose(item.evidence.points)
    assert shares == approx(stats.weibull_min.cdf(ages, 3, scale=1000), abs=0.04)
    assert item.failure_rate == approx(ended.sum() / (time - entry).sum())


def test_names_part_populations_and_counts_stand_for_rows():
    first, second = read("name,days,status,count", [("A", 10, 1, 2), ("A", 30, 0, 5), ("B", 5, 1, 1), ("B", 20, 1, 1)])
    assert (first.failure_rate, second.failure_rate) == approx((2 / (170 * 24), 2 / (25 * 24)))
    assert first.shape is None


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        ("time,status", [(10, 0), (20, 0)], "no unit has failed"),
        ("time,status", [(-1, 1), (20, 0)], "at least 0"),
        ("entry,time,status", [(30, 10, 1), (0, 20, 1)], "row 2: its ages are out of order"),
        ("time,inspected,failed", [(10, 5, 6)], "more units failed"),
        ("name,hours,failed", [("a", 10, 1), ("b", 20, 0), ("c", 30, 1)], "Is each row"),
    ],
)
def test_what_is_wrong_or_open_is_named(header, rows, words):
    with pytest.raises(InputError, match=words):
        read(header, rows)


def test_a_fitted_law_serves_in_a_system_at_its_present_age(command):
    found = command("failure-data", "system bearing.txt --rates life.csv --name Bearing --age 3000 --hours 1000")
    assert found["unavailability"] == approx(1 - np.exp((3000 / 4889) ** 2.198 - (4000 / 4889) ** 2.198), rel=1e-3)
