"""The risk map and F-N pages, without a browser."""

import pytest
from pytest import approx

from reliab_core.dashboard.site.map.edits import Sketch
from reliab_core.site import FnData, FrequencyTable, History, Population, Site
from reliab_core.site.kinds import KINDS
from reliab_core.site.starters import starter
from reliab_core.study import Study, assess

SITE = Site(
    scenarios=[starter("<b>Tank</b>", "circle").replace(frequency=2e-3, damage=1e6)],
    population=Population(x=[50], y=[0], people=[10]),
    cells=30,
)


def study_of(app):
    return app.session_state["session"].study


def turn(app, key, view):
    app.session_state[key] = view
    app.run()
    assert not app.exception
    assert not app.error


def text_of(app):
    return " ".join(item.proto.body for item in app.get("html"))


def test_a_site_is_built_from_an_empty_study(page):
    app = page("risk_map", Study())
    turn(app, "map:view", "Scenarios")
    app.button(key="scenario:new:explosion").click().run()
    assert assess(study_of(app)).frequencies == {"New explosion": 1e-5}
    app.selectbox(key="scenario:New explosion:kind").select("circle").run()
    app.text_input(key="scenario:New explosion:frequency").input("2,5e-5").run()
    turn(app, "map:view", "Weather")
    app.button(key="weather:even").click().run()
    turn(app, "map:view", "People")
    app.text_input(key="group:x").input("100")
    app.text_input(key="group:people").input("40")
    app.button(key="group:add").click().run()
    assert assess(study_of(app)).pll == approx(1e-3)
    turn(app, "map:view", "Map")
    assert "12.6 ha" in text_of(app)
    app.session_state["fold:Every cause of the risk at the point"] = True
    app.text_input(key="map:typed").input("0, 199").run()
    assert app.dataframe[0].value.iloc[0].tolist() == ["New explosion", 2.5e-5, 100]


def test_what_is_drawn_on_the_map_is_asked_about_and_can_then_be_typed_and_deleted(page):
    app = page("risk_map", Study(site=SITE.replace(population=Population())))

    def draw(tool, button, **answers):
        app.session_state["session"].forms["map:sketch"] = Sketch(tool, ((50, 60), (350, 460))[: 1 + (tool == "route")])
        app.run()
        for field, text in answers.items():
            app.text_input(key=f"map:new:{field}").input(text)
        next(found for found in app.button if found.label == button).click().run()
        assert not app.exception
        return study_of(app).site

    assert not draw("people", "Add the people", people="-3").population.x
    assert "no people" in app.error[0].value
    assert draw("people", "Add the people", people="10").population.use == ("public",)
    assert assess(study_of(app)).pll == approx(0.02)
    assert draw("place", "Add the place", name="Inn").places[0].name == "Inn"
    app.text_input(key="map:place:0:Inn:at").input("900; 0").run()
    assert assess(study_of(app)).places[0].risk == 0
    added = draw("source", "Toxic release", name="").scenarios[-1]
    assert (added.kind, added.x, added.y, added.frequency) == ("toxic", 50, 60, 1e-5)
    app.button(key="map:delete").click().run()
    assert study_of(app).site.scenarios == SITE.scenarios
    assert {item.equipment for item in draw("equipment", "Add the item").scenarios} == {None, "New item"}
    app.text_input(key="map:equipment:0:New item:kg").input("5000").run()
    draw("route", "It is a pipe: derive its releases")
    assert [(item.inventory, item.metres) for item in study_of(app).equipment] == [(5000, 0), (20_000, 500)]
    app.text_input(key="map:fence").input("-150 -150; 300 -150; 0 300").run()
    assert study_of(app).site.fence.x == (-150, 300, 0)


def test_every_kind_has_its_fields_and_preview(page, charts):
    app = page("risk_map", Study(site=SITE))
    turn(app, "map:view", "Scenarios")
    assert any("reaches 200 m." in text.value for text in app.markdown)
    for kind in KINDS:
        app.selectbox(key="scenario:<b>Tank</b>:kind").select(kind).run()
        assert (study_of(app).site.scenarios[0].kind, len(charts(app))) == (kind, 1)
    before = study_of(app)
    app.text_input(key="scenario:<b>Tank</b>:mass").input("-1").run()
    assert app.error
    assert study_of(app) == before


def test_the_map_s_other_views(page):
    app = page("risk_map", Study(site=SITE))
    for view in ("Zones and places", "Collective risk", "Constants", "Plan and extent"):
        turn(app, "map:view", view)
    app.text_input(key="site:extent").input("0, 0, 100, 100").run()
    turn(app, "map:view", "Map")
    assert any("edge cuts" in warning.value for warning in app.warning)


@pytest.mark.parametrize("filled", [True, False])
def test_every_f_n_view(page, filled):
    data = FnData(
        table=FrequencyTable(frequency=[1e-6, 1e-3], deaths=[5, 50], curve=["a", "b"]),
        history=History(deaths=[0, 3], year=[2000, 2009], installations=1000),
    )
    app = page("fn", Study(site=SITE, fn_data=data) if filled else Study())
    answers = {
        "By scenario": "the curve is 2 times",
        "Money (F-G)": "2,000 a year",
        "Frequency table": "“b” stands worst",
        "Accident history": "2 accidents in 10 years",
        "Criteria": "the curve is 5 times",
    }
    for view, words in answers.items():
        turn(app, "fn:view", view)
        assert (words in text_of(app)) == filled
    app.selectbox(key="fn:preset").select("Netherlands").run()
    app.text_input(key="fn:public_limit").input("1e-5").run()
    criteria = study_of(app).criteria
    assert (criteria.name, criteria.lines[0].slope, criteria.public_limit) == ("Your own", 2, 1e-5)
