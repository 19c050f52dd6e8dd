"""Failure data under the headers that plants give it, against sums by hand."""

import pytest
from pytest import approx

from reliab_core.components import read_components
from reliab_core.errors import InputError
from reliab_core.tables import AmbiguityError, ReadOptions, Source


def read(text, **answers):
    options = ReadOptions()
    for key, answer in answers.items():
        options = options.answered(key.replace("_", "-"), answer)
    return read_components(Source("file.csv", text.encode()), options).value


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        ("Test result", "Pass", "Fail"),
        ("Pass/Fail", "PASSED", "FAILED"),
        ("As found", "OK", "Not OK"),
        ("Failed", "N", "Y"),
        ("Failed", "0", "1"),
        ("Test passed", "yes", "no"),
    ],
)
def test_a_test_that_passed_is_no_failure(header, good, bad):
    rows = "".join(f"\nXV-1,2025-{month:02}-15,{bad if month in (3, 9) else good}" for month in range(1, 13))
    (valve,) = read(f"Tag,Date,{header}{rows}", observed="8760")
    assert valve.failure_rate == approx(2 / 8760)


def test_a_bare_result_may_be_that_of_the_repair():
    log = "Tag,Date,Result\nP,2025-01-15,Successful\nP,2025-02-15,Failed\nP,2025-03-15,Successful"
    with pytest.raises(AmbiguityError, match="Which kinds of “Result”"):
        read(log, observed="8760")
    assert read(log, observed="8760", failure_types="all")[0].failures == 3


def test_tests_that_all_passed_are_no_log_of_failures():
    with pytest.raises(InputError, match="no row of the log is a failure"):
        read("Tag,Date,Test result\nP,2025-01-15,Pass\nP,2025-02-15,Pass", observed="8760")


@pytest.mark.parametrize(
    "log",
    [
        "Tag,Date,Downtime,Unit\nP,2025-01-10,1,days\nP,2025-06-21,120,min",
        "Tag,UoM,Date,Downtime\nP,MIN,2025-01-10,1440\nP,MIN,2025-06-21,120",
        "Tag;Date;Breakdown Duration;Unit;Work;Unit\nP;2025-01-10;24;H;5;D\nP;2025-06-21;120;MIN;2;D",
        "Tag,Unit,Date,Downtime (h)\nP,Unit 1,2025-01-10,24\nP,Unit 1,2025-06-21,2",
    ],
)
def test_a_logs_column_of_units_counts(log):
    assert read(log, observed="8760")[0].repair_time == approx(13)


@pytest.mark.parametrize(
    ("units", "words"),
    [("M,M,M", "the unit “M” is unknown"), ("min,min,shifts", "“shifts” is unknown"), ("min,,days", "“Unit” is empty")],
)
def test_a_unit_that_is_unclear_or_missing_is_refused(units, words):
    rows = "".join(f"\nP,2025-01-2{day},30,{unit}" for day, unit in enumerate(units.split(",")))
    with pytest.raises(InputError, match=words):
        read(f"Tag,Date,Downtime,Unit{rows}", observed="8760")


def test_a_work_order_export_with_glued_headers_is_a_log():
    log = (
        "WONUM,ASSETNUM,WORKTYPE,REPORTDATE,ACTSTART,ACTFINISH\n"
        "1,P-1,CM,2025-01-10 06:00,2025-01-10 08:00,2025-01-10 12:00\n"
        "2,P-1,PM,2025-03-10 06:00,2025-03-10 08:00,2025-03-12 12:00\n"
        "3,P-1,EM,2025-06-10 06:00,2025-06-10 07:00,2025-06-10 08:00"
    )
    (pump,) = read(log, observed="8760", **{"column:failed": "REPORTDATE"})
    assert (pump.name, pump.failures, pump.repair_time) == ("P-1", 2, approx(4))


@pytest.mark.parametrize("count", ["Failures", "Breakdowns", "No. of breakdowns"])
def test_a_total_downtime_is_shared_among_the_failures(count):
    pump, fan = read(f"Machine,{count},Operating hours,Total downtime (h)\nPump,4,8000,48\nFan,2,5000,10")
    assert (pump.failure_rate, pump.repair_time, fan.repair_time) == approx((4 / 8000, 12, 5))


@pytest.mark.parametrize("header", ["Number of tests,Failures", "Tests,Failed", "Starts,Failed starts"])
def test_tests_and_starts_are_demands(header):
    assert read(f"Tag,{header}\nA,200,3\nB,50,1")[0].probability == approx(0.015)


def test_tests_beside_an_exposure_leave_the_rate_a_rate():
    (valve,) = read("Tag,Tests,Failures,Operating hours\nA,200,3,60000")
    assert (valve.failure_rate, valve.probability) == (approx(5e-5), None)


@pytest.mark.parametrize(
    ("table", "answers"),
    [
        ("Unit no,Hours,Reason for removal\n1,240,Failure\n2,480,Preventive\n3,720,Failure", {}),
        ("Serial,Time,Unit,Status\n1,10,days,F\n2,480,h,S\n3,30,days,F", {}),
        (
            "Serial,Installed,Removed,Reason\n1,2025-01-01,2025-01-11,Failure\n2,2025-01-01,2025-01-21,Preventive\n"
            "3,2025-01-01,2025-01-31,Failure",
            {},
        ),
        (
            "Serial,Install date,Failed\n1,2025-01-01,2025-01-11\n2,2025-02-01,\n3,2025-01-01,2025-01-31",
            {"as_of": "2025-02-21"},
        ),
    ],
)
def test_lives_of_ten_twenty_and_thirty_days(table, answers):
    (units,) = read(table, law="exponential", **answers)
    assert units.failure_rate == approx(2 / (60 * 24))


@pytest.mark.parametrize(
    ("rows", "answers", "words"),
    [
        ("2,2025-02-01,", {}, "still in service. On which date"),
        ("2,2025-02-01,", {"as_of": "2025-01-15"}, "no clear date after"),
        ("2,2025-02-01,2025-03-01", {}, "Did every unit fail"),
        ("2,2025-02-01,2025-01-01", {}, "row 3: it was taken out before"),
    ],
)
def test_what_dated_lives_leave_open_is_named(rows, answers, words):
    with pytest.raises(InputError, match=words):
        read(f"Serial,Installed,Removed\n1,2025-01-01,2025-01-11\n{rows}", **answers)


def test_a_log_that_repeats_the_date_of_installation_stays_a_log():
    log = "Tag,Install date,Failure date\nP,2020-01-01,2025-01-11\nP,2020-01-01,2025-05-11"
    assert read(log, observed="8760")[0].failure_rate == approx(2 / 8760)


def test_columns_named_like_conditions_do_not_make_the_first_row_a_header():
    log = "Tag,Date,Test,Working\nP,2025-01-15,weekly,poor\nP,2025-03-15,weekly,poor"
    assert read(log, observed="8760")[0].failures == 2
