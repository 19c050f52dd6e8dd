"""`reliab site`, `reliab weather` and `reliab fn`."""

import json

import numpy as np
import pytest
from pytest import approx

from reliab_core.cli.main import main

SHARES = dict(zip(["N", "NE", "E", "SE", "S", "SW", "W", "NW"], [5, 5, 10, 10, 10, 15, 30, 15], strict=True))
FILES = {
    "site.csv": "name,kind,frequency,x,y,reach,angle,lethality\nA,circle,1e-6,0,0,200,,1\nB,sector,1e-4,0,0,400,30,0.5",
    "linked.csv": "name,kind,frequency,x,y,reach\nA,circle,,0,0,200",
    "rose.csv": "direction,stability,speed,probability\n" + "".join(f"{d},D,5,{p}\n" for d, p in SHARES.items()),
    "people.csv": "x,y,people\n150,0,10\n-300,0,40",
    "accidents.csv": "date,fatalities\n03/04/2001,1\n13 May 2004,0\n2010-01-31,6",
}
SITE = "site site.csv --weather rose.csv"


@pytest.fixture
def reliab(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)

    def run(line, status=0):
        assert main(line.split()) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out) if "--json" in line else out

    return run


def test_site_gives_the_reference_values_and_its_map(reliab):
    more = "--population people.csv --at 300,0 --at -300,0 --extent -500,-500,500,500 --cells 5 --map out.csv"
    result = reliab(f"{SITE} {more} --json")
    assert result["risk_at"] == approx([1e-5, 3.3333e-6], rel=1e-4)
    assert np.array(result["fn"]) == approx(np.array([[5, 2.7667e-5], [10, 7.6667e-6], [20, 6.6667e-6]]), rel=1e-4)
    assert (result["pll"], result["max_fatalities"]) == approx((2.4333e-4, 20), rel=1e-4)
    assert [zone["level"] for zone in result["zones"]] == [1e-4, 1e-5, 1e-6, 1e-7, 1e-8]
    assert (result["zones"][-1]["area"], result["zones"][-1]["equivalent_radius"]) == approx(
        (np.pi * 400**2, 400), rel=0.01
    )
    assert np.loadtxt("out.csv", delimiter=",", skiprows=1)[14] == approx([400, 0, 1e-5])
    assert "1.0 × 10⁻⁵ a year" in reliab(f"{SITE} {more}")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        (f"{SITE} --cells 100000", "2 to 1,000 cells"),
        (f"{SITE} --extent 5,5,0,0", "x1 and y1"),
        (f"{SITE} --at 5", "300,-50"),
        (f"{SITE} --map out.png", ".geojson"),
        ("site linked.csv", "no frequency for “A”"),
        ("site rose.csv", "no column was found for kind"),
        ("weather people.csv", "no column was found for direction"),
        ("fn accidents.csv --years 0", "not a number from"),
    ],
)
def test_bad_input_gets_a_message(reliab, line, words):
    assert words in reliab(line, status=2)


def test_weather_lists_its_cases(reliab):
    cases = reliab("weather rose.csv --json")["cases"]
    assert cases[6] == {"direction": 270, "stability": "D", "speed": 5, "probability": approx(0.3)}
    assert "from 270° (30% of the time)" in reliab("weather rose.csv")


def test_fn_counts_the_years(reliab):
    result = reliab("fn accidents.csv --json")
    assert (result["fn"], result["pll"]) == ([[1, 0.2], [6, 0.1]], approx(0.7))
    assert reliab("fn accidents.csv --years 70 --json")["pll"] == approx(0.1)
    assert "3 accidents in 10 years" in reliab("fn accidents.csv")
