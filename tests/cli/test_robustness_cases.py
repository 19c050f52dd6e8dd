"""Error values, merged cells, sums and legends; and files that must not be lost."""

import errno
import json
import os
import zipfile
from pathlib import Path

import pytest
from pytest import approx

from reliab_core import api


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        *(
            (
                f"system valve.txt --rates error_interval.{kind}",
                "row 2: “test interval (hours)” has the error value “#REF!”",
            )
            for kind in ("xlsx", "ods", "xls")
        ),
        ("rates error_correction.xlsx", "#DIV/0!"),
        ("site error_lethality.xlsx --at 100,0", "#REF!"),
        ("fn history_text_thousands.xlsx", "--decimal"),
        ("rates rates_unit_changes.csv", "Rates below are per year"),
        ("fn history_future.csv", "in the future"),
        ("rates rates_header_only.csv", "no rows"),
    ],
)
def test_a_refusal_names_the_cause(command, line, cause):
    assert cause in command("robustness", line)


@pytest.mark.parametrize(
    ("line", "pll"),
    [
        *(
            (f"site two_circles.csv --cells 20 --population merged_people.{kind}", 0.03)
            for kind in ("xlsx", "ods", "xls")
        ),
        ("fn merged_deaths.xlsx", 1.3),
        ("fn history_text_thousands.xlsx --decimal comma", 150.3),
        ("fn history_subtotals.csv", 15 / 9),
        ("fn history_bare_sum.csv", 15 / 9),
        ("fn frequencies_bare_sum.csv", 3e-4),
    ],
)
def test_nothing_is_counted_twice(command, line, pll):
    assert command("robustness", line)["pll"] == approx(pll)


def test_other_sums_and_merges(command):
    assert command("robustness", "site merged_scenario.xlsx --at 100,0 --cells 20")["risk_at"] == approx([1e-4])
    assert command("robustness", "wear wear_average.csv --scale industrial --survey-year 2026")["counts"] == [
        1,
        1,
        1,
        0,
    ]
    rose = command("robustness", "weather rose_all_row.csv")
    assert [c["probability"] for c in rose["cases"] if (c["direction"], c["stability"]) == (0, "D")] == approx([0.4])
    assert "Left out row 6: it is a total." in rose["notes"]


def test_a_name_that_only_looks_like_a_total_is_kept(command, tmp_path):
    (tmp_path / "r.csv").write_text("name,rate (1/h)\nA,1e-5\nTotal flow meter,1e-5\nB,4e-5\nMean line valve,3e-6\n")
    assert len(command(tmp_path, "rates r.csv")["components"]) == 4


def test_a_full_disk_leaves_the_old_file(command, tmp_path, monkeypatch):
    small = Path(__file__).parents[1] / "cases" / "verdict" / "lone_worker.reliab"
    command(tmp_path, ["study", small, "--save", "mine.reliab"])
    before = (tmp_path / "mine.reliab").read_bytes()
    assert command(tmp_path, "study mine.reliab --save ./mine.reliab")["verdict"] == "intolerable"

    def full(_handle):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    assert "No space left" in command(tmp_path, "study mine.reliab --save mine.reliab")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"mine.reliab": before}


@pytest.mark.parametrize(
    "line",
    [
        "site s.csv --map s.csv",
        "site s.csv --map link.csv",
        "study --rates r.csv --save r.csv",
        "system m.txt --rates r.csv --export m.txt",
    ],
)
def test_no_output_overwrites_an_input(command, tmp_path, line):
    files = {"s.csv": "kind,frequency,reach\ncircle,1e-4,100\n", "r.csv": "name,probability\nA,0.1\n", "m.txt": "A"}
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    (tmp_path / "link.csv").hardlink_to(tmp_path / "s.csv")
    assert "also read or written" in command(tmp_path, line)
    assert {name: (tmp_path / name).read_text() for name in files} == files


def test_an_emoji_fits_a_sheets_name(command, tmp_path):
    command("robustness", ["study", "emoji_tree.json", "--report", tmp_path / "r.xlsx"])
    assert zipfile.is_zipfile(tmp_path / "r.xlsx")


def test_a_missing_font_is_named(monkeypatch):
    from matplotlib import font_manager

    from reliab_core.reports.formats.fonts import missing_fonts

    monkeypatch.setattr(font_manager, "findSystemFonts", list)
    assert "Chinese and Korean" in missing_fonts("给水泵 펌프 Насос ≤")
    assert missing_fonts("Насос ≤ λ") == ""


def document(study, **head):
    return json.dumps({"format": "reliab-study", "version": 1, **head, "study": study})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document({"novelty": 1}, program="1.4.0"), "newer Reliab"),
        (
            document({"components": [{"name": "Pump", "base_rate": -1}]}),
            "components → “Pump” → base rate: it should be",
        ),
        (document({"componets": []}), "componets: there is no such key. Correct that"),
    ],
)
def test_a_study_that_cannot_open_says_why(command, tmp_path, text, cause):
    (tmp_path / "s.reliab").write_text(text)
    assert cause in command(tmp_path, "study s.reliab")


def test_a_study_opens_however_it_was_packed(tmp_path):
    text = document({"name": "Mine", "site": {"places": [{"name": str(k), "x": k, "y": 0} for k in range(201)]}})
    (tmp_path / "wide.json").write_text(text, encoding="utf-16")
    with zipfile.ZipFile(tmp_path / "again.zip", "w") as archive:
        archive.writestr("folder/study.json", text)
    assert [api.open_study(tmp_path / name).name for name in ("wide.json", "again.zip")] == ["Mine", "Mine"]


def test_a_route_that_is_too_long_gets_one_message(command, tmp_path):
    line = ", ".join(f"{k} 0" for k in range(2001))
    (tmp_path / "s.csv").write_text(f'kind,frequency,reach,route\ncircle,1e-4,100,"LINESTRING ({line})"\n')
    message = command(tmp_path, "site s.csv")
    assert "2,000 points" in message
    assert "both x and y" not in message


def test_what_was_assumed_stays_with_the_study_and_its_reports(command, tmp_path):
    (tmp_path / "r.csv").write_text("name,failure_rate\nA,1e-5\nB,n/a\n")
    (tmp_path / "s.json").write_text(document({}))
    command(tmp_path, "study s.json --rates r.csv --save s.reliab")
    notes = command(tmp_path, "study s.reliab --report r.html")["notes"]
    assert "failure rates: Left out row 3: no failure data." in notes
    assert "was read per hour" in (tmp_path / "r.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "text",
    [
        "fatalities,year,name\n2,2001,A\n1,2001,B\n3,,2001 Total\n12,2009,C\n",
        "fatalities,year\n2,2001\n1,2004\n12,2009\n15,\n",
    ],
)
def test_a_sum_is_found_in_any_order_of_columns(command, tmp_path, text):
    (tmp_path / "h.csv").write_text(text)
    assert command(tmp_path, "fn h.csv")["pll"] == approx(15 / 9)


def test_nodes_that_are_spelled_nearly_alike_are_a_question(command, tmp_path):
    (tmp_path / "n.csv").write_text("from,to,probability\nIn,Mid,0.1\nmid.,Out,0.1\nIn,Out,0.2\n")
    line = "system n.csv --source In --target Out"
    assert "--nodes same|different" in command(tmp_path, line)
    assert [command(tmp_path, f"{line} --nodes {way}")["unavailability"] for way in ("same", "different")] == approx(
        [0.038, 0.2]
    )
