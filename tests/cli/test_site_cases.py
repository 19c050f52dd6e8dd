"""Weather, people, accidents and hazard curves in the layouts of public exports."""

import math

import pytest
from pytest import approx

REFERENCE = {"B": 0.1333, "C": 0.2, "D": 0.2667, "E": 0.1333, "F": 0.2667}
PEOPLE = "site circle.csv --origin 9.2,48.1 --cells 20 --population"
HAZARD = "frame frame.csv --pga 0.2 --hazard"


def share(cases, key):
    return {value: sum(c["probability"] for c in cases if c[key] == value) for value in {c[key] for c in cases}}


@pytest.mark.parametrize(
    ("line", "speed", "classes"),
    [
        ("weather_reference.csv", 3, REFERENCE),
        ("weather_tenths.txt", 3, REFERENCE),
        ("weather_tenths_full.txt", 3, REFERENCE),
        ("weather_speed_tenths_header.csv", 3, REFERENCE),
        ("weather_joules.csv", 3, REFERENCE),
        ("weather_suffix_10m.csv", 3, REFERENCE),
        ("ceiling_missing.epw", 2, {"D": 1}),
        ("global_missing.epw", 2, {"B": 0.1667, "C": 0.25, "D": 0.0833, "F": 0.5}),
        ("weather_legend_below.csv", 3, {"B": 0.1667, "C": 0.25, "D": 0.0833, "E": 0.1667, "F": 0.3333}),
        ("weather_wspd_kmh.csv", 3, {"D": 1}),
        ("weather_airport.csv", 3.087, {"D": 1}),
        ("weather_f_d.txt", 3, {"D": 1}),
        ("weather_wnd.csv", 3, {"D": 1}),
        ("rose_savetxt.txt", 4, {"D": 1}),
        ("rose_plural.csv", 4, {"D": 1}),
        ("rose_strength.csv --column speed=strength", 2.5, {"D": 1}),
    ],
)
def test_weather(command, line, speed, classes):
    cases = command("site", f"weather {line}")["cases"]
    assert sum(case["speed"] * case["probability"] for case in cases) == approx(speed, rel=0.01)
    assert share(cases, "stability") == approx(classes, abs=1e-3)


def test_north_is_zero_in_an_epw(command):
    assert share(command("site", "weather north_as_zero.epw")["cases"], "direction")[0] == approx(0.534, abs=1e-3)


def test_a_strong_mean_wind_with_no_unit_is_doubted(command, tmp_path):
    hours = "".join(f"{hour},{hour * 70 % 360},11\n" for hour in range(120))
    for name, header in (("ws", "hour,direction,ws"), ("plain", "hour,direction,speed")):
        (tmp_path / f"{name}.csv").write_text(f"{header}\n{hours}")
    assert "--speed-unit" in command(tmp_path, "weather ws.csv")
    assert command(tmp_path, "weather ws.csv --speed-unit km/h")["cases"][0]["speed"] == approx(3.1)
    assert "unusually strong" in command(tmp_path, "weather plain.csv")["warnings"][0]


@pytest.mark.parametrize(
    ("line", "deaths"),
    [
        ("people_utm.geojson", 120),
        ("people_xy_degrees.csv --coordinates degrees", 120),
        ("people_years.csv --year 2030", 120),
        ("people_other_axes.csv --column x=Rechts --column y=Hoch", 120),
        ("people_grid.asc", 30),
        ("people_wide.geojson", 120),
        ("people_null_geometry.geojson", 120),
        ("people_multipoint.geojson", 120),
        ("people_collection.geojson", 120),
        ("people_hole.geojson", 50),
    ],
)
def test_people(command, line, deaths):
    assert command("site", f"{PEOPLE} {line}")["max_fatalities"] == approx(deaths, rel=0.01)


def test_a_district_with_4000_corners(command, tmp_path):
    turns = [2 * math.pi * (k % 4000) / 4000 for k in range(4001)]
    ring = ", ".join(f"{300 + 99 * math.cos(turn)!r} {99 * math.sin(turn)!r}" for turn in turns)
    (tmp_path / "p.csv").write_text(f'people,outline\n120,"POLYGON (({ring}))"\n')
    assert command("site", [*PEOPLE.split(), tmp_path / "p.csv"])["max_fatalities"] == approx(120)


def test_an_option_goes_to_the_file_that_has_its_column(command):
    line = "site chlorine.csv --weather weather_suffix_10m.csv --at 1000,0 --cells 20 --column"
    assert command("site", f"{line} 'speed=wind_speed_10m (km/h)'")["risk_at"] == approx([2.888e-7], rel=0.02)
    assert "no file has a column" in command("site", f"{line} speed=gusts")


@pytest.mark.parametrize("file", ["hazard_reference.csv", "hazard_fifty_years.csv", "hazard_levels_across.csv"])
def test_hazard(command, file):
    assert command("site", f"{HAZARD} {file}")["annual_frequency"] == approx(8.041e-4, rel=0.02)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (f"{PEOPLE} people_xy_degrees.csv", "--coordinates"),
        (f"{PEOPLE} people_years.csv", "--year 2020|2030"),
        (f"{PEOPLE} people_density.csv", "is a density"),
        ("site circle.csv --population people_utm.geojson", "--origin"),
        ("weather rose_strength.csv", "--column speed"),
        ("fn fn_totals_incidents.csv", "--deaths-in"),
        ("fn fn_words.csv", "--vague leave-out"),
        (f"{HAZARD} hazard_pgv.csv", "no acceleration"),
    ],
)
def test_a_question_or_a_refusal(command, line, cause):
    assert cause in command("site", line)


def test_warnings_are_in_the_json(command):
    assert "yearly totals" in command("site", "fn fn_totals.csv")["warnings"][0]
    assert any("not the mean hazard" in text for text in command("site", f"{HAZARD} hazard_quantile.csv")["warnings"])


def test_deaths_in_words_can_be_left_out(command):
    found = command("site", "fn fn_words.csv --vague leave-out")
    assert [value for pair in found["fn"] for value in pair] == approx([3, 0.3, 4, 0.2, 12, 0.1])
