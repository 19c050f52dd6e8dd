"""Wind roses whose classes or calms stand in unusual places."""

import pytest
from pytest import approx

from reliab_core.site.io.weather.tables import read_weather
from reliab_core.tables import AmbiguityError, Source


def read(text):
    return read_weather(Source("rose.csv", text.encode()))


def long_table(header):
    return f"Direction,{header},Speed,Probability" + "".join(f"\n{side},D,5,0.2\n{side},F,2,0.05" for side in "NESW")


def share(weather, field, value):
    return sum(p for p, given in zip(weather.probability, getattr(weather, field), strict=True) if given == value)


@pytest.mark.parametrize("header", ["PG class", "Atmospheric class", "P-G", "Ausbreitungsklasse"])
def test_classes_are_found_by_their_letters(header):
    assert share(read(long_table(header)).value, "stability", "F") == approx(0.2)


def test_letters_under_any_other_header_are_asked_about():
    with pytest.raises(AmbiguityError, match="stability. Is it “Code”"):
        read(long_table("Code"))


ROSE = "Direction,2-4,4-8,Total" + "".join(f"\n{side},10,13,23" for side in "NESW")


def test_calms_that_stand_only_under_the_total_count():
    assert share(read(ROSE + "\nCalm,,,8").value, "speed", 1) == approx(0.08)


def test_a_rose_that_falls_short_of_a_whole_warns():
    assert "add up to only 92" in read(ROSE).warnings[0]
