"""Failure data as people keep it. Each expected value is worked by hand."""

from pathlib import Path

import pytest
from openpyxl import Workbook
from pytest import approx

_CASES = Path(__file__).parents[1] / "cases" / "failure-data"


@pytest.mark.parametrize("file", ["modes", "modes_merged", "modes_with_total", "mode_ratios"])
def test_modes_add_up(command, file):
    assert command("failure-data", f"system valve.txt --rates {file}.csv")["unavailability"] == approx(
        8.104e-5, rel=1e-3
    )
    valve = command("failure-data", f"rates {file}.csv")["components"][0]
    assert (valve["failure_rate"] * 8760, valve["repair_time"]) == approx((0.05, 14.2))
    assert [mode["name"] for mode in valve["modes"]] == ["Leaks outward", "Fails to close", "Closes by itself"]


@pytest.mark.parametrize("name", ["Feed valve: Fails to close", "Feed valve (2)", "Fails to close"])
def test_a_model_may_name_one_mode(command, tmp_path, name):
    (tmp_path / "m.txt").write_text(f'"{name}"')
    (tmp_path / "both.txt").write_text(f'"{name}" | "Feed valve"')
    for model in ("m.txt", "both.txt"):
        found = command("failure-data", ["system", tmp_path / model, "--rates", "modes.csv"])
        assert found["unavailability"] == approx(0.6 / 8760.6)


def test_each_mode_keeps_its_own_law(command, tmp_path):
    (tmp_path / "r.csv").write_text(
        "name,mode,failure rate (1/h),repair time (h),test interval (h),probability\n"
        "Feed valve,leaks,1e-4,10,,\nFeed valve,sticks,1e-6,,1000,\nFeed valve,is left shut,,,,0.002\n"
    )
    expected = 1 - (1 / 1.001) * (1 - 5e-4 + 1e-6 / 6) * 0.998
    assert command(tmp_path, ["system", _CASES / "valve.txt", "--rates", "r.csv"])["unavailability"] == approx(expected)


def test_a_rate_that_is_merged_across_modes_counts_once(command, tmp_path):
    book = Workbook()
    for row in (["name", "mode", "failure rate (1/h)"], ["V", "a", 3e-6], [None, "b", None], ["P", "c", 1e-6]):
        book.active.append(row)
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("C2:C3")
    book.save(tmp_path / "r.xlsx")
    assert [c["failure_rate"] for c in command(tmp_path, "rates r.xlsx")["components"]] == approx([3e-6, 1e-6])


def test_counts_by_month_are_pooled(command):
    assert command("failure-data", "system valve.txt --rates monthly.csv")["unavailability"] == approx(0.008 / 1.008)


def test_a_repeated_name_is_a_question_for_the_model_that_uses_it(command, tmp_path):
    (tmp_path / "r.csv").write_text("name,probability\nA,0.1\nA,0.2\nB,0.5\n")
    for name, text in {"a": "A", "b": "B", "both": 'A | "A (2)"'}.items():
        (tmp_path / f"{name}.txt").write_text(text)
    assert "--repeats add|first" in command(tmp_path, "system a.txt --rates r.csv")
    for line, down in (
        ("a.txt --repeats add", 0.28),
        ("a.txt --repeats first", 0.1),
        ("b.txt", 0.5),
        ("both.txt", 0.02),
    ):
        assert command(tmp_path, f"system {line} --rates r.csv")["unavailability"] == approx(down)


@pytest.mark.parametrize(
    ("line", "count", "rate", "repair"),
    [
        ("footer.csv", 2, 2e-5, 8),
        ("jahre.csv --time-unit days", 1, 1 / 43800, 48),
        ("yearly_lambda.csv --rate-unit per-year", 3, 0.004 / 8760, 30),
        ("du_and_total.csv", 1, 3e-7, None),
        ("spaces_in_cells.csv", 4, 3 / 97 / 60, 60),
        ("long_headers.csv", 3, 3 / 97 / 60, 60),
    ],
)
def test_the_first_component(command, line, count, rate, repair):
    found = command("failure-data", f"rates {line}")["components"]
    assert (len(found), found[0]["failure_rate"], found[0]["repair_time"]) == (count, approx(rate), repair)


