import json

import pytest

from reliab_core.cli.main import main
from reliab_core.study import study_bytes
from tests.study.by_hand import STUDY, pll


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "study.reliab").write_bytes(study_bytes(STUDY))
    (tmp_path / "rates.csv").write_text("name,failure_rate,repair_time\npump,0.438,10\n")

    def call(*arguments):
        status = main([*arguments, "--json"])
        out, err = capsys.readouterr()
        return json.loads(out) if status == 0 else (status, err)

    return call


def test_rates_asks_for_a_doubtful_unit_and_takes_it_as_an_option(run):
    status, message = run("rates", "rates.csv")
    assert status == 2
    assert "--rate-unit" in message
    (pump,) = run("rates", "rates.csv", "--rate-unit", "per-year")["components"]
    assert (pump["failure_rate"], pump["availability"]) == pytest.approx((5e-5, 1 / 1.0005))


def test_a_misspelt_role_and_a_missing_file_are_refused(run):
    assert "no role" in run("rates", "rates.csv", "--rate-unit", "fit", "--column", "mtfb=name")[1]
    assert "absent.csv" in run("rates", "absent.csv")[1]


def test_study_takes_new_rates_and_saves_them(run):
    assert run("study", "study.reliab")["pll"] == pytest.approx(pll())
    changed = run("study", "study.reliab", "--rates", "rates.csv", "--rate-unit", "per-year", "--save", "new.reliab")
    assert changed["pll"] == pytest.approx(pll(pump=5e-5))
    assert run("study", "new.reliab") == changed


def test_the_example_is_a_whole_study(run):
    found = run("study")
    assert (len(found["components"]) >= 20, len(found["scenarios"]) >= 8, len(found["measures"]) >= 4) == (True,) * 3
    shares = [driver["pll_share"] for driver in found["drivers"]]
    assert shares == pytest.approx(sorted(shares, reverse=True))
    assert all(measure["pll_after"] < found["pll"] for measure in found["measures"])
