"""The form of what is picked on the map: where it is, its main figures, and the way to the rest."""

from functools import partial
from typing import Any

import streamlit as st

from reliab_core.dashboard import layout, state
from reliab_core.dashboard.controls import inputs
from reliab_core.dashboard.site.map import edits
from reliab_core.dashboard.state.site import change_site
from reliab_core.site import drawing
from reliab_core.site.geography import parse_point
from reliab_core.site.io.scenario_tables import HEADERS, parse_route, route_text
from reliab_core.study import Assessment
from reliab_core.study.marks import Mark
from reliab_core.wording import counted, number, per_year

VIEW = "map:view"


def show(mark: Mark, result: Assessment | None) -> None:
    """Draw the form."""
    with st.container(border=True, gap="xsmall"):
        if mark.kind == "source":
            _source(mark)
        elif mark.kind == "equipment":
            _equipment(mark)
        else:
            st.text(mark.name or "People")
        if mark.kind == "people":
            _people(mark)
        elif mark.kind == "place" and result and result.places:
            st.markdown(f"**{per_year(result.places[mark.row].risk)}**")
        _position(mark)
        with st.container(horizontal=True, gap="xsmall"):
            words = f"Delete all {len(mark.members)}" if len(mark.members) > 1 else "Delete"
            inputs.action(words, partial(edits.delete, mark), key="map:delete")
            st.button("Done", key="map:done", on_click=edits.pick, args=(None,))


def _position(mark: Mark) -> None:
    """A point's coordinates, or a line's corners, as text."""
    if len(mark.corners) == 1:
        text = "{:.10g}, {:.10g}".format(*mark.corners[0])
        inputs.text_field("At x, y (m)", text, lambda to: edits.move(mark, [parse_point(to)]), key=f"map:{mark.key}:at")
    else:
        inputs.text_field(
            "Corners (x y; x y; …)",
            route_text(drawing.route_through(mark.corners))[0],
            lambda to: edits.move(mark, drawing.corners_of(parse_route(to))),
            key=f"map:{mark.key}:at",
        )


def _source(mark: Mark) -> None:
    forms = state.session().forms
    name = wish if (wish := forms.get("scenario")) in mark.members else mark.members[0]
    scenario = next(item for item in state.study().site.scenarios if item.name == name)

    def change(field: str, value: Any) -> None:
        scenarios = state.study().site.scenarios
        change_site(scenarios=[item.replace(**{field: value}) if item.name == name else item for item in scenarios])

    def open_it() -> None:
        inputs.select("scenario", name)
        st.session_state[VIEW] = "Scenarios"

    if len(mark.members) > 1:
        title = f"{counted(len(mark.members), 'scenario')} here move together"
        inputs.choice_field(title, mark.members, name, partial(inputs.select, "scenario"), key="map:member")
    else:
        st.text(name)
    inputs.number_field(
        "Frequency a year" + (", of the whole route" if scenario.route else ""),
        scenario.frequency,
        partial(change, "frequency"),
        key=f"map:{name}:frequency",
        optional=True,
        placeholder="From its links",
    )
    values = {field: getattr(scenario, field) for field in scenario.model.parameters if field != "footprint"}
    given = [
        f"{HEADERS[field]}: {value if isinstance(value, str) else number(value, 6)}"
        for field, value in values.items()
        if value and field in scenario.model_fields_set
    ]
    st.text("; ".join([scenario.kind.replace("_", " ").capitalize(), *given]))
    st.button("Change what happens →", key="map:open", on_click=open_it, type="tertiary")


def _equipment(mark: Mark) -> None:
    study = state.study()
    derived = next(one for one in study.derived if one.item.name == mark.name)
    item, key = derived.item, f"map:{mark.key}"

    def change(field: str, value: object) -> None:
        state.update(equipment=inputs.swapped(state.study().equipment, item.name, item.replace(**{field: value})))

    size = f", {number(item.diameter)} mm, {number(item.metres)} m long" if item.type == "pipe" else ""
    stated = " as stated, whatever is drawn" if item.type == "pipe" and item.length else ""
    st.text(f"{item.name}\n{item.type.capitalize()}{size}{stated}; {counted(len(derived.scenarios), 'scenario')}")
    constants = study.site.constants
    names, held = [row.name for row in constants.substances], constants.substance(item.substance).name
    inputs.choice_field("Substance", names, held, partial(change, "substance"), key=f"{key}:substance")
    inputs.number_field(
        "Inventory (kg)",
        item.inventory,
        partial(change, "inventory"),
        key=f"{key}:kg",
        optional=True,
        placeholder="Unlimited",
    )
    inputs.select("equipment", item.name)
    layout.link("equipment", "Its type, other figures and releases")


def _people(mark: Mark) -> None:
    people = state.study().site.population

    def change(field: str, value: float) -> None:
        change_site(population=drawing.with_cell(state.study().site.population, mark.row, **{field: value}))

    labels = {"people": "People by day", "night": "People at night"} if people.night else {"people": "People"}
    for field, label in labels.items():
        inputs.number_field(
            label, getattr(people, field)[mark.row], partial(change, field), key=f"map:{mark.key}:{field}"
        )