@pytest.mark.parametrize(
    ("text", "options", "cause", "cure", "rate"),
    [
        ("name,lambda,r\nA,0.004,30\n", "", "--rate-unit", "--rate-unit per-year", 0.004 / 8760),
        ("name,MTBF (vuotta),Repair time\nA,5,2\n", "--time-unit days", "--unit mtbf=", "--unit mtbf=years", 1 / 43800),
        ("name,rate (1/h),duty cycle\nA,1e-5,0.1\n", "", "--ignore", "--ignore 'duty cycle'", 1e-5),
        ("name,rate (1/h),duty cycle\nA,1e-5,0.1\n", "", "correction", "--column 'correction=duty cycle'", 1e-6),
        ("name,failure rate (1/h),MTBF (h)\nA,1e-5,1000\n", "", "mtbf", "--column 'mtbf=MTBF (h)'", 1e-3),
        (
            "name,failure rate (1/h),plant failure rate (1/h)\nA,1e-5,1e-4\n",
            "",
            "which column",
            "--column 'failure_rate=plant failure rate (1/h)'",
            1e-4,
        ),
        ("name,rate (1/h)\nA,1e-5\nB,2e-5\nC,2024\n", "", "--outliers keep", "--outliers keep", 1e-5),
        ("name,rate (1/h),test interval (h)\nA,1e-5,#N/A\n", "", "--lookups empty", "--lookups empty", 1e-5),
    ],
)
def test_a_doubt_is_a_question_whose_cure_works(command, tmp_path, text, options, cause, cure, rate):
    (tmp_path / "r.csv").write_text(text)
    assert cause in command(tmp_path, f"rates r.csv {options}")
    assert command(tmp_path, f"rates r.csv {options} {cure}")["components"][0]["failure_rate"] == approx(rate)


def test_two_columns_that_agree_are_no_doubt(command, tmp_path):
    (tmp_path / "r.csv").write_text("name,failure rate (1/h),MTBF (h),fail rate (per year)\nA,1e-5,100000,0.0876\n")
    assert command(tmp_path, "rates r.csv")["components"][0]["failure_rate"] == 1e-5


def test_shares_of_modes_give_no_rate(command):
    assert "shares of its failures" in command("failure-data", "rates mode_shares_only.csv")


def test_a_gates_own_figure_is_said_to_be_unused(command, tmp_path):
    (tmp_path / "t.csv").write_text("gate,type,inputs\nTop,or,G C\nG,and,A B\n")
    (tmp_path / "r.csv").write_text("name,probability\nA,0.1\nB,0.2\nC,0.01\nG,0.5\n")
    assert "“G” are not used" in command(tmp_path, "system t.csv --rates r.csv")["warnings"][0]


def test_a_frequency_and_a_probability_give_a_frequency(command, tmp_path):
    (tmp_path / "t.csv").write_text("gate,type,inputs\nFire,and,Leak Spark\n")
    (tmp_path / "r.csv").write_text("name,frequency (per year),probability\nLeak,2,\nSpark,,0.1\n")
    found = command(tmp_path, "system t.csv --rates r.csv")
    assert (found["failure_frequency"] * 8760, found["sil"]) == (approx(0.2), None)


@pytest.mark.parametrize(
    ("line", "figures"),
    [
        ("two_row_header.csv", {"failure_rate": 2e-5, "repair_time": 8}),
        ("log.csv --observed 8760", {"failure_rate": 3 / 8748, "repair_time": 4}),
        ("life.csv", {"failure_rate": 1.7301e-4, "weibull": {"shape": 2.198, "scale": 4889}}),
        ("inspections.csv", {"failure_rate": 9.11e-5}),
        ("demands.csv", {"probability": 3 / 420, "limits": [0.0019497, 0.018357]}),
        ("classes.csv --register register.csv", {"failure_rate": 0.5 / 8760}),
    ],
)
def test_a_plants_own_records_give_their_rates(command, line, figures):
    first = command("failure-data", f"rates {line}")["components"][0]
    for key, value in figures.items():
        assert first[key] == approx(value, rel=3e-4)


@pytest.mark.parametrize(
    ("line", "value"),
    [
        ("tree_by_parent.csv", 0.0298),
        ("tree_no_header.csv --rates abc.csv", 0.0298),
        ("tree_inhibit.csv --rates abc.csv", 0.0298),
        ("links_reliability.csv --source s --target t", 0.038),
        ("../trees/pair.txt --rates ../trees/pair_standby.csv", 0.218748),
    ],
)
def test_other_shapes_of_model(command, line, value):
    assert command("failure-data", f"system {line}")["unavailability"] == approx(value, rel=1e-5)
