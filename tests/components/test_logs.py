"""Logs, against counts by hand."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import stats

from reliab_core.components import read_components, read_failure_data
from reliab_core.components.experience.findings import log_sentence, log_table
from reliab_core.errors import InputError
from reliab_core.tables import AmbiguityError, ReadOptions, Source, to_xlsx


def read(text, **answers):
    options = ReadOptions(answers={"observed": "8760"} | {k.replace("_", "-"): v for k, v in answers.items()})
    data = text if isinstance(text, bytes) else text.encode()
    loaded = read_components(Source("log.xlsx" if isinstance(text, bytes) else "log.csv", data), options)
    return {item.name: item for item in loaded.value}, loaded


SAME = [
    "tag,failed,restored\nP,2025-01-10 08:00,2025-01-10 14:00\nP,2025-06-21 23:00,2025-06-22 01:00",
    "Equipment;Failure date;Back in service\nP;10.01.2025 08:00;10.01.2025 14:00\nP;21.06.2025 23:00;22.06.2025 01:00",
    "Asset,Start,End\nP,1/10/2025 8:00 AM,1/10/2025 2:00 PM\nP,6/21/2025 11:00 PM,6/22/2025 1:00 AM",
    "name,failed,restored\nP,2025-01-10T08:00:00Z,2025-01-10T15:00:00+01:00\nP,2025-06-21T23:00:00Z,2025-06-22T01:00:00Z",
    "name,failed,repair_time\nP,2025-01-10,6\nP,2025-06-21,2",
    "Date,Machine,Downtime (min),Comment\n10 Jan 2025,P,360,seal\n21 Jun 2025,P,120,belt",
    "tag,downtime (h)\nP,6\nP,2",
    "Tag,Start date,Start time,End date,End "
    "time\nP,2025-01-10,08:00,2025-01-10,14:00\nP,2025-06-21,23:00,2025-06-22,01:00",
    "WO,Tag,Work type,Date,Duration (h)\n1,P,Corrective,2025-01-10,6\n2,P,PM,2025-03-01,40\n3,P,Breakdown,2025-06-21,2",
    "WO,Tag,Status,Date,Duration (h)\n1,P,Closed,2025-01-10,6\n2,P,Cancelled,2025-03-01,9\n3,P,Closed,2025-06-21,2",
    "Tag,Planned,Date,Duration (h)\nP,no,2025-01-10,6\nP,yes,2025-03-01,9\nP,no,2025-06-21,2",
    "WO,Tag,Date,Duration (h)\n1,P,2025-01-10,6\n1,P,2025-01-10,6\n3,P,2025-06-21,2",
    "tag,failure date,restored date\nP,45667.3333333333,45667.5833333333\nP,45829.9583333333,45830.0416666667",
    "tag,failure mode,date,repair time (h)\nP,Leak,2025-01-10,6\nP,Stuck,2025-06-21,2",
    to_xlsx(
        {"log": pd.DataFrame({"tag": ["P", "P"], "failed": ["2025-01-10", "2025-06-21"], "repair time (h)": [6, 2]})}
    ),
]


@pytest.mark.parametrize("text", SAME, ids=range(len(SAME)))
def test_a_log_gives_the_same_however_it_is_kept(text):
    pump = read(text)[0]["P"]
    assert (pump.failure_rate, pump.repair_time) == approx((2 / 8752, 4))


@pytest.mark.parametrize(
    ("period", "hours"), [("2 years", 17520), ("2025-01-01 to 2025-12-31", 8760), ("2024 to 2025", 17544)]
)
def test_the_period_may_be_a_time_or_two_dates(period, hours):
    assert read(SAME[0], observed=period)[0]["P"].failure_rate == approx(2 / (hours - 8))


@pytest.mark.parametrize(
    ("text", "answers", "words"),
    [
        ("tag,failed,restored\nP,2025-01-10 08:00,2025-01-09 14:00", {}, "row 2: its repair ends .* before it starts"),
        (SAME[0], {"observed": "1"}, "shorter than the log"),
        (SAME[0], {"observed": "soon"}, "no period"),
        (SAME[6], {"observed": "7"}, "down for all"),
        ("tag,date,downtime (h)\nP,2025-01-10,1\nP,2025-13-45,2\nP,2025-02-10,1", {}, "row 3: .*no date"),
        ("tag,date,downtime (h)\nP,01/02/2025,1\nP,03/04/2025,2", {}, "day or the month"),
        ("tag,order type,date\nP,PM01,2025-01-10\nP,PM02,2025-02-10", {}, "Which kinds"),
        ("tag,date\nP-1,2025-01-10\np1,2025-02-10", {}, "the same tag"),
        ("tag,date\nP,2025-01-10\n,2025-02-10", {}, "row 3: .*empty"),
    ],
)
def test_what_is_wrong_or_open_is_named(text, answers, words):
    with pytest.raises(InputError, match=words):
        read(text, **answers)


def test_the_period_is_never_guessed():
    with pytest.raises(AmbiguityError) as doubt:
        read_components(Source("log.csv", SAME[0].encode()))
    assert doubt.value.question.key == "observed"


def test_orders_for_one_failure_can_be_merged():
    text = "tag,failed,restored\nP,2025-01-10 08:00,2025-01-10 14:00\nP,2025-01-10 10:00,2025-01-10 18:00"
    assert "still down" in read(text)[1].warnings[0]
    pump = read(text, overlaps="merge")[0]["P"]
    assert (pump.failures, pump.repair_time) == (1, approx(10))


def test_laplaces_score_and_the_limits_of_a_repair_time():
    days, repairs = np.array([200, 280, 310, 340, 350, 360]), [4, 5, 6, 5, 4, 6]
    dates = np.datetime64("2025-01-01") + days
    text = "tag,date,repair time (h)\n" + "\n".join(f"P,{d},{r}" for d, r in zip(dates, repairs, strict=True))
    found = read(text, observed="2025-01-01 to 2025-12-31")[0]
    assert found["P"].evidence.trend == approx((days.mean() - 365 / 2) / (365 / np.sqrt(12 * 6)))
    assert found["P"].evidence.repair_limits == approx(2 * 30 / stats.chi2.ppf([0.95, 0.05], 12))
    assert "“P” seem to come ever closer" in log_sentence(log_table(list(found.values())))


def test_one_steady_tag_in_twenty_shows_a_trend():
    random = np.random.default_rng(1)
    dates = np.datetime64("2025-01-01T00:00") + random.integers(0, 525_600, 12_000)
    found = read("tag,date\n" + "\n".join(f"T{i % 1000}x,{date}" for i, date in enumerate(dates)))[0]
    assert np.mean([item.evidence.tendency != "none shown" for item in found.values()]) == approx(0.05, abs=0.02)


def files(*texts, **answers):
    sources = [Source(f"{at}.csv", text.encode()) for at, text in enumerate(texts)]
    return {item.name: item for item in read_failure_data(sources, ReadOptions(answers=answers)).value}


REGISTER = "tag,class,quantity,length (m)\nP,Pump,1,\nQ,pump,3,\nLine,Pipe,2,500"
CLASSES = "class,failure rate,unit,repair time (h),error factor\nPump,0.5,per year,24,3\nPipe,0.1,per km per year,48,"


def test_tags_take_their_classes_rates_with_quantities_and_lengths():
    found = files(REGISTER, CLASSES)
    assert {name: item.failure_rate * 8760 for name, item in found.items()} == approx({"P": 0.5, "Q": 1.5, "Line": 0.1})


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("X,Pmup,1,", "“X” is of the class “Pmup” \\(did you mean “Pump”"),
        ("X,,1,", "“X” has no class"),
        ("X,Pipe,1,", "no length"),
    ],
)
def test_a_tag_that_cannot_get_a_rate_is_named(row, words):
    with pytest.raises(InputError, match=words):
        files(f"{REGISTER}\n{row}", CLASSES)


def test_tags_that_never_failed_count_with_their_class():
    found = files("tag,class,quantity\nP,Pump,1\nQ,Pump,3", SAME[0], observed="8760")
    assert (found["P"].failure_rate, found["Q"].failure_rate) == approx((2 / (4 * 8760 - 8), 6 / (4 * 8760 - 8)))


def test_an_update_is_the_posterior_mean():
    found = files(CLASSES, REGISTER, SAME[0], observed="8760")
    shape = 1 / np.expm1((np.log(3) / stats.norm.ppf(0.95)) ** 2)
    rates = np.linspace(1e-9, 2e-3, 200_001)
    weights = stats.gamma.pdf(rates, shape, scale=0.5 / 8760 / shape) * stats.poisson.pmf(2, rates * (4 * 8760 - 8))
    assert found["P"].failure_rate == approx(rates @ weights / weights.sum(), rel=1e-6)
    assert found["Line"].failure_rate * 8760 == approx(0.5 / (0.5 / 0.1 + 1))


def test_tags_of_one_class_share_their_draw():
    from reliab_core.study.uncertainty import rate_factors

    found = files(REGISTER, CLASSES.replace("48,", "48,3"))
    p, q, line = (rate_factors(found[name], 500, 1) for name in ("P", "Q", "Line"))
    assert (p == q).all()
    assert abs(np.corrcoef(p, line)[0, 1]) < 0.2


@pytest.mark.parametrize(
    "text",
    [
        "Equipment,Failure rate (per 10^6 hours),,,MTTR (h)\n,Lower,Mean,Upper,Mean\nFan,3,20,55,8",
        ",,Failure rate (per 10^6 hours),,,,\nItem,Lower,Mean,Upper,SD,n/τ,Active rep. hrs\nFan,3,20,55,17,19,8",
        "name,failure rate lower (FPMH),failure rate (FPMH),failure rate upper (FPMH),repair time (h)\nFan,3,20,55,8",
    ],
)
def test_lower_and_upper_give_the_error_factor(text):
    fan = files(text)["Fan"]
    assert (fan.failure_rate, fan.repair_time, fan.error_factor) == approx((2e-5, 8, (55 / 3) ** 0.5))


def test_the_mean_is_taken_whatever_the_lower_value_is_called():
    assert files("Item,Failure rate (FPMH),,\n,Untere,Mean,Upper\nFan,3,20,55")["Fan"].failure_rate == approx(2e-5)
