import html

import pytest

from reliab_core.frames import annual_frequency
from reliab_core.study import Study, example_study, scenario_frequencies
from reliab_core.wear import Survey, WearInputs

MARKUP = '<b>x</b> "![a](b)" \\N'
FRAME_VIEWS = (
    "States",
    "Fragility",
    "Hinges",
    "Reliability",
    "Graph",
    "Compare designs",
    "Storeys",
    "Hazard",
    "Consequences",
)


def study_of(app):
    return app.session_state["session"].study


def text_of(app):
    assert not app.exception
    elements = [*app.markdown, *app.warning, *app.error, *app.info, *app.caption]
    return html.unescape(" ".join([*(e.proto.body for e in app.get("html")), *(e.value for e in elements)])).replace(
        "\\", ""
    )


def show(app, key, view):
    app.session_state[key] = view
    return text_of(app.run())


def field(app, label):
    return next(
        widget
        for widget in (*app.text_input, *app.selectbox, *app.multiselect)
        if widget.label.replace("\\", "").startswith(label)
    )


def type_in(app, label, value):
    return text_of(field(app, label).set_value(value).run())


def press(app, label):
    return text_of(next(button for button in app.button if button.label == label).click().run())


def test_dependence(page):
    app = page("dependence", Study())
    assert "0.4167" in type_in(app, "Dependence λ", "1")
    assert "Your network ranks **3 of 4**" in show(app, "dependence-view", "Ranking of shapes")
    assert "closing bracket" in type_in(app, "The network works", "a & (b")
    assert study_of(app).dependence.expression == "a & (b | c)"
    type_in(app, "Dependence λ", "0,5")
    assert "Fréchet" in show(app, "dependence-view", "Beside a common cause")
    assert "λ = 1 only" in type_in(app, "The network works", "atleast(2, a, b, c)")


def test_wear(page):
    app = page("wear")
    assert "<td>20–50%</td><td>0.3000</td><td>0.5211</td><td>0.9855</td>" in text_of(app)
    assert "from 0 to 100" in type_in(app, "Wear (%)", "101")
    assert "32 of 150 buildings need major repair now" in text_of(app)
    for view in (
        "Repairs ahead",
        "Ageing",
        "Groups",
        "Bands",
        "Urgency and classes",
        "Upload or edit the survey",
        "Scales",
    ):
        show(app, "wear-view", view)
        assert app.dataframe
    press(app, "Take the probabilities from the survey")
    assert study_of(app).wear.scale.probabilities[0] == 39 / 150
    assert "no survey year" in type_in(app, "Survey year", "")


def test_wear_without_a_survey_or_with_one_building(page):
    assert "1.97 bits" in text_of(page("wear", Study()))
    survey = Survey(names=(MARKUP,), wear=(100,), age=(0,), group=(MARKUP,))
    app = page("wear", Study(wear=WearInputs(survey=survey)))
    for view in ("Repairs ahead", "Ageing", "Groups", "Urgency and classes"):
        assert "simpler model" in show(app, "wear-view", view)


def test_a_frame_from_nothing(page):
    app = page("frames", Study())
    assert "0.151 g" in press(app, "New frame")
    type_in(app, "Name", MARKUP)
    type_in(app, "or MSK", "7 (0.1 g)")
    assert "greater than 0" in type_in(app, "Duration", "0")
    assert [(frame.name, frame.pga, frame.duration) for frame in study_of(app).frames] == [(MARKUP, 0.1, 15)]
    for view in FRAME_VIEWS:
        assert "screening model" in show(app, "frame-view", view)
    assert "hazard curve" in type_in(app, "People inside", "5")
    assert any("hazard" in error.value for error in app.error)


def test_a_frame_is_linked_to_a_scenario(page):
    before = example_study()
    frame, scenario = before.frames[0], before.site.scenarios[0].name
    app = page("frames", before)
    show(app, "frame-view", "Consequences")
    type_in(app, "Scenario that", scenario)
    type_in(app, "Chance of that", "25%")
    added = scenario_frequencies(study_of(app))[scenario] - scenario_frequencies(before)[scenario]
    assert added == pytest.approx(0.25 * annual_frequency(frame))


def test_a_kept_design_is_stronger_and_adds_no_risk(page):
    app = page("frames")
    assert "The median PGA goes from 0.321 g" in show(app, "frame-view", "Compare designs")
    press(app, "Keep as a frame")
    old, *_, new = study_of(app).frames
    assert new.storeys[0].moment_top == 1.5 * old.storeys[0].moment_top
    assert (new.storeys[1], new.occupants, new.scenario) == (old.storeys[1], 0, None)


def test_chains(page):
    app = page("frames", Study())
    show(app, "frames-kind", "Published frames and any chain")
    assert "chance of failure is 38%" in press(app, "Add the published frames")
    assert "chance of failure is 8.2%" in type_in(app, "Failed states", ["H2"])
    assert "in the long run it is down 0.020%" in press(app, "New chain")
    for view in ("Reliability", "Graph", "Transitions"):
        show(app, "chain-view", view)
        assert app.dataframe
