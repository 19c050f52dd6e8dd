import html

import pytest
from pytest import approx

from reliab_core.components import Component
from reliab_core.event_trees import analyse_tree
from reliab_core.event_trees.editing import new_tree, with_branch
from reliab_core.study import Study, example_study
from reliab_core.systems import Expression, System, analyse
from reliab_core.systems.expression import spelled
from reliab_core.systems.starters import published_systems
from reliab_core.systems.structure import as_fault_tree

MARKUP = '<b>x</b> "![a](b)"'
PARTS = tuple(Component(name=name, base_rate=1e-3, repair_time=10) for name in ("Pump A", "Pump B", "Tank"))


def study_of(app):
    return app.session_state["session"].study


def shown(app):
    assert not app.exception
    messages = (element.value for element in (*app.warning, *app.error, *app.info, *app.markdown))
    return html.unescape(" ".join([*(element.proto.body for element in app.get("html")), *messages])).replace("\\", "")


def widget(app, label):
    fields = (*app.text_input, *app.selectbox, *app.multiselect, *app.button)
    return next(field for field in fields if field.label.replace("\\", "").startswith(label))


def press(app, label):
    return shown(widget(app, label).click().run())


def enter(app, label, value):
    return shown(widget(app, label).set_value(value).run())


def test_from_components_alone_to_the_weakest_point_and_through_a_misspelling(page):
    app = page("systems", Study(components=PARTS))
    enter(app, "These back each other up", ["Pump A", "Pump B"])
    assert "weakest point is “Tank”" in press(app, "Calculate")
    (system,) = study_of(app).systems
    assert analyse(system, study_of(app).parts).availability == approx(100 / 101 * (1 - 101**-2))
    assert "character 7" in enter(app, "The system works when", "Tank &")
    assert study_of(app).systems == (system,)
    assert "did you mean “Pump A”" in enter(app, "The system works when", "Tank & pump_a")
    assert "available 98.0%" in press(app, "Use the nearest")


@pytest.mark.parametrize("form", ["Expression", "Network", "Fault tree", "Cuts"])
def test_every_view_of_each_form_with_markup_in_a_name(page, charts, form):
    system = published_systems()[form]
    app = page("systems", Study(systems=(system.renamed_element(system.elements[0], MARKUP),)))
    assert "<b>x" not in charts(app)[0]
    for view in ("Importance", "Over time", "Data and common causes", "Cuts and paths"):
        app.session_state["systems:view"] = view
        text = shown(app.run())
        assert not app.error
    assert f"{ {'Expression': 3, 'Fault tree': 27}.get(form, 4) } minimal cuts" in text


def test_a_fault_tree_is_built_with_the_tools(page):
    tree = as_fault_tree(Expression(text="Tank"), ())
    app = page("systems", Study(components=PARTS, systems=(System(name="s", model=tree),)))
    assert "Choose the component first" in press(app, "Add in series")
    enter(app, "Component to add", "Pump B")
    enter(app, "Component to add", None)
    assert "Choose the component first" in press(app, "Add in series")
    enter(app, "Component to add", "Pump A")
    press(app, "Add in series")
    enter(app, "Picked", (1,))
    enter(app, "Component to add", "Pump B")
    press(app, "Add in parallel")
    study = study_of(app)
    assert analyse(study.systems[0], study.parts).availability == approx(100 / 101 * (1 - 101**-2))
    app.button(key="system:tools:Delete").click().run()
    assert study_of(app).systems[0].elements == ("Tank",)


def test_a_tree_is_explored_gate_by_gate(page, charts):
    app = page("systems", Study(systems=(published_systems()["Fault tree"],)))
    enter(app, "Open a gate", "Second half")
    assert app.text[0].value == "Top event › Second half"
    assert "0.41" in charts(app)[0]
    press(app, "↑ Back up")
    assert app.text[0].value == "Top event"


def test_an_event_tree_is_built_and_linked_in_the_browser(page):
    guard = System(name="Guard", model=Expression(text=f"Tank & {spelled('Pump A')}"))
    app = page("event_trees", Study(components=PARTS, systems=(guard,)))
    press(app, "New event tree")
    enter(app, "Damage", "1e6")
    assert "hundreds of times too good" in enter(app, "Its probability comes from", ("system", "Guard"))
    enter(app, "Picked", "Initiating event")
    enter(app, "Its frequency comes from", ("component", "Pump B"))
    enter(app, "Picked", "Not stopped")
    press(app, "Add a barrier after it")
    enter(app, "Probability", "25%")
    enter(app, "Its name", MARKUP)
    assert "within 5 years" in enter(app, "Period", "5")
    study = study_of(app)
    found = analyse_tree(study.event_trees[0], study.systems, study.parts)
    assert found.frequencies[MARKUP] == approx(8.76 * (1 - (100 / 101) ** 2) * 0.25)
    assert found.expected_damage == approx(1e6 * found.frequencies[MARKUP])
    assert "hundreds of times too good" in shown(page("systems", study))


def test_a_broken_link_is_named_and_can_be_mended(page):
    app = page("event_trees", Study(event_trees=(with_branch(new_tree("t"), "Not stopped", system="Gone"),)))
    assert "“Gone”, which is not in the study" in shown(app)
    assert "The frequency of" in enter(app, "Its probability comes from", ("number", ""))


def test_every_system_and_tree_of_the_example_is_drawn(page, charts):
    study = example_study()
    for name, label, items in (("systems", "System", study.systems), ("event_trees", "Event tree", study.event_trees)):
        app = page(name)
        for item in items:
            enter(app, label, item.name)
            assert charts(app)
            assert not app.error
    app.session_state["trees:view"] = "Bow-tie"
    assert "Barrier fails" in charts(app.run())[0]
