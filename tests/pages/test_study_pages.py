import pytest

from reliab_core.components import Component
from reliab_core.dashboard.layout import TITLES, script
from reliab_core.site import Population
from reliab_core.study import Study, example_study
from reliab_core.study.storage.drafts import Draft
from tests.study.by_hand import STUDY, measure

EXAMPLE = example_study()
EMPTIED = {
    "everything": Study(),
    "components": EXAMPLE.replace(components=()),
    "systems": EXAMPLE.replace(systems=()),
    "scenarios": EXAMPLE.replace(site=EXAMPLE.site.replace(scenarios=())),
    "people": STUDY.replace(site=STUDY.site.replace(population=Population(), places=())),
    "risk": STUDY.replace(
        components=[Component(name=c.name, base_rate=0) for c in STUDY.components],
        measures=[measure("m", 0, ("scale frequency", "typed", 1))],
    ),
}


def current(app):
    return app.session_state["session"].study


def text(app):
    return " ".join(element.proto.body for element in app.get("html"))


def give(app, name, content):
    app.file_uploader[0].set_value((name, content, "text/csv")).run()
    assert not app.exception


@pytest.mark.parametrize("emptied", EMPTIED)
def test_every_page_stands_a_study_with_something_gone(page, emptied):
    app = page("overview", EMPTIED[emptied])
    if emptied in ("components", "systems", "scenarios"):
        assert "Broken link" in app.warning[0].value
        assert "Expected deaths" not in text(app)
    for name in TITLES:
        assert not app.switch_page(str(script(name))).run().exception, name


def test_changing_how_a_file_is_read_replaces_the_first_reading(page):
    app = page("rates", STUDY)
    give(app, "r.csv", b"name,tag,failure_rate\nfan,F-1,1e-4\n")
    assert current(app).components[-1] == Component(name="fan", base_rate=1e-4)
    next(box for box in app.selectbox if box.label == "Column for name").select("tag").run()
    next(box for box in app.selectbox if "unit of" in box.label).select("per-day").run()
    assert current(app).components[:-1] == STUDY.components
    assert (current(app).components[-1].name, current(app).components[-1].failure_rate) == (
        "F-1",
        pytest.approx(1e-4 / 24),
    )


def test_a_damaged_study_file_leaves_the_open_one(page):
    app = page("study", STUDY)
    give(app, "a.reliab", b"PK\x03\x04 cut short")
    assert "damaged" in app.error[0].value
    assert current(app) == STUDY


def test_starting_again_can_be_undone_and_drafts_can_be_deleted(page):
    app = page("study", STUDY)
    app.text_input(key="study:name").set_value("Mine").run()
    first = app.session_state["session"].draft.key
    app.button(key="study:empty").click().run()
    assert (current(app), Draft.find(first)[0].name) == (Study(), "Mine")
    app.sidebar.button[0].click().run()
    assert current(app).name == "Mine"
    app.button(key="study:delete").click().run()
    assert Draft.find(first) is None


def test_a_typed_number_is_read_as_in_a_file_and_a_wrong_one_changes_nothing(page):
    app = page("measures", STUDY.replace(measures=[measure("m", 10, ("scale rate", "relay", 0.1))]))
    app.text_input(key="measures:budget").set_value("2,5e3").run()
    app.text_input(key="measures:factor").set_value("11").run()
    assert (current(app).appraisal.budget, current(app).appraisal.disproportion) == (2500, 3)
    assert "10" in app.error[0].value
    undo, redo = 0, 1
    for button, budget in ((undo, 2500), (undo, None), (redo, 2500)):
        app.sidebar.button[button].click().run()
        assert (current(app).appraisal.budget, len(app.error)) == (budget, 0)


def test_two_browsers_with_one_address_are_told_of_each_other(page):
    mine = page("study", Study(name="Shared"))
    mine.text_input(key="study:name").set_value("First").run()
    shared = mine.session_state["session"].draft
    shared.saved(Study(name="Theirs"))
    assert "Another browser" in mine.run().warning[0].value
    mine.text_input(key="study:name").set_value("Mine").run()
    assert "theirs stays at the old one" in mine.warning[0].value
    keys = (shared.key, mine.session_state["session"].draft.key)
    assert [Draft.find(key)[0].name for key in keys] == ["Theirs", "Mine"]
    assert mine.button(key="draft:theirs").click().run().session_state["session"].study.name == "Theirs"
