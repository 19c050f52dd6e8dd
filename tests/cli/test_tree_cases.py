"""Open-PSA models. The expected values are closed forms, or SCRAM 0.16.2's."""

import shutil
from pathlib import Path

import pytest
from pytest import approx


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("long_interval.xml", "average_unavailability", 2.15837e-2),
        ("long_interval.xml", "sil", 1),
        ("staggered.xml", "average_unavailability", 1.59032e-5),
        ("private_rates.xml --rates private_rates.csv", "unavailability", 0.2016),
        ("ccf_frequency.xml", "failure_frequency", 3.39896e-5),
        ("shifted_clock.xml", "average_unavailability", 7.29645e-4),
        ("histogram.xml", "unavailability", 0.0216667),
        ("longhand.xml", "failure_frequency", 9.16127e-6),
        ("alignment.xml", "unavailability", 3.54e-3),
        ("alignment.xml", "phases", {"Running": 6e-4, "Overhaul": 0.03}),
        ("units.xml", "unavailability", 1.99800e-3),
        ("include.xml", "unavailability", 0.01198),
        ("include.xml include_data.xml", "unavailability", 0.01198),
        ("xinclude.xml", "unavailability", 0.01198),
        ("delete_term.xml", "unavailability", 2.9165e-3),
        ("padded.xml", "unavailability", 0.01198),
        ("ageing_rate.xml", "unavailability", 0.0162995),
        ("valve.txt --rates valve_coverage.csv", "average_unavailability", 5.65727e-2),
        ("valve.txt --rates valve_dudd.csv", "average_unavailability", 8.74872e-3),
        ("valve.txt --rates valve_dudd.csv", "pfh", 1.98250e-6),
    ],
)
def test_a_model_gives_its_value(command, line, key, value):
    assert command("trees", f"system {line}")[key] == approx(value, rel=1e-5)


@pytest.mark.parametrize("rates", ["valve_5y.csv", "valve_coverage.csv", "valve_dudd.csv"])
def test_an_export_reads_back_to_the_same_average(command, tmp_path, rates):
    first = command("trees", ["system", "valve.txt", "--rates", rates, "--export", tmp_path / "out.xml"])
    again = command(tmp_path, "system out.xml")
    assert (again["average_unavailability"], again["sil"]) == (approx(first["average_unavailability"]), first["sil"])


def test_what_was_assumed_is_in_the_json(command):
    assert any("as a weight" in note for note in command("trees", "system histogram.xml")["notes"])


def test_an_include_stays_within_the_models_folder(command, tmp_path):
    command("trees", "system include.xml")
    shutil.copy("include_data.xml", tmp_path)
    (tmp_path / "inner").mkdir()
    (tmp_path / "inner" / "m.xml").write_text(Path("include.xml").read_text().replace('"include_', '"../include_'))
    assert "../include_data.xml" in command(tmp_path / "inner", "system m.xml")
