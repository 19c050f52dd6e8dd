"""People, as muster lists and planners count them."""

import pytest
from pytest import approx

from reliab_core.site.io.people_tables import read_population
from reliab_core.tables import AmbiguityError, ReadOptions, Source, TableError


def read(header, *rows, **answers):
    text = "\n".join([f"x,y,{header}", *(row if ";" in row else f"{100 * at};0,{row}" for at, row in enumerate(rows))])
    options = ReadOptions(answers={key.replace("_", "-"): answer for key, answer in answers.items()})
    return read_population(Source("people.csv", text.replace(";", ",").encode()), options).value


def totals(people):
    return sum(people.people), sum(people.night or people.people)


@pytest.mark.parametrize(
    ("header", "rows", "day", "night"),
    [
        ("Households,Persons per household", ["100,2.4", "3,2"], 246, 246),
        ("People per house,Number of houses", ["2.5,100"], 250, 250),
        ("Count,Persons per dwelling", ["100,2.5"], 250, 250),
        ("Population,Households,Persons per household", ["250,100,2.5"], 250, 250),
        ("Building,Persons per building", ["7,30"], 30, 30),
        ("Daytime population,Night-time population", ["20,300"], 20, 300),
        ("Day occupancy,Night occupancy", ["40,4"], 40, 4),
        ("Day shift,Night shift", ["40,4"], 40, 4),
        ("Staff (day),Staff (night)", ["40,4"], 40, 4),
        ("Employees", ["40"], 40, 40),
        ("Occupancy", ["40"], 40, 40),
        ("People,Staff,Visitors", ["50,40,10"], 50, 50),
        ("Total people,Visitors", ["50,10"], 50, 50),
        ("Period,People", ["0;0,Day,40", "0;0,Night,4", "90;0,Night,100"], 40, 104),
    ],
)
def test_everyone_is_counted_once(header, rows, day, night):
    assert totals(read(header, *rows)) == approx((day, night))


@pytest.mark.parametrize(
    ("header", "rows", "added", "included"),
    [
        ("Residents,Workers", ["100,", ",30"], (130, 130), (100, 100)),
        ("People,Contractors,Visitors", ["20,15,3"], (38, 38), (20, 20)),
        ("Staff,Pupils", ["20,300"], (320, 320), (20, 20)),
        ("People,Visitors by day", ["20,300"], (320, 20), (20, 20)),
    ],
)
def test_other_groups_are_asked_about(header, rows, added, included):
    with pytest.raises(AmbiguityError, match="further people"):
        read(header, *rows)
    assert totals(read(header, *rows, more_people="add")) == added
    assert totals(read(header, *rows, more_people="included")) == included


@pytest.mark.parametrize(
    ("header", "row", "words"),
    [
        ("Day shift,Evening shift,Night shift", "40,90,4", "people at another time"),
        ("People,Day occupancy,Night occupancy", "200,80,10", "a count of people, or the share"),
    ],
)
def test_what_could_change_the_count_is_a_question(header, row, words):
    with pytest.raises(AmbiguityError, match=words):
        read(header, row)


def test_houses_of_no_size_are_not_left_out():
    with pytest.raises(TableError, match="row 3: it has houses, but no"):
        read("Households,Persons per household", "3,2", "100,")


@pytest.mark.parametrize(
    ("header", "rows", "indoors"),
    [("% outdoors", ["10", "100"], (0.9, 0)), ("Indoor/Outdoor", ["Indoor", "Outdoor"], (1, 0))],
)
def test_shelter_may_be_given_the_other_way_round(header, rows, indoors):
    assert read(f"People,{header}", *(f"5,{row}" for row in rows)).indoors_day == approx(indoors)


@pytest.mark.parametrize("cell", ["yes", "12"])
def test_outdoors_that_is_no_share_shelters_nobody(cell):
    assert not any(read("People,Outdoors", f"50,{cell}").indoors_day)
