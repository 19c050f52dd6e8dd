import json
import math

import pytest

from reliab_core.cli.main import main
from reliab_core.locations import DATA

BUILDING, HAZARD, SURVEY = (
    DATA / "terminal" / f"{n}.csv" for n in ("control_building", "seismic_hazard", "wear_survey")
)
CHAIN = DATA / "published" / "frame_1_industrial.csv"


@pytest.fixture
def run(capsys):
    def call(*words):
        words = [str(word) for word in words]
        assert main(words) == 0
        assert capsys.readouterr().out.strip()
        assert main([*words, "--json"]) == 0
        out, err = capsys.readouterr()
        return json.loads(out), err

    return call


def test_dependence(run):
    expected = {"heterogeneous": 0.21875, "homogeneous": 0.2291666667, "possibilistic": 0.3216371743}
    assert run("dependence", "a & (b | c)", "--lambda", "0,5")[0] == pytest.approx(expected)


def test_markov(run, tmp_path):
    data, _ = run("markov", CHAIN, "--time", 15, "--failed", "H2, H3,H4")
    assert (data["states"]["H0"], data["survivability"]) == pytest.approx((0.2592402606, 0.3627899539))
    assert data["failure"] + data["reliability"] == pytest.approx(1)
    (path := tmp_path / "pump.csv").write_text('from,to,rate (per year)\nup,"down, hard",8.76\n')
    data, _ = run("markov", path, "--time", 1000, "--time-unit", "hours", "--failed", "down, hard")
    assert (data["reliability"], data["mean_time_to_failure"]) == pytest.approx((math.exp(-1), 1000))


def test_frame(run, tmp_path):
    (path := tmp_path / "frame.csv").write_text(
        "mass,height,ei,moment_top,moment_bottom\n120,4.8,260e3,700,1000\n60,6,200e3,0,900\n"
    )
    data, _ = run("frame", path, "--pga", 0.2, "--duration", 15)
    assert (data["periods"][0], data["median_pga"]) == pytest.approx((0.977, 0.151), abs=5e-4)
    assert "annual_frequency" not in data
    assert run("frame", path, "--intensity", 8)[0] == data
    assert run("frame", path, "--pga", 0)[0]["mean_time_to_mechanism"] is None
    wide, _ = run("frame", BUILDING, "--pga", 0.2, "--hazard", HAZARD)
    steep, warnings = run("frame", BUILDING, "--pga", 0.2, "--hazard", HAZARD, "--dispersion", 0)
    assert steep["annual_frequency"] < wide["annual_frequency"]
    assert steep["states"] == wide["states"]
    assert "dispersion of 0" in warnings


def test_wear(run):
    assert run("wear", "--scale", "residential")[0] == pytest.approx({"scale_entropy": math.log2(5)})
    data, notes = run("wear", SURVEY, "--scale", "industrial")
    assert (sum(data["counts"]), "forecast" in data) == (150, False)
    assert "survey year" in notes
    forecast = run("wear", SURVEY, "--scale", "industrial", "--survey-year", 2026)[0]["forecast"]
    assert [entry["age"] for entry in forecast] == list(range(151))
    assert forecast[0]["probabilities"] == [1, 0, 0, 0]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["dependence", "a & b", "--lambda", "1.5"], "from 0 to 1"),
        (["dependence", "a & (a | b)", "--lambda", "0.5"], "λ = 1 only"),
        (["markov", CHAIN, "--time", "15", "--failed", "H9"], "“H9”"),
        (["markov", CHAIN, "--time", "-1"], "time"),
        (["frame", SURVEY, "--pga", "0.2"], "no column was found"),
        (["frame", BUILDING, "--pga", "0.2", "--duration", "0"], "duration"),
        (["frame", BUILDING, "--pga", "0.2", "--hazard", SURVEY], "no column was found"),
        (["wear", SURVEY, "--scale", "industrial", "--survey-year", "20260"], "survey year"),
    ],
)
def test_bad_input(capsys, words, message):
    assert main([str(word) for word in words]) == 2
    assert message in capsys.readouterr().err
