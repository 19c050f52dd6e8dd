"""The site's figures draw the numbers that they are given, and users' text as text."""

import numpy as np
from pytest import approx

from reliab_core.figures.site.fn import fn_figure
from reliab_core.figures.site.map import map_figure
from reliab_core.figures.site.rose import rose_figure
from reliab_core.site import Criteria, FnCurve, Place, Plan, Population, Site, risk_map
from reliab_core.site.starters import EVEN_WEATHER, starter


def trace(figure, name):
    return next(item for item in figure.data if item.name == name)


def test_a_staircase_holds_each_frequency_up_to_its_own_n():
    curve = FnCurve(np.array([0.5, 5, 20]), np.array([1e-3, 1e-4, 1e-5]), 0, 20)
    line = trace(fn_figure({"<b>": curve}, Criteria()), "&lt;b&gt;")
    assert (list(line.x), list(line.y[:-1])) == ([0.9, 5, 5, 20, 20], [1e-4, 1e-4, 1e-5, 1e-5])


def test_the_map_has_equal_axes_its_plan_and_a_bounded_number_of_dots():
    x, y = np.random.default_rng(0).uniform(-900, 900, (2, 5000))
    site = Site(
        scenarios=[starter("a", "circle")],
        population=Population(x=x, y=y, people=np.ones(5000)),
        places=[Place(name="<i>", x=0, y=0)],
        plan=Plan(image=b"\x89PNG", width=400, height=100, x=-50),
    )
    whole = risk_map(site, {"a": 3e-6})
    figure = map_figure(site, whole, before=risk_map(site, {"a": 3e-5}))
    assert (figure.layout.yaxis.scaleanchor, figure.layout.images[0].sizex) == ("x", 400)
    assert np.nanmax(trace(figure, "10⁻⁶ a year").x) == approx(200, abs=3)
    assert trace(figure, "Named place").hovertext[0] == figure.layout.annotations[0].text == "&lt;i&gt;"
    assert [item.name for item in figure.data if "a year" in item.name][-1] == "10⁻⁶ a year"
    assert trace(figure, "Before (dashed)").line.dash == "dash"
    assert 300 < len(trace(figure, "People").x) <= 1200


def test_the_rose_is_the_table():
    petals = {item.name: list(item.r) for item in rose_figure(EVEN_WEATHER, "stability").data}
    assert petals == {"class D": [10] * 8, "class F": [2.5] * 8}
