from reliab_core.study import study_bytes
from tests.pages.test_study_pages import current, text
from tests.study.by_hand import STUDY, measure, pll


def test_an_uploaded_study_is_compared_and_leaves_the_open_one(page):
    earlier = STUDY.replace(
        components=[c.replace(probability=0.04) if c.name == "valve" else c for c in STUDY.components]
    )
    app = page("compare", STUDY)
    app.file_uploader[0].set_value(("old.reliab", study_bytes(earlier), "application/zip")).run()
    assert f"{1 - pll() / pll(valve=0.04):.0%} fewer in this study" in text(app)
    assert app.dataframe[0].value.to_numpy().tolist() == [["Components", "valve", "probability", "0.04", "0.02"]]
    app.file_uploader[0].set_value(("cut.reliab", b"PK cut short", "application/zip")).run()
    assert "damaged" in app.error[0].value
    assert "fewer" not in text(app)
    assert current(app) == STUDY


def test_bands_are_typed_and_wrong_ones_are_refused(page):
    app = page("drivers", STUDY.replace(measures=[measure("m", 1, ("scale rate", "valve", 0.1))]))
    app.session_state["drivers:view"] = "Risk matrix"
    app.run().text_input(key="bands:deaths").set_value("30; 0,5; 3").run()
    assert current(app).bands.deaths == (0.5, 3, 30)
    app.text_input(key="bands:deaths").set_value("3; 3").run()
    assert "rising" in app.error[0].value
    assert current(app).bands.deaths == (0.5, 3, 30)


def test_the_form_takes_a_destination_but_not_half_of_one(page):
    app = page("measures", STUDY)
    app.selectbox(key="measure:kind").select("move people").run()
    for field, typed in {"value": "1", "cost": "5", "radius": "1000", "x": "5000"}.items():
        app.text_input(key=f"measure:{field}").set_value(typed)
    assert "both x and y" in app.button(key="measure:add").click().run().error[0].value
    app.text_input(key="measure:y").set_value("-3")
    (change,) = current(app.button(key="measure:add").click().run()).measures[0].changes
    assert (change.radius, change.to) == (1000, (5000, -3))
