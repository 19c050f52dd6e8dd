"""SIL verification sheets, against PFDavg = λDU·T/2 for one channel."""

import pytest
from pytest import approx

ONE_YEAR = 500e-9 * 8760 / 2


@pytest.fixture
def system(command, tmp_path):
    def run(text, *options):
        (tmp_path / "sif.csv").write_text(text, encoding="utf-8")
        return command(".", ["system", tmp_path / "sif.csv", *options])

    return run


def test_safe_failures_are_not_the_failure_rate(system):
    sheet = "Subsystem,Voting,λSD (FIT),λSU (FIT),λDD (FIT),λDU (FIT),TI (months)\nValve,1oo1,900,4000,0,500,12"
    assert system(sheet)["pfd_avg"] == approx(ONE_YEAR, rel=2e-3)


@pytest.mark.parametrize("header", ["Test interval", "TI", "Proof test interval"])
def test_a_bare_interval_of_twelve_is_asked_about(system, header):
    sheet = f"Subsystem,Voting,λDU (FIT),{header}\nValve,1oo1,500,12"
    assert "What is the unit" in system(sheet)
    assert system(sheet, "--time-unit", "months")["pfd_avg"] == approx(ONE_YEAR, rel=2e-3)


@pytest.mark.parametrize("header", ["Lifetime (years)", "MT (years)"])
def test_a_lifetime_ends_what_the_proof_test_misses(system, header):
    sheet = f"Subsystem,Voting,λDU (FIT),TI (years),PTC (%),{header}\nValve,1oo1,500,1,90,20"
    assert system(sheet)["pfd_avg"] == approx(ONE_YEAR * (0.9 + 0.1 * 20), rel=1e-2)


def test_a_register_of_functions_is_not_one_series(system):
    sheet = "SIF,Subsystem,Voting,λDU (FIT),TI (years)\nA,Sensor,1oo1,250,1\n,Valve,1oo1,250,1\nB,Switch,1oo1,9000,1"
    assert '--answer "function=A|B|all in series"' in system(sheet)
    assert system(sheet, "--answer", "function=A")["pfd_avg"] == approx(ONE_YEAR, rel=2e-3)
