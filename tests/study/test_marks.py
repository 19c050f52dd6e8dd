"""Moving things on the map, and the risk on the fence, against geometry done by hand."""

import math

import pytest
import shapely
from pytest import approx

from reliab_core.errors import InputError
from reliab_core.plant import starter
from reliab_core.site import Place, Plan, Population, Route, Scenario, Site, drawing, risk_map
from reliab_core.site.individual.fence import fence_risk
from reliab_core.study import Study, marks
from reliab_core.study.marks import marks_of

SQUARE = [(-300, -300), (300, -300), (300, 300), (-300, 300)]


def circle(name, reach=100, frequency=2e-5, **where):
    return Scenario(name=name, kind="circle", reach=reach, frequency=frequency, **where)


def mark(site, name):
    return next(mark for mark in marks_of(Study(site=site)) if mark.name == name)


def moved(site, mark, corners):
    return marks.moved(Study(site=site), mark, corners)["site"]


def without(site, mark):
    return marks.without(Study(site=site), mark)["site"]


def test_equipment_takes_its_scenarios_along_and_they_have_no_mark_of_their_own():
    study = Study(equipment=[starter("V"), starter("W")], site=Site(scenarios=[circle("a")]))
    vessel, _, source = marks_of(study)
    assert (vessel.kind, source.members) == ("equipment", ("a",))
    study = study.replace(**marks.moved(study, vessel, [(70, 80)]))
    assert {(s.equipment, s.x, s.y) for s in study.site.scenarios} == {(None, 0, 0), ("V", 70, 80), ("W", 0, 0)}
    assert {s.equipment for s in study.replace(**marks.without(study, vessel)).site.scenarios} == {None, "W"}


def test_scenarios_at_one_point_move_together_and_nothing_else_does():
    route = Route(x=(0, 10, 20), y=(0, 0, 0), weights=(1, 3))
    site = Site(scenarios=[circle("a"), circle("b"), circle("c", x=1), circle("d", route=route)])
    assert [mark.members for mark in marks_of(Study(site=site))] == [("a", "b"), ("c",), ("d",)]
    site = moved(site, mark(site, "a"), [(50, 60)])
    site = moved(site, mark(site, "d"), [(0, 5), (10, 0), (20, 0)])
    assert [(item.x, item.y) for item in site.scenarios] == [(50, 60), (50, 60), (1, 0), (0, 0)]
    assert site.scenarios[3].route == Route(x=(0, 10, 20), y=(5, 0, 0), weights=(1, 3))
    assert [item.name for item in without(site, mark(site, "a")).scenarios] == ["c", "d"]


def test_an_area_moves_with_its_outline_and_a_deleted_row_leaves_the_others_whole():
    people = Population(x=[1], y=[2], people=[3], night=[4], name=["old"])
    people = drawing.with_area(people, "field", [(0, 0), (30, 0), (0, 60)], 9, use="public")
    site = Site(population=people, places=[Place(name="p", x=0, y=0), Place(name="q", x=5, y=5)])
    assert mark(site, "field").corners == ((10, 20),)
    site = moved(site, mark(site, "field"), [(110, 20)])
    site = without(without(site, mark(site, "old")), mark(site, "p"))
    left = site.population
    assert (left.people, left.night, left.use, [place.name for place in site.places]) == (
        (9,),
        (9,),
        ("public",),
        ["q"],
    )
    assert shapely.from_wkt(left.outline[0]).bounds == (100, 0, 130, 60)
    assert without(site, mark(site, "field")).population == Population()


@pytest.mark.parametrize("corners", [[(0, 0), (9, 9)], [(0, 0), (5, 0), (9, 0)], [(0, 0), (9, 9), (9, 0), (0, 9)]])
def test_a_ring_with_no_inside_or_crossed_sides_is_refused(corners):
    with pytest.raises(InputError, match="must not cross"):
        drawing.fence_through(corners)


def test_a_plan_is_fitted_about_its_first_point():
    plan = drawing.fitted(Plan(image=b"", x=-50, y=-25, width=100, height=50), (10, 0), (40, 40), 500, (0, 0))
    assert (plan.x, plan.y, plan.width, plan.height) == (-600, -250, 1000, 500)
    with pytest.raises(InputError):
        drawing.fitted(plan, (0, 0), (1, 1), -5)


def on_fence(*scenarios):
    site = Site(scenarios=scenarios, cells=60, extent=(-900, -900, 900, 900))
    return fence_risk(risk_map(site, site.typed_frequencies()), drawing.fence_through(SQUARE))


def test_the_fence_is_judged_by_its_highest_point():
    assert on_fence(circle("a", 299)).sentence == "No contour reaches the fence."
    assert on_fence(circle("a", 301)).sentence == "The 10⁻⁵ contour crosses the fence."
    assert on_fence(circle("a", 430, 2e-6)).sentence == "The whole fence lies inside the 10⁻⁶ contour."
    # The closing side counts, and so does a zone that is narrower than the step along the fence.
    narrow = on_fence(circle("a", 1, x=-299.5, y=3))
    assert (narrow.highest, narrow.at, narrow.outside) == (approx(2e-5), approx((-300, 3)), 0)
    assert "Outside it, wholly or in part: 1 source" in on_fence(circle("a", x=700)).sentence


def test_with_very_many_scenarios_the_fence_is_read_from_the_map_and_says_so():
    found = on_fence(*(circle(str(count), 200, 1e-8, x=200, y=-count / 100) for count in range(250)))
    assert found.highest == approx(2.5e-6, rel=1e-3)
    assert found.at[0] == 300
    assert math.isclose(found.cell, 30)
    assert "can be missed" in found.sentence
